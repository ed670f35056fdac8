//! The handlers of wrapped built-ins. They send the calls that need no loading straight on, within a few instructions.

use std::sync::atomic::{AtomicBool, Ordering};

use super::wrapped::{Handler, Wrapped, slot};
use crate::engine::{
    exception,
    execution::parameters::Call,
    extension::boundary,
    sys,
    values::{string::Str, value::Value},
};

/// Which calls reach a wrapper's body.
#[derive(Clone, Copy)]
pub enum Gate {
    Always,
    /// Those with a string at this position.
    IfString(u32),
    /// Those that may have a URL at a position whose bit is set, once [`expect_urls`] has been called.
    IfUrl(u32),
}

pub(super) const HANDLERS: [Handler; 5] = [watched, always, if_string, if_url, unless_absolute];

impl Gate {
    /// The handler, and the number that it needs.
    pub(super) fn handler(self) -> (Handler, u32) {
        match self {
            Self::Always => (always, 0),
            Self::IfString(position) => (if_string, position),
            Self::IfUrl(1) => (unless_absolute, 1),
            Self::IfUrl(positions) => (if_url, positions),
        }
    }
}

static EXPECTS_URLS: AtomicBool = AtomicBool::new(false);

/// Opens the gates for URLs, for the rest of the process's life.
pub fn expect_urls() {
    EXPECTS_URLS.store(true, Ordering::Relaxed);
}

/// # Safety
/// These are the arguments of the handler of a function that [`super::wrap`] has set up.
#[inline]
unsafe fn unpack<'a>(frame: *mut sys::zend_execute_data, result: *mut sys::zval) -> (&'a Wrapped, Call) {
    // SAFETY: the caller's promise.
    unsafe { (&**slot((*frame).func), Call::from_raw(frame, result)) }
}

#[inline(never)]
unsafe extern "C" fn always(frame: *mut sys::zend_execute_data, result: *mut sys::zval) {
    // SAFETY: only `wrap` installs this handler.
    let (wrapped, call) = unsafe { unpack(frame, result) };
    // SAFETY: a gate is installed only with a body.
    boundary::enter(|| unsafe { wrapped.body.unwrap_unchecked() }(call, wrapped.original));
}

static IS_WATCHING: AtomicBool = AtomicBool::new(false);

/// For the rest of the process's life.
pub fn begin_watching() {
    IS_WATCHING.store(true, Ordering::Relaxed);
}

pub(super) unsafe extern "C" fn watched(frame: *mut sys::zend_execute_data, result: *mut sys::zval) {
    #[inline(never)]
    unsafe extern "C" fn around(frame: *mut sys::zend_execute_data, result: *mut sys::zval) {
        // SAFETY: `watched` passes its own arguments on.
        unsafe {
            let (wrapped, call) = unpack(frame, result);
            let (watcher, next) = wrapped.watcher.unwrap_unchecked();
            boundary::enter(|| (watcher.before)(call));
            if !exception::is_pending() {
                next(frame, result);
                boundary::enter(|| (watcher.after)(call));
            }
        }
    }
    // SAFETY: only `wrap` installs this handler, and only with a watcher.
    unsafe {
        if IS_WATCHING.load(Ordering::Relaxed) {
            around(frame, result);
        } else {
            unpack(frame, result).0.watcher.unwrap_unchecked().1(frame, result);
        }
    }
}

unsafe extern "C" fn if_string(frame: *mut sys::zend_execute_data, result: *mut sys::zval) {
    // SAFETY: only `wrap` installs this handler.
    unsafe {
        let (wrapped, call) = unpack(frame, result);
        if call.frame.argument(wrapped.operand).is_some_and(|argument| argument.kind() == sys::IS_STRING) {
            always(frame, result);
        } else {
            wrapped.original.run(call);
        }
    }
}

unsafe extern "C" fn unless_absolute(frame: *mut sys::zend_execute_data, result: *mut sys::zval) {
    // SAFETY: only `wrap` installs this handler.
    unsafe {
        let (wrapped, call) = unpack(frame, result);
        if call.frame.argument(0).and_then(Value::string).is_some_and(is_absolute) {
            wrapped.original.run(call);
        } else {
            if_first_is_url(frame, result);
        }
    }
}

#[inline(never)]
unsafe extern "C" fn if_first_is_url(frame: *mut sys::zend_execute_data, result: *mut sys::zval) {
    // SAFETY: `unless_absolute` passes its own arguments on.
    unsafe {
        let (wrapped, call) = unpack(frame, result);
        if call.frame.argument(0).is_some_and(may_be_url) { always(frame, result) } else { wrapped.original.run(call) }
    }
}

unsafe extern "C" fn if_url(frame: *mut sys::zend_execute_data, result: *mut sys::zval) {
    // SAFETY: only `wrap` installs this handler.
    unsafe {
        let (wrapped, call) = unpack(frame, result);
        let mut positions = wrapped.operand;
        while positions != 0 {
            if call.frame.argument(positions.trailing_zeros()).is_some_and(may_be_url) {
                return always(frame, result);
            }
            positions &= positions - 1;
        }
        wrapped.original.run(call);
    }
}

#[inline]
fn is_absolute(path: Str) -> bool {
    // SAFETY: a string ends with a NUL.
    unsafe { path.bytes().as_ptr().read() == b'/' }
}

/// An object may be `Stringable`. A scheme ends with a colon, and has no slash.
#[inline]
fn may_be_url(argument: Value) -> bool {
    let has_scheme = |path: Str| {
        // SAFETY: a string ends with a NUL, at which the search stops.
        let bytes = (0..).map(|index| unsafe { path.bytes().as_ptr().add(index).read() });
        bytes.filter(|&byte| byte <= b':').find(|byte| matches!(byte, b':' | b'/' | 0)) == Some(b':')
    };
    EXPECTS_URLS.load(Ordering::Relaxed) && argument.string().map_or(argument.kind() == sys::IS_OBJECT, has_scheme)
}
