//! A call to a scope function: from its first instruction to its last, across any `yield`.

#![expect(clippy::inline_always, reason = "saving and restoring registers would be a sixth of a call")]

use super::{
    generators, guard,
    instance::{self, unlink},
    links::Data,
    parking,
    records::Instance,
    variables,
};
use crate::engine::{
    exception::{self, Class},
    sys::{self, cg},
    values::value::Value,
};

const EXITED: &[u8] = b"Cannot call scope function: defining scope has exited";

pub unsafe fn enter(frame: Data, slot: *mut sys::zval) {
    // SAFETY: the frame is a scope function's, at its first mark.
    unsafe {
        let is_generator = variables::is_generator(&(*(*frame).func).op_array);
        let Some(instance) = begin(frame, !is_generator) else { return };
        arm(instance, slot);
        if is_generator {
            generators::watch(frame);
        }
    }
}

/// Has the call finished if its frame is unwound.
#[inline]
pub unsafe fn arm(instance: *mut Instance, slot: *mut sys::zval) {
    // SAFETY: the instance has a call, whose guard slot this is.
    unsafe { Value::at(slot).set((*instance).on_unwind.arm(instance, finish)) }
}

/// A generator's body starts later, but its call is checked, and its parameters are stored, at once.
pub unsafe fn store_arguments(frame: Data) {
    // SAFETY: the frame is a scope function's, and has received its arguments.
    unsafe { begin(frame, true).map(|instance| finish(instance)) };
}

/// None after it has thrown.
unsafe fn begin(frame: Data, has_arguments: bool) -> Option<*mut Instance> {
    // SAFETY: the frame is a scope function's.
    unsafe {
        let instance = callable(frame).inspect_err(|message| Class::Error.throw(&[message])).ok()?;
        link(instance, frame);
        take(&mut *instance, if has_arguments { parameters(frame) } else { 0 });
        release_replaced(instance).then_some(instance)
    }
}

/// The instance that the frame calls, or why it may not.
#[inline]
pub unsafe fn callable(frame: Data) -> Result<*mut Instance, &'static [u8]> {
    // SAFETY: a current instance has a parent.
    unsafe {
        let instance = instance::of_frame(frame);
        if instance.is_null()
            || !(*instance).is_current
            || (*(*instance).parent).is_after_bailout != (*cg()).unclean_shutdown
        {
            Err(EXITED)
        } else if (*instance).frame.is_null() {
            Ok(instance)
        } else {
            Err(b"Cannot recursively call scope function")
        }
    }
}

/// Makes the frame the instance's call, with no variables yet.
#[inline(always)]
pub unsafe fn link(instance: *mut Instance, frame: Data) {
    // SAFETY: a callable instance has a parent, whose frame is live.
    unsafe {
        let parent = &mut *(*instance).parent;
        parent.calls.push(instance);
        (*instance).frame = frame;
        (*frame).symbol_table = (*parent.frame).symbol_table;
    }
}

#[inline]
pub unsafe fn parameters(frame: Data) -> usize {
    // SAFETY: the frame runs PHP code.
    let code = unsafe { &(*(*frame).func).op_array };
    code.num_args as usize + usize::from(code.fn_flags & sys::ZEND_ACC_VARIADIC != 0)
}

/// False, with the call finished, if a destructor throws.
pub unsafe fn release_replaced(instance: *mut Instance) -> bool {
    // SAFETY: the frame keeps the instance alive, and no other call can add to the list.
    unsafe {
        if (*instance).replaced.is_empty() {
            return true;
        }
        (*instance).replaced.reverse();
        while let Some(value) = (*instance).replaced.pop() {
            parking::while_unblocked(|| value.release());
        }
        if exception::is_pending() {
            finish(instance);
        }
        !exception::is_pending()
    }
}

unsafe fn take(instance: &mut Instance, arguments: usize) {
    // SAFETY: the instance has a call, whose table is live.
    unsafe {
        if let Err(first) = take_usual(instance, instance.frame, arguments) {
            instance.links.take_from(first, instance.frame, arguments, &mut instance.replaced);
        }
    }
}

/// Joins the table, and starts to take the variables. The error is the slot of the first one that is left.
#[inline(always)]
pub unsafe fn take_usual(instance: &mut Instance, frame: Data, arguments: usize) -> Result<(), *mut sys::zval> {
    // SAFETY: the frame is the instance's call, and its table is live.
    unsafe {
        variables::set_shares_table(frame, true);
        instance.epoch = (*instance.state).epoch();
        instance.links.take(frame, arguments)
    }
}

#[inline(always)]
unsafe fn give_back(instance: &mut Instance) {
    // SAFETY: the instance has a call, whose table is live.
    unsafe {
        variables::set_shares_table(instance.frame, false);
        if !instance.is_in_order() {
            give_back_out_of_order(instance);
        } else if let Err(first) = instance.links.give_back(instance.frame) {
            instance.links.give_back_from(first, instance.frame);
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
            parking::park_after(frame, instance);
        }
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
