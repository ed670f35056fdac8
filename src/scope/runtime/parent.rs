//! A frame that has declared a scope function, and what happens when it ends.

use std::ptr;

use super::{
    escape, guard, instance,
    links::Data,
    records::{OUTLIVED, Parent, state},
    unwinding::{orphan_calls, unwind_calls},
    variables,
};
use crate::engine::{
    code::op_array::is_temporary,
    exception::{self, Aside, Class},
    execution::tripwire::Tripwire,
    sys::{self, cg, eg},
    values::{array::Array, value::Value},
};

/// A new parent that is a generator is shown to `watch`.
pub unsafe fn find_or_begin(frame: Data, slot: *mut sys::zval, watch: unsafe fn(Data)) -> *mut Parent {
    // SAFETY: the frame is the current one, and the slot is its guard slot.
    unsafe {
        guard::owner(slot).unwrap_or_else(|| {
            let (table, state) = (variables::table_of_current(frame), &mut *state());
            state.is_used = true;
            state.parents_made += 1;
            let parent = Box::into_raw(Box::new(Parent {
                id: state.parents_made,
                frame,
                table,
                is_after_bailout: (*cg()).unclean_shutdown,
                current: Vec::new(),
                calls: Vec::new(),
                is_open: true,
                has_orphans: false,
                thrown: None,
                on_unwind: Tripwire::new(),
                on_resume: Tripwire::new(),
                on_exit: Tripwire::new(),
            }));
            state.parents.insert((table, parent));
            Value::at(slot).set((*parent).on_unwind.arm(parent, unwind));
            if variables::is_generator(&(*(*frame).func).op_array) {
                watch(frame);
            }
            parent
        })
    }
}

/// The open parent whose frame this is, for where its guard slot may not be set.
pub unsafe fn of_frame(frame: Data) -> Option<*mut Parent> {
    // SAFETY: the parents in the list are live. One from before a fatal error may have had the same address.
    unsafe {
        (*state()).parents.iter().map(|&(_, parent)| parent).find(|&parent| {
            (*parent).frame == frame && (*parent).is_open && (*parent).is_after_bailout == (*cg()).unclean_shutdown
        })
    }
}

/// Whether some parent's variables are in this table.
pub unsafe fn shares(table: *mut sys::HashTable) -> bool {
    // SAFETY: a plain read of this thread's state.
    let parents = unsafe { &(*state()).parents };
    parents.range((table, ptr::null_mut())..).next().is_some_and(|&(first, _)| first == table)
}

pub unsafe fn pause(frame: Data, slot: *mut sys::zval) {
    // SAFETY: the frame is a generator's, about to yield. It may have been resumed by its own scope function.
    unsafe {
        guard::clear(slot.add(1));
        let Some(parent) = guard::owner::<Parent>(slot) else { return };
        if !(*parent).calls.is_empty() {
            variables::settle((*frame).symbol_table, (*frame).prev_execute_data);
        }
        Value::at(slot.add(1)).set((*parent).on_resume.arm(parent, take_variables));
    }
}

pub unsafe fn resume(slot: *mut sys::zval) {
    // SAFETY: the slots are the guard slots of a generator that has just been resumed.
    unsafe {
        guard::clear(slot.add(1));
        guard::owner(slot).inspect(|&parent| take_variables(parent));
    }
}

unsafe fn take_variables(parent: *mut Parent) {
    // SAFETY: an open parent's frame is live.
    unsafe {
        if (*parent).is_open {
            (*state()).epoch += 1;
            variables::take((*parent).frame);
        }
    }
}

/// The frame is about to return.
pub unsafe fn end(frame: Data, slot: *mut sys::zval) {
    // SAFETY: the frame is the current one, at the mark before a return.
    unsafe {
        let Some(parent) = guard::owner::<Parent>(slot).filter(|&parent| (*parent).is_open) else { return };
        guard::clear(slot);
        variables::forget_loop_subjects(frame);
        let (op, returned) = ((*frame).opline.add(1), variables::returned(frame));
        close(parent, returned);
        if variables::is_function(frame) {
            (*parent).thrown = Some(Aside::take());
            (*frame).opline = op.sub(1);
            return guard::plant_in_table((*frame).symbol_table, (*parent).on_exit.arm(parent, report));
        }

        // A file's table outlives it. So it throws by itself, from its last instruction, which no `try` covers.
        let (id, is_main) = ((*parent).id, (*frame).prev_execute_data.is_null());
        finish(parent, is_main.then(|| Array::from_raw((*frame).symbol_table)));
        if exception::is_pending() {
            unset_instances((*frame).symbol_table, id, None);
            if is_temporary((*op).op1_type) {
                Value::at(frame.byte_add((*op).op1.var as usize).cast()).clear();
            }
            let code = &(*(*frame).func).op_array;
            (*eg()).opline_before_exception = code.opcodes.add(code.last as usize - 1);
        }
    }
}

/// An exception, `exit` or the end of a generator's `finally` blocks ends the frame.
unsafe fn unwind(parent: *mut Parent) {
    // SAFETY: `cleanup_live_vars()` runs before the frame's variables and its table are freed.
    unsafe {
        if !(*parent).is_open {
            return;
        }
        let frame = (*parent).frame;
        take_variables(parent);
        close(parent, None);
        if variables::is_function(frame) {
            guard::plant_in_table((*frame).symbol_table, (*parent).on_exit.arm(parent, report));
        } else {
            finish(parent, None);
        }
    }
}

/// Ends a generator that is being destroyed where it stands. `free_frame` lets the engine do its part.
pub unsafe fn destroy(parent: *mut Parent, free_frame: impl FnOnce()) {
    // SAFETY: the frame is live, and not running.
    unsafe {
        take_variables(parent);
        close(parent, None);
        free_frame();
        finish(parent, None);
    }
}

/// Unwinds the calls in progress, frees the variables but for the one that is `returned`, and stops new calls.
unsafe fn close(parent: *mut Parent, returned: Option<Value>) {
    // SAFETY: the parent is open, and its frame holds its variables.
    unsafe {
        let frame = (*parent).frame;
        unwind_calls(parent);
        if variables::is_function(frame) {
            // Values that can have no destructor stay for those that run.
            variables::unset_where((*frame).symbol_table, |place| {
                place.dereference().kind() >= sys::IS_ARRAY && returned.is_none_or(|kept| kept.raw() != place.raw())
            });
        } else {
            unset_instances((*frame).symbol_table, (*parent).id, returned);
        }
        // Destructors may have made new calls.
        unwind_calls(parent);
        (*parent).is_open = false;
        (*parent).current.iter().for_each(|&instance| (*instance).is_current = false);
    }
}

unsafe fn unset_instances(table: *mut sys::HashTable, id: u64, kept: Option<Value>) {
    // SAFETY: the table and its values are live.
    unsafe {
        variables::unset_where(table, |place| {
            let instance = place.dereference().object().and_then(|object| instance::of_object(object).as_ref());
            instance.is_some_and(|instance| instance.parent_id == id)
                && kept.is_none_or(|kept| kept.raw() != place.raw())
        });
    }
}

/// The function's frame has been freed, and its caller is the current frame.
unsafe fn report(parent: *mut Parent) {
    // SAFETY: the parent is closed, and no longer looks at its frame.
    unsafe {
        (*parent).thrown.take().inspect(|thrown| thrown.restore());
        finish(parent, None);
    }
}

/// Lets go of the instances, and throws if one is still in use. References from `locals` do not count.
unsafe fn finish(parent: *mut Parent, locals: Option<Array>) {
    // SAFETY: the parent is closed. Instances leave its list as they are freed.
    unsafe {
        // A generator's table can outlast the request's shutdown, which abandons its parent.
        if !is_listed(parent) {
            return;
        }
        let has_escaped = || (*parent).has_orphans || escape::any((*parent).id, &(*parent).current, locals);
        let is_error = !exception::is_pending() && has_escaped() && {
            // A cycle among the variables is no escape.
            sys::gc_collect_cycles.inspect(|collect| _ = collect());
            !exception::is_pending() && has_escaped()
        };
        let_go(parent);
        if is_error {
            Class::Error.throw(&[OUTLIVED]);
        }
        let older = std::mem::replace(&mut (*state()).ended, parent);
        if !older.is_null() {
            drop(Box::from_raw(older));
        }
    }
}

/// Whether the thread's list still owns it.
unsafe fn is_listed(parent: *mut Parent) -> bool {
    // SAFETY: a parent that has been abandoned lives until the request ends.
    unsafe { (*state()).parents.contains(&((*parent).table, parent)) }
}

unsafe fn let_go(parent: *mut Parent) {
    // SAFETY: the parent and the instances in its list are live.
    unsafe {
        (*parent).is_open = false;
        for instance in std::mem::take(&mut (*parent).current) {
            ((*instance).parent, (*instance).is_current) = (ptr::null_mut(), false);
        }
        (*state()).cut_short.retain(|_, id| *id != (*parent).id);
        (*state()).parents.remove(&((*parent).table, parent));
    }
}

/// Ends a parent after a fatal error, with no PHP code run and no variable freed.
pub unsafe fn abandon(parent: *mut Parent) {
    // SAFETY: the frame has not been freed.
    unsafe {
        if is_listed(parent) {
            if (*parent).is_open {
                orphan_calls(parent);
            }
            let_go(parent);
            (*state()).lost_parents.push(parent);
        }
    }
}

pub unsafe fn abandon_all() {
    // SAFETY: as for `abandon`.
    unsafe {
        while let Some(&(_, parent)) = (*state()).parents.first() {
            abandon(parent);
        }
    }
}
