//! Fibers that stop inside a scope function or its parent.
//!
//! As a Fiber stops, its scope functions put their variables in the table and let go of that. The parent
//! can then take them, and the cycle collector does not count them as the Fiber's.

use std::mem::offset_of;

use super::{
    frames, parent,
    records::{Context, Instance, Stopped, state},
    variables,
};
use crate::engine::{
    exception,
    execution::frame::Frame,
    extension::boundary,
    sys::{self, eg},
};

/// Only while the module starts.
pub fn observe() {
    unsafe extern "C" fn on_switch(from: Context, to: Context) {
        if state().is_used.get() {
            // SAFETY: `zend_fiber_switch_context()` calls this on the stack of `from`, before it saves any state.
            boundary::enter(|| unsafe {
                state().begin_epoch();
                stop(from);
                proceed(to);
            });
        }
    }
    // SAFETY: the engine drops its observers before it unloads modules' code.
    unsafe { sys::zend_observer_fiber_switch_register(Some(on_switch)) }
}

/// # Safety
/// The context is the current one. A dead Fiber's stack is freed after the switch.
unsafe fn stop(context: Context) {
    // SAFETY: the caller's promise, and `zend_fiber_from_context()`.
    let (fiber, bottom) = unsafe {
        let fiber = ((*context).kind == sys::zend_ce_fiber.cast())
            .then(|| context.byte_sub(offset_of!(sys::zend_fiber, context)).cast::<sys::zend_fiber>());
        if (*context).status == sys::ZEND_FIBER_STATUS_DEAD {
            if fiber.is_some_and(|fiber| (*fiber).flags & sys::ZEND_FIBER_FLAG_BAILOUT as u8 != 0) {
                parent::abandon_all();
            }
            return;
        }
        // `zend_fiber_object_destroy()` loses this, so an escape Error beside a Fiber would miss its `catch`.
        if exception::is_being_handled() {
            state().throwers.with(|throwers| throwers.insert(context, (*eg()).opline_before_exception));
        }
        let bottom = fiber.map(|fiber| (*fiber).stack_bottom).filter(|bottom| !bottom.is_null());
        (fiber.map(|fiber| (fiber, (*fiber).std.handle)), bottom.map(|bottom| Frame::at(bottom)))
    };
    let mut stopped: Vec<Stopped> = Vec::new();
    for frame in frames::with_tables(Frame::current(), bottom).collect::<Vec<_>>().into_iter().rev() {
        let (table, instance) = (frames::table(frame), Instance::calling(frame));
        instance.inspect(|instance| instance.fiber.set(fiber));
        let is_guest = instance.is_some() || stopped.iter().any(|below| frames::table(below.frame) == table);
        if is_guest || parent::shares(table) {
            stopped.push(Stopped { frame, is_guest });
        }
    }
    for guest in stopped.iter().rev().filter(|stopped| stopped.is_guest) {
        variables::give_to_table(guest.frame);
        frames::set_has_table(guest.frame, false);
    }
    if !stopped.is_empty() {
        state().stopped.with(|all| all.insert(context, stopped));
    }
}

/// # Safety
/// The context is about to run.
unsafe fn proceed(context: Context) {
    // SAFETY: the caller's promise.
    let is_new = unsafe { (*context).status == sys::ZEND_FIBER_STATUS_INIT };
    // A new Fiber may have the address of one never resumed.
    for Stopped { frame, .. } in
        state().stopped.with(|all| all.remove(&context)).filter(|_| !is_new).unwrap_or_default()
    {
        Instance::calling(frame).inspect(|instance| instance.fiber.set(None));
        frames::set_has_table(frame, true);
        variables::take(frame);
    }
    // SAFETY: plain writes to this thread's globals.
    unsafe {
        state().throwers.with(|throwers| throwers.remove(&context)).inspect(|&op| (*eg()).opline_before_exception = op);
        // The pending exception is not part of a Fiber's state, so `Fiber::suspend()` returns with it.
        state().handed_over.take().inspect(|&exception| (*eg()).exception = exception);
    }
}
