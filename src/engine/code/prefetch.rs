//! Fetching scripts' main code into the processor's cache ahead of their turn.
//!
//! A warm request waits for memory more than it computes. Each script's main code is on a page that nothing has touched
//! since the last request, and such waits overlap only if they start together. Requests load much the same scripts in
//! the same order, so every few steps we fetch what the next few had last time. No address can make a prefetch fault.

use std::{ffi::c_void, ptr};

use crate::engine::{extension::local::local, sys};

const STEPS: usize = 1024;
const BATCH: usize = sys::FA_PREFETCH_COUNT as usize;

struct Trail {
    step: usize,
    places: [*const c_void; STEPS + BATCH],
}

local!(static TRAIL: Trail = Trail { step: 0, places: [ptr::null(); STEPS + BATCH] });

#[inline]
pub fn before_request() {
    TRAIL.with(|trail| trail.step = 0);
}

/// The request has got the script whose main code is at `place`.
#[inline(always)]
pub(super) fn step(place: *const c_void) {
    TRAIL.with(
        #[inline(always)]
        |trail| {
            let step = trail.step % STEPS;
            (trail.places[step], trail.step) = (place, step + 1);
            if step % BATCH == 0 {
                // SAFETY: that many addresses follow.
                unsafe { sys::fa_prefetch(trail.places[step + 1..][..BATCH].as_ptr()) }
            }
        },
    );
}
