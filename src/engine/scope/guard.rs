//! Being told when the engine unwinds or frees a frame.
//!
//! A guard passes for an object, and is put where the engine will release it: in a live temporary, or in a
//! symbol table. `zend_objects_store_del()` then calls its destructor, which revives it, so it needs no
//! place in the object store and takes no object id. The cycle collector skips an object that is marked freed.

use std::mem;

use crate::engine::{
    Str, Value, boundary,
    hook::{self, Startup},
    sys,
    value::Zval,
};

static HANDLERS: Startup<&sys::zend_object_handlers> = Startup::new();

#[repr(C)]
pub struct Guard<T> {
    object: sys::zend_object,
    owner: *mut T,
    on_release: Option<unsafe fn(*mut T)>,
}

/// Only while the module starts.
pub fn prepare() {
    unsafe extern "C" fn destruct(object: *mut sys::zend_object) {
        // SAFETY: the object is the start of a planted guard, whose layout does not depend on its owner.
        unsafe {
            (*object).gc.refcount += 1;
            let guard = object.cast::<Guard<()>>();
            boundary::enter(|| (*guard).on_release.map(|on_release| on_release((*guard).owner)));
        }
    }
    // SAFETY: the engine has set up its standard handlers.
    let handlers = sys::zend_object_handlers { dtor_obj: Some(destruct), ..unsafe { sys::std_object_handlers } };
    HANDLERS.set(Some(hook::keep(handlers)));
}

impl<T> Guard<T> {
    pub fn new() -> Self {
        // SAFETY: all zeroes is null pointers and plain data.
        let mut guard: Self = unsafe { mem::zeroed() };
        guard.object.handlers = HANDLERS.get().map_or(std::ptr::null(), std::ptr::from_ref);
        // SAFETY: the engine sets this class before any request.
        guard.object.ce = unsafe { sys::zend_standard_class_def };
        guard
    }

    /// The guard as a value. It must not be planted twice at a time, nor while it is being released.
    #[inline]
    pub fn arm(&mut self, owner: *mut T, on_release: unsafe fn(*mut T)) -> Zval {
        (self.owner, self.on_release) = (owner, Some(on_release));
        self.object.gc.refcount = 1;
        self.object.gc.u.type_info = sys::IS_OBJECT | sys::GC_NOT_COLLECTABLE | sys::IS_OBJ_FREE_CALLED;
        let mut value = Zval::object(&raw mut self.object);
        value.0.u1.type_info = sys::IS_OBJECT | sys::IS_TYPE_REFCOUNTED << 8;
        value
    }
}

/// The owner of the guard in a slot, which holds one or is undefined.
pub unsafe fn owner<T>(slot: *mut sys::zval) -> Option<*mut T> {
    // SAFETY: the caller's promise.
    unsafe { Value::at(slot).object().map(|object| (*object.cast::<Guard<T>>()).owner) }
}

/// Takes a guard out of its slot without releasing it.
#[inline]
pub unsafe fn clear(slot: *mut sys::zval) {
    // SAFETY: the slot is live.
    unsafe { (*slot).u1.type_info = sys::IS_UNDEF }
}

/// Puts a guard last in the table of a function that is ending. `zend_clean_and_cache_symbol_table()`
/// releases it when the caller is the current frame again.
pub unsafe fn plant_in_table(table: *mut sys::HashTable, mut guard: Zval) {
    let key = Str::new(b"\0");
    // SAFETY: the table is live. No variable has that name.
    unsafe { sys::zend_hash_update(table, key.raw(), guard.place().raw()) };
    key.release();
}
