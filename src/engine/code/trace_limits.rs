//! The tracing JIT's limit on the number of traces, and keeping a process that loads functions from reaching it.
//!
//! If a call by name leaves its trace while the table is full, `zend_jit_trace_exit()` of most releases gives that call
//! the handler of the trace's root, and crashes. Other workers can fill the table at any moment, so no check of ours
//! comes in time. Instead the table is allocated with an entry more for each exit that the JIT may make, and such a
//! process sees all of it. When it finds the configured limit reached, it stops compiling by having no exits left.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use crate::engine::{
    extension::{ini, local::local},
    sys,
};

const MOST_TRACES: &str = "opcache.jit_max_root_traces";
const MOST_EXITS: &str = "opcache.jit_max_exit_counters";
/// No release has a larger `zend_jit_trace_info`.
const ENTRY_SIZE: usize = 128;

static IS_LARGER: AtomicBool = AtomicBool::new(false);
static CAPACITY: AtomicU32 = AtomicU32::new(0);
static CONFIGURED: AtomicU32 = AtomicU32::new(0);
local!(static IS_STOPPED: Option<bool> = None);

/// Only between the start of the last extension and opcache's allocation of the table, in a `memory` of that size.
pub(super) fn allocate(memory: usize, has_jit: bool) {
    let configured = ini::quantity(MOST_TRACES) as u32;
    // SAFETY: it reads a version number.
    let is_needed = has_jit && !unsafe { sys::fa_trace_exits_survive_full_table() };
    let more = if is_needed { (ini::quantity(MOST_EXITS) as usize).min(memory / 16 / ENTRY_SIZE) as u32 } else { 0 };
    let is_larger = more > 0 && ini::override_number(MOST_TRACES, i64::from(configured.saturating_add(more)));
    IS_LARGER.store(is_larger, Relaxed);
    CAPACITY.store(if is_larger { configured.saturating_add(more) } else { configured }, Relaxed);
    CONFIGURED.store(configured, Relaxed);
    forget();
}

/// Gives the JIT its configured limit again. Only before the first request, since a php-fpm pool may lower that.
pub(super) fn restore() {
    let configured = (ini::quantity(MOST_TRACES) as u32).min(capacity());
    CONFIGURED.store(configured, Relaxed);
    ini::override_number(MOST_TRACES, i64::from(configured));
    forget();
}

/// How many entries the table has.
#[inline]
pub(super) fn capacity() -> u32 {
    CAPACITY.load(Relaxed)
}

#[inline]
pub(super) fn configured() -> u32 {
    CONFIGURED.load(Relaxed)
}

/// A request can set the engine's limits anew, through its `PHP_ADMIN_VALUE`.
#[inline]
pub(super) fn forget() {
    IS_STOPPED.with(|is_stopped| *is_stopped = None);
}

/// Only in a process that may miss, with the `count` of a table that has been found to have that capacity.
#[inline]
pub(super) fn keep_to(count: u32) {
    #[cold]
    fn change(is_stopped: bool) {
        if IS_LARGER.load(Relaxed) {
            ini::override_number(MOST_EXITS, if is_stopped { 0 } else { ini::quantity(MOST_EXITS) });
            ini::override_number(MOST_TRACES, i64::from(capacity()));
        }
    }

    let is_stopped = count >= configured();
    if IS_STOPPED.with(|before| before.replace(is_stopped)) != Some(is_stopped) {
        change(is_stopped);
    }
}
