//! What Closure and Reflection do for a scope function.

#![forbid(unsafe_code)]

use ext_php_rs::{builders::FunctionBuilder, flags::DataType};

use super::runtime::closure::{ScopeClosure, is_reflected_by};
use crate::engine::{
    builtins::{self, Wrapper, gate::Gate, wrapped::Original},
    exception::Class,
    execution::parameters::{Call, handler},
    symbols::class,
    sys,
    values::value::Value,
};

pub fn install() -> anyhow::Result<()> {
    wrap("bind", |call, original| bind(call, original, call.frame.argument(0), 1))?;
    wrap("bindto", |call, original| bind(call, original, Some(call.frame.this()), 0))?;
    wrap("call", call_bound)?;
    let method =
        FunctionBuilder::new("isScopeFunction", handler!(is_scope_function)).returns(DataType::Bool, false, false);
    class::add_method(&["reflectionfunctionabstract", "reflectionfunction", "reflectionmethod"], method)
}

fn wrap(name: &str, body: fn(Call, Original)) -> anyhow::Result<()> {
    let method = class::method("closure", name).ok_or_else(|| anyhow::anyhow!("Closure::{name}() is missing"))?;
    builtins::wrap(method, Some(Wrapper { gate: Gate::Always, body }), None);
    Ok(())
}

fn is_scope_function(call: Call) -> Option<()> {
    call.no_arguments()?;
    call.result.set(is_reflected_by(call.frame.this()));
    Some(())
}

/// False after it has thrown. The built-in rejects arguments of other types.
fn keeps_this(closure: ScopeClosure, new_this: Option<Value>) -> bool {
    let is_other = |this: Value| matches!(this.kind(), sys::IS_NULL | sys::IS_OBJECT) && !closure.is_bound_to(this);
    let is_rebound = new_this.is_some_and(is_other);
    if is_rebound {
        Class::Error.throw(&[b"Cannot rebind $this of a scope function"]);
    }
    !is_rebound
}

/// The built-in checks the scope and makes a copy, whose scope the closure then takes.
fn bind(call: Call, original: Original, value: Option<Value>, this_position: u32) {
    let Some((value, closure)) = value.and_then(|value| Some((value, ScopeClosure::of(value)?))) else {
        return original.run(call);
    };
    if keeps_this(closure, call.frame.argument(this_position)) {
        original.run(call);
    }
    if call.result.kind() == sys::IS_OBJECT {
        if !closure.has_scope_of(call.result) {
            closure.swap_scope(call.result);
            closure.retire(call.result.copy());
        }
        call.result.clear();
        call.result.set(value.copy());
    }
}

/// `Closure::call()` would run a copy. The closure itself runs instead, in that copy's scope.
fn call_bound(call: Call, original: Original) {
    let this = call.frame.argument(0).filter(|this| this.kind() == sys::IS_OBJECT);
    let Some(closure) = ScopeClosure::of(call.frame.this()).filter(|_| this.is_some()) else {
        return original.run(call);
    };
    if !keeps_this(closure, this) {
        return;
    }
    let Some(mut copy) = closure.copy_for_this() else { return closure.call_with_rest(call) };
    closure.swap_scope(copy.place());
    closure.call_with_rest(call);
    closure.swap_scope(copy.place());
    closure.retire(copy);
}
