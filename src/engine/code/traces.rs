//! Keeping the tracing JIT sound and at work when an unedited call finds its function missing.
//!
//! `zend_jit_init_fcall()` binds a call by name to the function that it recorded, and takes another for a sign
//! that a file has changed. That goes wrong in three ways, each with its answer here:
//!
//! - If opcache does not hold that function, the trace reads from what it finds, with no check for null.
//!   So [`hide`] keeps such functions out of traces from the start, or else their calls are unbound.
//! - Otherwise it leaves for the interpreter, and its root is recorded anew: once in each request, until
//!   `opcache.jit_max_root_traces` stops the JIT for good. So [`unbind`] changes how the call is compiled.
//! - A trace that jumps into the discarded one keeps it alive, and that discards its root's next trace too: see
//!   [`super::trace_table`]. And once the traces have run out, most releases crash: see [`super::trace_limits`].

use std::{
    mem::{MaybeUninit, offset_of},
    ptr::NonNull,
};

use super::{
    notes::Notes,
    op_array::{Op, OpArray},
    script::Script,
    shared, trace_table,
};
use crate::engine::{
    symbols::function::Function,
    sys,
    values::{array::Array, value::Value},
};

/// How `zend_jit_op_array_trace_extension` starts, whose header is not installed.
#[repr(C)]
struct Extension {
    info: sys::zend_func_info,
    /// The original in opcache's memory.
    code: *const sys::zend_op_array,
}

#[inline]
fn info(code: OpArray) -> Option<NonNull<sys::zend_func_info>> {
    // SAFETY: opcache keeps null or a `zend_func_info` in the slot that it has reserved.
    unsafe { NonNull::new((*code.raw()).reserved[usize::try_from(sys::zend_func_info_rid).ok()?].cast()) }
}

#[inline]
fn extension(info: NonNull<sys::zend_func_info>) -> Option<*mut Extension> {
    // SAFETY: it lasts as long as the request.
    (unsafe { info.as_ref() }.flags & sys::ZEND_FUNC_JIT_ON_HOT_TRACE != 0).then_some(info.as_ptr().cast())
}

/// A script that some JIT knows. The handle lasts as long as the request, and making it reads nothing of the script.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Known(NonNull<sys::zend_func_info>);

impl Known {
    #[inline]
    pub fn of(main: OpArray) -> Option<Self> {
        info(main).map(Self)
    }

    /// None unless that JIT is the tracing one.
    #[inline]
    pub fn traced(self) -> Option<Traced> {
        // SAFETY: the original of main code is part of its script.
        let script = unsafe { (*extension(self.0)?).code.byte_sub(offset_of!(sys::zend_script, main_op_array)) };
        Some(Traced(script.cast_mut().cast()))
    }
}

/// A script in opcache's memory that the tracing JIT may compile.
#[derive(Clone, Copy)]
pub struct Traced(*mut sys::zend_script);

impl Traced {
    #[inline]
    fn main(self) -> OpArray {
        // SAFETY: the script is live.
        unsafe { OpArray::from_raw(&raw mut (*self.0).main_op_array) }
    }

    #[inline]
    pub fn notes(self) -> Notes {
        Notes::of(self.main())
    }

    /// All of its code, whatever the request has declared or run.
    pub fn script(self) -> Script {
        let mut script = Script::with_shared_code();
        script.add(self.main().function());
        // SAFETY: these are a script's tables of functions and of classes.
        unsafe {
            let tables = [&raw mut (*self.0).function_table, &raw mut (*self.0).class_table];
            let [functions, classes] = tables.map(|table| Array::from_raw(table).values());
            script.add_declarations(functions, classes);
        }
        script
    }
}

/// Whether the tracing JIT may compile this code. No other JIT does then.
#[inline]
pub fn is_traced(code: OpArray) -> bool {
    info(code).and_then(extension).is_some()
}

/// Whether [`hide`] is safe. From PHP 8.5 the recorder goes on with an unknown callee instead, and such a trace can
/// lose variables or give a function the wrong run-time cache.
pub const CAN_HIDE: bool = !cfg!(traces_unknown_callees);

/// Whether this is a function that a call by name can reach, outside opcache's shared memory. Only for code that
/// opcache has had its turn with.
pub fn is_uncached(function: Function) -> bool {
    !function.is_builtin()
        && function.name().is_some()
        && function.class_name().is_none()
        && !function.has_flag(sys::ZEND_ACC_IMMUTABLE | sys::ZEND_ACC_CLOSURE)
}

/// Has the recorder end or drop a trace at a call to this function, if it is uncached.
pub fn hide(code: OpArray) {
    static mut NOT_TRACED: MaybeUninit<sys::zend_func_info> = MaybeUninit::zeroed();
    if is_uncached(code.function()) {
        // SAFETY: a function that is not immutable belongs to this request. Of the record, only the flags are read.
        unsafe {
            match usize::try_from(sys::zend_func_info_rid) {
                Ok(slot) if sys::fa_trace_ends_at_untraced_callee() => {
                    (*code.raw()).reserved[slot] = (&raw mut NOT_TRACED).cast();
                }
                _ => (*code.raw()).fn_flags |= sys::ZEND_ACC_NEVER_CACHE,
            }
        }
    }
}

/// As after two misses.
pub fn unbind_at_once(call: Op) {
    unbind(call);
    unbind(call);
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

/// Finds the table of traces by way of a script's main code, unless that is done.
#[inline]
pub fn look_for_table(main: OpArray) {
    #[cold]
    fn look(Traced(script): Traced) {
        // SAFETY: all of the script is in opcache's memory.
        unsafe {
            let classes = Array::from_raw(&raw mut (*script).class_table).values();
            let of_classes = classes.map(Value::pointer::<sys::zend_class_entry>).flat_map(|class| {
                [&raw mut (*class).constants_table, &raw mut (*class).properties_info, &raw mut (*class).function_table]
            });
            let mut tables =
                [&raw mut (*script).function_table, &raw mut (*script).class_table].into_iter().chain(of_classes);
            if let Some(empty) = tables.find(|&table| (*table).nNumUsed == 0) {
                trace_table::find_beside(empty);
            }
        }
    }

    if !trace_table::is_found() {
        Known::of(main).and_then(Known::traced).into_iter().for_each(look);
    }
}
