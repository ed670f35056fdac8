//! The table of global and namespaced constants.

use std::ffi::c_int;

use crate::engine::{
    sys::{self, eg},
    values::{
        array::Array,
        string::Str,
        value::{Value, Zval},
    },
};

/// A constant lasts until the request ends.
#[derive(Clone, Copy)]
pub struct Constant(pub(in crate::engine) *const sys::zend_constant);

/// The request's constants, by key.
#[inline]
pub fn table() -> Array {
    // SAFETY: the table exists from before any module starts.
    unsafe { Array::from_raw((*eg()).zend_constants) }
}

/// How many of the table's last entries the request has added.
pub fn count_of_request() -> usize {
    // SAFETY: a plain read of this thread's globals.
    table().len().saturating_sub(unsafe { (*eg()).persistent_constants_count } as usize)
}

#[inline]
pub fn find(key: Str) -> Option<Constant> {
    table().find(key).map(|entry| Constant(entry.pointer()))
}

/// Whether the table has this key: a name whose namespace is in lower case.
#[inline]
pub fn exists(key: Str) -> bool {
    find(key).is_some()
}

/// As [`find`], by bytes.
pub fn named(key: &[u8]) -> Option<Constant> {
    table().get(key).map(|entry| Constant(entry.pointer()))
}

impl Constant {
    /// Whether an extension defines it, so that every request has it.
    pub fn is_builtin(self) -> bool {
        // SAFETY: `ZEND_CONSTANT_FLAGS()` of a live constant.
        unsafe { (*self.0).value.u2.constant_flags & sys::CONST_PERSISTENT != 0 }
    }
}

pub fn is_builtin(key: Str) -> bool {
    find(key).is_some_and(Constant::is_builtin)
}

/// The engine's `defined()`, which knows class constants and the special names too. If it `loads`, then
/// classes, and on a patched engine constants too.
pub fn is_defined(name: Str, loads: bool) -> bool {
    // Most names are keys of the table as they are.
    if name.bytes().first().is_some_and(u8::is_ascii_alphabetic) && exists(name) {
        return true;
    }
    let flags = sys::ZEND_FETCH_CLASS_SILENT | if loads { 0 } else { sys::ZEND_FETCH_CLASS_NO_AUTOLOAD };
    // SAFETY: the name is live.
    unsafe { !sys::zend_get_constant_ex(name.raw(), sys::zend_get_executed_scope(), flags).is_null() }
}

/// Only while the module starts.
pub fn register(name: &str, value: i64, module: c_int) {
    let flags = sys::CONST_PERSISTENT as c_int;
    // SAFETY: the engine copies the name.
    unsafe { sys::zend_register_long_constant(name.as_ptr().cast(), name.len(), value, flags, module) };
}

/// Adds a constant for this request, unless it is there. PHP code cannot name it, since the key has `::` in it,
/// and `get_defined_constants()` skips it, since it has no name.
pub(in crate::engine) fn add_hidden(key: &[u8], value: Zval) {
    let key = Str::new(key);
    if !exists(key) {
        // SAFETY: the table takes over the constant, and the engine frees it as it does a script's.
        unsafe {
            let constant: *mut sys::zend_constant = sys::fa_alloc(size_of::<sys::zend_constant>()).cast();
            constant.write_bytes(0, 1);
            Value::at(&raw mut (*constant).value).set(value);
            (*constant).value.u2.constant_flags = sys::FA_USER_CONSTANT << 8;
            table().insert(key, Zval::pointer(constant));
        }
    }
    key.release();
}
