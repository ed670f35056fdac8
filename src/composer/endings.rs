//! Telling by its name alone that a path leads to none of some files.

use super::symbol::ODD;

/// A bit for the [`ending`] of each file.
pub struct Endings([u64; 64]);

impl Default for Endings {
    fn default() -> Self {
        Self::NONE
    }
}

impl Endings {
    pub const NONE: Self = Self([0; 64]);

    pub fn add(&mut self, path: &[u8]) {
        let bit = ending(path);
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    pub fn add_all(&mut self, others: &Self) {
        self.0.iter_mut().zip(&others.0).for_each(|(bits, others)| *bits |= others);
    }

    #[inline]
    pub fn may_have(&self, path: &[u8]) -> bool {
        let bit = ending(path);
        self.0[bit / 64] >> (bit % 64) & 1 != 0
    }
}

/// A number below 4,096 for the end of a file's own name.
#[inline]
pub fn ending(path: &[u8]) -> usize {
    const BYTES: u64 = u64::MAX / 0xff;
    // The eight bytes before an extension such as `.php`, less a slash among them and what precedes that.
    let word = match path.last_chunk::<12>().and_then(|end| end.first_chunk()) {
        Some(&bytes) => u64::from_be_bytes(bytes),
        None => {
            let stem = &path[..path.len().saturating_sub(4)];
            stem.iter().fold(BYTES * u64::from(b'/'), |word, &byte| word << 8 | u64::from(byte))
        }
    };
    let others = word ^ (BYTES * u64::from(b'/'));
    let slashes = others.wrapping_sub(BYTES) & !others & (BYTES << 7);
    let name = word & ((slashes & slashes.wrapping_neg()) >> 7).wrapping_sub(1);
    (name.wrapping_mul(ODD) >> 52) as usize
}
