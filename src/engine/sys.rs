//! PHP's headers and `shim.h`, as bindgen sees them, and the way to the engine's globals.

use std::slice;

pub use bindings::*;

#[allow(warnings, clippy::all, clippy::pedantic, clippy::restriction)]
mod bindings {
    include!(concat!(env!("OUT_DIR"), "/bindings.rs"));
}

/// `EG()`: the executor globals of this thread.
#[inline]
pub fn eg() -> *mut zend_executor_globals {
    #[cfg(zts)]
    // SAFETY: the engine enters this extension only on threads that it has set up.
    return unsafe { fa_executor_globals() };
    #[cfg(not(zts))]
    return &raw mut executor_globals;
}

/// `CG()`: the compiler globals of this thread.
#[inline]
pub fn cg() -> *mut zend_compiler_globals {
    #[cfg(zts)]
    // SAFETY: the engine enters this extension only on threads that it has set up.
    return unsafe { fa_compiler_globals() };
    #[cfg(not(zts))]
    return &raw mut compiler_globals;
}

/// A C array that may be null when it is empty.
///
/// # Safety
/// `first` points at `count` elements, which nothing else uses meanwhile.
pub unsafe fn elements<'a, T>(first: *mut T, count: impl TryInto<usize>) -> &'a mut [T] {
    match count.try_into() {
        // SAFETY: the caller's promise.
        Ok(count) if count > 0 => unsafe { slice::from_raw_parts_mut(first, count) },
        _ => &mut [],
    }
}
