//! `zend_string`.

use std::{
    ffi::{c_int, c_void},
    iter,
    ptr::NonNull,
    slice,
};

use crate::engine::sys;

#[derive(Clone, Copy)]
pub struct Str(NonNull<sys::zend_string>);

impl Str {
    /// A new string, which the caller owns.
    pub fn new(bytes: &[u8]) -> Self {
        Self::concat(&[bytes])
    }

    /// The parts as one new string, which the caller owns.
    pub fn concat(parts: &[&[u8]]) -> Self {
        // SAFETY: the allocator never returns null, and leaves room for the parts and a NUL.
        unsafe {
            let string = sys::fa_string_alloc(parts.iter().map(|part| part.len()).sum());
            let mut end = (&raw mut (*string).val).cast::<u8>();
            for part in parts {
                end.copy_from_nonoverlapping(part.as_ptr(), part.len());
                end = end.add(part.len());
            }
            end.write(0);
            Self::from_raw(string)
        }
    }

    /// A new string that knows its hash, as the engine expects of an instruction's operand.
    pub fn literal(bytes: &[u8]) -> Self {
        let string = Self::new(bytes);
        // SAFETY: the string is live.
        unsafe { sys::zend_string_hash_func(string.raw()) };
        string
    }

    /// A string that lasts as long as the process. Only while the module starts.
    pub(in crate::engine) fn permanent(text: &str) -> Self {
        // SAFETY: the engine sets this function before it starts any module.
        unsafe {
            Self::from_raw(sys::zend_string_init_interned.unwrap_unchecked()(text.as_ptr().cast(), text.len(), true))
        }
    }

    /// # Safety
    /// `string` is not null, and outlives every use of the handle.
    pub(in crate::engine) unsafe fn from_raw(string: *mut sys::zend_string) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { NonNull::new_unchecked(string) })
    }

    pub fn raw(self) -> *mut sys::zend_string {
        self.0.as_ptr()
    }

    pub fn bytes(&self) -> &[u8] {
        // SAFETY: `val` is a flexible array of `len` bytes.
        unsafe { slice::from_raw_parts((&raw const (*self.raw()).val).cast(), (*self.raw()).len) }
    }

    /// As [`hash`] of its bytes. Most strings know it.
    #[inline]
    pub fn hash(self) -> u64 {
        // SAFETY: the handle is live.
        match unsafe { (*self.raw()).h } {
            0 => hash(self.bytes()),
            known => known,
        }
    }

    #[inline]
    pub fn has_nul(self) -> bool {
        // SAFETY: a string ends with a NUL.
        unsafe { std::ffi::CStr::from_ptr(self.bytes().as_ptr().cast()) }.count_bytes() != self.bytes().len()
    }

    /// The text, if it is ASCII, as the names of built-ins are.
    #[inline]
    pub fn ascii(&self) -> Option<&str> {
        // SAFETY: ASCII is UTF-8.
        self.bytes().is_ascii().then(|| unsafe { str::from_utf8_unchecked(self.bytes()) })
    }

    /// Whether both are one string, and not just equal.
    #[inline]
    pub fn is(self, other: Self) -> bool {
        self.0 == other.0
    }

    pub fn is_interned(self) -> bool {
        // SAFETY: the handle is live.
        unsafe { (*self.raw()).gc.u.type_info & sys::IS_STR_INTERNED != 0 }
    }

    /// The same string, which the caller now owns too.
    #[must_use]
    pub fn retain(self) -> Self {
        if !self.is_interned() {
            // SAFETY: a string that is not interned is counted, and belongs to this thread.
            unsafe { (*self.raw()).gc.refcount += 1 };
        }
        self
    }

    #[inline]
    pub fn release(self) {
        if !self.is_interned() {
            // SAFETY: the caller owns a reference.
            unsafe {
                match &mut (*self.raw()).gc.refcount {
                    1 => sys::fa_string_release(self.raw()),
                    count => *count -= 1,
                }
            }
        }
    }

    /// The string in ASCII lower case, which the caller owns.
    #[must_use]
    pub fn to_lowercase(self) -> Self {
        // SAFETY: the handle is live.
        unsafe { Self::from_raw(sys::fa_string_lower(self.raw())) }
    }
}

impl PartialEq for Str {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || self.bytes() == other.bytes()
    }
}

/// The hash of the engine's tables.
pub fn hash(text: &[u8]) -> u64 {
    // SAFETY: the bytes are live.
    unsafe { sys::zend_hash_func(text.as_ptr().cast(), text.len()) }
}

/// PHP's `hash('xxh64', $text)`, as a number.
pub fn checksum(text: &[u8]) -> u64 {
    // SAFETY: the bytes are live.
    unsafe { sys::fa_xxh64(text.as_ptr(), text.len()) }
}

/// The positions of a byte in a text. The C library has chosen its fastest search already, where the `memchr` crate
/// would ask the processor in each process, which is slow in a virtual machine.
#[inline]
pub fn positions(byte: u8, text: &[u8]) -> impl Iterator<Item = usize> {
    unsafe extern "C" {
        fn memchr(text: *const c_void, byte: c_int, length: usize) -> *mut c_void;
    }
    let find = move |from: usize| {
        // SAFETY: `from` is at most the length.
        let found = unsafe { memchr(text.as_ptr().add(from).cast(), byte.into(), text.len() - from) };
        (!found.is_null()).then(|| found.addr() - text.as_ptr().addr())
    };
    iter::successors(find(0), move |&last| find(last + 1))
}
