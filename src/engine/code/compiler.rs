//! What the compiler is doing, and for whom.

use std::{
    cell::Cell,
    sync::atomic::{AtomicBool, Ordering},
};

use crate::engine::{
    extension::{boundary, hook::Startup, ini},
    sys::{self, cg},
};

/// Spares most processes the look at a thread-local.
static HAS_HIDDEN: AtomicBool = AtomicBool::new(false);

thread_local! {
    static IS_HIDDEN: Cell<bool> = const { Cell::new(false) };
}

#[inline]
pub fn is_running() -> bool {
    // SAFETY: a plain read of this thread's globals.
    unsafe { (*cg()).in_compilation || is_hidden() }
}

#[inline]
pub fn is_hidden() -> bool {
    #[cold]
    fn read() -> bool {
        IS_HIDDEN.get()
    }
    HAS_HIDDEN.load(Ordering::Relaxed) && read()
}

/// Runs `body` while the engine believes that it is not compiling, as for an error handler. [`is_running`] knows better.
pub(in crate::engine) fn hidden(body: impl FnMut()) {
    HAS_HIDDEN.store(true, Ordering::Relaxed);
    // SAFETY: plain writes to this thread's globals. A bailout ends the compilation.
    unsafe {
        let (was_running, was_hidden) = ((*cg()).in_compilation, IS_HIDDEN.replace(is_running()));
        (*cg()).in_compilation = false;
        let outcome = boundary::catch_bailout(body);
        IS_HIDDEN.set(was_hidden);
        outcome.unwrap_or_else(|bailout| bailout.resume());
        (*cg()).in_compilation = was_running;
    }
}

pub fn is_preloading() -> bool {
    // SAFETY: a plain read of this thread's globals.
    unsafe { (*cg()).compiler_options & sys::ZEND_COMPILE_PRELOAD != 0 }
}

/// Whether the file that is being compiled is meant for opcache.
#[inline]
pub fn is_for_opcache() -> bool {
    // SAFETY: a plain read of this thread's globals.
    unsafe { (*cg()).compiler_options & sys::ZEND_COMPILE_DELAYED_BINDING != 0 }
}

/// Whether the settings have opcache serve this request.
pub fn has_opcache() -> bool {
    // SAFETY: every SAPI has a name.
    let sapi = unsafe { std::ffi::CStr::from_ptr(sys::sapi_module.name) }.to_bytes();
    ini::is_on("opcache.enable") && (!matches!(sapi, b"cli" | b"phpdbg") || ini::is_on("opcache.enable_cli"))
}

pub fn has_file_cache() -> bool {
    ini::get("opcache.file_cache").is_some_and(|folder| !folder.bytes().is_empty())
}

pub(super) type CompileFile = unsafe extern "C" fn(*mut sys::zend_file_handle, i32) -> *mut sys::zend_op_array;

pub(super) static BEHIND_OPCACHE: Startup<CompileFile> = Startup::new();

/// # Safety
/// As for `zend_compile_file`.
pub(super) unsafe extern "C" fn without_opcache(
    handle: *mut sys::zend_file_handle,
    kind: i32,
) -> *mut sys::zend_op_array {
    // SAFETY: it is set while the module starts.
    unsafe { BEHIND_OPCACHE.get().unwrap_unchecked()(handle, kind) }
}
