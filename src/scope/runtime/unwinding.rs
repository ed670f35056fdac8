//! Ending the calls that are in progress when their parent ends.

use std::ptr;

use super::{
    instance, parking,
    records::{Instance, Parent, state},
    variables::{self, generator_of, is_generator, is_running},
};
use crate::engine::{exception::Aside, sys, values::array::Array};

pub unsafe fn unwind_calls(parent: *mut Parent) {
    // SAFETY: an instance in the list is live. It is read anew after any PHP code has run.
    unsafe {
        let mut index = 0;
        while let Some(instance) = (*parent).calls.as_slice().get(index).copied() {
            note_cut_short(instance);
            let thrown = Aside::take();
            if (*instance).is_paused {
                close(instance);
            } else {
                parking::unwind(instance);
            }
            thrown.restore();
            index += usize::from((*parent).calls.as_slice().get(index) == Some(&instance));
        }
        if orphan_calls(parent) {
            variables::settle((*(*parent).frame).symbol_table, variables::current_frame());
            variables::take((*parent).frame);
        }
    }
}

/// Cuts loose the calls that could not be unwound. A paused one throws if it is resumed. One that is running
/// further down the stack finishes on a copy of the variables. True if those are now all in the table.
pub unsafe fn orphan_calls(parent: *mut Parent) -> bool {
    // SAFETY: the frames that the table points at are live, or were left intact by a bailout.
    unsafe {
        while let Some(&paused) = (*parent).calls.iter().find(|&&instance| (*instance).is_paused) {
            instance::forget(paused);
        }
        if (*parent).calls.is_empty() {
            return false;
        }
        let (root, state) = ((*parent).frame, &mut *state());
        let table = (*root).symbol_table;
        variables::gather(table);
        let snapshot = Array::from_raw(table).duplicate();
        state.snapshots.push(snapshot);
        state.epoch += 1;
        let mut loose = Vec::new();
        for instance in std::mem::take(&mut (*parent).calls) {
            (*parent).current.retain(|&other| other != instance);
            (*parent).has_orphans |= (*instance).is_current;
            ((*instance).parent, (*instance).is_current, (*instance).is_orphan) = (ptr::null_mut(), false, true);
            state.orphans += 1;
            // A generator that is being destroyed has its variables before it is on the stack.
            if variables::is_generator(instance::code((*instance).closure)) {
                (*(*instance).frame).symbol_table = snapshot.raw();
                loose.push((*instance).frame);
            }
        }
        // A file is below its own scope functions, and the frames below it are not theirs.
        let running = variables::frames_with_tables(variables::current_frame(), ptr::null_mut());
        let running = running.filter(|&frame| frame != root && variables::is_function(root));
        let stopped = state.stopped.values().flatten().filter(|stopped| stopped.is_guest).map(|stopped| stopped.frame);
        for frame in running.chain(stopped).filter(|&frame| (*frame).symbol_table == table) {
            (*frame).symbol_table = snapshot.raw();
        }
        loose.into_iter().filter(|&frame| variables::has_table(frame)).for_each(|frame| variables::take(frame));
        variables::settle(snapshot.raw(), variables::current_frame());
        true
    }
}

/// Remembers the generator of a call that its parent is about to end, unless it is being destroyed anyway.
unsafe fn note_cut_short(instance: *mut Instance) {
    // SAFETY: a generator is live while its call is, and is watched from when its body starts.
    unsafe {
        let frame = (*instance).frame;
        if is_generator(instance::code((*instance).closure))
            && (*frame).This.u1.type_info & sys::ZEND_CALL_GENERATOR != 0
            && let object = &raw mut (*generator_of(frame)).std
            && (*object).gc.u.type_info & sys::IS_OBJ_DESTRUCTOR_CALLED == 0
        {
            (*state()).cut_short.insert(object, (*instance).parent_id);
        }
    }
}

/// Closes the generator of a paused call as if it had lost its last reference, unless that is under
/// way or its delegate runs.
unsafe fn close(instance: *mut Instance) {
    // SAFETY: the generator is live while its call is, and we hold it from then on.
    unsafe {
        let generator = generator_of((*instance).frame);
        let object = &raw mut (*generator).std;
        if !is_running(generator) && (*object).gc.u.type_info & sys::IS_OBJ_DESTRUCTOR_CALLED == 0 {
            (*object).gc.refcount += 1;
            (*object).gc.u.type_info |= sys::IS_OBJ_DESTRUCTOR_CALLED;
            (*(*object).handlers).dtor_obj.inspect(|destruct| destruct(object));
            sys::fa_object_release(object);
        }
    }
}
