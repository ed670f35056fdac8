//! Stream wrappers, and the points at which `include` looks for one.

use super::frame::Frame;
use crate::engine::{
    exception,
    extension::{
        boundary,
        hook::{self, Startup},
        local::local,
    },
    sys,
    values::{array::Array, string::Str, value::Value},
};

/// Whether this request has a wrapper under exactly this name.
pub fn has_wrapper(scheme: Str) -> bool {
    // SAFETY: the engine returns the request's table or the process's.
    unsafe { Array::from_raw(sys::fa_stream_wrappers()) }.find(scheme).is_some()
}

type Resolve = unsafe extern "C" fn(*mut sys::zend_string) -> *mut sys::zend_string;
type Open = unsafe extern "C" fn(*mut sys::zend_file_handle) -> sys::zend_result;

static BODY: Startup<fn(Str)> = Startup::new();
static RESOLVE: Startup<Resolve> = Startup::new();
static OPEN: Startup<Open> = Startup::new();

// The frame whose file is being opened, which resolves the path once more.
local!(static OPENING: Option<Frame> = None);

/// Has `body` see, once, the path of each `include` or `require` that opcache cannot answer by itself.
pub fn before_include(body: fn(Str)) {
    BODY.set(Some(body));
    // SAFETY: globals of the engine.
    unsafe {
        hook::chain(&raw mut sys::zend_resolve_path, resolve, &RESOLVE);
        hook::chain(&raw mut sys::zend_stream_open_function, open, &OPEN);
    }
}

/// The frame that is including a file, and whether it does so only once.
pub fn including() -> Option<(Frame, bool)> {
    let frame = Frame::current()?;
    let op = frame.op().filter(|op| op.opcode() == sys::ZEND_INCLUDE_OR_EVAL)?;
    Some((frame, matches!(op.get().extended_value, sys::ZEND_INCLUDE_ONCE | sys::ZEND_REQUIRE_ONCE)))
}

/// False if the body threw.
unsafe fn show(path: *mut sys::zend_string) -> bool {
    // SAFETY: the engine keeps the path alive.
    boundary::enter(|| BODY.get().map(|body| body(unsafe { Str::from_raw(path) })));
    !exception::is_pending()
}

/// `include_once` starts here.
unsafe extern "C" fn resolve(path: *mut sys::zend_string) -> *mut sys::zend_string {
    // SAFETY: chaining to the engine's function, which is never null.
    unsafe {
        if including().is_some_and(|(frame, once)| once && OPENING.with(|opening| *opening) != Some(frame))
            && !show(path)
        {
            return std::ptr::null_mut();
        }
        RESOLVE.get().unwrap_unchecked()(path)
    }
}

/// `include` starts here.
unsafe extern "C" fn open(handle: *mut sys::zend_file_handle) -> sys::zend_result {
    // SAFETY: chaining to the engine's function, which is never null.
    unsafe {
        if including().is_some_and(|(_, once)| !once) && !show((*handle).filename) {
            return sys::FAILURE;
        }
        OPENING.with(|opening| *opening = Frame::current());
        let mut status = sys::FAILURE;
        let outcome = boundary::catch_bailout(|| status = OPEN.get().unwrap_unchecked()(handle));
        OPENING.with(Option::take);
        outcome.map_or_else(|bailout| bailout.resume(), |()| status)
    }
}

/// Whether the request still has the wrapper that PHP started with.
pub fn has_original_wrapper(scheme: &str) -> bool {
    // SAFETY: both tables are live, and hold pointers to wrappers.
    let find = |table| unsafe { Array::from_raw(table) }.get(scheme).map(Value::pointer::<()>);
    // SAFETY: plain reads of globals.
    unsafe { find(sys::fa_stream_wrappers()) == find(sys::php_stream_get_url_stream_wrappers_hash_global()) }
}

/// The content behind a URL whose wrapper runs no PHP code.
pub fn read(url: &[u8]) -> Option<Vec<u8>> {
    let url = Str::new(url);
    // SAFETY: the URL ends with a NUL, and the shim gives null or a string of our own.
    let content = unsafe { sys::fa_read_stream(url.bytes().as_ptr().cast()).as_mut().map(|text| Str::from_raw(text)) };
    url.release();
    let bytes = content.map(|content| content.bytes().to_vec());
    content.inspect(|content| content.release());
    bytes
}
