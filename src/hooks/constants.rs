//! Fetching a constant, `defined('X')` as an instruction, and `constant()`.

use crate::{
    engine::{
        builtins::{Wrapper, gate::Gate, wrapped::Original},
        code::op_array::Op,
        exception::{self, Class},
        execution::{parameters::Call, recovery::Outcome},
        symbols::constant,
        values::{string::Str, value::Value},
    },
    loading::{
        self,
        name::{Kind, Name},
    },
};

/// The name that a `ZEND_FETCH_CONSTANT` looks for. The caller owns it.
fn wanted_by(op: Op) -> Option<Name> {
    Some(Name::compiled(Kind::Constant, op.op2_literal(0).string()?, op.op2_literal(1).string()?))
}

/// Whether any of the keys that the fetch looks for passes the test.
fn any_key(op: Op, test: fn(Str) -> bool) -> bool {
    (1..=1 + usize::from(op.constant_falls_back())).filter_map(|literal| op.op2_literal(literal).string()).any(test)
}

pub fn is_builtin(op: Op) -> bool {
    any_key(op, constant::is_builtin)
}

fn load(op: Op) -> bool {
    loading::is_active(Kind::Constant)
        && wanted_by(op).is_some_and(|name| {
            let is_loaded = loading::load(name, op.constant_falls_back());
            name.release();
            is_loaded
        })
}

/// The fetch is about to throw an Error.
pub fn after_failed_fetch(op: Op) -> Outcome {
    if !any_key(op, constant::exists) && load(op) {
        Outcome::Retry
    } else if exception::is_pending() {
        Outcome::Yield
    } else {
        Outcome::Throw
    }
}

/// Runs at the guard of a fetch in JIT code. False if it has thrown.
pub fn before_first_fetch(op: Op) -> bool {
    let is_defined = any_key(op, constant::exists) || load(op);
    if let Some(text) = op.op2_literal(0).string().filter(|_| !is_defined && !exception::is_pending()) {
        Class::Error.throw(&[b"Undefined constant \"", text.bytes(), b"\""]);
    }
    is_defined
}

/// Runs after a `defined('X')` has said no, before it is asked again.
pub fn before_second_check(op: Op) {
    if loading::is_active(Kind::Constant)
        && let Some(text) = op.op1_literal().string()
    {
        loading::find_or_load(Kind::Constant, text);
    }
}

pub fn wrapper(class: &str, name: &str) -> Option<Wrapper> {
    let takes_a_name = matches!((class, name), ("", "constant") | ("ReflectionConstant", "__construct"));
    takes_a_name.then_some(Wrapper { gate: Gate::IfString(0), body: load_then_run })
}

fn load_then_run(call: Call, original: Original) {
    if loading::is_active(Kind::Constant)
        && let Some(text) = call.frame.argument(0).and_then(Value::string)
        && !text.bytes().contains(&b':')
        && !constant::is_defined(text, false)
    {
        loading::find_or_load(Kind::Constant, text);
    }
    if !exception::is_pending() {
        original.run(call);
    }
}
