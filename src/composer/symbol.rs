//! Names as numbers. Two names may have one number, which can only make a file load earlier than it had to.

use crate::engine::{
    symbols::key::{self, Kind},
    values::string::{self, Str},
};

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
        Self::from_key(kind, &key::of(kind, name))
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

pub const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
