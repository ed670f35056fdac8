//! Reading INI settings, ours and other extensions'.

use super::{Array, Str, eg, sys};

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
