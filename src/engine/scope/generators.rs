//! Generators that are parents or scope functions.
//!
//! `zend_generator_close()` frees a frame's table and variables before its temporaries, so a guard would
//! come too late. These generators get handlers that act first.

use std::{cell::UnsafeCell, mem::MaybeUninit};

use super::{
    Data, call, finishing, guard,
    instance::{self, Instance},
    marks,
    parent::{self, Parent},
    state, variables,
};
use crate::engine::{
    Value, boundary, cg,
    exception::{self, Aside},
    op_array::{OpArray, elements, is_temporary},
    sys,
    value::Zval,
};

type Handlers = sys::zend_object_handlers;

const RUNNING: u8 = sys::ZEND_GENERATOR_CURRENTLY_RUNNING;

#[repr(C)]
struct Watching {
    ours: Handlers,
    original: *const Handlers,
}

thread_local! {
    // PHP 8.2 shows a generator's handlers only through an object.
    static WATCHING: UnsafeCell<MaybeUninit<Watching>> = const { UnsafeCell::new(MaybeUninit::zeroed()) };
}

#[inline]
pub fn is_generator(code: &sys::zend_op_array) -> bool {
    code.fn_flags & sys::ZEND_ACC_GENERATOR != 0
}

unsafe fn generator_of(frame: Data) -> *mut sys::zend_generator {
    // SAFETY: `ZEND_GENERATOR_CREATE` puts it there.
    unsafe { (*frame).return_value.cast() }
}

/// Whether the generator of this frame is being destroyed, and runs only its `finally` blocks.
pub unsafe fn is_closing(frame: Data) -> bool {
    // SAFETY: the frame is a generator's.
    unsafe { (*generator_of(frame)).flags & sys::ZEND_GENERATOR_FORCED_CLOSE != 0 }
}

pub unsafe fn watch(frame: Data) {
    let watching = WATCHING.with(|watching| watching.get().cast::<Watching>());
    // SAFETY: the frame is a generator's. Its object does not outlive the thread.
    unsafe {
        let handlers = &mut (*generator_of(frame)).std.handlers;
        if (*watching).original.is_null() {
            let ours = Handlers { dtor_obj: Some(destruct), free_obj: Some(free), ..**handlers };
            watching.write(Watching { ours, original: *handlers });
        }
        *handlers = watching.cast();
        if let Some(instance) = instance::of_frame(frame).as_mut().filter(|_| cfg!(generators_keep_closure)) {
            instance.generators += 1;
        }
    }
}

unsafe fn original<'a>(object: *mut sys::zend_object) -> &'a Handlers {
    // SAFETY: `watch` gave the object its handlers.
    unsafe { &*(*(*object).handlers.cast::<Watching>()).original }
}

unsafe fn guard_slot(frame: Data) -> Option<*mut sys::zval> {
    // SAFETY: the offset comes from the frame's own code.
    unsafe { finishing::guard_slot(&(*(*frame).func).op_array).map(|slot| frame.byte_add(slot as usize).cast()) }
}

pub unsafe fn clear_guards(frame: Data) {
    // SAFETY: marked code has two guard slots.
    unsafe { guard_slot(frame).inspect(|&slot| [slot, slot.add(1)].into_iter().for_each(|slot| guard::clear(slot))) };
}

/// The parent whose frame this is, for a watched generator.
unsafe fn parent_of(frame: Data) -> Option<*mut Parent> {
    // SAFETY: a watched generator that is no scope function is a parent.
    unsafe {
        let is_parent = !frame.is_null() && !marks::is_scope_function(OpArray::from_raw((*frame).func.cast()));
        is_parent.then(|| guard::owner(guard_slot(frame)?))?
    }
}

/// Whether it runs, or the generator that it delegates to.
unsafe fn is_running(mut generator: *mut sys::zend_generator) -> bool {
    // SAFETY: a generator holds a reference to the one that it delegates to.
    unsafe {
        while !generator.is_null() && (*generator).flags & RUNNING == 0 {
            generator = (*generator).node.parent;
        }
    }
    !generator.is_null()
}

/// As `zend_generator_dtor_storage()` decides it. It then resumes the frame, which ends through its guard.
unsafe fn has_finally_to_run(frame: Data) -> bool {
    // SAFETY: the frame has stopped after a yield.
    unsafe {
        let code = &(*(*frame).func).op_array;
        let index = (*frame).opline.offset_from(code.opcodes) as u32 - 1;
        elements(code.try_catch_array, code.last_try_catch)
            .iter()
            .any(|block| (block.try_op..block.finally_op).contains(&index))
    }
}

unsafe extern "C" fn destruct(object: *mut sys::zend_object) {
    // SAFETY: the object is a watched generator.
    boundary::enter(|| exception::sparing_current_frame(|| unsafe { end(object) }));
}

unsafe fn end(object: *mut sys::zend_object) {
    // SAFETY: the object is a watched generator. It counts as running while destructors might resume it.
    unsafe {
        let generator = object.cast::<sys::zend_generator>();
        let (frame, destruct) = ((*generator).execute_data, || _ = original(object).dtor_obj.map(|next| next(object)));
        // The engine's destructor goes wrong if the current frame is sent to its handler only meanwhile.
        Aside::take().restore();
        // A generator that delegated while it was a delegate keeps this flag, and its `finally` would not run.
        (*generator).flags &= !sys::ZEND_GENERATOR_DO_INIT;
        if (*cg()).unclean_shutdown {
            abandon(frame);
        }
        match parent_of(frame).filter(|_| !is_running(generator) && !has_finally_to_run(frame)) {
            Some(parent) => {
                clear_guards(frame);
                (*generator).flags |= RUNNING;
                parent::destroy(parent, || {
                    (*generator).flags &= !RUNNING;
                    destruct();
                });
            }
            None => destruct(),
        }
    }
}

/// It still has a frame only if a fatal error has kept its destructor from running.
unsafe extern "C" fn free(object: *mut sys::zend_object) {
    // SAFETY: the object is a watched generator.
    boundary::enter(|| unsafe {
        (*state()).cut_short.remove(&object);
        abandon((*object.cast::<sys::zend_generator>()).execute_data);
        #[cfg(generators_keep_closure)]
        if let Some(instance) = instance::of_function((*object.cast::<sys::zend_generator>()).func).as_mut() {
            instance.generators -= 1;
        }
        original(object).free_obj.inspect(|next| next(object));
    });
}

unsafe fn abandon(frame: Data) {
    // SAFETY: the frame is null, or about to be freed. A parent frees its table with it.
    unsafe {
        if let Some(parent) = parent_of(frame) {
            parent::abandon(parent);
            variables::take(frame);
            clear_guards(frame);
        } else if let Some(instance) = (!frame.is_null()).then(|| instance::calling(frame)).flatten() {
            call::forget(instance);
        }
    }
}

/// Releases what the frame yielded last, which `ZEND_YIELD` is about to do. An exception in there would close
/// the generator with no handler and no guard called. False if a destructor has thrown.
pub unsafe fn release_last_yield(frame: Data) -> bool {
    // SAFETY: the frame is a running generator's, at the mark before a yield.
    unsafe {
        let (generator, op) = (generator_of(frame), (*frame).opline.add(1));
        if u32::from((*op).opcode) == sys::ZEND_YIELD {
            for place in [&raw mut (*generator).value, &raw mut (*generator).key] {
                let old = Zval(*place);
                (*place).u1.type_info = sys::IS_NULL;
                super::fibers::while_unblocked(|| old.release());
            }
        }
        if exception::is_pending() {
            for (kind, operand) in [((*op).op1_type, (*op).op1), ((*op).op2_type, (*op).op2)] {
                if is_temporary(kind) {
                    let place = Value::at(frame.byte_add(operand.var as usize).cast());
                    place.clear();
                }
            }
        }
        !exception::is_pending()
    }
}

/// Remembers the generator of a call that its parent is about to end, unless it is being destroyed anyway.
pub unsafe fn note_cut_short(instance: *mut Instance) {
    // SAFETY: a generator is live while its call is, and is watched from when its body starts.
    unsafe {
        let frame = (*instance).frame;
        if is_generator(instance::code((*instance).closure))
            && (*frame).This.u1.type_info & sys::ZEND_CALL_GENERATOR != 0
            && let object = &raw mut (*generator_of(frame)).std
            && (*object).gc.u.type_info & sys::IS_OBJ_DESTRUCTOR_CALLED == 0
            && (*object).handlers == WATCHING.with(|watching| watching.get().cast_const().cast())
        {
            (*state()).cut_short.insert(object, (*instance).parent_id);
        }
    }
}

/// Closes the generator of a paused call as if it had lost its last reference, unless that is under
/// way or its delegate runs.
pub unsafe fn close(instance: *mut Instance) {
    // SAFETY: the generator is live while its call is, and we hold it from then on.
    unsafe {
        let generator = generator_of((*instance).frame);
        let object = &raw mut (*generator).std;
        if !is_running(generator) && (*object).gc.u.type_info & sys::IS_OBJ_DESTRUCTOR_CALLED == 0 {
            (*object).gc.refcount += 1;
            (*object).gc.u.type_info |= sys::IS_OBJ_DESTRUCTOR_CALLED;
            destruct(object);
            sys::fa_object_release(object);
        }
    }
}
