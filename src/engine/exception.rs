//! Throwing, and what is being thrown.

use std::ptr;

use super::{Str, eg, sys};

#[derive(Clone, Copy)]
pub enum Class {
    Error,
    TypeError,
    ValueError,
    ReflectionException,
}

unsafe extern "C" {
    /// Exported by Reflection, whose header is not installed.
    static reflection_exception_ptr: *mut sys::zend_class_entry;
}

impl Class {
    pub(super) fn entry(self) -> *mut sys::zend_class_entry {
        // SAFETY: these are set once, before any shared extension starts.
        unsafe {
            match self {
                Self::Error => sys::zend_ce_error,
                Self::TypeError => sys::zend_ce_type_error,
                Self::ValueError => sys::zend_ce_value_error,
                Self::ReflectionException => reflection_exception_ptr,
            }
        }
    }

    /// Throws with the parts as the message. A pending exception becomes the previous one.
    #[cold]
    pub fn throw(self, parts: &[&[u8]]) {
        let message = Str::concat(parts);
        // SAFETY: the message ends with a NUL, and the engine copies it.
        unsafe { sys::zend_throw_exception(self.entry(), message.bytes().as_ptr().cast(), 0) };
        message.release();
    }
}

#[inline]
pub fn is_pending() -> bool {
    // SAFETY: a plain read of this thread's globals.
    unsafe { !(*eg()).exception.is_null() }
}

/// Whether an exception that PHP code could catch is pending. `exit` and the destruction of a Fiber
/// unwind the stack with objects that must never be wrapped or replaced.
pub fn is_catchable() -> bool {
    // SAFETY: the pending exception is a live object.
    unsafe {
        let exception = (*eg()).exception;
        !exception.is_null() && !sys::zend_is_unwind_exit(exception) && !sys::zend_is_graceful_exit(exception)
    }
}

/// Takes the pending exception, if any, away from the engine.
pub(super) fn take() -> *mut sys::zend_object {
    // SAFETY: a plain write to this thread's globals.
    unsafe { ptr::replace(&raw mut (*eg()).exception, ptr::null_mut()) }
}
