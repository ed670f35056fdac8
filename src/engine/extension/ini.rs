//! INI settings, ours and other extensions'.

use std::ffi::{CStr, c_int, c_void};

use super::{boundary, hook::Startup};
use crate::engine::{
    sys::{self, eg},
    values::{array::Array, string::Str},
};

/// The current value, if the setting exists and has one.
pub fn get(name: &str) -> Option<Str> {
    // SAFETY: the table exists from before any module starts, and holds pointers to entries.
    unsafe {
        let entry: *mut sys::zend_ini_entry = Array::from_raw((*eg()).ini_directives).get(name)?.pointer();
        (!(*entry).value.is_null()).then(|| Str::from_raw((*entry).value))
    }
}

pub fn is_on(name: &str) -> bool {
    // SAFETY: the value is live.
    get(name).is_some_and(|value| unsafe { sys::zend_ini_parse_bool(value.raw()) })
}

/// A number that may have a suffix, as in `4k`. Zero if there is no such setting.
pub fn quantity(name: &str) -> i64 {
    let mut complaint = std::ptr::null_mut();
    // SAFETY: the value is live, and we own the complaint, which the setting's owner has made already.
    unsafe {
        let number = get(name).map_or(0, |value| sys::zend_ini_parse_quantity(value.raw(), &raw mut complaint));
        if !complaint.is_null() {
            Str::from_raw(complaint).release();
        }
        number
    }
}

/// Changes the number that a setting's owner works with in this thread, and not what `ini_get()` gives. False if the
/// setting is not a plain number.
pub fn override_number(name: &str, number: i64) -> bool {
    // SAFETY: the table holds pointers to entries.
    unsafe {
        let entry = Array::from_raw((*eg()).ini_directives).get(name);
        entry.is_some_and(|entry| sys::fa_override_ini_long(entry.pointer(), number))
    }
}

/// Has `body` hear of the value of one of our own flags, now and at each change, and whether PHP code made it.
/// Only while the module starts.
pub fn watch_flag(name: &CStr, body: fn(bool, bool)) {
    static BODY: Startup<fn(bool, bool)> = Startup::new();

    unsafe extern "C" fn on_modify(
        _: *mut sys::zend_ini_entry,
        value: *mut sys::zend_string,
        _: *mut c_void,
        _: *mut c_void,
        _: *mut c_void,
        stage: c_int,
    ) -> c_int {
        // SAFETY: the value is null or live.
        let is_on = !value.is_null() && unsafe { sys::zend_ini_parse_bool(value) };
        boundary::enter(|| BODY.get().map(|body| body(is_on, stage == sys::ZEND_INI_STAGE_RUNTIME as c_int)));
        sys::SUCCESS
    }

    BODY.set(Some(body));
    // SAFETY: the table holds pointers to entries, which threads copy only later.
    unsafe {
        if let Some(entry) = Array::from_raw((*eg()).ini_directives).get(name.to_bytes()) {
            (*entry.pointer::<sys::zend_ini_entry>()).on_modify = Some(on_modify);
        }
    }
    body(name.to_str().is_ok_and(is_on), false);
}
