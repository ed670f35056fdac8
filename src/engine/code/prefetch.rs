//! Fetching scripts into the processor's cache ahead of their turn.
//!
//! A warm request waits for memory more than it computes. Each script is on pages that nothing has touched since the
//! last request, and such waits overlap only if they start together. Requests load much the same scripts in the same
//! order, so every few steps we fetch what the next few had last time. No address can make a prefetch fault.

use std::ptr;

use super::op_array::OpArray;
use crate::engine::{
    extension::local::local,
    sys::{self, cg},
};

const STEPS: usize = 1024;
const BATCH: usize = sys::FA_PREFETCH_COUNT as usize;
/// How far ahead a batch starts. The very next script would not have arrived in time.
const LEAD: usize = 2;
const NOTHING: sys::fa_script_places =
    sys::fa_script_places { main: ptr::null(), path: ptr::null(), newest_class: ptr::null() };

struct Trail {
    step: usize,
    places: [sys::fa_script_places; STEPS + LEAD],
}

local!(static TRAIL: Trail = Trail { step: 0, places: [NOTHING; STEPS + LEAD] });

#[inline]
pub fn before_request() {
    TRAIL.with(|trail| trail.step = 0);
}

/// The request has asked for `path`, and got the script that has this main code.
#[inline(always)]
pub(super) fn step(path: *const sys::zend_string, main: OpArray) {
    // SAFETY: the handle is live. The table of classes starts with built-in ones, and is never packed.
    let places = unsafe {
        let classes = &*(*cg()).class_table;
        let newest = classes.__bindgen_anon_1.arData.add(classes.nNumUsed as usize - 1);
        sys::fa_script_places { main: (*main.raw()).opcodes, path, newest_class: (*newest).val.value.ce }
    };
    TRAIL.with(
        #[inline(always)]
        |trail| {
            let step = trail.step % STEPS;
            (trail.places[step], trail.step) = (places, step + 1);
            if step.is_multiple_of(BATCH) {
                // SAFETY: the slice has a whole batch.
                unsafe { sys::fa_prefetch(trail.places[step + LEAD..][..BATCH].as_ptr()) }
            }
        },
    );
}
