//! Keeping JIT code right when a name is missing.
//!
//! JIT code holds variables in registers, and does not write them back when it throws, so the error path cannot
//! hand a miss to the interpreter. Only a trace's call by name leaves for the interpreter by itself, and is right
//! unedited: see [`traces`]. Every other instruction that can miss is edited before the JIT sees it, so that the
//! miss is answered inside one instruction, after which the JIT code goes on.

use crate::{
    engine::{
        code::{
            edit::Edit,
            jit::{self, Mode},
            loaded::Loaded,
            op_array::{Op, OpArray},
            script::{Declared, Script},
            trace_table, traces,
        },
        exception::{self, Class},
        execution::{
            frame::Frame,
            recovery::{self, Outcome},
        },
        extension::module,
        symbols::function::Function,
        sys,
        values::{string::Str, value::Value},
    },
    loading::{
        self,
        name::{Kind, Name},
    },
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
    let needs_guards = mode == Mode::Function || !recovery::WORKS_IN_PLACE;
    // In a loop, a guard is cheaper than a call that has been unbound. That takes a second request.
    let expects_loader = (needs_guards || !module::serves_one_request())
        && (loading::has_sources(Kind::Function) || script.has_op(adds_loader));
    script.edit_frames(|code| {
        let is_in_loop = code.loops();
        let needs_memory = mode == Mode::Function && code.ops().any(|op| can_miss(op, declared) && is_in_loop(op));
        let has_grown = code.edit(|op| match op.opcode() {
            sys::ZEND_INIT_DYNAMIC_CALL | sys::ZEND_INIT_USER_CALL if !recovery::WORKS_IN_PLACE => {
                Some(Edit::Checkpoint)
            }
            sys::ZEND_INIT_DYNAMIC_CALL if op.has_temporary_op2() => Some(Edit::FreeSeparately),
            _ if op.calls_by_name() && !is_always_defined(op, declared) => (needs_guards
                || (expects_loader && is_in_loop(op) && !op.callee_keys().any(loading::is_eager)))
            .then_some(Edit::Guard { is_hot: expects_loader }),
            sys::ZEND_FETCH_CONSTANT if !super::constants::is_builtin(op) => {
                Some(Edit::Guard { is_hot: is_in_loop(op) })
            }
            _ => None,
        });
        if needs_memory {
            jit::keep_variables_in_memory(code);
        }
        has_grown
    });
}

/// Whether an instruction starts a call that gives functions a loader or a map.
fn adds_loader(op: Op) -> bool {
    const ENDINGS: [&[u8]; 3] = [b"_register_function_loader", b"autoload_add_function_map", br"php\autoload_register"];
    (op.opcode() == sys::ZEND_INIT_FCALL || op.calls_by_name())
        && op.op2_literal(0).string().is_some_and(|name| ENDINGS.iter().any(|end| name.bytes().ends_with(end)))
}

/// Whether an instruction starts a call that may load a function.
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
        _ if op.calls_by_name() => !is_always_defined(op, declared) || op.callee_keys().any(checks_names),
        _ => op.is_partial_application(),
    }
}

/// Whether a call by name finds a built-in, or one of the script's own functions.
fn is_always_defined(op: Op, declared: Declared) -> bool {
    op.callee_keys().any(|key| declared.find(key).is_some() || Function::find(key).is_some_and(Function::is_builtin))
}

/// Runs at a guard's checkpoint. False if it has thrown.
pub fn before_first_call(op: Op) -> bool {
    let (Some(text), Some(key)) = (op.op2_literal(0).string(), op.callee_keys().next()) else { return true };
    if op.callee_keys().any(|key| Function::find(key).is_some()) {
        return true;
    }
    let name = Name::compiled(Kind::Function, text, key);
    let is_loaded = loading::is_active(Kind::Function)
        && loading::load(name, op.original_opcode() == sys::ZEND_INIT_NS_FCALL_BY_NAME);
    name.release();
    if !is_loaded && !exception::is_pending() {
        Class::Error.throw(&[b"Call to undefined function ", text.bytes(), b"()"]);
    }
    is_loaded
}

/// In a process that has a JIT.
#[inline]
pub fn after_load(loaded: Loaded) {
    super::uncached::after_load(loaded);
    loaded.main.into_iter().for_each(traces::look_for_table);
    trace_table::check_room();
}

/// Before the loaders run for a call by name with no guard.
#[inline]
pub fn before_unguarded_load() {
    if jit::is_possible() {
        trace_table::disarm_last_if_discarded();
        trace_table::check_room();
    }
}

/// How a call by name goes on that has loaded its function with no guard.
#[inline]
pub fn after_unguarded_load(frame: Frame, op: Op) -> Option<Outcome> {
    let code: Option<OpArray> = jit::is_possible().then(|| frame.function()?.op_array()).flatten();
    if !code.is_some_and(traces::is_traced) {
        return Some(Outcome::retry_call());
    }
    traces::unbind(op);
    Some(Outcome::call(op, op.callee_keys().find_map(Function::find)?))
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
