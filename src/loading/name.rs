//! The kinds of name, and the rules for each.

use crate::engine::{
    execution::stream,
    symbols::{constant, function::Function},
    values::string::Str,
};

/// The discriminants are the `php\AUTOLOAD_*` constants. Classes stay in SPL's registry.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Function = 2,
    Constant = 4,
    Stream = 8,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Function, Self::Constant, Self::Stream];

    #[inline]
    pub(super) fn index(self) -> usize {
        self as usize >> 2
    }
}

/// A name as loaders get it, with its key in the engine's table. It owns both strings.
#[derive(Clone, Copy)]
pub struct Name {
    pub kind: Kind,
    pub text: Str,
    pub key: Str,
}

impl Name {
    /// A name from the compiler, which has resolved it and made its key.
    pub fn compiled(kind: Kind, text: Str, key: Str) -> Self {
        Self { kind, text: text.retain(), key: key.retain() }
    }

    /// Likewise, from a caller that keeps both strings alive. It must not be released.
    pub fn borrowed(kind: Kind, text: Str, key: Str) -> Self {
        Self { kind, text, key }
    }

    /// A name given at run time, less one leading backslash.
    pub fn given(kind: Kind, text: Str) -> Self {
        let text = text.bytes().strip_prefix(b"\\").map_or_else(|| text.retain(), Str::new);
        let key = match (kind, text.bytes()) {
            // Only a constant's namespace ignores case.
            (Kind::Constant, bytes) => split(bytes).map_or_else(
                || text.retain(),
                |(namespace, short)| {
                    let lower = text.to_lowercase();
                    let key = Str::concat(&[&lower.bytes()[..namespace.len()], short]);
                    lower.release();
                    key
                },
            ),
            _ => text.to_lowercase(),
        };
        Self { kind, text, key }
    }

    /// The name without its namespace, if it has one. The caller owns the result.
    pub fn global(self) -> Option<Self> {
        let short = Str::new(split(self.text.bytes())?.1);
        let global = Self::given(self.kind, short);
        short.release();
        Some(global)
    }

    /// What `find` gives for this name, or else for the global one if it `falls_back` to that.
    pub fn or_global<T>(self, falls_back: bool, find: impl Fn(Self) -> Option<T>) -> Option<T> {
        find(self).or_else(|| {
            let global = falls_back.then(|| self.global())??;
            let found = find(global);
            global.release();
            found
        })
    }

    pub fn function(self, falls_back: bool) -> Option<Function> {
        self.or_global(falls_back, |name| Function::find(name.key))
    }

    #[inline]
    pub fn is_defined(self) -> bool {
        match self.kind {
            Kind::Function => Function::find(self.key).is_some(),
            Kind::Constant => constant::exists(self.key),
            Kind::Stream => stream::has_wrapper(self.text) || stream::has_wrapper(self.key),
        }
    }

    /// Loaders build paths from names, so they never see an empty one, or `.`, `/`, `:` or NUL. A
    /// scheme may have dots, but not at its start.
    pub fn is_loadable(self) -> bool {
        match (self.kind, self.text.bytes()) {
            (_, []) => false,
            (Kind::Stream, [first, ..]) => first.is_ascii_alphanumeric(),
            (_, bytes) => bytes.iter().all(|&byte| NAME_BYTES[usize::from(byte)]),
        }
    }

    pub fn release(self) {
        self.text.release();
        self.key.release();
    }
}

/// The namespace with its last backslash, and the rest.
fn split(name: &[u8]) -> Option<(&[u8], &[u8])> {
    Some(name.split_at(name.iter().rposition(|&byte| byte == b'\\')? + 1))
}

const NAME_BYTES: [bool; 256] = {
    let (mut table, mut byte) = ([true; 256], 0_u8);
    while byte < 0x80 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\\';
        byte += 1;
    }
    table
};
