//! Turning `fn(…) { … }`, which does not parse, into a closure that starts with a marker. No line moves.

#![forbid(unsafe_code)]

use std::sync::atomic::{AtomicBool, Ordering};

use crate::engine::{code::source::Token, sys, values::string};

/// The string that the closure's first statement consists of.
pub const MARKER: &[u8] = b"\x01scope function";

const KEYWORD: &[u8] = b"function";

/// How many bytes longer each scope function makes the source.
pub const GROWTH: usize = KEYWORD.len() - b"fn".len() + MARKER.len() + b"'';".len();

const OPEN: i32 = b'(' as i32;
const CLOSE: i32 = b')' as i32;
const COLON: i32 = b':' as i32;
const BRACE: i32 = b'{' as i32;

/// Until some file has failed to parse, none is searched for the marker.
static IS_IN_USE: AtomicBool = AtomicBool::new(false);

#[inline]
pub fn is_in_use() -> bool {
    IS_IN_USE.load(Ordering::Relaxed)
}

pub fn has_rewritten(source: &[u8]) -> bool {
    is_in_use() && string::positions(MARKER[0], source).any(|at| source[at..].starts_with(MARKER))
}

/// None if the source has no scope function.
pub fn rewrite(source: &[u8], tokens: &[Token]) -> Option<Vec<u8>> {
    IS_IN_USE.store(true, Ordering::Relaxed);
    let (reader, marker) = (Reader::new(tokens), [b"'", MARKER, b"';"].concat());
    // Each replaces the bytes from one offset to another.
    let mut edits: Vec<(usize, usize, &[u8])> = Vec::new();
    for (index, token) in tokens.iter().enumerate().filter(|&(index, _)| reader.starts_closure(index)) {
        let Some(parameters) = reader.after_group(index + 1 + usize::from(reader.is_ampersand(index + 1))) else {
            continue;
        };
        let end = reader.after_type(parameters);
        let uses = (reader.kind(end) == sys::T_USE).then(|| reader.after_group(end + 1)).flatten();
        if reader.kind(end) == BRACE {
            edits.push((tokens[end].end, tokens[end].end, &marker));
        } else if uses.is_none_or(|uses| reader.kind(reader.after_type(uses)) != BRACE) {
            continue;
        } else if end == parameters {
            // After a return type, the parser rejects `use` with the RFC's message.
            edits.push((tokens[end].start, tokens[end].start, b":mixed "));
        }
        edits.push((token.start, token.end, KEYWORD));
    }
    edits.sort_unstable();

    let (mut result, mut copied) = (Vec::new(), 0);
    for &(start, end, text) in &edits {
        result.extend_from_slice(&source[copied..start]);
        result.extend_from_slice(text);
        copied = end;
    }
    (!edits.is_empty()).then(|| [&result, &source[copied..]].concat())
}

struct Reader<'a> {
    tokens: &'a [Token],
    /// For each opening parenthesis that is closed, the index after that.
    ends: Vec<Option<usize>>,
}

impl<'a> Reader<'a> {
    fn new(tokens: &'a [Token]) -> Self {
        let (mut ends, mut open) = (vec![None; tokens.len()], Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            match token.kind {
                OPEN => open.push(index),
                CLOSE => _ = open.pop().map(|start| ends[start] = Some(index + 1)),
                _ => {}
            }
        }
        Self { tokens, ends }
    }

    fn kind(&self, index: usize) -> i32 {
        self.tokens.get(index).map_or(0, |token| token.kind)
    }

    fn is_ampersand(&self, index: usize) -> bool {
        [sys::T_AMPERSAND_FOLLOWED_BY_VAR_OR_VARARG, sys::T_AMPERSAND_NOT_FOLLOWED_BY_VAR_OR_VARARG]
            .contains(&self.kind(index))
    }

    /// Whether this is the keyword `fn`, and not a method of that name.
    fn starts_closure(&self, index: usize) -> bool {
        let before = |count: usize| index.wrapping_sub(count);
        let is_declared = self.kind(before(1 + usize::from(self.is_ampersand(before(1))))) == sys::T_FUNCTION;
        self.kind(index) == sys::T_FN && !is_declared && self.kind(before(1)) != sys::T_PAAMAYIM_NEKUDOTAYIM
    }

    fn after_group(&self, index: usize) -> Option<usize> {
        *self.ends.get(index)?
    }

    /// The index after a return type that starts here, if one does.
    fn after_type(&self, index: usize) -> usize {
        const NAMES: [i32; 4] =
            [sys::T_STRING, sys::T_NAME_QUALIFIED, sys::T_NAME_FULLY_QUALIFIED, sys::T_NAME_RELATIVE];
        let is_part = |&index: &usize| {
            let kind = self.kind(index);
            NAMES.contains(&kind)
                || [sys::T_ARRAY, sys::T_CALLABLE, sys::T_STATIC].contains(&kind)
                || b"?|()".iter().any(|&byte| i32::from(byte) == kind)
                || self.is_ampersand(index)
        };
        if self.kind(index) == COLON {
            index + 1 + (index + 1..self.tokens.len()).take_while(is_part).count()
        } else {
            index
        }
    }
}
