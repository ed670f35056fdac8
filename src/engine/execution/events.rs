//! Hearing of running code: a frame that is entered, a checkpoint, and the end of the last PHP code.

use std::{cell::UnsafeCell, ffi::c_int};

use super::{frame::Frame, tripwire::Tripwire};
use crate::engine::{
    extension::{
        boundary,
        hook::{self, Startup},
    },
    symbols::constant,
    sys,
};

/// Runs `body` as each frame of PHP code is entered or resumed. Opcache answers by turning the JIT off.
pub fn on_execute(body: fn(Frame)) {
    static BODY: Startup<fn(Frame)> = Startup::new();
    static PREVIOUS: Startup<unsafe extern "C" fn(*mut sys::zend_execute_data)> = Startup::new();

    unsafe extern "C" fn run(frame: *mut sys::zend_execute_data) {
        if let (Some(body), Some(previous)) = (BODY.get(), PREVIOUS.get()) {
            // SAFETY: the frame is the current one. If the body throws, the engine points the frame at
            // its exception handler, and the executor starts there.
            unsafe {
                boundary::enter(|| body(Frame::at(frame)));
                previous(frame);
            }
        }
    }

    BODY.set(Some(body));
    // SAFETY: a global of the engine.
    unsafe { hook::chain(&raw mut sys::zend_execute_ex, run, &PREVIOUS) }
}

/// Runs `body` at each checkpoint that [`crate::engine::code::edit`] has made.
pub fn on_checkpoint(body: fn(Frame)) {
    static BODY: Startup<fn(Frame)> = Startup::new();
    static PREVIOUS: Startup<unsafe extern "C" fn(c_int)> = Startup::new();

    unsafe extern "C" fn run(interval: c_int) {
        // SAFETY: `ZEND_TICKS` blocks Fiber switches around this call, and a loader may suspend.
        unsafe {
            let Some(frame) = Frame::current().filter(|_| interval == 0) else {
                return PREVIOUS.get().map_or((), |previous| previous(interval));
            };
            sys::zend_fiber_switch_unblock();
            boundary::enter(|| BODY.get().map(|body| body(frame)));
            sys::zend_fiber_switch_block();
        }
    }

    BODY.set(Some(body));
    // SAFETY: a global of the engine.
    unsafe { hook::chain(&raw mut sys::zend_ticks_function, run, &PREVIOUS) }
}

/// Runs `body` after the last PHP code of this request, which is a stream's `stream_close()`, and before its objects
/// are freed. `zend_shutdown_executor_values()` releases constants then. It does not if the request's memory is
/// dropped as a whole, and neither does `body` run.
pub fn before_objects_are_freed(body: fn()) {
    type Wire = (Tripwire<fn()>, fn());
    thread_local! {
        static WIRE: UnsafeCell<Option<Wire>> = const { UnsafeCell::new(None) };
    }
    // SAFETY: nothing else refers to this thread's tripwire until it is armed.
    let value = WIRE.with(|slot| unsafe {
        let (wire, body) = (*slot.get()).insert((Tripwire::new(), body));
        wire.arm(body, |body| (*body)())
    });
    constant::add_hidden(b"::end of the request", value);
}
