//! A text that stays with a script wherever opcache puts it, and replacing a script that its text shows to be stale.
//!
//! The text is the last literal of the main code. No instruction uses it, and its spare word marks it.

use std::{
    ffi::OsStr,
    mem,
    os::unix::ffi::OsStrExt,
    ptr,
    sync::atomic::{AtomicUsize, Ordering},
};

use super::{
    compiler::{self, CompileFile},
    counts::Counts,
    op_array::OpArray,
    splice::{Replacement, splice},
};
use crate::engine::{
    exception,
    extension::ini,
    symbols::function::Function,
    sys::{self, cg, elements},
    values::{string::Str, value::Zval},
};

const MARK: u32 = 0xB017_7135;

pub trait Judge {
    /// Judges a file's path and record, if it has one, before the request gets it.
    fn accepts(path: Str, record: Str) -> bool;
}

/// Only as the last step after the optimiser, which drops a literal that nothing uses.
pub fn attach(main: OpArray, text: &[u8]) {
    let mut literal = Zval::from(Str::literal(text));
    literal.0.u2.extra = MARK;
    // SAFETY: the optimiser has finished the code, which has at least one instruction.
    unsafe {
        let code = &mut *main.raw();
        let (index, ops) = (code.last - 1, vec![code.opcodes.add(code.last as usize - 1).read()]);
        splice(code, &[Replacement { index, ops, heir: 0, prologue: 0, literals: vec![literal], keeps: None }]);
    }
}

/// # Safety
/// `main` is null or live.
#[inline(always)]
unsafe fn is_stale<J: Judge>(main: *mut sys::zend_op_array) -> bool {
    // SAFETY: the caller's promise.
    unsafe {
        let Some(last) = main.as_ref().and_then(|code| elements(code.literals, code.last_literal).last()) else {
            return false;
        };
        let (path, record) = (Str::from_raw((*main).filename), last.value.str_);
        last.u2.extra == MARK
            && u32::from(last.u1.v.type_) == sys::IS_STRING
            && !J::accepts(path, Str::from_raw(record))
    }
}

/// Gives `main` unless it is stale, and otherwise the same file from `opcache` anew, or else from the compiler.
///
/// # Safety
/// `main` is null, or `opcache` has just loaded it.
#[inline]
pub(super) unsafe fn vet<J: Judge>(
    main: *mut sys::zend_op_array,
    before: Counts,
    opcache: CompileFile,
    kind: i32,
) -> *mut sys::zend_op_array {
    #[cold]
    unsafe fn replace(
        stale: *mut sys::zend_op_array,
        before: Counts,
        compile: CompileFile,
        kind: i32,
    ) -> *mut sys::zend_op_array {
        // SAFETY: the code has not run, and is ours.
        unsafe {
            let path = Str::from_raw((*stale).filename).retain();
            discard(stale);
            withdraw(path, before);
            evict(path);
            let main = if exception::is_pending() { ptr::null_mut() } else { load(path, compile, kind) };
            path.release();
            main
        }
    }
    #[cold]
    unsafe fn renew<J: Judge>(
        stale: *mut sys::zend_op_array,
        before: Counts,
        opcache: CompileFile,
        kind: i32,
    ) -> *mut sys::zend_op_array {
        // SAFETY: as for `replace`.
        unsafe {
            let main = replace(stale, before, opcache, kind);
            if is_stale::<J>(main) { replace(main, before, compiler::without_opcache, kind) } else { main }
        }
    }
    // SAFETY: the caller's promise.
    unsafe { if is_stale::<J>(main) { renew::<J>(main, before, opcache, kind) } else { main } }
}

/// `opcache_compile_file()` has declared a file's functions and classes, and hidden its main code. Declares them
/// again, by way of [`vet`].
pub fn vet_declarations(path: Str, before: Counts) {
    withdraw(path, before);
    // SAFETY: the compiler is never null, and its result is ours.
    unsafe {
        let main = load(path, sys::zend_compile_file.unwrap_unchecked(), sys::ZEND_INCLUDE as i32);
        if !main.is_null() {
            discard(main);
        }
    }
}

unsafe fn load(path: Str, compile: CompileFile, kind: i32) -> *mut sys::zend_op_array {
    // SAFETY: as `compile_filename()` does it.
    unsafe {
        let mut handle: sys::zend_file_handle = mem::zeroed();
        sys::zend_stream_init_filename_ex(&raw mut handle, path.raw());
        let main = compile(&raw mut handle, kind);
        sys::zend_destroy_file_handle(&raw mut handle);
        main
    }
}

unsafe fn discard(main: *mut sys::zend_op_array) {
    // SAFETY: the caller owns the code, which has not run.
    unsafe {
        sys::destroy_op_array(main);
        sys::fa_free(main.cast());
    }
}

/// Frees the names of what a file has just declared. The entries stay under keys that no code can name, so that
/// nothing dangles and the engine frees them as usual.
pub fn withdraw(file: Str, before: Counts) {
    static SERIAL: AtomicUsize = AtomicUsize::new(0);
    // SAFETY: these tables hold functions and classes, and a new key moves no entry.
    unsafe {
        for (table, count, are_classes) in
            [((*cg()).function_table, before.0, false), ((*cg()).class_table, before.1, true)]
        {
            let buckets = elements((*table).__bindgen_anon_1.arData, (*table).nNumUsed).iter_mut().rev();
            let added = ((*table).nNumOfElements as usize).saturating_sub(count);
            for bucket in buckets.filter(|bucket| u32::from(bucket.val.u1.v.type_) != sys::IS_UNDEF).take(added) {
                let entry = bucket.val.value.ptr;
                let is_its_own = if are_classes {
                    u32::from(bucket.val.u1.v.type_) == sys::IS_PTR && sys::fa_uncache_class(entry.cast(), file.raw())
                } else {
                    Function::from_raw(entry.cast()).and_then(Function::declared_at).is_some_and(|(at, _)| at == file)
                };
                if is_its_own {
                    let key = Str::new(format!("\0withdrawn {}", SERIAL.fetch_add(1, Ordering::Relaxed)).as_bytes());
                    sys::zend_hash_set_bucket_key(table, bucket, key.raw());
                    key.release();
                }
            }
        }
    }
}

/// Has opcache forget a file, as far as it will.
fn evict(path: Str) {
    let text = |name| ini::get(name).filter(|value| !value.bytes().is_empty());
    if text("opcache.restrict_api").is_none() && !exception::is_pending() {
        Function::call_builtin("opcache_invalidate", &mut [path.into(), true.into()]);
    }
    // That leaves the file cache alone under `opcache.file_cache_only`. See `zend_file_cache_get_bin_file_path()`.
    if let Some(folder) = text("opcache.file_cache").filter(|_| !ini::is_on("opcache.file_cache_read_only")) {
        // SAFETY: it is set before any request.
        let system = unsafe { (&raw const sys::zend_system_id).cast::<[u8; 32]>().read() };
        _ = std::fs::remove_file(OsStr::from_bytes(&[folder.bytes(), b"/", &system, path.bytes(), b".bin"].concat()));
    }
}
