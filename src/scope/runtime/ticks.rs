//! The way from a mark to its work, which runs with Fiber switches blocked by `ZEND_TICKS`.

use std::ffi::c_int;

use super::{frames, general, usual};
use crate::{
    engine::{
        execution::frame::Frame,
        extension::hook::{self, Startup},
        sys::{self, eg},
    },
    scope::syntax::marks::Mark,
};

static PREVIOUS: Startup<unsafe extern "C" fn(c_int)> = Startup::new();

/// Only while the module starts, and after the hook for checkpoints, which would take a mark for one.
pub fn observe() {
    // SAFETY: a global of the engine.
    unsafe { hook::chain(&raw mut sys::zend_ticks_function, on_tick, &PREVIOUS) }
}

unsafe extern "C" fn on_tick(interval: c_int) {
    // SAFETY: only `ZEND_TICKS` calls this, from the current frame and with its own interval. A mark's first operand
    // names the frame's first guard slot.
    unsafe {
        if interval == 0
            && let frame = Frame::at((*eg()).current_execute_data)
            && let op = &*frames::position(frame)
            && let Some(mark) = Mark::read(op)
        {
            let slot = frame.variable(op.op1.num);
            match mark {
                Mark::Enter => usual::enter(frame, slot),
                Mark::Leave => usual::leave(frame, slot),
                _ => general::on_mark(frame, slot, mark),
            }
        } else if let Some(previous) = PREVIOUS.get() {
            previous(interval);
        }
    }
}
