//! Learning that a generator which is a parent or a scope function is destroyed.
//!
//! `zend_generator_close()` frees a frame's table and variables before its temporaries, so a guard would
//! come too late. These generators get handlers that act first.

use std::{cell::UnsafeCell, mem::MaybeUninit};

use super::{
    generator::Generator,
    guard::{self, Slots},
    parent,
    records::{self, Instance, Parent, state},
    variables,
};
use crate::{
    engine::{
        exception::{self, Aside},
        execution::frame::Frame,
        extension::boundary,
        sys,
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

fn watching() -> *mut Watching {
    WATCHING.with(|watching| watching.get().cast())
}

/// Gives the frame's generator, if it has one, our handlers.
pub fn watch(frame: Frame) {
    let Some(generator) = Generator::of(frame) else { return };
    // SAFETY: the object does not outlive the thread.
    unsafe {
        let (handlers, watching) = (&mut (*generator.object()).handlers, watching());
        if (*watching).original.is_null() {
            let ours = Handlers { dtor_obj: Some(destruct), free_obj: Some(free), ..**handlers };
            watching.write(Watching { ours, original: *handlers });
        }
        *handlers = watching.cast();
    }
    if let Some(instance) = Instance::of_frame(frame).filter(|_| cfg!(generators_keep_closure)) {
        instance.generators.update(|count| count + 1);
    }
}

/// Runs one of the engine's own handlers for a watched generator.
fn pass_on(generator: Generator, choose: fn(&Handlers) -> sys::zend_object_dtor_obj_t) {
    // SAFETY: `watch` has kept them, and the generator is live.
    unsafe { choose(&*(*watching()).original).inspect(|handler| handler(generator.object())) };
}

/// The parent whose frame this is, for a watched generator.
fn parent_of(frame: Frame) -> Option<Parent> {
    let is_parent = !marks::is_scope_function(frame.function()?.op_array()?);
    // SAFETY: a watched generator that is no scope function is a parent.
    is_parent.then(|| unsafe { Slots::at(guard::first_slot(frame)?) }.of_body().owner())?
}

unsafe extern "C" fn destruct(object: *mut sys::zend_object) {
    // SAFETY: only a generator has this handler.
    let generator = unsafe { Generator::at(object) };
    boundary::enter(|| exception::sparing_current_frame(|| end(generator)));
}

fn end(generator: Generator) {
    let (frame, destruct) = (generator.frame(), || pass_on(generator, |handlers| handlers.dtor_obj));
    // The engine's destructor goes wrong if the current frame is sent to its handler only meanwhile.
    Aside::take().restore();
    // A generator that delegated while it was a delegate keeps this flag, and its `finally` would not run.
    generator.set_flags(sys::ZEND_GENERATOR_DO_INIT, false);
    frame.filter(|_| records::is_after_bailout()).inspect(|&frame| abandon(frame));
    let ending = frame.and_then(parent_of).filter(|_| !generator.is_running() && !generator.has_finally_to_run());
    let Some(parent) = ending else { return destruct() };
    guard::clear_all(parent.frame);
    // It counts as running while destructors might resume it.
    generator.set_flags(sys::ZEND_GENERATOR_CURRENTLY_RUNNING, true);
    parent::destroy(parent, || {
        generator.set_flags(sys::ZEND_GENERATOR_CURRENTLY_RUNNING, false);
        destruct();
    });
}

/// It still has a frame only if a fatal error has kept its destructor from running.
unsafe extern "C" fn free(object: *mut sys::zend_object) {
    // SAFETY: only a generator has this handler.
    let generator = unsafe { Generator::at(object) };
    boundary::enter(|| {
        state().cut_short.with(|all| all.remove(&generator));
        generator.frame().inspect(|&frame| abandon(frame));
        #[cfg(generators_keep_closure)]
        // SAFETY: the generator holds its function until the engine's handler has run.
        if let Some(instance) = unsafe { Instance::of_function((*object.cast::<sys::zend_generator>()).func) } {
            instance.generators.update(|count| count - 1);
        }
        pass_on(generator, |handlers| handlers.free_obj);
    });
}

/// The frame is about to be freed. A parent frees its table with it.
fn abandon(frame: Frame) {
    if let Some(parent) = parent_of(frame) {
        parent::abandon(parent);
        variables::take(frame);
        guard::clear_all(frame);
    } else if let Some(instance) = Instance::calling(frame) {
        instance.forget_call();
    }
}
