//! Changing code that opcache has stored while other workers run it, and what all of those workers share.
//!
//! Each change is one aligned store, and the code means the same before and after. So no lock is needed, and
//! it does not matter which workers make it, or how often.

use std::{
    ffi::{c_int, c_void},
    sync::atomic::{self, AtomicBool, AtomicU32, AtomicUsize, Ordering},
};

use super::uncached_names::UncachedNames;
use crate::engine::{
    extension::{
        hook::{self, Startup},
        ini,
    },
    sys,
    values::string::{self, Str},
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
    has_needed: AtomicBool,
    /// See [`has_records`] and [`preloaded_records`].
    has_records: AtomicBool,
    last_preloaded: AtomicU32,
    /// See [`generation`].
    generation: AtomicUsize,
    uncached_names: UncachedNames,
    /// A hash table of offsets into `bytes`, plus one.
    table: [AtomicU32; 1 << 19],
    bytes: [u8; 64 << 20],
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

/// A number that changes whenever any worker may have seen a new version of some file.
pub fn generation() -> usize {
    // SAFETY: the mapping lasts as long as the module.
    STRINGS.get().map_or(0, |strings| unsafe { (*strings).generation.load(Ordering::Acquire) })
}

pub fn begin_generation() {
    // SAFETY: the mapping lasts as long as the module.
    STRINGS.get().map(|strings| unsafe { (*strings).generation.fetch_add(1, Ordering::Release) });
}

pub fn uncached_names() -> Option<&'static UncachedNames> {
    // SAFETY: the mapping lasts as long as the module.
    STRINGS.get().map(|strings| unsafe { &(*strings).uncached_names })
}

/// Whether opcache may hold a script with a [`super::record`].
#[inline]
pub fn has_records() -> bool {
    // SAFETY: the mapping lasts as long as the module.
    STRINGS.get().is_some_and(|strings| unsafe { (*strings).has_records.load(Ordering::Acquire) })
}

pub fn expect_records() {
    // SAFETY: the mapping lasts as long as the module.
    STRINGS.get().inspect(|&strings| unsafe { (*strings).has_records.store(true, Ordering::Release) });
}

fn last_preloaded() -> Option<&'static AtomicU32> {
    // SAFETY: the mapping lasts as long as the module.
    STRINGS.get().map(|strings| unsafe { &(*strings).last_preloaded })
}

/// Preloaded code is never loaded, and may come from another process, so its records are a list here. Each text
/// starts with the id of the one before. False if there is no room. Only while preloading, which one thread does.
pub fn add_preloaded_record(record: &[u8]) -> bool {
    let add = |last: &AtomicU32| {
        let id = keep(&[&last.load(Ordering::Acquire).to_ne_bytes(), record].concat(), true)?;
        last.store(id.0, Ordering::Release);
        Some(())
    };
    last_preloaded().and_then(add).is_some()
}

pub fn preloaded_records() -> impl Iterator<Item = &'static [u8]> {
    let mut next = last_preloaded().map_or(0, |last| last.load(Ordering::Acquire));
    std::iter::from_fn(move || {
        let text = (next != 0).then(|| Id(next).string())?;
        // SAFETY: the mapping lasts as long as the module, and a kept text never changes.
        let (link, record) = unsafe { &*std::ptr::from_ref(text.bytes()) }.split_first_chunk()?;
        next = u32::from_ne_bytes(*link);
        Some(record)
    })
}

/// Whether any worker has kept a string that it could not do without.
pub(in crate::engine) fn has_needed_strings() -> bool {
    // SAFETY: the mapping lasts as long as the module.
    STRINGS.get().is_some_and(|strings| unsafe { (*strings).has_needed.load(Ordering::Relaxed) })
}

/// Stands for one text in every worker, until PHP stops.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub(super) u32);

impl Id {
    /// A number that no other has, and that is small while few texts are kept.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize / 32
    }

    /// The text, as an interned string.
    pub fn string(self) -> Str {
        // SAFETY: only `keep` makes an id, from the place of a string.
        unsafe {
            let bytes = &raw mut (*STRINGS.get().unwrap_unchecked()).bytes;
            Str::from_raw(bytes.byte_add(self.0 as usize - 1).cast())
        }
    }
}

/// None if there is no room. The last quarter of that is for texts that the caller cannot do without.
pub fn keep(text: &[u8], is_needed: bool) -> Option<Id> {
    let (strings, hash) = (STRINGS.get()?, string::hash(text));
    let length = (std::mem::offset_of!(sys::zend_string, val) + text.len() + 1).next_multiple_of(8);
    // SAFETY: a string is written to zeroed bytes that no one else was given, and only then published.
    unsafe {
        let (table, used) = (&(*strings).table, &(*strings).used);
        let (room, probes) = (size_of_val(&(*strings).bytes), if is_needed { table.len() } else { 8 });
        let room = if is_needed { room } else { room / 4 * 3 };
        (*strings).has_needed.fetch_or(is_needed, Ordering::Relaxed);
        for slot in (0..probes).map(|probe| &table[(hash as usize).wrapping_add(probe) % table.len()]) {
            if slot.load(Ordering::Acquire) == 0 {
                let grow = |start| Some(start + length).filter(|&end| end <= room);
                let id = Id(used.fetch_update(Ordering::Relaxed, Ordering::Relaxed, grow).ok()? as u32 + 1);
                let new = id.string().raw();
                ((*new).gc.refcount, (*new).h, (*new).len) = (2, hash, text.len());
                (*new).gc.u.type_info =
                    sys::IS_STRING | sys::GC_NOT_COLLECTABLE | sys::IS_STR_INTERNED | sys::IS_STR_PERMANENT;
                (&raw mut (*new).val).cast::<u8>().copy_from_nonoverlapping(text.as_ptr(), text.len());
                _ = slot.compare_exchange(0, id.0, Ordering::AcqRel, Ordering::Acquire);
            }
            let found = Id(slot.load(Ordering::Acquire));
            if found.string().bytes() == text {
                return Some(found);
            }
        }
    }
    None
}
