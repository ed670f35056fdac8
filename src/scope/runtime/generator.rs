//! The generator of a frame.

use std::ptr::NonNull;

use super::frames;
use crate::engine::{
    execution::frame::Frame,
    sys::{self, elements},
    values::value::Zval,
};

const RUNNING: u8 = sys::ZEND_GENERATOR_CURRENTLY_RUNNING;

#[inline]
pub fn is_generator(code: &sys::zend_op_array) -> bool {
    code.fn_flags & sys::ZEND_ACC_GENERATOR != 0
}

/// Live for as long as its frame is, and while one of its handlers runs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Generator(NonNull<sys::zend_generator>);

impl Generator {
    /// None for any other frame, and for the call that makes a generator.
    pub fn of(frame: Frame) -> Option<Self> {
        // SAFETY: `ZEND_GENERATOR_CREATE` sets the flag, and puts the generator there.
        frames::has_flag(frame, sys::ZEND_CALL_GENERATOR)
            .then(|| unsafe { Self::at((*frame.raw()).return_value.cast()) })
    }

    /// # Safety
    /// The object is a generator, and outlives every use of the handle.
    pub unsafe fn at(object: *mut sys::zend_object) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { NonNull::new_unchecked(object.cast()) })
    }

    pub fn object(self) -> *mut sys::zend_object {
        self.0.as_ptr().cast()
    }

    /// None once it is closed.
    pub fn frame(self) -> Option<Frame> {
        // SAFETY: the handle is live, and owns its frame.
        unsafe { NonNull::new((*self.0.as_ptr()).execute_data).map(|frame| Frame::at(frame.as_ptr())) }
    }

    /// Sets or clears `ZEND_GENERATOR_*` flags.
    pub fn set_flags(self, flags: u8, are_set: bool) {
        // SAFETY: the handle is live.
        let all = unsafe { &mut (*self.0.as_ptr()).flags };
        *all = if are_set { *all | flags } else { *all & !flags };
    }

    /// Whether it is being destroyed, and runs only its `finally` blocks.
    pub fn is_closing(self) -> bool {
        // SAFETY: the handle is live.
        unsafe { (*self.0.as_ptr()).flags & sys::ZEND_GENERATOR_FORCED_CLOSE != 0 }
    }

    /// Whether it runs, or the generator that it delegates to.
    pub fn is_running(self) -> bool {
        let mut generator = self.0.as_ptr();
        // SAFETY: a generator holds a reference to the one that it delegates to.
        unsafe {
            while !generator.is_null() && (*generator).flags & RUNNING == 0 {
                generator = (*generator).node.parent;
            }
        }
        !generator.is_null()
    }

    /// As `zend_generator_dtor_storage()` decides it, for one that has stopped after a yield. It then resumes the
    /// frame, which ends through its guard.
    pub fn has_finally_to_run(self) -> bool {
        // SAFETY: the frame is at one of its own instructions, and the code has that many blocks.
        self.frame().is_some_and(|frame| unsafe {
            let code = frames::code(frame);
            let index = frames::position(frame).offset_from(code.opcodes) as u32 - 1;
            elements(code.try_catch_array, code.last_try_catch)
                .iter()
                .any(|block| (block.try_op..block.finally_op).contains(&index))
        })
    }

    pub fn has_met_destructor(self) -> bool {
        // SAFETY: the handle is live.
        unsafe { (*self.object()).gc.u.type_info & sys::IS_OBJ_DESTRUCTOR_CALLED != 0 }
    }

    /// Closes it as if it had lost its last reference, unless that is under way or its delegate runs.
    pub fn close(self) {
        if self.is_running() || self.has_met_destructor() {
            return;
        }
        let object = self.object();
        // SAFETY: as `zend_objects_store_call_destructors()` does it. We hold the object meanwhile.
        unsafe {
            (*object).gc.refcount += 1;
            (*object).gc.u.type_info |= sys::IS_OBJ_DESTRUCTOR_CALLED;
            (*(*object).handlers).dtor_obj.inspect(|destruct| destruct(object));
            sys::fa_object_release(object);
        }
    }

    /// Has `release` take over the value that it yielded last, and then the key.
    pub fn take_last_yield(self, release: impl Fn(Zval)) {
        let generator = self.0.as_ptr();
        // SAFETY: the generator owns both values, and is left with null.
        unsafe {
            for place in [&raw mut (*generator).value, &raw mut (*generator).key] {
                let old = Zval(*place);
                (*place).u1.type_info = sys::IS_NULL;
                release(old);
            }
        }
    }
}
