//! Names as numbers. Two names may have one number, which can only make a file load earlier than it had to.

use crate::engine::{Function, Str, constant, string};

/// The discriminants are bits of a [`Kinds`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Function = 1,
    Constant = 2,
    Class = 4,
}

pub type Kinds = u8;
pub const ALL: Kinds = 0xff;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbol(pub u32);

impl Symbol {
    /// From a key of the engine's table for that kind.
    #[inline]
    pub fn new(kind: Kind, key: Str) -> Self {
        Self::from_hash(kind, key.hash())
    }

    pub fn from_key(kind: Kind, key: &[u8]) -> Self {
        Self::from_hash(kind, string::hash(key))
    }

    /// From a name in any case.
    pub fn from_name(kind: Kind, name: &[u8]) -> Self {
        Self::from_key(kind, &key(kind, name))
    }

    /// Stands for every name of a kind.
    pub const fn any(kind: Kind) -> Self {
        Self(kind as u32)
    }

    pub fn is_any(self) -> bool {
        self.0 & 8 == 0
    }

    #[inline]
    fn from_hash(kind: Kind, hash: u64) -> Self {
        Self((hash.wrapping_mul(ODD) >> 32) as u32 & !7 | 8 | kind as u32)
    }
}

/// The key of a name in the engine's table.
pub fn key(kind: Kind, name: &[u8]) -> Vec<u8> {
    let mut key = name.strip_prefix(b"\\").unwrap_or(name).to_vec();
    // Only a constant's namespace ignores case.
    let folded = if kind == Kind::Constant { key.len() - short(&key).len() } else { key.len() };
    key[..folded].make_ascii_lowercase();
    key
}

/// Whether a key is in a namespace, and would be a built-in's without it.
pub fn hides_builtin(kind: Kind, key: &[u8]) -> bool {
    let short = short(key);
    short.len() < key.len()
        && match kind {
            Kind::Function => Function::named(short).is_some_and(Function::is_builtin),
            Kind::Constant => constant::named(short).is_some_and(constant::Constant::is_builtin),
            Kind::Class => false,
        }
}

/// A name without its namespace.
pub fn short(name: &[u8]) -> &[u8] {
    name.rsplit(|&byte| byte == b'\\').next().unwrap_or(name)
}

pub const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
