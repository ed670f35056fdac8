//! Fibers that stop inside a scope function or its parent.
//!
//! As a Fiber stops, its scope functions put their variables in the table and let go of that. The parent
//! can then take them, and the cycle collector does not count them as the Fiber's.

use std::ptr;

use super::{
    instance, parent,
    records::{Stopped, state},
    variables,
};
use crate::engine::{
    exception,
    extension::boundary,
    sys::{self, eg},
};

type Context = *mut sys::zend_fiber_context;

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
