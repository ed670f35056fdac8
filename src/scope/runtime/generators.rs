//! Generators that are parents or scope functions.
//!
//! `zend_generator_close()` frees a frame's table and variables before its temporaries, so a guard would
//! come too late. These generators get handlers that act first.

use std::{cell::UnsafeCell, mem::MaybeUninit};

use super::{
    guard::{self, clear_guards, guard_slot},
    instance,
    links::Data,
    parent, parking,
    records::{Parent, state},
    variables::{self, RUNNING, generator_of, is_running},
};
use crate::{
    engine::{
        code::op_array::{OpArray, is_temporary},
        exception::{self, Aside},
        extension::boundary,
        sys::{self, cg, elements},
        values::value::{Value, Zval},
    },
    scope::syntax::marks,
};

type Handlers = sys::zend_object_handlers;

#[repr(C)]
struct Watching {
    ours: Handlers,
    original: *const Handlers,
}

thread_local! {
    // PHP 8.2 shows a generator's handlers only through an object.
    static WATCHING: UnsafeCell<MaybeUninit<Watching>> = const { UnsafeCell::new(MaybeUninit::zeroed()) };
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

/// The parent whose frame this is, for a watched generator.
unsafe fn parent_of(frame: Data) -> Option<*mut Parent> {
    // SAFETY: a watched generator that is no scope function is a parent.
    unsafe {
        let is_parent = !frame.is_null() && !marks::is_scope_function(OpArray::from_raw((*frame).func.cast()));
        is_parent.then(|| guard::owner(guard_slot(frame)?))?
    }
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
            instance::forget(instance);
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
                parking::while_unblocked(|| old.release());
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
