//! What we know of a script, kept with it in opcache's memory: in the unused operands of the return that ends its
//! main code. A script that ends otherwise keeps nothing, and a note that is lost in a race is made again.

use std::sync::atomic::{AtomicU32, Ordering};

use crate::engine::{op_array::OpArray, shared, sys};

const SIGNATURE: u32 = 0xDE70_0100;
const HAS_DETOURS: u32 = 1;
const HAS_SUMMARY: u32 = 2;
const HAS_NO_HIDERS: u32 = 4;

#[derive(Clone, Copy)]
pub struct Notes(*mut sys::zend_op);

impl Notes {
    #[inline]
    pub fn of(main: OpArray) -> Option<Self> {
        // SAFETY: code has at least one instruction.
        unsafe {
            let last = (*main.raw()).opcodes.add((*main.raw()).last as usize - 1);
            (u32::from((*last).opcode) == sys::ZEND_RETURN).then_some(Self(last))
        }
    }

    #[inline]
    fn flags(self) -> u32 {
        // SAFETY: the code is live.
        let word = unsafe { AtomicU32::from_ptr(&raw mut (*self.0).op2.num) }.load(Ordering::Acquire) ^ SIGNATURE;
        if word > HAS_DETOURS | HAS_SUMMARY | HAS_NO_HIDERS { 0 } else { word }
    }

    fn add(self, flag: u32) {
        // SAFETY: nothing else reads that operand.
        unsafe { shared::store(&raw mut (*self.0).op2.num, SIGNATURE | self.flags() | flag) }
    }

    /// Whether all of its constant expressions have their detours.
    #[inline]
    pub fn has_detours(self) -> bool {
        self.flags() & HAS_DETOURS != 0
    }

    pub fn set_has_detours(self) {
        self.add(HAS_DETOURS);
    }

    /// Whether it is known to declare nothing in a namespace under the name of a built-in.
    #[inline]
    pub fn has_no_hiders(self) -> bool {
        self.flags() & HAS_NO_HIDERS != 0
    }

    pub fn set_has_no_hiders(self) {
        self.add(HAS_NO_HIDERS);
    }

    #[inline]
    pub fn summary(self) -> Option<shared::Id> {
        // SAFETY: the code is live.
        (self.flags() & HAS_SUMMARY != 0).then(|| shared::Id(unsafe { (*self.0).result.num }))
    }

    pub fn set_summary(self, summary: shared::Id) {
        // SAFETY: a return has no result.
        unsafe { shared::store(&raw mut (*self.0).result.num, summary.0) };
        self.add(HAS_SUMMARY);
    }
}
