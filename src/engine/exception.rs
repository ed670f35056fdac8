//! Throwing, and what is being thrown.

use std::ptr;

use crate::engine::{
    sys::{self, eg},
    values::string::Str,
};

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
    pub(in crate::engine) fn entry(self) -> *mut sys::zend_class_entry {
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
    // SAFETY: the pending exception is null or live.
    unsafe { can_be_caught((*eg()).exception) }
}

unsafe fn can_be_caught(exception: *mut sys::zend_object) -> bool {
    // SAFETY: the caller passes null or a live object.
    unsafe { !exception.is_null() && !sys::zend_is_unwind_exit(exception) && !sys::zend_is_graceful_exit(exception) }
}

/// Takes the pending exception, if any, away from the engine.
pub(in crate::engine) fn take() -> *mut sys::zend_object {
    // SAFETY: a plain write to this thread's globals.
    unsafe { ptr::replace(&raw mut (*eg()).exception, ptr::null_mut()) }
}

/// The pending exception, if any, while it is set aside so that PHP code can run.
#[derive(Clone, Copy)]
#[must_use]
pub struct Aside {
    exception: *mut sys::zend_object,
    thrower: *const sys::zend_op,
}

impl Aside {
    /// The current frame goes back to the instruction that threw.
    pub fn take() -> Self {
        // SAFETY: as `zend_clear_exception()` does it.
        unsafe {
            let aside = Self { exception: take(), thrower: (*eg()).opline_before_exception };
            // Destroying a Fiber can leave another frame's instruction there.
            let has_thrower = |&frame: &*mut sys::zend_execute_data| {
                let code = &(*(*frame).func).op_array;
                (code.opcodes..code.opcodes.add(code.last as usize)).contains(&aside.thrower.cast_mut())
            };
            if let Some(frame) =
                running_code().filter(|&frame| !aside.exception.is_null() && is_throwing(frame)).filter(has_thrower)
            {
                (*frame).opline = aside.thrower;
            }
            aside
        }
    }

    /// Makes it pending again, or the previous one of an exception that has been thrown since. Only `exit`
    /// is never replaced.
    pub fn restore(self) {
        // SAFETY: as `zend_objects_destroy_object()` does it. The engine takes over our reference.
        unsafe {
            let newer = take();
            (*eg()).exception = match (self.exception, newer) {
                (older, newer) if older.is_null() => newer,
                (older, newer) if newer.is_null() => older,
                (older, newer) if sys::zend_is_unwind_exit(older) || !can_be_caught(newer) => {
                    let (kept, dropped) = if can_be_caught(newer) { (older, newer) } else { (newer, older) };
                    sys::fa_object_release(dropped);
                    kept
                }
                (older, newer) => {
                    sys::zend_exception_set_previous(newer, older);
                    newer
                }
            };
            match running_code() {
                _ if self.exception.is_null() => {}
                Some(frame) if is_throwing(frame) && !newer.is_null() => {}
                Some(frame) if !is_throwing(frame) => {
                    (*eg()).opline_before_exception = (*frame).opline;
                    (*frame).opline = (&raw const (*eg()).exception_op).cast();
                }
                _ => (*eg()).opline_before_exception = self.thrower,
            }
        }
    }

    pub fn is_catchable(self) -> bool {
        // SAFETY: we own it.
        unsafe { can_be_caught(self.exception) }
    }

    pub fn into_raw(self) -> *mut sys::zend_object {
        self.exception
    }

    pub fn discard(self) {
        if !self.exception.is_null() {
            // SAFETY: we own it.
            unsafe { sys::fa_object_release(self.exception) }
        }
    }
}

/// Runs `body`, which may set a pending exception aside. If the current frame had not been sent to its handler for
/// that exception, it is not afterwards either: a generator that delegates may yet catch it.
pub fn sparing_current_frame(body: impl FnOnce()) {
    // SAFETY: the frame is live throughout.
    unsafe {
        let spared = running_code().filter(|&frame| is_pending() && !is_throwing(frame));
        let saved = spared.map(|frame| (frame, (*frame).opline, (*eg()).opline_before_exception));
        body();
        if let Some((frame, op, thrower)) = saved {
            ((*frame).opline, (*eg()).opline_before_exception) = (op, thrower);
        }
    }
}

/// Whether the current frame has been sent to its exception handler.
pub fn is_being_handled() -> bool {
    // SAFETY: it is the current frame.
    running_code().is_some_and(|frame| unsafe { is_throwing(frame) })
}

/// The current frame, if it runs PHP code.
fn running_code() -> Option<*mut sys::zend_execute_data> {
    // SAFETY: the current frame is null or live, and so is its function.
    unsafe {
        let frame = (*eg()).current_execute_data;
        (u32::from(frame.as_ref()?.func.as_ref()?.type_) != sys::FA_INTERNAL_FUNCTION).then_some(frame)
    }
}

/// # Safety
/// The frame is live, and runs PHP code.
unsafe fn is_throwing(frame: *mut sys::zend_execute_data) -> bool {
    // SAFETY: such a frame always points at an instruction.
    u32::from(unsafe { (*(*frame).opline).opcode }) == sys::ZEND_HANDLE_EXCEPTION
}
