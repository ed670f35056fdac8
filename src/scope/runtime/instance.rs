//! One closure object of a scope function.

use std::ptr;

use super::{
    guard,
    links::{Data, Links},
    records::{Instance, Parent, state},
    variables,
};
use crate::engine::{
    exception::Class,
    execution::tripwire::Tripwire,
    sys,
    values::value::{Value, Zval},
};

#[inline]
pub(super) unsafe fn of_object(object: *mut sys::zend_object) -> *mut Instance {
    // SAFETY: the object is live. The copy that `Closure::call()` makes has no handlers.
    unsafe {
        let handlers = (*object).handlers;
        let is_ours = handlers.as_ref().and_then(|handlers| handlers.free_obj);
        if is_ours.is_some_and(|free| ptr::fn_addr_eq(free, free_closure as unsafe extern "C" fn(_))) {
            handlers.cast_mut().cast()
        } else {
            ptr::null_mut()
        }
    }
}

/// The instance whose code a frame runs, or null.
#[inline]
pub(super) unsafe fn of_frame(frame: Data) -> *mut Instance {
    // SAFETY: the frame is live.
    unsafe { of_function((*frame).func) }
}

#[inline]
pub(super) unsafe fn of_function(function: *mut sys::zend_function) -> *mut Instance {
    // SAFETY: `ZEND_CLOSURE_OBJECT()`.
    unsafe {
        if (*function).common.fn_flags & sys::ZEND_ACC_CLOSURE == 0 {
            return ptr::null_mut();
        }
        of_object(function.cast::<sys::zend_object>().sub(1))
    }
}

/// The instance whose call in progress is this frame.
pub(super) unsafe fn calling(frame: Data) -> Option<*mut Instance> {
    // SAFETY: the frame is live.
    unsafe { Some(of_frame(frame)).filter(|&instance| !instance.is_null() && (*instance).frame == frame) }
}

pub(super) unsafe fn code<'a>(closure: *mut sys::zend_object) -> &'a sys::zend_op_array {
    // SAFETY: the closure is live, and one of PHP code.
    unsafe { &(*sys::zend_get_closure_method_def(closure)).op_array }
}

/// Makes an instance of the closure that the instruction before the frame's mark has made.
pub(super) unsafe fn declare(frame: Data, parent: *mut Parent) {
    // SAFETY: the mark follows a `ZEND_DECLARE_LAMBDA_FUNCTION`. The parent is null or has not let go.
    unsafe {
        let closure = (*frame.byte_add((*(*frame).opline.sub(1)).result.var as usize).cast::<sys::zval>()).value.obj;
        let original = (*closure).handlers;
        let instance = Box::into_raw(Box::new(Instance {
            handlers: sys::zend_object_handlers { free_obj: Some(free_closure), clone_obj: Some(clone), ..*original },
            original,
            closure,
            state: state(),
            parent,
            parent_id: parent.as_ref().map_or(0, |parent| parent.id),
            is_current: !parent.is_null(),
            frame: ptr::null_mut(),
            is_paused: false,
            fiber: None,
            is_forced: false,
            is_parked: false,
            is_orphan: false,
            generators: 0,
            epoch: 0,
            links: Links::of(code(closure)),
            replaced: Vec::new(),
            retired: Vec::new(),
            on_unwind: Tripwire::new(),
            on_resume: Tripwire::new(),
            on_exit: Tripwire::new(),
        }));
        (*closure).handlers = instance.cast();
        let Some(parent) = parent.as_mut() else { return };
        match parent.current.iter_mut().find(|&&mut other| code((*other).closure).opcodes == code(closure).opcodes) {
            Some(place) => {
                let old = std::mem::replace(place, instance);
                (*old).is_current = false;
                if (*old).frame.is_null() {
                    (*old).parent = ptr::null_mut();
                }
            }
            None => parent.current.push(instance),
        }
    }
}

unsafe extern "C" fn free_closure(closure: *mut sys::zend_object) {
    // SAFETY: the closure has an instance. It is freed with a call in progress only as the request ends.
    unsafe {
        let instance = of_object(closure);
        (*closure).handlers = (*instance).original;
        if let Some(parent) = (*instance).parent.as_mut() {
            parent.current.retain(|&other| other != instance);
            parent.calls.retain(|&other| other != instance);
            (*instance).parent = ptr::null_mut();
        }
        while let Some(retired) = (*instance).retired.pop() {
            retired.release();
        }
        if (*instance).frame.is_null() {
            drop(Box::from_raw(instance));
        } else {
            forget(instance);
            (*state()).lost_instances.push(instance);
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

#[inline]
pub unsafe fn unlink(instance: *mut Instance) {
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
        if variables::is_generator(code((*instance).closure)) {
            variables::set_shares_table(frame, false);
            for slot in variables::slots(frame) {
                Value::at(slot).set(Zval::undefined());
            }
            guard::clear_guards(frame);
        }
        unlink(instance);
    }
}
