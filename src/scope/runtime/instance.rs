//! The life of one closure object of a scope function.

use std::{cell::Cell, mem, ptr};

use super::{
    generator::is_generator,
    guard::{self, Guard},
    handle::Plain,
    links::Links,
    records::{Instance, InstanceRecord, Parent, state},
    variables,
};
use crate::engine::{exception::Class, execution::frame::Frame, sys, values::value::Value};

impl Instance {
    /// # Safety
    /// The object is live. The copy that `Closure::call()` makes has no handlers.
    #[inline]
    unsafe fn of_object(object: *mut sys::zend_object) -> Option<Self> {
        // SAFETY: only the handlers in a record have this function.
        unsafe {
            let handlers = (*object).handlers;
            ptr::fn_addr_eq(handlers.as_ref()?.free_obj?, free_closure as unsafe extern "C" fn(_))
                .then(|| Self::at(handlers.cast_mut().cast()))
        }
    }

    #[inline]
    pub fn in_value(value: Value) -> Option<Self> {
        // SAFETY: the value holds the object.
        unsafe { Self::of_object(value.object()?) }
    }

    /// # Safety
    /// The function is live.
    #[inline]
    pub unsafe fn of_function(function: *mut sys::zend_function) -> Option<Self> {
        // SAFETY: `ZEND_CLOSURE_OBJECT()`.
        unsafe {
            let is_closure = (*function).common.fn_flags & sys::ZEND_ACC_CLOSURE != 0;
            is_closure.then(|| Self::of_object(function.cast::<sys::zend_object>().sub(1)))?
        }
    }

    /// The one whose code a frame runs.
    #[inline]
    pub fn of_frame(frame: Frame) -> Option<Self> {
        // SAFETY: invariant 3.
        unsafe { Self::of_function((*frame.raw()).func) }
    }

    /// The one whose call in progress is this frame.
    pub fn calling(frame: Frame) -> Option<Self> {
        Self::of_frame(frame).filter(|instance| instance.frame.get() == Some(frame))
    }

    pub fn code<'a>(self) -> &'a sys::zend_op_array {
        // SAFETY: invariant 1.
        unsafe { code(self.closure) }
    }

    /// The parent, if it may be called.
    #[inline]
    pub fn current_parent(self) -> Option<Parent> {
        // SAFETY: a parent that lets go of an instance makes it no longer current.
        self.is_current.get().then(|| unsafe { self.parent.get().unwrap_unchecked() })
    }

    /// The frame of its call, if it is a generator function. Invariant 3 lets that be read from outside.
    pub fn generator_frame(self) -> Option<Frame> {
        self.frame.get().filter(|_| is_generator(self.code()))
    }

    /// Whether each variable of the call came from a frame that is still waiting for it.
    #[inline]
    pub fn is_in_order(self) -> bool {
        self.epoch.get() == self.state.epoch()
    }

    /// Its parent has taken it off its lists.
    pub fn disown(self) {
        self.parent.set(None);
        self.is_current.set(false);
    }

    /// Notes that its call has ended.
    #[inline]
    pub fn unlink(self) {
        self.frame.set(None);
        self.is_paused.set(false);
        self.is_forced.set(false);
        let Some(parent) = self.parent.get() else {
            return self.state.orphans.update(|count| count - usize::from(self.is_orphan.take()));
        };
        parent.calls.with(|calls| {
            if calls.last() == Some(&self) {
                calls.pop();
            } else {
                calls.retain(|&other| other != self);
            }
        });
        if !self.is_current.get() {
            self.parent.set(None);
        }
    }

    /// Ends its call without touching the table, which may be gone. If it is resumed, it throws.
    pub fn forget_call(self) {
        if let Some(frame) = self.generator_frame() {
            variables::forget(frame);
            guard::clear_all(frame);
        }
        self.unlink();
    }
}

/// # Safety
/// The closure is live, and one of PHP code.
pub unsafe fn code<'a>(closure: *mut sys::zend_object) -> &'a sys::zend_op_array {
    // SAFETY: the caller's promise.
    unsafe { &(*sys::zend_get_closure_method_def(closure)).op_array }
}

/// Makes an instance of the closure that a declaration has just made.
pub fn declare(declared: Value, parent: Option<Parent>) {
    let Some(closure) = declared.object() else { return };
    // SAFETY: the closure is a new one of PHP code. It keeps the record, and so its links, until it is freed.
    let instance = unsafe {
        let original = (*closure).handlers;
        let instance = Instance::new(InstanceRecord {
            handlers: sys::zend_object_handlers { free_obj: Some(free_closure), clone_obj: Some(clone), ..*original },
            original,
            closure,
            state: state(),
            parent: Cell::new(parent),
            parent_id: parent.map_or(0, |parent| parent.id),
            is_current: Cell::new(parent.is_some()),
            frame: Cell::new(None),
            is_paused: Cell::new(false),
            fiber: Cell::new(None),
            is_forced: Cell::new(false),
            parked: Cell::new(0),
            is_orphan: Cell::new(false),
            generators: Cell::new(0),
            epoch: Cell::new(0),
            links: Plain::new(Links::of(code(closure))),
            replaced: Plain::new(Vec::new()),
            retired: Plain::new(Vec::new()),
            on_unwind: Guard::new(),
            on_resume: Guard::new(),
            on_exit: Guard::new(),
        });
        (*closure).handlers = instance.raw().cast();
        instance
    };
    let Some(parent) = parent else { return };
    parent.current.with(|current| {
        let Some(place) = current.iter_mut().find(|other| other.code().opcodes == instance.code().opcodes) else {
            return current.push(instance);
        };
        let old = mem::replace(place, instance);
        old.is_current.set(false);
        if old.frame.get().is_none() {
            old.disown();
        }
    });
}

unsafe extern "C" fn free_closure(closure: *mut sys::zend_object) {
    // SAFETY: the closure has an instance. It is freed with a call in progress only as the request ends.
    unsafe {
        let instance = Instance::at((*closure).handlers.cast_mut().cast());
        (*closure).handlers = instance.original;
        if let Some(parent) = instance.parent.get() {
            parent.current.with(|current| current.retain(|&other| other != instance));
            parent.calls.with(|calls| calls.retain(|&other| other != instance));
            instance.disown();
        }
        while let Some(retired) = instance.retired.with(Vec::pop) {
            retired.release();
        }
        if instance.frame.get().is_none() {
            instance.free();
        } else {
            instance.forget_call();
            state().lost_instances.with(|lost| lost.push(instance));
        }
        (*(*closure).handlers).free_obj.inspect(|free| free(closure));
    }
}

unsafe extern "C" fn clone(closure: *mut sys::zend_object) -> *mut sys::zend_object {
    Class::Error.throw(&[b"Cannot clone a scope function closure"]);
    // SAFETY: the closure is live. The engine wants an object even so, and releases it.
    unsafe { (*closure).gc.refcount += 1 };
    closure
}
