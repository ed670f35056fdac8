//! Unwinding a call in a suspended Fiber, which then waits at the end of the call.

use std::{ffi::CStr, ptr};

use super::{
    frames,
    records::{Instance, OUTLIVED, state},
};
use crate::engine::{
    exception::{self, Aside, Class},
    execution::frame::Frame,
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
///
/// # Safety
/// The object is a Fiber, or null for the static method.
unsafe fn switch(fiber: *mut sys::zend_object, method: &CStr) {
    // SAFETY: the caller's promise.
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
pub fn unwind(instance: Instance) {
    let Some((fiber, id)) = instance.fiber.get() else { return };
    let object = fiber.cast::<sys::zend_object>();
    // SAFETY: only a fatal error lets a Fiber be freed with frames, which the object store then shows.
    unsafe {
        if *(*eg()).objects_store.object_buckets.add(id as usize) != object
            || (*object).ce != sys::zend_ce_fiber
            || (*fiber).context.status != sys::ZEND_FIBER_STATUS_SUSPENDED
            || !(*fiber).caller.is_null()
        {
            return;
        }
        instance.is_forced.set(true);
        (*object).gc.refcount += 1;
        (*fiber).flags |= DESTROYED;
        state().handed_over.set(Some(sys::zend_create_graceful_exit()));
        switch(object, c"resume");
        sys::fa_object_release(object);
    }
}

/// Has the Fiber of a call that was unwound by force stop again as the engine frees the frame. That no longer shares
/// a table, so the engine frees this one with it, and only then releases the closure.
#[cold]
pub fn park_after(frame: Frame, instance: Instance) {
    let table = Array::new();
    frames::set_table(frame, table);
    frames::set_has_table(frame, true);
    instance.on_exit.plant(table, instance, park);
}

fn park(instance: Instance) {
    // SAFETY: the Fiber that `unwind` resumed is running.
    unsafe {
        (*(*eg()).active_fiber).flags &= !DESTROYED;
        if exception::is_pending() && sys::zend_is_unwind_exit((*eg()).exception) {
            return;
        }
    }
    // What a `finally` block threw goes to the parent.
    let thrown = Aside::take();
    if thrown.is_catchable() {
        state().handed_over.set(Some(thrown.into_raw()));
    } else {
        thrown.discard();
    }
    instance.parked.update(|count| count + 1);
    // SAFETY: the method is static.
    unsafe { switch(ptr::null_mut(), c"suspend") };
    instance.parked.update(|count| count - 1);
    if !exception::is_pending() || exception::is_catchable() {
        Class::Error.throw(&[OUTLIVED]);
    }
}
