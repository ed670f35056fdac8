//! Built-ins that take a callback. They fail inside C code, so the function is loaded before they run.

mod undeclared;
mod wrapping;

pub use wrapping::throw_invalid_callback;

use super::arguments::Missing;
use crate::{
    engine::{
        Frame, Function,
        builtins::{self, Original, Wrapper},
        exception, ini,
        parameters::Call,
    },
    loading,
};

/// Wraps those that are not wrapped yet.
pub fn wrap_all() {
    // uopz swaps these handlers in each request, which would part ours from their functions. With one
    // wrapper on both, its swap changes nothing, so we make it once beforehand.
    if !ini::is_on("uopz.disable") {
        builtins::swap_handlers("call_user_func", "uopz_call_user_func");
        builtins::swap_handlers("call_user_func_array", "uopz_call_user_func_array");
    }
    builtins::all().into_iter().for_each(wrap);
}

fn wrap(function: Function) {
    let Some(name) = function.name() else { return };
    let class = function.class_name();
    let class = class.as_ref().map_or(&b""[..], |class| class.bytes());
    let (Ok(class), Ok(name)) = (str::from_utf8(class), str::from_utf8(name.bytes())) else { return };
    let wrapper = match (class, name) {
        // These call uasort() and uksort(), which load. They are wrapped only for debug builds' sake.
        ("ArrayObject" | "ArrayIterator", "uasort" | "uksort") => {
            Some(Wrapper { only_if_string: Some(0), body: |call, original| original.run(call) })
        }
        #[cfg(callables_in_constants)]
        (_, "__toString") if class.starts_with("Reflection") => {
            Some(Wrapper { only_if_string: None, body: super::constant_expressions::print_unchanged })
        }
        ("", "dl") => Some(Wrapper { only_if_string: None, body: load_extension }),
        ("PDO", "__construct" | "connect") => Some(Wrapper { only_if_string: None, body: connect }),
        _ => wrapping::wrapper(class, name).or_else(|| undeclared::wrapper(class, name)).or_else(|| declared(function)),
    };
    wrapper.inspect(|&wrapper| builtins::wrap(function, wrapper));
}

/// For a built-in whose arginfo has `callable` parameters.
fn declared(function: Function) -> Option<Wrapper> {
    let mut positions =
        (0..=function.fixed_parameters()).filter(|&position| function.parameter_type(position).resolves_names());
    let first = positions.next()?;
    let is_alone = first < function.fixed_parameters() && positions.next().is_none();
    Some(Wrapper {
        only_if_string: is_alone.then_some(first),
        body: |call, original| load_then_run(call, original, |frame, missing| missing.add_callable_arguments(frame)),
    })
}

/// Whether the built-in will get as far as its callback, and there are loaders to ask.
fn should_load(call: Call) -> bool {
    loading::is_active()
        && call.frame.function().is_some_and(|function| function.accepts_argument_count(call.frame.argument_count()))
}

/// Loads the functions that `find` reports, and runs the built-in unless a loader throws.
#[inline]
fn load_then_run(call: Call, original: Original, find: impl FnOnce(Frame, &mut Missing)) {
    if should_load(call) {
        let mut missing = Missing::default();
        find(call.frame, &mut missing);
        missing.load();
        if exception::is_pending() {
            return;
        }
    }
    original.run(call);
}

/// `dl()` brings new built-ins.
fn load_extension(call: Call, original: Original) {
    original.run(call);
    wrap_all();
}

/// A PDO connection gets its own copies of its driver's methods, which no class lists.
fn connect(call: Call, original: Original) {
    original.run(call);
    if exception::is_pending() {
        return;
    }
    for name in ["sqlitecreatefunction", "sqlitecreateaggregate", "sqlitecreatecollation", "pgsqlsetnoticecallback"] {
        let method =
            builtins::dynamic_method(call.result, name).or_else(|| builtins::dynamic_method(call.frame.this(), name));
        method
            .and_then(|method| Some((method, declared(method)?)))
            .inspect(|&(method, wrapper)| builtins::wrap(method, wrapper));
    }
}
