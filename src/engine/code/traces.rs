//! Keeping the tracing JIT sound and at work when an unedited call finds its function missing.
//!
//! `zend_jit_init_fcall()` binds a call by name to the function that it recorded, and takes another for a sign
//! that a file has changed. That goes wrong in three ways, each with its answer here:
//!
//! - If opcache does not hold that function, the trace reads from what it finds, with no check for null.
//!   So [`hide_if_uncached`] keeps such functions out of traces from the start.
//! - Otherwise it leaves for the interpreter, and its root is recorded anew: once in each request, until
//!   `opcache.jit_max_root_traces` stops the JIT for good. So [`unbind`] changes how the call is compiled.
//! - A trace that jumps into the discarded one keeps it alive, and that discards its root's next trace too.
//!   So [`retire_thrashing_roots`] leaves such a root to the interpreter.

use std::{
    ffi::c_void,
    iter,
    mem::MaybeUninit,
    sync::atomic::{AtomicU8, Ordering},
};

use crate::engine::{
    Frame, eg,
    op_array::{Op, OpArray},
    shared, sys,
};

/// `zend_jit_op_array_trace_extension`, whose header is not installed.
#[repr(C)]
struct Extension {
    info: sys::zend_func_info,
    code: *const sys::zend_op_array,
    /// From an instruction to its entry in `ops`.
    offset: isize,
    ops: [OpInfo; 0],
}

/// `zend_op_trace_info`, which is padded to the size of an instruction.
#[repr(C)]
struct OpInfo {
    original_handler: *const c_void,
    call_handler: *const c_void,
    counter: *mut i16,
    flags: u8,
    /// Ours, in the padding: how often the root has been seen without [`WATCHED`].
    discards: u8,
}

const _: () = assert!(size_of::<OpInfo>() == size_of::<sys::zend_op>());

/// `ZEND_JIT_TRACE_START_LOOP` and `ZEND_JIT_TRACE_START_ENTER`.
const STARTS_TRACE: u8 = 0b11;
/// A flag that the JIT does not use. `zend_jit_trace_exit()` clears it when it discards a root's trace.
const WATCHED: u8 = 1 << 7;
const MOST_DISCARDS: u8 = 4;
/// One more than the calls that a trace follows, which `ZEND_JIT_TRACE_MAX_CALL_DEPTH` limits.
const DEEPEST_TRACE: usize = 13;

fn extension(code: OpArray) -> Option<*mut Extension> {
    // SAFETY: opcache keeps null or a `zend_func_info` in the slot that it has reserved.
    unsafe {
        let slot = usize::try_from(sys::zend_func_info_rid).ok()?;
        let info = (*code.raw()).reserved[slot].cast::<sys::zend_func_info>();
        (info.as_ref()?.flags & sys::ZEND_FUNC_JIT_ON_HOT_TRACE != 0).then_some(info.cast())
    }
}

/// Whether the tracing JIT may compile this code. No other JIT does then.
#[inline]
pub fn is_traced(code: OpArray) -> bool {
    extension(code).is_some()
}

/// Only for code that opcache has had its turn with.
pub fn hide_if_uncached(code: OpArray) {
    static mut NOT_TRACED: MaybeUninit<sys::zend_func_info> = MaybeUninit::zeroed();
    let function = code.function();
    if function.name().is_some()
        && function.class_name().is_none()
        && !function.has_flag(sys::ZEND_ACC_IMMUTABLE | sys::ZEND_ACC_CLOSURE)
    {
        // SAFETY: a function that is not immutable belongs to this request. Of the record, only the flags are read.
        unsafe {
            match usize::try_from(sys::zend_func_info_rid) {
                Ok(slot) if sys::fa_trace_ends_at_untraced_callee() => {
                    (*code.raw()).reserved[slot] = (&raw mut NOT_TRACED).cast();
                }
                // From PHP 8.5 the trace goes on with an unknown callee. Before, the recorder drops it.
                _ => (*code.raw()).fn_flags |= sys::ZEND_ACC_NEVER_CACHE,
            }
        }
    }
}

/// Notes a miss of a call by name in traced code. One miss is all that a process without forks or further requests
/// has. At the second, the call gets the opcode of `call_user_func()`, and keeps its handler. The JIT then calls
/// that handler, in which a miss is repaired in place, and checks the function afterwards.
pub fn unbind(call: Op) {
    let (place, opcode) = (call.raw().cast_mut(), call.original_opcode());
    // SAFETY: a call by name does not use its first operand. All that reads opcodes treats the two alike, except
    // for the trace compiler, which takes either.
    unsafe {
        if (*place).op1.num != opcode {
            shared::store(&raw mut (*place).op1.num, opcode);
        } else if call.opcode() == opcode {
            shared::store(&raw mut (*place).opcode, sys::ZEND_INIT_USER_CALL as u8);
        }
    }
}

/// The number of the trace that was entered last.
pub fn last_entered() -> u32 {
    // SAFETY: a plain read of this thread's globals.
    unsafe { (*eg()).jit_trace_num }
}

/// Looks at each root from which a trace may have reached this frame.
pub fn retire_thrashing_roots(frame: Frame) {
    let frames = iter::successors(Some(frame), |frame| frame.caller()).take(DEEPEST_TRACE);
    for code in frames.filter_map(|frame| frame.function()?.op_array()) {
        // SAFETY: the offset leads from the first instruction to `ops` only if the layout is the one that we know.
        unsafe {
            let Some(extension) = extension(code) else { continue };
            let (first, infos) = ((*code.raw()).opcodes, (&raw mut (*extension).ops).cast::<OpInfo>());
            if first.wrapping_byte_offset((*extension).offset).addr() == infos.addr() {
                let roots = (0..(*code.raw()).last as usize).filter(|&at| (*infos.add(at)).flags & STARTS_TRACE != 0);
                roots.for_each(|at| watch(first.add(at), infos.add(at)));
            }
        }
    }
}

/// Without its counter, a root starts no trace. It keeps its flags, so the JIT can still give it one and take it away.
///
/// # Safety
/// These belong to one root. A store that races with the JIT's own can only lose [`WATCHED`], or leave the root with
/// a trace that no other can link to, which `zend_jit_trace()` allows for.
unsafe fn watch(root: *mut sys::zend_op, info: *mut OpInfo) {
    // SAFETY: the caller's promise. The first store makes the flags writable too.
    unsafe {
        let flags = AtomicU8::from_ptr(&raw mut (*info).flags);
        let seen = flags.load(Ordering::Relaxed);
        if seen & WATCHED == 0 {
            let is_thrashing = (*info).discards >= MOST_DISCARDS && seen & !STARTS_TRACE == 0;
            shared::store(&raw mut (*info).discards, if is_thrashing { 0 } else { (*info).discards.saturating_add(1) });
            flags.fetch_or(WATCHED, Ordering::Relaxed);
            if is_thrashing {
                shared::store((&raw mut (*root).handler).cast(), (*info).original_handler);
            }
        }
    }
}
