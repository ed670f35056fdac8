//! What the engine does for a module as a whole.

use std::ffi::{CString, c_int};

use ext_php_rs::zend::ModuleEntry;

use crate::engine::{
    sys::{self, eg},
    values::array::Array,
};

/// Whether the module was loaded by `dl()`, for one request.
pub fn is_temporary(kind: c_int) -> bool {
    kind == sys::MODULE_TEMPORARY as c_int
}

/// Whether a module that is being loaded comes from a php-fpm pool's `php_admin_value[extension]`.
pub fn is_loaded_by_pool() -> bool {
    // SAFETY: a plain read of this thread's globals.
    has_started() && unsafe { (*eg()).current_execute_data.is_null() }
}

pub fn has_started() -> bool {
    // SAFETY: a plain read of a global.
    unsafe { sys::php_get_module_initialized() && !sys::php_during_module_startup() }
}

/// How many modules are loaded.
pub fn count() -> usize {
    // SAFETY: the registry exists from before any module starts.
    unsafe { Array::from_raw(&raw mut sys::module_registry) }.len()
}

/// Whether this is the command line, where a process is one request.
pub fn serves_one_request() -> bool {
    // SAFETY: the SAPI names itself before it starts PHP.
    unsafe { std::ffi::CStr::from_ptr(sys::sapi_module.name) == c"cli" }
}

/// Keeps opcache's file cache from serving code that another version of this module compiled, or this
/// one with other `choices`. Only while the module starts.
pub fn separate_file_cache(choices: &[bool]) {
    let version = concat!(env!("CARGO_PKG_VERSION"), "\0");
    // SAFETY: both names end with a NUL, and the engine hashes the data at once.
    unsafe {
        let module = c"function_autoload".as_ptr();
        sys::zend_add_system_entropy(module, version.as_ptr().cast(), choices.as_ptr().cast(), choices.len());
    }
}

pub fn unregister_settings(kind: c_int, number: c_int) {
    // SAFETY: these are the arguments of our MSHUTDOWN.
    unsafe { sys::zend_unregister_ini_entries_ex(number, kind) }
}

/// Writes a line to PHP's error log.
pub fn log(line: &str) {
    const LOG_NOTICE: c_int = 5;
    // SAFETY: the text ends with a NUL.
    unsafe { sys::php_log_err_with_severity(CString::new(line).unwrap_or_default().as_ptr(), LOG_NOTICE) }
}

/// Prints the module's section of `phpinfo()`: the rows, then its settings.
pub fn print_info(module: *mut ModuleEntry, rows: impl Iterator<Item = (&'static str, String)>) {
    let text = |text: &str| CString::new(text).unwrap_or_default();
    // SAFETY: the entry is the argument of our MINFO, and each row has the two columns that it announces.
    unsafe {
        sys::php_info_print_table_start();
        rows.for_each(|(label, value)| sys::php_info_print_table_row(2, text(label).as_ptr(), text(&value).as_ptr()));
        sys::php_info_print_table_end();
        sys::display_ini_entries(module.cast());
    }
}
