//! The record of a file that was compiled under the setting `builtins`.

use super::project::Project;

type Word = [u8; 8];

#[derive(Clone, Copy)]
pub struct Record<'a> {
    /// Its project, its dump, and a bit for each name, which spares most searches.
    head: &'a [Word; 3],
    /// The numbers of the hiders that it assumes to be absent.
    names: &'a [Word],
}

impl<'a> Record<'a> {
    pub fn text(project: &Project, names: &[u64]) -> Vec<u8> {
        let bits = names.iter().fold(0, |bits, name| bits | 1 << (name % 64));
        [project.id, project.dump, bits].iter().chain(names).flat_map(|word| word.to_le_bytes()).collect()
    }

    #[inline]
    pub fn new(text: &'a [u8]) -> Self {
        let (head, names) = text.as_chunks().0.split_first_chunk().expect("a record has a head");
        Self { head, names }
    }

    #[inline]
    pub fn is_for(self, project: &Project) -> bool {
        u64::from_le_bytes(self.head[0]) == project.id
    }

    #[inline]
    pub fn has_dump_of(self, project: &Project) -> bool {
        u64::from_le_bytes(self.head[1]) == project.dump
    }

    #[inline]
    pub fn assumes(self, name: u64) -> bool {
        u64::from_le_bytes(self.head[2]) >> (name % 64) & 1 != 0 && self.names().any(|other| other == name)
    }

    pub fn names(self) -> impl Iterator<Item = u64> {
        self.names.iter().copied().map(u64::from_le_bytes)
    }
}
