//! Names as numbers. Two names may have one number, which can only make a file load earlier than it had to.

use std::{
    collections::HashMap,
    hash::{BuildHasherDefault, Hasher},
};

use crate::engine::{Str, string};

/// The discriminants are bits of a [`Kinds`].
#[derive(Clone, Copy, PartialEq)]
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
        let mut key = name.strip_prefix(b"\\").unwrap_or(name).to_vec();
        // Only a constant's namespace ignores case.
        let folded = if kind == Kind::Constant { key.len() - short(&key).len() } else { key.len() };
        key[..folded].make_ascii_lowercase();
        Self::from_key(kind, &key)
    }

    /// Stands for every name of a kind.
    pub const fn any(kind: Kind) -> Self {
        Self(kind as u32)
    }

    #[inline]
    fn from_hash(kind: Kind, hash: u64) -> Self {
        Self((hash.wrapping_mul(ODD) >> 32) as u32 & !7 | 8 | kind as u32)
    }
}

/// A name without its namespace.
pub fn short(name: &[u8]) -> &[u8] {
    name.rsplit(|&byte| byte == b'\\').next().unwrap_or(name)
}

pub const ODD: u64 = 0x9E37_79B9_7F4A_7C15;

/// For keys that are one number, and that no user picks.
pub type NumberMap<K, V> = HashMap<K, V, BuildHasherDefault<NumberHasher>>;

#[derive(Default)]
pub struct NumberHasher(u64);

impl Hasher for NumberHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(byte.into()));
    }

    #[inline]
    fn write_u32(&mut self, number: u32) {
        self.0 = (self.0 ^ u64::from(number)).wrapping_mul(ODD).rotate_left(26);
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
