//! Which JIT will compile a script: the one that is set when opcache stores it.

use super::{compiler, loaded::Loaded, op_array::OpArray, trace_limits, trace_table};
use crate::engine::{
    extension::{hook::Startup, ini},
    values::string::Str,
};

static HAS_BUFFER: Startup<()> = Startup::new();
static HAS_FILE_CACHE: Startup<()> = Startup::new();

/// Opcache makes the JIT's buffer once, from the settings that the process starts with. A php-fpm pool can
/// change them afterwards, to no effect. Only once every extension has started.
pub fn note_buffer(may_miss_in_traces: bool) {
    let has_size = ini::get("opcache.jit_buffer_size").is_some_and(|size| !matches!(size.bytes(), b"" | b"0"));
    HAS_BUFFER.set((has_size && !ini::get("opcache.jit").is_some_and(|mode| is_any(mode, &["disable"]))).then_some(()));
    trace_table::note_sizes(may_miss_in_traces && is_possible());
}

/// Whether this process can ever run JIT code.
#[inline]
pub fn is_possible() -> bool {
    HAS_BUFFER.get().is_some()
}

/// Whether a trace could be recorded with one of the script's functions outside opcache's shared memory.
#[inline]
pub fn may_meet_uncached(loaded: Loaded) -> bool {
    is_possible() && (!loaded.is_from_opcache() || HAS_FILE_CACHE.get().is_some()) && !compiler::is_preloading()
}

/// A php-fpm pool has made its settings by now.
pub fn before_first_request() {
    // A script of the file cache is loaded into the request's memory if opcache is full.
    HAS_FILE_CACHE.set(compiler::has_file_cache().then_some(()));
    trace_limits::restore();
}

fn is_any(setting: Str, words: &[&str]) -> bool {
    words.iter().any(|word| setting.bytes().eq_ignore_ascii_case(word.as_bytes()))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Off,
    Tracing,
    /// Also any setting that we do not know, since its safeguards cover every mode.
    Function,
}

impl Mode {
    pub fn current() -> Self {
        let Some(mode) = is_possible().then(|| ini::get("opcache.jit")).flatten() else { return Self::Off };
        if is_any(mode, &["", "0", "off", "no", "false", "disable"]) {
            Self::Off
        } else if is_any(mode, &["1", "on", "yes", "true", "tracing"])
            || matches!(mode.bytes(), [.., b'5', b'0'..=b'9'])
        {
            Self::Tracing
        } else {
            Self::Function
        }
    }
}

/// From PHP 8.4 the whole-function JIT loses variables across an ordinary call in a loop, with or without this
/// extension. A loop that may load a function must be right all the same, so its code gets an empty try block:
/// `zend_jit_op_array_analyze1()` builds no SSA for such code, and so allocates no registers.
pub fn keep_variables_in_memory(code: OpArray) {
    if cfg!(ir_jit) {
        code.add_empty_try_block();
    }
}
