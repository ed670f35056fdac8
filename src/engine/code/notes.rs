//! What we know of a script, kept with it in opcache's memory: in the unused operands of the return that ends its
//! main code. A script that ends otherwise keeps nothing, and a note that is lost in a race is made again.

use std::{
    ptr,
    sync::atomic::{AtomicU32, Ordering},
};

use super::{op_array::OpArray, shared, uncached_names::Age};
use crate::engine::sys;

const SIGNATURE: u32 = 0xDE70_0000;
const HAS_DETOURS: u32 = 1;
const HAS_SUMMARY: u32 = 2;
const HAS_NO_HIDERS: u32 = 4;
const AGE_SHIFT: u32 = 4;
const AGE: u32 = 0xFFFF << AGE_SHIFT;
const CONTENT: u32 = HAS_DETOURS | HAS_SUMMARY | HAS_NO_HIDERS | AGE;

/// The notes as they were when the request got the script.
#[derive(Clone, Copy)]
pub struct Notes {
    /// Null if the script keeps nothing.
    place: *mut sys::zend_op,
    word: u32,
}

impl Notes {
    pub(super) const NONE: Self = Self { place: ptr::null_mut(), word: 0 };

    #[inline]
    pub(super) fn of(main: OpArray) -> Self {
        // SAFETY: code has at least one instruction.
        unsafe {
            let last = (*main.raw()).opcodes.add((*main.raw()).last as usize - 1);
            if u32::from((*last).opcode) == sys::ZEND_RETURN { Self::at(last) } else { Self::NONE }
        }
    }

    /// # Safety
    /// `place` is the last instruction of live code.
    #[inline]
    unsafe fn at(place: *mut sys::zend_op) -> Self {
        // SAFETY: the caller's promise.
        Self { place, word: unsafe { AtomicU32::from_ptr(&raw mut (*place).op2.num) }.load(Ordering::Acquire) }
    }

    pub fn can_be_kept(self) -> bool {
        !self.place.is_null()
    }

    #[inline]
    fn has(self, flag: u32) -> bool {
        self.word & (!CONTENT | flag) == SIGNATURE | flag
    }

    fn add(self, flag: u32) {
        self.replace(flag, flag);
    }

    fn replace(self, mask: u32, bits: u32) {
        if self.can_be_kept() {
            // SAFETY: the code is live, and nothing else reads that operand.
            unsafe {
                let now = Self::at(self.place);
                let others = if now.has(0) { now.word & !mask } else { SIGNATURE };
                shared::store(&raw mut (*self.place).op2.num, others | bits);
            }
        }
    }

    /// Whether all of its constant expressions have their detours.
    #[inline]
    pub fn has_detours(self) -> bool {
        self.has(HAS_DETOURS)
    }

    pub fn set_has_detours(self) {
        self.add(HAS_DETOURS);
    }

    /// Whether it is known to declare nothing in a namespace under the name of a built-in.
    #[inline]
    pub fn has_no_hiders(self) -> bool {
        self.has(HAS_NO_HIDERS)
    }

    pub fn set_has_no_hiders(self) {
        self.add(HAS_NO_HIDERS);
    }

    /// As of which its calls to [`super::uncached_names`] are unbound.
    #[inline]
    pub fn unbound_as_of(self) -> Age {
        if self.has(0) { (self.word & AGE) >> AGE_SHIFT } else { 0 }
    }

    pub fn set_unbound_as_of(self, age: Age) {
        self.replace(AGE, age.min(AGE >> AGE_SHIFT) << AGE_SHIFT);
    }

    #[inline]
    pub fn summary(self) -> Option<shared::Id> {
        // SAFETY: the flag was read from live code.
        self.has(HAS_SUMMARY).then(|| shared::Id(unsafe { (*self.place).result.num }))
    }

    pub fn set_summary(self, summary: shared::Id) {
        if self.can_be_kept() {
            // SAFETY: a return has no result.
            unsafe { shared::store(&raw mut (*self.place).result.num, summary.0) };
            self.add(HAS_SUMMARY);
        }
    }
}
