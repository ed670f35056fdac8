//! Changing code that opcache has stored, while other workers run it.
//!
//! Each change is one aligned store, and the code means the same before and after. So no lock is needed, and
//! it does not matter which workers make it, or how often.

use std::{
    ffi::{c_int, c_void},
    ptr,
    sync::atomic::{self, AtomicU32, AtomicUsize, Ordering},
};

use crate::engine::{
    Str,
    hook::{self, Startup},
    ini, sys,
};

/// # Safety
/// `place` is live, and its readers take either value.
pub(in crate::engine) unsafe fn store<T>(place: *mut T, value: T) {
    // SAFETY: the caller's promise. Opcache protects all of its memory again after its own next write.
    unsafe {
        if ini::is_on("opcache.protect_memory") {
            sys::fa_make_writable(place.cast());
        }
        atomic::fence(Ordering::Release);
        place.write_volatile(value);
    }
}

/// Strings for stored code to refer to, since opcache lends its allocator to no one. Workers inherit this
/// mapping as they do opcache's, at one address. Only the pages that are used take memory.
#[repr(C)]
struct Strings {
    used: AtomicUsize,
    /// A hash table of offsets into `bytes`, plus one.
    table: [AtomicU32; 1 << 18],
    bytes: [u8; 48 << 20],
}

static STRINGS: Startup<*mut Strings> = Startup::new();

/// Only while the module starts.
pub(in crate::engine) fn prepare() -> anyhow::Result<()> {
    unsafe extern "C" {
        fn munmap(start: *mut c_void, length: usize) -> c_int;
    }
    // SAFETY: all zeroes is an empty table. It is unmapped after the last request.
    unsafe {
        let strings = sys::fa_map_shared(size_of::<Strings>());
        anyhow::ensure!(!strings.is_null(), "cannot map shared memory: {}", std::io::Error::last_os_error());
        STRINGS.set(Some(strings.cast()));
        hook::on_uninstall(move || _ = munmap(strings, size_of::<Strings>()));
    }
    Ok(())
}

/// Whether any worker has called [`string`].
pub(in crate::engine) fn has_strings() -> bool {
    // SAFETY: the mapping lasts as long as the module.
    STRINGS.get().is_some_and(|strings| unsafe { (*strings).used.load(Ordering::Relaxed) } > 0)
}

/// An interned copy that every worker can read until PHP stops. None if there is no room.
pub(in crate::engine) fn string(text: Str) -> Option<Str> {
    let strings = STRINGS.get()?;
    // SAFETY: a string is written to bytes that no one else was given, and only then published.
    unsafe {
        let (table, hash) = (&(*strings).table, sys::zend_string_hash_func(text.raw()) as usize);
        let bytes = &raw mut (*strings).bytes;
        let at = |entry: u32| bytes.cast::<u8>().add(entry as usize - 1).cast::<c_void>().cast::<sys::zend_string>();
        for slot in table.iter().cycle().skip(hash % table.len()).take(table.len()) {
            if slot.load(Ordering::Acquire) == 0 {
                let length = std::mem::offset_of!(sys::zend_string, val) + text.bytes().len() + 1;
                let start = (*strings).used.fetch_add(length.next_multiple_of(8), Ordering::Relaxed);
                let entry = (start + length <= (bytes as *mut [u8]).len()).then_some(start as u32 + 1)?;
                ptr::copy_nonoverlapping(text.raw().cast::<u8>(), at(entry).cast(), length);
                (*at(entry)).gc.u.type_info =
                    sys::IS_STRING | sys::GC_NOT_COLLECTABLE | sys::IS_STR_INTERNED | sys::IS_STR_PERMANENT;
                _ = slot.compare_exchange(0, entry, Ordering::AcqRel, Ordering::Acquire);
            }
            let found = Str::from_raw(at(slot.load(Ordering::Acquire)));
            if found == text {
                return Some(found);
            }
        }
    }
    None
}
