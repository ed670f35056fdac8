//! Compiling a file again, from other source, after it has failed to parse.

use std::{ffi::c_void, mem, slice};

use crate::engine::{
    exception::Aside,
    sys::{self, cg, eg},
    values::string::Str,
};

/// A token that is no whitespace or comment.
#[derive(Clone, Copy)]
pub struct Token {
    /// A `T_*` constant, or the character.
    pub kind: i32,
    pub start: usize,
    pub end: usize,
}

/// Gives new source, or None to let the parse error stand.
pub type Rewrite = fn(&[u8], &[Token]) -> Option<Vec<u8>>;

/// The engine's own tokens, up to `__halt_compiler` or the first that it rejects.
fn scan(source: &[u8], position: sys::zend_compile_position) -> Vec<Token> {
    unsafe extern "C" fn add(tokens: *mut c_void, kind: i32, start: usize, length: usize) {
        // SAFETY: that is the list below.
        unsafe { (*tokens.cast::<Vec<Token>>()).push(Token { kind, start, end: start + length }) }
    }
    let mut tokens = Vec::new();
    // SAFETY: the shim copies the source, and no exception is pending.
    unsafe { sys::fa_scan(source.as_ptr().cast(), source.len(), position, Some(add), (&raw mut tokens).cast()) };
    tokens
}

/// If a `ParseError` is pending and there is new source: that, which the caller owns, and no exception.
fn rewritten(source: &[u8], position: sys::zend_compile_position, rewrite: Rewrite) -> Option<Str> {
    // SAFETY: the pending exception is a live object.
    unsafe { (*eg()).exception.as_ref().filter(|thrown| thrown.ce == sys::zend_ce_parse_error)? };
    let error = Aside::take();
    let new = rewrite(source, &scan(source, position)).map(|new| Str::new(&new));
    if new.is_some() {
        error.discard();
    } else {
        error.restore();
    }
    new
}

/// # Safety
/// The compiler has just failed on `source`.
#[cold]
pub(in crate::engine) unsafe fn retry_string(
    source: *mut sys::zend_string,
    position: sys::zend_compile_position,
    rewrite: Rewrite,
    compile: impl FnOnce(*mut sys::zend_string) -> *mut sys::zend_op_array,
) -> Option<*mut sys::zend_op_array> {
    // SAFETY: the caller's promise.
    let new = rewritten(unsafe { Str::from_raw(source) }.bytes(), position, rewrite)?;
    let code = compile(new.raw());
    new.release();
    Some(code)
}

/// # Safety
/// The compiler has just failed on `failed`.
#[cold]
pub(in crate::engine) unsafe fn retry_file(
    failed: &sys::zend_file_handle,
    rewrite: Rewrite,
    compile: impl FnOnce(*mut sys::zend_file_handle) -> *mut sys::zend_op_array,
) -> Option<*mut sys::zend_op_array> {
    // SAFETY: `zend_stream_fixup()` has read the file, if there is a buffer, and takes ours as it is. The list
    // of open files tells streams apart by their handle, and frees the buffer and the names.
    unsafe {
        let source = slice::from_raw_parts(failed.buf.cast::<u8>().as_ref()?, failed.len);
        let has_shebang = (*cg()).skip_shebang;
        let position =
            if has_shebang { sys::ZEND_COMPILE_POSITION_AT_SHEBANG } else { sys::ZEND_COMPILE_POSITION_AT_OPEN_TAG };
        let new = rewritten(source, position, rewrite)?;

        let mut handle: sys::zend_file_handle = mem::zeroed();
        sys::zend_stream_init_filename_ex(&raw mut handle, failed.filename);
        handle.len = new.bytes().len();
        let size = handle.len + sys::ZEND_MMAP_AHEAD as usize;
        handle.buf = sys::fa_alloc(size).cast();
        handle.buf.write_bytes(0, size);
        handle.buf.copy_from_nonoverlapping(new.bytes().as_ptr().cast(), handle.len);
        new.release();
        handle.type_ = sys::ZEND_HANDLE_STREAM as _;
        handle.handle.stream.handle = handle.buf.cast();
        handle.primary_script = failed.primary_script;
        if !failed.opened_path.is_null() {
            handle.opened_path = Str::from_raw(failed.opened_path).retain().raw();
        }
        let code = compile(&raw mut handle);
        sys::zend_destroy_file_handle(&raw mut handle);
        Some(code)
    }
}
