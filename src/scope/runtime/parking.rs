//! Unwinding a call in a suspended Fiber, which then waits at the end of the call.

use std::{ffi::CStr, ptr};

use super::{
    guard,
    links::Data,
    records::{Instance, OUTLIVED, state},
    variables,
};
use crate::engine::{
    exception::{self, Aside, Class},
    sys::{self, eg},
    values::array::Array,
};

const DESTROYED: u8 = sys::ZEND_FIBER_FLAG_DESTROYED as u8;

/// Runs PHP code from a mark, which is no reason to keep it from switching Fibers.
pub fn while_unblocked(body: impl FnOnce()) {
    // SAFETY: `ZEND_TICKS` has blocked once.
    unsafe {
        sys::zend_fiber_switch_unblock();
        body();
        sys::zend_fiber_switch_block();
    }
}

/// Calls a method of Fiber even from a destructor. The other Fiber can only come straight back.
unsafe fn switch(fiber: *mut sys::zend_object, method: &CStr) {
    // SAFETY: the object is a Fiber, or null for the static method.
    unsafe {
        let mut blocks = 0;
        while sys::zend_fiber_switch_blocked() {
            sys::zend_fiber_switch_unblock();
            blocks += 1;
        }
        let (name, length, none) = (method.as_ptr(), method.count_bytes(), ptr::null_mut());
        sys::zend_call_method(fiber, sys::zend_ce_fiber, ptr::null_mut(), name, length, none, 0, none, none);
        (0..blocks).for_each(|_| sys::zend_fiber_switch_block());
    }
}

/// Unwinds a call as the destruction of its Fiber would, if that is suspended. It stops in [`park`].
pub unsafe fn unwind(instance: *mut Instance) {
    // SAFETY: only a fatal error lets a Fiber be freed with frames, which the object store then shows.
    unsafe {
        let Some((fiber, id)) = (*instance).fiber else { return };
        let object = fiber.cast::<sys::zend_object>();
        if *(*eg()).objects_store.object_buckets.add(id as usize) != object
            || (*object).ce != sys::zend_ce_fiber
            || (*fiber).context.status != sys::ZEND_FIBER_STATUS_SUSPENDED
            || !(*fiber).caller.is_null()
        {
            return;
        }
        (*instance).is_forced = true;
        (*object).gc.refcount += 1;
        (*fiber).flags |= DESTROYED;
        (*state()).handed_over = sys::zend_create_graceful_exit();
        switch(object, c"resume");
        sys::fa_object_release(object);
    }
}

/// Has the Fiber of a call that was unwound by force stop again as the engine frees the frame.
#[cold]
pub unsafe fn park_after(frame: Data, instance: *mut Instance) {
    // SAFETY: the frame no longer shares a table, so the engine frees this one with it.
    unsafe {
        (*frame).symbol_table = Array::new().raw();
        variables::set_shares_table(frame, true);
        guard::plant_in_table((*frame).symbol_table, (*instance).on_exit.arm(instance, park));
    }
}

unsafe fn park(instance: *mut Instance) {
    // SAFETY: the engine releases the closure only after the frame's table.
    unsafe {
        (*(*eg()).active_fiber).flags &= !DESTROYED;
        if exception::is_pending() && sys::zend_is_unwind_exit((*eg()).exception) {
            return;
        }
        // What a `finally` block threw goes to the parent.
        let thrown = Aside::take();
        if thrown.is_catchable() {
            (*state()).handed_over = thrown.into_raw();
        } else {
            thrown.discard();
        }
        (*instance).is_parked = true;
        switch(ptr::null_mut(), c"suspend");
        (*instance).is_parked = false;
        if !exception::is_pending() || exception::is_catchable() {
            Class::Error.throw(&[OUTLIVED]);
        }
    }
}
