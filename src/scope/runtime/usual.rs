//! The first and the last mark of the usual call: no generator, no error, and the order of the call stack.
//!
//! Each does what [`call`] would, or jumps to a general function for the rest. Neither calls anything, so they save
//! no registers and cannot panic. The general functions are `extern "C"` because a call that may unwind is no jump.

use std::ptr;

use super::{call, general::on_any_mark, guard, instance, links::Data, records::Instance, variables};
use crate::{
    engine::{extension::boundary, sys},
    scope::syntax::marks::Mark,
};

#[inline(never)]
pub unsafe extern "C" fn enter(frame: Data, slot: *mut sys::zval) {
    // SAFETY: the frame is a scope function's, at its first mark. The guard's live range starts after that.
    unsafe {
        let is_usual = |&instance: &*mut Instance| {
            let calls = &(*(*instance).parent).calls;
            !variables::is_generator(&(*(*frame).func).op_array) && calls.len() != calls.capacity()
        };
        let arguments = call::parameters(frame);
        let Some(instance) = call::callable(frame).ok().filter(is_usual) else {
            return on_any_mark(frame, slot, Mark::Enter);
        };
        call::link(instance, frame);
        call::arm(instance, slot);
        if let Err(first) = call::take_usual(&mut *instance, frame, arguments) {
            take_rest(frame, first);
        }
    }
}

#[inline(never)]
unsafe extern "C" fn take_rest(frame: Data, first: *mut sys::zval) {
    // SAFETY: the frame is an instance's call, and has the variables before that one.
    boundary::enter(|| unsafe {
        let instance = instance::of_frame(frame);
        (*instance).links.take_from(first, frame, call::parameters(frame), &mut (*instance).replaced);
        call::release_replaced(instance);
    });
}

#[inline(never)]
pub unsafe extern "C" fn leave(frame: Data, slot: *mut sys::zval) {
    // SAFETY: the frame is a scope function's, about to return. A current instance has a parent.
    unsafe {
        let is_usual = |&instance: &*mut Instance| {
            let this = &*instance;
            this.frame == frame
                && this.is_current
                && !this.is_paused
                && !this.is_forced
                && this.is_in_order()
                && variables::returned(frame).is_none()
                && (*this.parent).calls.last() == Some(&instance)
        };
        let Some(instance) = guard::owner(slot).filter(is_usual) else {
            return on_any_mark(frame, slot, Mark::Leave);
        };
        (*(*instance).parent).calls.pop();
        (*instance).frame = ptr::null_mut();
        guard::clear(slot);
        variables::set_shares_table(frame, false);
        if let Err(first) = (*instance).links.give_back(frame) {
            give_back_rest(frame, first);
        }
    }
}

#[inline(never)]
unsafe extern "C" fn give_back_rest(frame: Data, first: *mut sys::zval) {
    // SAFETY: the frame was an instance's call, and has given back the variables before that one.
    boundary::enter(|| unsafe { (*instance::of_frame(frame)).links.give_back_from(first, frame) });
}
