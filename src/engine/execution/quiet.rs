//! Running code so that the application notices nothing of it.

use std::cell::Cell;

use crate::engine::{
    extension::{
        boundary,
        hook::{self, Startup},
    },
    sys::{self, eg},
    values::string::Str,
};

type ErrorCallback = unsafe extern "C" fn(i32, *mut sys::zend_string, u32, *mut sys::zend_string);
static PREVIOUS: Startup<ErrorCallback> = Startup::new();
static ON_MESSAGE: Startup<fn(Str)> = Startup::new();

thread_local! {
    static IS_QUIET: Cell<bool> = const { Cell::new(false) };
    #[cfg(not(zts))]
    static WAS_INTERRUPTED: Cell<bool> = const { Cell::new(false) };
}

/// `on_message` gets what is kept from the application. Only while the module starts.
pub fn install(on_message: fn(Str)) {
    unsafe extern "C" fn run(level: i32, file: *mut sys::zend_string, line: u32, message: *mut sys::zend_string) {
        // SAFETY: chaining, with a message that is live for the call.
        unsafe {
            if level as u32 & sys::E_FATAL_ERRORS == 0 && IS_QUIET.get() {
                boundary::enter(|| ON_MESSAGE.get().map(|on_message| on_message(Str::from_raw(message))));
            } else {
                PREVIOUS.get().inspect(|previous| previous(level, file, line, message));
            }
        }
    }

    ON_MESSAGE.set(Some(on_message));
    // SAFETY: a global of the engine.
    unsafe { hook::chain(&raw mut sys::zend_error_cb, run, &PREVIOUS) }
}

/// No message but a fatal error's reaches a handler, the output or `error_get_last()`. And none of the application's
/// code runs in the middle: the cycle collector and signal handlers wait.
pub fn run(body: impl FnMut()) -> Result<(), boundary::Bailout> {
    // SAFETY: plain writes to this thread's globals, which are put back.
    unsafe {
        let levels = std::mem::take(&mut (*eg()).user_error_handler_error_reporting);
        let (was_quiet, was_protected) = (IS_QUIET.replace(true), sys::gc_protect(true));
        let outcome = holding_signals(body);
        IS_QUIET.set(was_quiet);
        (*eg()).user_error_handler_error_reporting = levels;
        // A bailout has protected the collector for good.
        outcome.inspect(|()| _ = sys::gc_protect(was_protected))
    }
}

#[cfg(not(zts))]
fn holding_signals(body: impl FnMut()) -> Result<(), boundary::Bailout> {
    unsafe extern "C" fn note(_: *mut sys::zend_execute_data) {
        WAS_INTERRUPTED.set(true);
    }
    // SAFETY: only this thread runs PHP. The engine takes an interrupt with nothing to do.
    unsafe {
        let dispatch = (&raw mut sys::zend_interrupt_function).replace(Some(note));
        let outcome = boundary::catch_bailout(body);
        sys::zend_interrupt_function = dispatch;
        if WAS_INTERRUPTED.take() {
            (&raw mut (*eg()).vm_interrupt).cast::<bool>().write_volatile(true);
        }
        outcome
    }
}

/// All threads have one dispatcher.
#[cfg(zts)]
fn holding_signals(body: impl FnMut()) -> Result<(), boundary::Bailout> {
    boundary::catch_bailout(body)
}
