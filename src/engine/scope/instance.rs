//! One closure object of a scope function.

use std::ptr;

use super::{Data, State, links::Links, parent::Parent, state};
use crate::engine::{exception::Class, sys, tripwire::Tripwire, value::Zval};

/// Lives as long as its closure, whose handlers are the first field.
#[repr(C)]
pub(super) struct Instance {
    handlers: sys::zend_object_handlers,
    original: *const sys::zend_object_handlers,
    pub closure: *mut sys::zend_object,
    pub state: *mut State,
    /// Null once the parent has let go.
    pub parent: *mut Parent,
    pub parent_id: u64,
    /// False once the declaration has been evaluated again.
    pub is_current: bool,

    /// The call in progress, or null. It holds a reference to the closure.
    pub frame: Data,
    pub is_paused: bool,
    /// The Fiber of the call, while another one runs, and its object id.
    pub fiber: Option<(*mut sys::zend_fiber, u32)>,
    /// Whether the call is being unwound because the parent ends.
    pub is_forced: bool,
    /// Whether that has happened, and the Fiber waits at the end of the call.
    pub is_parked: bool,
    pub is_orphan: bool,
    /// How many of its generators have started and will hold the closure even when they are closed.
    pub generators: u32,
    pub epoch: usize,
    pub links: Links,
    pub replaced: Vec<Zval>,
    /// Closures that own its former run-time caches.
    pub retired: Vec<Zval>,
    pub on_unwind: Tripwire<Self>,
    pub on_resume: Tripwire<Self>,
    pub on_exit: Tripwire<Self>,
}

impl Instance {
    /// Whether each variable of the call came from a frame that is still waiting for it.
    #[inline]
    pub fn is_in_order(&self) -> bool {
        // SAFETY: the state outlives the thread's instances.
        self.epoch == unsafe { (*self.state).epoch() }
    }
}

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
            super::call::forget(instance);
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
