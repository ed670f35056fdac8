//! The tracing JIT's table of compiled traces, in which we *disarm* the exits of calls by name.
//!
//! Such an exit has `ZEND_JIT_EXIT_INVALIDATE`, so `zend_jit_trace_exit()` discards the trace of its root. A disarmed
//! one only leaves for the interpreter. Opcache installs no header for any of this, so each pointer is checked before
//! it is followed. `tests/system/jit` fails on a PHP whose table is not found.

use std::{
    ffi::c_void,
    ptr,
    sync::atomic::{
        AtomicBool, AtomicPtr, AtomicUsize,
        Ordering::{Acquire, Relaxed, Release},
    },
};

use super::{op_array::Op, shared, trace_limits};
use crate::engine::{
    extension::ini,
    sys::{self, eg},
};

/// How `zend_jit_trace_info` starts.
#[repr(C)]
struct Trace {
    /// In the table's first entry, the number of the next trace.
    id: u32,
    root: u32,
    parent_and_link: [u32; 2],
    exit_count: u32,
    other_counts: [u32; 4],
    flags: u32,
    more_counts: [u32; 2],
    code: *const sys::zend_op_array,
    start: *const sys::zend_op,
    entry: *const c_void,
    exits: *mut Exit,
}

/// How `zend_jit_trace_exit_info` starts. Its size changes even in patch releases.
#[repr(C)]
struct Exit {
    op: *const sys::zend_op,
    code: *const sys::zend_op_array,
    flags: u32,
}

const LARGEST_EXIT: usize = 64;
const TO_VM: u32 = 1 << 2;
const INVALIDATE: u32 = 1 << 10;
/// Flags of a trace that the JIT does not use, and clears when it fills the entry again after a restart.
const DISARMED: u32 = 1 << 31;
/// So are all those before it.
const ALL_DISARMED: u32 = 1 << 30;

static MAY_MISS: AtomicBool = AtomicBool::new(false);
static TABLE: AtomicPtr<Trace> = AtomicPtr::new(ptr::null_mut());
static ENTRY_SIZE: AtomicUsize = AtomicUsize::new(0);
/// Where opcache's memory starts, to within a page, and how much of it follows at least.
static MEMORY: [AtomicUsize; 2] = [const { AtomicUsize::new(0) }; 2];

/// Only once every extension has started, when the settings are those that opcache is about to allocate by.
pub(super) fn note_sizes(has_jit: bool) {
    TABLE.store(ptr::null_mut(), Relaxed);
    // Opcache reads this one with `atoi()`.
    let megabytes = ini::get("opcache.memory_consumption").map_or(0, |text| {
        let digits = text.bytes().iter().map_while(|&byte| char::from(byte).to_digit(10));
        digits.take(7).fold(0, |number, digit| number * 10 + digit as usize)
    });
    MEMORY[1].store((megabytes << 20).saturating_sub(4096), Relaxed);
    trace_limits::allocate(megabytes << 20, has_jit);
}

#[inline]
pub(super) fn is_found() -> bool {
    !TABLE.load(Acquire).is_null()
}

/// `zend_hash_persist()` points each empty table at `ZCSG(uninitialized_bucket)`. Soon after that come the pointers to
/// the traces and to what `zend_jit_trace_startup()` allocates next.
///
/// # Safety
/// `empty` is an empty table in opcache's shared memory.
pub(super) unsafe fn find_beside(empty: *const sys::HashTable) {
    let capacity = trace_limits::capacity() as usize;
    // SAFETY: the caller's promise. Far more than five words of opcache's globals follow.
    let words = unsafe { (*empty).__bindgen_anon_1.arData.cast::<*mut Trace>() };
    MEMORY[0].store(words.addr(), Relaxed);
    for at in 0..4 {
        // SAFETY: as above.
        let (table, next) = unsafe { (words.add(at).read(), words.add(at + 1).read()) };
        let size = next.addr().wrapping_sub(table.addr());
        let fits = |&each: &usize| each * capacity == size && (size_of::<Trace>()..256).contains(&each);
        if let Some(each) = size.checked_div(capacity).filter(fits).filter(|_| is_shared(table) && is_shared(next)) {
            ENTRY_SIZE.store(each, Relaxed);
            return TABLE.store(table, Release);
        }
    }
}

fn is_shared<T>(place: *const T) -> bool {
    let room = MEMORY[1].load(Relaxed).saturating_sub(size_of::<T>());
    place.is_aligned() && place.addr().wrapping_sub(MEMORY[0].load(Relaxed)) < room
}

/// The number of the next trace, or 0 while the table is not found.
#[inline]
fn count() -> u32 {
    // SAFETY: the table lasts as long as the module.
    if is_found() { unsafe { (&raw const (*TABLE.load(Relaxed)).id).read_volatile() } } else { 0 }
}

/// The JIT counts a trace only when it is complete.
fn trace(id: u32) -> Option<*mut Trace> {
    (1..count().min(trace_limits::capacity())).contains(&id).then(|| {
        // SAFETY: the table has that many entries.
        unsafe { TABLE.load(Relaxed).byte_add(id as usize * ENTRY_SIZE.load(Relaxed)) }
    })
}

fn has(trace: *mut Trace, flag: u32) -> bool {
    // SAFETY: an entry of the table.
    unsafe { (*trace).flags & flag != 0 }
}

fn mark(trace: *mut Trace, flag: u32) {
    // SAFETY: an entry of the table, whose flags the JIT no longer writes. A mark that is lost is made again.
    unsafe { shared::store(&raw mut (*trace).flags, (*trace).flags | flag) }
}

fn is_discarded(root: *mut Trace) -> bool {
    // SAFETY: opcache cannot restart during a request. A root's start is an instruction in its memory.
    unsafe {
        is_shared((*root).start)
            && (&raw const (*(*root).start).handler).cast::<*const c_void>().read() != (*root).entry
    }
}

/// A trace outlives its discarding if another jumps into it, and would then discard each successor of its root.
/// Only right after a miss, while `EG(jit_trace_num)` still says which trace may have led to it.
#[inline]
pub fn disarm_last_if_discarded() {
    // SAFETY: plain reads of this thread's globals, and of an entry of the table.
    unsafe {
        if let Some(last) = trace((*eg()).jit_trace_num).filter(|&last| !has(last, DISARMED))
            && let Some(root) = trace((*last).root)
            && is_discarded(root)
        {
            disarm(last);
        }
    }
}

/// Once the traces have run out, a discarded one has no successor, so all are disarmed before that. For wherever a
/// request may be about to meet traces that it has not seen.
#[inline]
pub fn check_room() {
    #[cold]
    fn disarm_all(count: u32) {
        (1..count).filter_map(trace).filter(|&trace| !has(trace, DISARMED)).for_each(disarm);
        trace(count - 1).inspect(|&last| mark(last, ALL_DISARMED));
    }

    let count = if MAY_MISS.load(Relaxed) { count() } else { 0 };
    if count == 0 {
        return;
    }
    trace_limits::keep_to(count);
    if count > trace_limits::configured() / 4 * 3 && trace(count - 1).is_some_and(|last| !has(last, ALL_DISARMED)) {
        disarm_all(count);
    }
}

/// A request of this process has a loader or a map for functions.
pub fn expect_misses() {
    MAY_MISS.store(true, Relaxed);
    trace_limits::forget();
    check_room();
}

/// Whether an exit to `op` belongs to the trace that starts there now, or is about to. Disarmed, it would be blacklisted
/// in time, and PHP 8.2 may then run that trace again and again.
fn leads_back(exit: *mut Exit, op: *const sys::zend_op) -> bool {
    let next = count();
    (1..=next.min(trace_limits::capacity() - 1)).any(|id| {
        // SAFETY: the table has that many entries.
        unsafe {
            let root = TABLE.load(Relaxed).byte_add(id as usize * ENTRY_SIZE.load(Relaxed));
            let has_exit = exit.addr().wrapping_sub((*root).exits.addr()) < (*root).exit_count as usize * LARGEST_EXIT;
            (*root).start == op && (id == next || (has_exit && !is_discarded(root)))
        }
    })
}

fn disarm(trace: *mut Trace) {
    let mut is_done = true;
    // SAFETY: only opcache's memory is read, and only an exit's flags are written: nothing else there is a pointer to
    // a call, followed by one to its code. Should this run on into another trace's exits, they are disarmed too.
    unsafe {
        let words = (*trace).exit_count as usize * LARGEST_EXIT / size_of::<usize>();
        let exits = (0..words).map(|word| (*trace).exits.wrapping_byte_add(word * size_of::<usize>()));
        for exit in exits.take_while(|&exit| is_shared(exit)) {
            let Exit { op, code, flags } = exit.read();
            if flags & INVALIDATE != 0
                && is_shared(op)
                && is_shared(code)
                && ((*code).opcodes.cast_const()..(*code).opcodes.wrapping_add((*code).last as usize)).contains(&op)
                && Op::from_raw(op).calls_by_name()
            {
                if leads_back(exit, op) {
                    is_done = false;
                } else {
                    shared::store(&raw mut (*exit).flags, flags & !INVALIDATE | TO_VM);
                }
            }
        }
    }
    if is_done {
        mark(trace, DISARMED);
    }
}
