//! Keeping JIT code right when a call misses. Before the JIT sees a script, its calls are edited so
//! that a miss is answered inside one instruction, after which the JIT code goes on.
//!
//! The error path will not do, for three reasons:
//!
//! - JIT code holds variables in registers, and does not write them back when it throws. A retry in the
//!   interpreter would read stale values.
//! - A trace that finds its callee undefined is thrown away (`ZEND_JIT_EXIT_INVALIDATE`). Each request
//!   would compile it anew, until `opcache.jit_max_root_traces` stopped the JIT for good.
//! - If that callee is not in opcache, the trace crashes instead.
//!
//! The JIT compiles a script by the mode that was set when opcache stored it, as this module reads it.

use crate::{
    engine::{
        Array, Frame, Function, Str, compiler,
        edit::Edit,
        exception::{self, Class},
        ini, module,
        op_array::Op,
        script::Script,
        sys,
    },
    loading::{self, Name},
};

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Off,
    Tracing,
    /// Also any setting that we do not know, since its safeguards cover every mode.
    Function,
}

impl Mode {
    fn current() -> Self {
        let (Some(mode), Some(buffer)) = (ini::get("opcache.jit"), ini::get("opcache.jit_buffer_size")) else {
            return Self::Off;
        };
        let is_any = |words: &[&str]| words.iter().any(|word| mode.bytes().eq_ignore_ascii_case(word.as_bytes()));
        if matches!(buffer.bytes(), b"" | b"0") || is_any(&["", "0", "off", "no", "false", "disable"]) {
            Self::Off
        } else if is_any(&["1", "on", "yes", "true", "tracing"]) || matches!(mode.bytes(), [.., b'5', b'0'..=b'9']) {
            Self::Tracing
        } else {
            Self::Function
        }
    }
}

pub fn install() -> anyhow::Result<()> {
    compiler::after_optimizer(|| Mode::current() != Mode::Off, safeguard)
}

pub fn describe() -> &'static str {
    match Mode::current() {
        Mode::Off => "none needed",
        Mode::Tracing => "tracing",
        Mode::Function => "whole-function",
    }
}

fn safeguard(script: &mut Script) {
    let (mode, declared) = (Mode::current(), script.functions);
    // A trace is recorded once its callee is defined, and only a new request can undefine that.
    let guards = mode == Mode::Function || !module::serves_one_request();
    script.edit_code(|code| {
        if guards {
            code.widen_known_calls();
        }
        code.edit(|op| match op.opcode() {
            sys::ZEND_INIT_DYNAMIC_CALL if op.has_temporary_op2() => Some(Edit::FreeSeparately),
            sys::ZEND_INIT_FCALL_BY_NAME | sys::ZEND_INIT_NS_FCALL_BY_NAME if guards => {
                (!keys(op).any(|key| is_defined_in_time(key, mode, declared))).then_some(Edit::Guard)
            }
            _ => None,
        });
    });
}

/// The keys that a call by name looks for in the function table, in order.
fn keys(op: Op) -> impl Iterator<Item = Str> {
    let last = if op.opcode() == sys::ZEND_INIT_NS_FCALL_BY_NAME { 2 } else { 1 };
    (1..=last).filter_map(move |literal| op.op2_literal(literal).string())
}

/// Built-ins and the script's own functions are always there. A function that this request included
/// by itself is likely to be, which is enough for a trace: it saves its registers before it misses.
fn is_defined_in_time(key: Str, mode: Mode, declared: Option<Array>) -> bool {
    declared.is_some_and(|declared| declared.find(key).is_some())
        || Function::find(key).is_some_and(|function| {
            function.is_builtin()
                || (mode == Mode::Tracing && function.has_flag(sys::ZEND_ACC_IMMUTABLE) && loading::is_eager(key))
        })
}

/// Runs at a guard's checkpoint: each time that the call has not found its function yet in this request.
pub fn before_first_call(frame: Frame, op: Op) {
    op.clear_cache_slot(frame);
    let (Some(text), Some(key)) = (op.op2_literal(0).string(), keys(op).next()) else { return };
    if keys(op).any(|key| Function::find(key).is_some()) {
        return;
    }
    let name = Name::compiled(text, key);
    let is_loaded = loading::is_active() && loading::load(name).is_some();
    name.release();
    if !is_loaded && !exception::is_pending() {
        Class::Error.throw(&[b"Call to undefined function ", text.bytes(), b"()"]);
    }
}
