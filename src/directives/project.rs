//! A project whose built-ins are resolved as its files compile.

use std::collections::BTreeSet;

use super::hiders;
use crate::engine::{symbols::key::Kind, values::string};

#[derive(Default)]
pub struct Project {
    /// The real paths of its folders, each with a slash at its end.
    pub roots: Vec<Vec<u8>>,
    /// The keys of the functions and of the constants that it declares in a namespace.
    declared: [BTreeSet<Vec<u8>>; 2],
    /// These tell it from other projects, and this dump from its others where that matters to compiled code.
    pub id: u64,
    pub dump: u64,
}

impl Project {
    /// Takes note of a name that the project declares.
    pub fn add(&mut self, kind: Kind, key: &[u8]) {
        if hiders::hides_builtin(kind, key) {
            self.dump = self.dump.wrapping_add(string::checksum(key).rotate_left(kind as u32));
            self.declared[usize::from(kind == Kind::Constant)].insert(key.to_vec());
        }
    }

    /// Only for a key that hides a built-in.
    pub fn declares(&self, kind: Kind, key: &[u8]) -> bool {
        self.declared[usize::from(kind == Kind::Constant)].contains(key)
    }
}
