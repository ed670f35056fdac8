//! Keeping JIT code right when a name is missing. Before the JIT sees a script, its calls and
//! constants are edited so that a miss is answered inside one instruction, after which the JIT code goes on.
//!
//! The error path will not do, for three reasons:
//!
//! - JIT code holds variables in registers, and does not write them back when it throws. A retry in the
//!   interpreter would read stale values.
//! - A trace that finds its callee undefined is thrown away (`ZEND_JIT_EXIT_INVALIDATE`). Each request
//!   would compile it anew, until `opcache.jit_max_root_traces` stopped the JIT for good.
//! - If that callee is not in opcache, the trace crashes instead.

use crate::{
    engine::{
        Frame, Function, Str, Value,
        edit::Edit,
        exception::{self, Class},
        jit::{self, Mode},
        module,
        op_array::Op,
        recovery,
        script::{Declared, Script},
        sys,
    },
    loading::{self, Kind, Name},
};

pub fn describe() -> &'static str {
    match Mode::current() {
        Mode::Off => "none needed",
        Mode::Tracing => "tracing",
        Mode::Function => "whole-function",
    }
}

pub fn safeguard(script: &mut Script) {
    let (mode, declared) = (Mode::current(), script.declared);
    if mode == Mode::Off {
        return;
    }
    // A trace is recorded once its callee is defined, and only a new request can undefine that.
    let guards = mode == Mode::Function || !module::serves_one_request();
    script.edit_code(|code| {
        code.widen_known_calls(1);
        code.edit(|op| match op.opcode() {
            sys::ZEND_INIT_DYNAMIC_CALL | sys::ZEND_INIT_USER_CALL if !recovery::WORKS_IN_PLACE => {
                Some(Edit::Checkpoint)
            }
            sys::ZEND_INIT_DYNAMIC_CALL if op.has_temporary_op2() => Some(Edit::FreeSeparately),
            sys::ZEND_INIT_FCALL_BY_NAME | sys::ZEND_INIT_NS_FCALL_BY_NAME if guards => {
                (!keys(op).any(|key| is_defined_in_time(key, mode, declared))).then_some(Edit::Guard)
            }
            // Unlike a call, this throws from inside a trace, which a forked process may share.
            sys::ZEND_FETCH_CONSTANT if !super::constants::is_builtin(op) => Some(Edit::Guard),
            _ => None,
        });
        if mode == Mode::Function {
            jit::keep_variables_in_memory(code, |op| can_miss(op, declared));
        }
    });
}

/// Whether an instruction of edited code starts a call that may load a function.
fn can_miss(op: Op, declared: Declared) -> bool {
    let checks_names = |key| {
        declared.find(key).is_some_and(|callee| {
            callee.return_type().resolves_names()
                || (0..=callee.fixed_parameters()).any(|position| callee.parameter_type(position).resolves_names())
        })
    };
    match op.opcode() {
        sys::ZEND_INIT_DYNAMIC_CALL | sys::ZEND_INIT_USER_CALL => true,
        sys::ZEND_INIT_FCALL => op.op2_literal(0).string().is_some_and(checks_names),
        sys::ZEND_INIT_FCALL_BY_NAME | sys::ZEND_INIT_NS_FCALL_BY_NAME => keys(op).any(checks_names),
        _ => op.is_checkpoint() && !matches!(op.next().opcode(), sys::ZEND_FETCH_CONSTANT | sys::ZEND_DEFINED),
    }
}

/// The keys that a call by name looks for in the function table, in order.
fn keys(op: Op) -> impl Iterator<Item = Str> {
    let last = if op.opcode() == sys::ZEND_INIT_NS_FCALL_BY_NAME { 2 } else { 1 };
    (1..=last).filter_map(move |literal| op.op2_literal(literal).string())
}

/// Built-ins and the script's own functions are always there. A function that this request included
/// by itself is likely to be, which is enough for a trace: it saves its registers before it misses.
fn is_defined_in_time(key: Str, mode: Mode, declared: Declared) -> bool {
    declared.find(key).is_some()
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
    let name = Name::compiled(Kind::Function, text, key);
    let is_loaded =
        loading::is_active(Kind::Function) && loading::load(name, op.opcode() == sys::ZEND_INIT_NS_FCALL_BY_NAME);
    name.release();
    if !is_loaded && !exception::is_pending() {
        Class::Error.throw(&[b"Call to undefined function ", text.bytes(), b"()"]);
    }
}

/// A call by name has loaded its function, and maybe others after the first `count`, with no guard. Under
/// the tracing JIT that is a call whose function was eager in the request that compiled it.
#[inline]
pub fn after_unguarded_load(op: Op, count: usize) {
    if jit::is_possible()
        && keys(op).find_map(Function::find).is_some_and(|function| !function.has_flag(sys::ZEND_ACC_IMMUTABLE))
        && Mode::current() == Mode::Tracing
        && !module::serves_one_request()
    {
        Function::hide_uncached_from_traces(count);
    }
}

/// Runs before each dynamic call on a debug build of PHP, where a miss cannot be repaired in place.
pub fn before_dynamic_call(frame: Frame, op: Op) {
    let Some(name) = op.op2(frame).and_then(|callee| callee.dereference().string()).map(Str::retain) else { return };
    loading::find_or_load(Kind::Function, name);
    if let Some(builtin) = op.op1(frame).and_then(Value::string).filter(|_| exception::is_catchable()) {
        super::builtins::throw_invalid_callback(builtin, name.bytes());
    }
    name.release();
}
