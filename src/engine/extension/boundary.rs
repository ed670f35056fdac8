//! The border between C and Rust: panics must not cross it, and bailouts do.

use std::{
    any::Any,
    ffi::{c_int, c_void},
    panic::{AssertUnwindSafe, catch_unwind},
};

use crate::engine::{sys, values::string::Str};

/// Runs an entry point during a request. A panic becomes a PHP fatal error: it is logged, the
/// request ends, and the worker lives on.
#[inline]
pub fn enter<T>(body: impl FnOnce() -> T) -> T {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| fail_request(panic))
}

#[cold]
#[inline(never)]
fn fail_request(panic: Box<dyn Any + Send>) -> ! {
    let message = Str::new(describe(&*panic).as_bytes());
    drop(panic);
    let (format, bytes) = (c"function_autoload: internal error: %.*s", message.bytes());
    // SAFETY: the arguments match the format. Nothing with a destructor is left in this frame.
    unsafe {
        sys::zend_error(sys::E_ERROR as c_int, format.as_ptr(), bytes.len() as c_int, bytes.as_ptr());
        sys::fa_bailout()
    }
}

/// Runs a lifecycle callback. An error or a panic is reported as a core warning, and gives `FAILURE`.
pub fn lifecycle(body: impl FnOnce() -> anyhow::Result<()>) -> c_int {
    let message = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => return sys::SUCCESS,
        Ok(Err(error)) => format!("{error:#}"),
        Err(panic) => format!("internal error: {}", describe(&*panic)),
    };
    let format = c"function_autoload: %.*s";
    // SAFETY: the arguments match the format. A core warning calls no PHP code, and returns.
    unsafe { sys::zend_error(sys::E_CORE_WARNING as c_int, format.as_ptr(), message.len() as c_int, message.as_ptr()) };
    sys::FAILURE
}

fn describe(panic: &(dyn Any + Send)) -> &str {
    panic
        .downcast_ref::<&str>()
        .copied()
        .or_else(|| panic.downcast_ref::<String>().map(String::as_str))
        .unwrap_or("panic")
}

/// A fatal error on its way up the stack.
#[must_use]
pub struct Bailout(());

impl Bailout {
    pub fn resume(self) -> ! {
        let Self(()) = self;
        // SAFETY: the handler that was in place before `catch_bailout` is in place again.
        unsafe { sys::fa_bailout() }
    }
}

/// `zend_try`. The body must hold nothing with a destructor when it calls the engine.
pub fn catch_bailout<F: FnMut()>(mut body: F) -> Result<(), Bailout> {
    unsafe extern "C" fn run<F: FnMut()>(body: *mut c_void) {
        // SAFETY: `body` is the closure below, which outlives the call.
        enter(|| unsafe { (*body.cast::<F>())() });
    }
    // SAFETY: `run` gets the type of closure that it was made for.
    if unsafe { sys::fa_try(Some(run::<F>), (&raw mut body).cast()) } { Ok(()) } else { Err(Bailout(())) }
}
