//! What a wrapped built-in remembers.

use crate::engine::{execution::parameters::Call, extension::hook::Startup, sys};

pub(super) type Handler = unsafe extern "C" fn(*mut sys::zend_execute_data, *mut sys::zval);

/// A built-in's own handler.
#[derive(Clone, Copy)]
pub struct Original(pub(super) Handler);

impl Original {
    #[inline]
    pub fn run(self, call: Call) {
        // SAFETY: the call is one to the function that this handler belongs to.
        unsafe { (self.0)(call.frame.raw(), call.result.raw()) }
    }
}

/// What runs around a built-in and its wrapper, once [`super::gate::begin_watching`] has been called.
#[derive(Clone, Copy)]
pub struct Watcher {
    pub before: fn(Call),
    pub after: fn(Call),
}

/// What a wrapped function's `reserved[]` slot points at. Closures and subclasses copy that slot.
pub(super) struct Wrapped {
    pub original: Original,
    /// For the gate.
    pub operand: u32,
    pub body: Option<fn(Call, Original)>,
    pub hidden_flags: u32,
    /// With the handler that it stands in front of.
    pub watcher: Option<(Watcher, Handler)>,
}

pub(super) static SLOT: Startup<usize> = Startup::new();

#[inline]
pub(super) fn slot(function: *mut sys::zend_function) -> *mut *const Wrapped {
    // SAFETY: `reserve_slot` ran before anything was wrapped, and gave an index into `reserved[]`.
    unsafe {
        (&raw mut (*function).internal_function.reserved).cast::<*const Wrapped>().add(SLOT.get().unwrap_unchecked())
    }
}
