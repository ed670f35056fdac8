//! Fibers that stop inside a scope function or its parent.
//!
//! As a Fiber stops, its scope functions put their variables in the table and let go of that. The parent
//! can then take them, and the cycle collector does not count them as the Fiber's.

use std::{ffi::CStr, ptr};

use super::{Data, OUTLIVED, guard, instance, instance::Instance, parent, state, variables};
use crate::engine::{
    Array, boundary, eg,
    exception::{self, Aside, Class},
    sys,
};

type Context = *mut sys::zend_fiber_context;

const DESTROYED: u8 = sys::ZEND_FIBER_FLAG_DESTROYED as u8;

/// A frame with shared variables, in a Fiber that is not running.
pub struct Stopped {
    pub frame: Data,
    /// Whether the table is not its own: it is a scope function, or an included file.
    pub is_guest: bool,
}

/// Only while the module starts.
pub fn observe() {
    unsafe extern "C" fn on_switch(from: Context, to: Context) {
        // SAFETY: `zend_fiber_switch_context()` calls this on the stack of `from`, before it saves any state.
        unsafe {
            if (*state()).is_used {
                boundary::enter(|| {
                    (*state()).epoch += 1;
                    stop(from);
                    proceed(to);
                });
            }
        }
    }
    // SAFETY: the engine drops its observers before it unloads modules' code.
    unsafe { sys::zend_observer_fiber_switch_register(Some(on_switch)) }
}

unsafe fn fiber_of(context: Context) -> Option<*mut sys::zend_fiber> {
    // SAFETY: `zend_fiber_from_context()`.
    unsafe {
        ((*context).kind == sys::zend_ce_fiber.cast())
            .then(|| context.byte_sub(std::mem::offset_of!(sys::zend_fiber, context)).cast())
    }
}

unsafe fn stop(context: Context) {
    // SAFETY: the frames are on the current stack. A dead Fiber's stack is freed after the switch.
    unsafe {
        let fiber = fiber_of(context);
        if (*context).status == sys::ZEND_FIBER_STATUS_DEAD {
            if fiber.is_some_and(|fiber| (*fiber).flags & sys::ZEND_FIBER_FLAG_BAILOUT as u8 != 0) {
                parent::abandon_all();
            }
            return;
        }
        // `zend_fiber_object_destroy()` loses this, so an escape Error beside a Fiber would miss its `catch`.
        if exception::is_being_handled() {
            (*state()).throwers.insert(context, (*eg()).opline_before_exception);
        }
        let bottom = fiber.map_or(ptr::null_mut(), |fiber| (*fiber).stack_bottom);
        let frames: Vec<_> = variables::frames_with_tables(variables::current_frame(), bottom).collect();
        let mut stopped: Vec<Stopped> = Vec::new();
        for frame in frames.into_iter().rev() {
            let (table, instance) = ((*frame).symbol_table, instance::calling(frame));
            instance.inspect(|&instance| (*instance).fiber = fiber.map(|fiber| (fiber, (*fiber).std.handle)));
            let is_guest = instance.is_some() || stopped.iter().any(|below| (*below.frame).symbol_table == table);
            if is_guest || parent::shares(table) {
                stopped.push(Stopped { frame, is_guest });
            }
        }
        for guest in stopped.iter().rev().filter(|stopped| stopped.is_guest) {
            variables::give_to_table(guest.frame);
            variables::set_shares_table(guest.frame, false);
        }
        if !stopped.is_empty() {
            (*state()).stopped.insert(context, stopped);
        }
    }
}

unsafe fn proceed(context: Context) {
    // SAFETY: the frames of a stopped Fiber are live. A new Fiber may have the address of one never resumed.
    unsafe {
        let stopped = (*state()).stopped.remove(&context).filter(|_| (*context).status != sys::ZEND_FIBER_STATUS_INIT);
        for Stopped { frame, .. } in stopped.unwrap_or_default() {
            instance::calling(frame).inspect(|&instance| (*instance).fiber = None);
            variables::set_shares_table(frame, true);
            variables::take(frame);
        }
        (*state()).throwers.remove(&context).inspect(|&op| (*eg()).opline_before_exception = op);
        // The pending exception is not part of a Fiber's state, so `Fiber::suspend()` returns with it.
        if !(*state()).handed_over.is_null() {
            (*eg()).exception = ptr::replace(&raw mut (*state()).handed_over, ptr::null_mut());
        }
    }
}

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
