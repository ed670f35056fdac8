//! Telling at a glance that a name or a path is none of those of some units.

use super::symbol::{ODD, Symbol};

/// A bit for each name, and for the [`ending`] of each file.
pub struct Sieve {
    symbols: Bits,
    paths: Bits,
}

struct Bits([u64; 64]);

impl Default for Sieve {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl Sieve {
    pub const EMPTY: Self = Self { symbols: Bits([0; 64]), paths: Bits([0; 64]) };

    pub fn add_symbol(&mut self, symbol: Symbol) {
        self.symbols.set(symbol.0 as usize >> 20);
    }

    pub fn add_path(&mut self, path: &[u8]) {
        self.paths.set(ending(path));
    }

    pub fn add_all(&mut self, other: &Self) {
        self.symbols.add_all(&other.symbols);
        self.paths.add_all(&other.paths);
    }

    #[inline]
    pub fn may_have_symbol(&self, symbol: Symbol) -> bool {
        self.symbols.has(symbol.0 as usize >> 20)
    }

    #[inline]
    pub fn may_have_path(&self, path: &[u8]) -> bool {
        self.paths.has(ending(path))
    }
}

impl Bits {
    fn set(&mut self, bit: usize) {
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    fn add_all(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(bits, others)| *bits |= others);
    }

    #[inline]
    fn has(&self, bit: usize) -> bool {
        self.0[bit / 64] >> (bit % 64) & 1 != 0
    }
}

/// A number below 4,096 for the end of a file's own name.
#[inline]
pub fn ending(path: &[u8]) -> usize {
    const BYTES: u64 = u64::MAX / 0xff;
    // The eight bytes before an extension such as `.php`, less a slash among them and what precedes that.
    let word = if let Some(&bytes) = path.last_chunk::<12>().and_then(|end| end.first_chunk()) {
        u64::from_be_bytes(bytes)
    } else {
        let stem = &path[..path.len().saturating_sub(4)];
        stem.iter().fold(BYTES * u64::from(b'/'), |word, &byte| word << 8 | u64::from(byte))
    };
    let others = word ^ (BYTES * u64::from(b'/'));
    let slashes = others.wrapping_sub(BYTES) & !others & (BYTES << 7);
    let name = word & ((slashes & slashes.wrapping_neg()) >> 7).wrapping_sub(1);
    (name.wrapping_mul(ODD) >> 52) as usize
}
