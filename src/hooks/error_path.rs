//! Instructions that throw when they miss a function. Calls that resolve never come here.

use crate::{
    engine::{
        code::op_array::Op,
        exception,
        execution::{
            frame::Frame,
            recovery::{self, Outcome},
        },
        sys,
        values::{string::Str, value::Value},
    },
    loading::{
        self,
        name::{Kind, Name},
    },
};

pub fn install() {
    recovery::install(decide);
}

/// Decides from the instruction and its operands whether the Error is about a missing name.
fn decide(frame: Frame) -> Outcome {
    let Some(op) = frame.op().filter(|op| op.opcode() != sys::ZEND_NEW) else { return Outcome::Throw };
    decide_at(frame, op)
}

#[inline(never)]
fn decide_at(frame: Frame, op: Op) -> Outcome {
    if op.opcode() == sys::ZEND_FETCH_CONSTANT {
        return super::constants::after_failed_fetch(op);
    }
    let Some(name) = loading::is_active(Kind::Function).then(|| wanted_by(frame, op)).flatten() else {
        return Outcome::Throw;
    };
    if op.calls_by_name() {
        super::jit::before_unguarded_load();
    }
    let falls_back = op.original_opcode() == sys::ZEND_INIT_NS_FCALL_BY_NAME;
    let is_loaded = !name.is_defined() && loading::load(name, falls_back);
    let outcome = if is_loaded { after_load(frame, op, name) } else { None };
    name.release();
    outcome.unwrap_or_else(|| {
        let wraps = matches!(op.original_opcode(), sys::ZEND_INIT_USER_CALL | sys::ZEND_VERIFY_RETURN_TYPE);
        let throws_stock = !exception::is_pending() || (wraps && exception::is_catchable());
        if throws_stock { Outcome::Throw } else { Outcome::Yield }
    })
}

/// How the instruction goes on.
#[inline]
fn after_load(frame: Frame, op: Op, name: Name) -> Option<Outcome> {
    Some(match op.original_opcode() {
        // `super::jit` keeps the misses that cannot be repaired in place out of JIT code.
        sys::ZEND_INIT_DYNAMIC_CALL | sys::ZEND_INIT_USER_CALL => Outcome::call(op, name.function(false)?),
        sys::ZEND_INIT_FCALL_BY_NAME | sys::ZEND_INIT_NS_FCALL_BY_NAME => super::jit::after_unguarded_load(frame, op)?,
        // The default is in place, and evaluating it again could have effects.
        sys::ZEND_RECV_INIT if op.parameter() >= frame.argument_count() => Outcome::Skip,
        sys::ZEND_RECV_VARIADIC | sys::ZEND_VERIFY_RETURN_TYPE if op.has_result() => Outcome::ClearAndRetry,
        _ => Outcome::Retry,
    })
}

/// The function that the instruction looks for. The caller owns the name.
fn wanted_by(frame: Frame, op: Op) -> Option<Name> {
    let function = frame.function()?;
    let value = match op.original_opcode() {
        // `super::jit::before_dynamic_call` has made this miss's one pass.
        _ if !recovery::WORKS_IN_PLACE && op.follows_checkpoint(function.op_array()?) && op.op2(frame).is_some() => {
            return None;
        }
        sys::ZEND_INIT_FCALL_BY_NAME | sys::ZEND_INIT_NS_FCALL_BY_NAME => {
            return Some(Name::compiled(Kind::Function, op.op2_literal(0).string()?, op.op2_literal(1).string()?));
        }
        sys::ZEND_INIT_DYNAMIC_CALL | sys::ZEND_INIT_USER_CALL => op.op2(frame)?,
        sys::ZEND_RECV | sys::ZEND_RECV_INIT if function.parameter_type(op.parameter()).resolves_names() => {
            op.result(frame)?
        }
        sys::ZEND_RECV_VARIADIC if function.parameter_type(op.parameter()).resolves_names() => {
            rejected_variadic(frame, op)?
        }
        sys::ZEND_VERIFY_RETURN_TYPE if function.return_type().resolves_names() => op.op1(frame)?,
        _ => return None,
    };
    value.dereference().string().map(|text| Name::given(Kind::Function, text))
}

/// The first argument that a variadic parameter rejects.
fn rejected_variadic(frame: Frame, op: Op) -> Option<Value> {
    let declared = frame.function()?.parameter_type(op.parameter());
    let arguments = || {
        let positional =
            (op.parameter()..frame.argument_count()).filter_map(|position| frame.received_argument(position));
        positional.chain(frame.extra_named_arguments()).map(Value::dereference)
    };
    // Checking other kinds of callable again can run class loaders, so it waits until there is a miss.
    arguments().filter_map(Value::string).find(|&text: &Str| super::arguments::is_missing(text))?;
    arguments().find(|value| !declared.admits(value.kind()) && !value.is_callable())
}
