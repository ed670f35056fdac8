//! Searching the source of every file that is compiled.

/// Whether some position that has `byte`, and `letter` in either case `distance` places later, `is_wanted`.
#[inline]
pub fn has_pair(text: &[u8], byte: u8, distance: usize, letter: u8, is_wanted: impl Fn(usize) -> bool) -> bool {
    let has_letter = |at: usize| text.get(at + distance).is_some_and(|found| found.eq_ignore_ascii_case(&letter));
    let is_found = |at| has_letter(at) && is_wanted(at);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the engine has asked the processor, as it started.
    if text.len() >= wide::BLOCK + distance && unsafe { crate::engine::sys::fa_has_avx2() } {
        // SAFETY: the processor has those instructions.
        return unsafe { wide::has_pair(text, byte, distance, letter, &is_found) };
    }
    super::string::positions(byte, text).any(is_found)
}

#[cfg(target_arch = "x86_64")]
mod wide {
    use std::arch::x86_64::{
        __m256i, _mm256_and_si256, _mm256_cmpeq_epi8, _mm256_loadu_si256, _mm256_movemask_epi8, _mm256_or_si256,
        _mm256_set1_epi8,
    };

    const LANES: usize = size_of::<__m256i>();
    pub const BLOCK: usize = 16 * LANES;

    struct Search<'a> {
        text: &'a [u8],
        distance: usize,
        byte: __m256i,
        letter: __m256i,
    }

    /// For a text that has a block and `distance` more bytes. `is_found` may see a position twice.
    #[target_feature(enable = "avx2")]
    pub fn has_pair(text: &[u8], byte: u8, distance: usize, letter: u8, is_found: &dyn Fn(usize) -> bool) -> bool {
        let last = text.len().checked_sub(BLOCK + distance).expect("the text has a block");
        let [byte, letter] = [byte, letter.to_ascii_lowercase()].map(|each| _mm256_set1_epi8(each as i8));
        let search = Search { text, distance, byte, letter };
        let mut start = 0;
        // SAFETY: no block starts after `last`.
        unsafe {
            while start < last {
                if search.has_any(start) && search.visit(start, is_found) {
                    return true;
                }
                start += BLOCK;
            }
            search.has_any(last) && search.visit(last, is_found)
        }
    }

    /// Each method needs the text to have its vector or its block, and `distance` more bytes.
    impl Search<'_> {
        #[inline]
        #[target_feature(enable = "avx2")]
        unsafe fn pairs(&self, at: usize) -> __m256i {
            // SAFETY: the caller's promise.
            let load = |at: usize| unsafe { _mm256_loadu_si256(self.text.as_ptr().add(at).cast()) };
            let lower = _mm256_or_si256(load(at + self.distance), _mm256_set1_epi8(0x20));
            _mm256_and_si256(_mm256_cmpeq_epi8(load(at), self.byte), _mm256_cmpeq_epi8(lower, self.letter))
        }

        #[inline]
        #[target_feature(enable = "avx2")]
        unsafe fn has_any(&self, start: usize) -> bool {
            // SAFETY: the caller's promise.
            let pairs = |index| unsafe { self.pairs(start + index * LANES) };
            _mm256_movemask_epi8((1..BLOCK / LANES).map(pairs).fold(pairs(0), |a, b| _mm256_or_si256(a, b))) != 0
        }

        #[cold]
        #[inline(never)]
        #[target_feature(enable = "avx2")]
        unsafe fn visit(&self, start: usize, is_found: &dyn Fn(usize) -> bool) -> bool {
            (start..start + BLOCK).step_by(LANES).any(|at| {
                // SAFETY: the caller's promise.
                let mut bits = _mm256_movemask_epi8(unsafe { self.pairs(at) }) as u32;
                while bits != 0 && !is_found(at + bits.trailing_zeros() as usize) {
                    bits &= bits - 1;
                }
                bits != 0
            })
        }
    }
}
