//! Reading the plugin's index, whose format docs/composer.md describes.

use crate::engine::{symbols::key::Kind, values::string};

/// Whether the index is used.
pub const SETTING: &std::ffi::CStr = c"function_autoload.composer";

pub const FILE: &[u8] = b"function-autoload/index.php";

const MAGIC: &[u8] = b"__halt_compiler();function-autoload index ";

pub enum Field<'a> {
    Setting(&'a [u8]),
    /// A folder of the project, from `vendor/composer`.
    Root(&'a [u8]),
    /// A key in a namespace that some file of the project declares.
    Declared(Kind, &'a [u8]),
    /// Starts what is known of the file with this identifier.
    Entry(&'a [u8]),
    /// Why that stays eager.
    Reason(&'a [u8]),
    /// Starts a file to include, which is the source that comes next.
    Unit {
        is_immediate: bool,
    },
    /// What must be unchanged: a file of this size, or else a folder. The path is relative to the listed file's
    /// folder, and empty for that file itself.
    Source {
        path: &'a [u8],
        size: Option<u64>,
        checksum: u64,
    },
    /// A key that the unit declares or asks about. Unguarded is a constant that it does not ask about first.
    Name {
        kind: Kind,
        key: &'a [u8],
        is_unguarded: bool,
    },
}

/// The error says what is wrong with the index.
pub fn parse(content: &[u8], with_entries: bool) -> Result<Vec<Field<'_>>, &'static str> {
    let mut parts = content.splitn(3, |&byte| byte == 0);
    let (Some(head), Some(checksum), Some(body)) = (parts.next(), parts.next(), parts.next()) else {
        return Err("damaged");
    };
    // Tools that pack a project may change the white space after the opening tag.
    match head.strip_prefix(b"<?php").and_then(|head| head.trim_ascii_start().strip_prefix(MAGIC)) {
        Some(b"2") if number(checksum, 16) == Some(string::checksum(body)) => {}
        Some(format) if format != b"2" => return Err("of a format that this release does not know"),
        _ => return Err("damaged"),
    }
    let mut start = 0;
    let fields = string::positions(0, body).map(|end| &body[std::mem::replace(&mut start, end + 1)..end]);
    let fields = fields.take_while(|text| with_entries || !text.starts_with(b"E")).map(field);
    fields.collect::<Option<Vec<_>>>().ok_or("damaged")
}

fn field(text: &[u8]) -> Option<Field<'_>> {
    let (&tag, rest) = text.split_first()?;
    let name = |kind| Field::Name { kind, key: rest, is_unguarded: tag == b'C' };
    Some(match tag {
        b'S' => Field::Setting(rest),
        b'P' => Field::Root(rest),
        b'N' => Field::Declared(if rest.first()? == &b'f' { Kind::Function } else { Kind::Constant }, &rest[1..]),
        b'E' => Field::Entry(rest),
        b'R' => Field::Reason(rest),
        b'U' | b'I' => Field::Unit { is_immediate: tag == b'I' },
        b'F' | b'D' => {
            let mut words = rest.splitn(if tag == b'F' { 3 } else { 2 }, |&byte| byte == b' ');
            let size = if tag == b'F' { Some(number(words.next()?, 10)?) } else { None };
            Field::Source { size, checksum: number(words.next()?, 16)?, path: words.next()? }
        }
        b'f' => name(Kind::Function),
        b'c' | b'C' => name(Kind::Constant),
        b'k' => name(Kind::Class),
        _ => return None,
    })
}

fn number(digits: &[u8], radix: u32) -> Option<u64> {
    u64::from_str_radix(str::from_utf8(digits).ok()?, radix).ok()
}

/// The time that the plugin gives the index, from the times of its sources in their order. Where the two agree,
/// those have kept their times, and a copy that has lost them does not pass for a match.
pub fn stamp(times: impl Iterator<Item = i64>) -> i64 {
    500_000_000 + times.fold(0, |sum, time| (sum * 31 + time) % 499_999_993)
}
