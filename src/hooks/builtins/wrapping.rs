//! Built-ins that answer a loader's exception with their own, and make the loader's the previous one.

use super::callbacks::should_load;
use crate::{
    engine::{
        builtins::{Wrapper, gate::Gate, wrapped::Original},
        exception::{self, Class},
        execution::parameters::Call,
        symbols::function::Function,
        values::{string::Str, value::Value},
    },
    loading::{self, name::Kind},
};

const NOT_FOUND: &[u8] = b"\" not found or invalid function name";

pub fn wrapper(class: &str, name: &str) -> Option<Wrapper> {
    let if_string = |body| Some(Wrapper { gate: Gate::IfString(0), body });
    match (class, name) {
        ("", "call_user_func" | "call_user_func_array" | "uopz_call_user_func" | "uopz_call_user_func_array") => {
            if_string(call_user_func)
        }
        ("Closure", "fromCallable") => if_string(from_callable),
        ("ReflectionFunction", "__construct") => Some(Wrapper { gate: Gate::Always, body: reflect_function }),
        ("ReflectionParameter", "__construct") => if_string(reflect),
        _ => None,
    }
}

/// The built-in cannot be left to throw: the loader may have defined the function before it threw.
fn load_or_fail(call: Call, original: Original, fail: impl FnOnce(&[u8])) {
    if should_load(call)
        && let Some(name) = call.frame.argument(0).and_then(Value::string)
    {
        loading::find_or_load(Kind::Function, name);
        if exception::is_catchable() {
            fail(name.bytes());
        }
    }
    if !exception::is_pending() {
        original.run(call);
    }
}

fn call_user_func(call: Call, original: Original) {
    load_or_fail(call, original, |name| {
        if let Some(builtin) = call.frame.function().and_then(Function::name) {
            throw_invalid_callback(builtin, name);
        }
    });
}

pub fn throw_invalid_callback(builtin: Str, name: &[u8]) {
    let problem = b"(): Argument #1 ($callback) must be a valid callback, function \"";
    Class::TypeError.throw(&[builtin.bytes(), problem, name, NOT_FOUND]);
}

fn from_callable(call: Call, original: Original) {
    load_or_fail(call, original, |name| {
        Class::TypeError.throw(&[b"Failed to create closure from callable: function \"", name, NOT_FOUND]);
    });
}

fn reflect_function(call: Call, original: Original) {
    if should_load(call) {
        call.coerce_stringable(0);
    }
    if !exception::is_pending() {
        reflect(call, original);
    }
}

fn reflect(call: Call, original: Original) {
    load_or_fail(call, original, |name| Class::ReflectionException.throw(&[b"Function ", name, b"() does not exist"]));
}
