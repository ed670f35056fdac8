//! A stand-in for an object, which tells us when the engine releases it.
//!
//! `zend_objects_store_del()` calls its destructor, which revives it. So it needs no allocation and no place in
//! the object store, and takes no object id. The cycle collector skips an object that is marked freed.

use std::{ffi::c_void, mem, ptr};

use crate::engine::{
    extension::{
        boundary,
        hook::{self, Startup},
    },
    sys,
    values::value::Zval,
};

static HANDLERS: Startup<&sys::zend_object_handlers> = Startup::new();

#[repr(C)]
pub struct Tripwire<T> {
    object: sys::zend_object,
    owner: *mut T,
    on_release: Option<unsafe fn(*mut T)>,
}

/// Only while the module starts.
pub fn prepare() {
    unsafe extern "C" fn destruct(object: *mut sys::zend_object) {
        // SAFETY: the object is the start of an armed tripwire, whose layout does not depend on its owner.
        unsafe {
            (*object).gc.refcount += 1;
            let wire = object.cast::<Tripwire<()>>();
            boundary::enter(|| (*wire).on_release.map(|on_release| on_release((*wire).owner)));
            // Another Fiber may have armed and released it meanwhile. The engine now drops one reference.
            (*object).gc.refcount = 2;
        }
    }
    unsafe extern "C" fn ignore_write(
        _: *mut sys::zend_object,
        _: *mut sys::zend_string,
        value: *mut sys::zval,
        _: *mut *mut c_void,
    ) -> *mut sys::zval {
        value
    }
    HANDLERS.set(Some(hook::keep(sys::zend_object_handlers {
        dtor_obj: Some(destruct),
        write_property: Some(ignore_write),
        // SAFETY: the engine has set up its standard handlers.
        ..unsafe { sys::std_object_handlers }
    })));
}

impl<T> Tripwire<T> {
    pub fn new() -> Self {
        // SAFETY: all zeroes is null pointers and plain data.
        let mut wire: Self = unsafe { mem::zeroed() };
        wire.object.handlers = HANDLERS.get().map_or(ptr::null(), ptr::from_ref);
        // SAFETY: the engine sets this class before any request.
        wire.object.ce = unsafe { sys::zend_standard_class_def };
        wire
    }

    /// The tripwire as an object with one reference. It must not be armed twice at a time.
    #[inline]
    pub fn arm_object(&mut self, owner: *mut T, on_release: unsafe fn(*mut T)) -> *mut sys::zend_object {
        (self.owner, self.on_release) = (owner, Some(on_release));
        self.object.gc.refcount = 1;
        self.object.gc.u.type_info = sys::IS_OBJECT | sys::GC_NOT_COLLECTABLE | sys::IS_OBJ_FREE_CALLED;
        &raw mut self.object
    }

    /// Likewise, as a value.
    #[inline]
    pub fn arm(&mut self, owner: *mut T, on_release: unsafe fn(*mut T)) -> Zval {
        let mut value = Zval::object(self.arm_object(owner, on_release));
        value.0.u1.type_info = sys::IS_OBJECT | sys::IS_TYPE_REFCOUNTED << 8;
        value
    }

    /// The owner of an object that is an armed tripwire of this type.
    #[inline]
    pub unsafe fn owner(object: *mut sys::zend_object) -> *mut T {
        // SAFETY: the caller's promise.
        unsafe { (*object.cast::<Self>()).owner }
    }
}
