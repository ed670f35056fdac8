//! A call to a scope function: from its first instruction to its last, across any `yield`.

#![expect(clippy::inline_always, reason = "saving and restoring registers would be a sixth of a call")]

use std::ptr;

use super::{
    Data, fibers, generators, guard,
    instance::{self, Instance},
    variables,
};
use crate::engine::{
    Value, cg,
    exception::{self, Class},
    sys,
    value::Zval,
};

const EXITED: &[u8] = b"Cannot call scope function: defining scope has exited";

#[inline]
pub unsafe fn enter(frame: Data, slot: *mut sys::zval) {
    // SAFETY: the frame is a scope function's, at its first mark.
    unsafe {
        let is_generator = generators::is_generator(&(*(*frame).func).op_array);
        let Some(instance) = begin(frame, !is_generator) else { return };
        Value::at(slot).set((*instance).on_unwind.arm(instance, finish));
        if is_generator {
            generators::watch(frame);
        }
    }
}

/// A generator's body starts later, but its call is checked, and its parameters are stored, at once.
pub unsafe fn store_arguments(frame: Data) {
    // SAFETY: the frame is a scope function's, and has received its arguments.
    unsafe { begin(frame, true).map(|instance| finish(instance)) };
}

/// None after it has thrown.
#[inline(always)]
unsafe fn begin(frame: Data, has_arguments: bool) -> Option<*mut Instance> {
    // SAFETY: a current instance has a parent, whose frame is live.
    unsafe {
        let instance = instance::of_frame(frame);
        if instance.is_null()
            || !(*instance).is_current
            || (*(*instance).parent).is_after_bailout != (*cg()).unclean_shutdown
        {
            Class::Error.throw(&[EXITED]);
            return None;
        }
        if !(*instance).frame.is_null() {
            Class::Error.throw(&[b"Cannot recursively call scope function"]);
            return None;
        }
        let (parent, code) = (&mut *(*instance).parent, &(*(*frame).func).op_array);
        parent.calls.push(instance);
        (*instance).frame = frame;
        (*frame).symbol_table = (*parent.frame).symbol_table;
        let parameters = code.num_args + u32::from(code.fn_flags & sys::ZEND_ACC_VARIADIC != 0);
        take(&mut *instance, if has_arguments { parameters as usize } else { 0 });
        ((*instance).replaced.is_empty() || release_replaced(instance)).then_some(instance)
    }
}

/// False, with the call finished, if a destructor throws.
#[inline(never)]
unsafe fn release_replaced(instance: *mut Instance) -> bool {
    // SAFETY: the frame keeps the instance alive, and no other call can add to the list.
    unsafe {
        (*instance).replaced.reverse();
        while let Some(value) = (*instance).replaced.pop() {
            fibers::while_unblocked(|| value.release());
        }
        if exception::is_pending() {
            finish(instance);
        }
        !exception::is_pending()
    }
}

#[inline(always)]
unsafe fn take(instance: &mut Instance, arguments: usize) {
    // SAFETY: the instance has a call, whose table is live.
    unsafe {
        variables::set_shares_table(instance.frame, true);
        instance.links.take(instance.frame, arguments, &mut instance.replaced);
        instance.epoch = (*instance.state).epoch();
    }
}

#[inline(always)]
unsafe fn give_back(instance: &mut Instance) {
    // SAFETY: with the epoch unchanged, each variable came from a frame that is still waiting for it.
    unsafe {
        variables::set_shares_table(instance.frame, false);
        if instance.epoch == (*instance.state).epoch() {
            instance.links.give_back(instance.frame);
        } else {
            give_back_out_of_order(instance);
        }
    }
}

#[inline(never)]
unsafe fn give_back_out_of_order(instance: &mut Instance) {
    // SAFETY: the instance has a call, whose table is live.
    unsafe {
        variables::give_to_table(instance.frame);
        variables::settle((*instance.frame).symbol_table, variables::current_frame());
        (*instance.state).epoch += 1;
    }
}

#[inline]
pub unsafe fn leave(frame: Data, slot: *mut sys::zval) {
    // SAFETY: the slot holds the call's guard. The copy belongs to the frame, which is about to be freed.
    unsafe {
        let Some(instance) = guard::owner::<Instance>(slot) else { return };
        guard::clear(slot);
        let returned = variables::returned(frame).filter(|_| (*instance).frame == frame);
        let copy = returned.map(Value::copy);
        finish(instance);
        returned.zip(copy).inspect(|(place, copy)| place.set(*copy));
    }
}

/// Ends the call, unless its parent has. It runs no PHP code.
#[inline(always)]
pub unsafe fn finish(instance: *mut Instance) {
    // SAFETY: the frame keeps the instance alive.
    unsafe {
        let frame = (*instance).frame;
        if frame.is_null() {
            return;
        }
        if !(*instance).is_paused {
            give_back(&mut *instance);
        }
        let parks = (*instance).is_forced && !(*instance).is_paused;
        unlink(instance);
        if parks {
            fibers::park_after(frame, instance);
        }
    }
}

#[inline]
unsafe fn unlink(instance: *mut Instance) {
    // SAFETY: the instance is live, and so is its parent, if it has one.
    unsafe {
        let this = &mut *instance;
        (this.frame, this.is_paused, this.is_forced) = (ptr::null_mut(), false, false);
        let Some(parent) = this.parent.as_mut() else {
            (*this.state).orphans -= usize::from(std::mem::take(&mut this.is_orphan));
            return;
        };
        if parent.calls.last() == Some(&instance) {
            parent.calls.pop();
        } else {
            parent.calls.retain(|&other| other != instance);
        }
        if !this.is_current {
            this.parent = ptr::null_mut();
        }
    }
}

/// Ends a call without touching its table, which may be gone. If it is resumed, it throws.
pub unsafe fn forget(instance: *mut Instance) {
    // SAFETY: a generator's frame is live for as long as its call is. Another kind may be gone with its Fiber.
    unsafe {
        let frame = (*instance).frame;
        if generators::is_generator(instance::code((*instance).closure)) {
            variables::set_shares_table(frame, false);
            for slot in variables::slots(frame) {
                Value::at(slot).set(Zval::undefined());
            }
            generators::clear_guards(frame);
        }
        unlink(instance);
    }
}

pub unsafe fn pause(frame: Data, slot: *mut sys::zval) {
    // SAFETY: the frame is a scope function's, about to yield.
    unsafe {
        guard::clear(slot);
        let Some(instance) = instance::calling(frame) else { return };
        give_back(&mut *instance);
        (*instance).is_paused = true;
        Value::at(slot).set((*instance).on_resume.arm(instance, unpause));
    }
}

pub unsafe fn resume(frame: Data, slot: *mut sys::zval) {
    // SAFETY: the frame is a scope function's, just after a yield.
    unsafe {
        guard::clear(slot);
        instance::calling(frame).map_or_else(|| Class::Error.throw(&[EXITED]), |instance| unpause(instance));
    }
}

/// Also when an exception is thrown into the generator, or its `finally` blocks are about to run.
unsafe fn unpause(instance: *mut Instance) {
    // SAFETY: the frame keeps the instance alive, and a paused call's table is live.
    unsafe {
        if std::mem::take(&mut (*instance).is_paused) {
            take(&mut *instance, 0);
        }
    }
}
