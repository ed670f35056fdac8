//! Built-ins that look a name up. They fail inside C code, so it is loaded before they run.

mod callbacks;
mod undeclared;
mod wrapping;

use std::sync::atomic::{AtomicUsize, Ordering};

use super::{classes, constant_expressions, constants, streams};
use crate::{
    composer,
    engine::{
        builtins::{self, Wrapper, gate::Gate, wrapped::Original},
        code::{
            counts::Counts,
            loaded::{self, Loaded},
        },
        exception,
        execution::parameters::Call,
        extension::{ini, module},
        patch,
        symbols::function::Function,
    },
};
use callbacks::load_then_run;

pub use wrapping::throw_invalid_callback;

static MODULES_SEEN: AtomicUsize = AtomicUsize::new(0);

pub fn wrap_new_modules() {
    if MODULES_SEEN.load(Ordering::Relaxed) != module::count() {
        wrap_all();
    }
}

/// Wraps those that are not wrapped yet.
pub fn wrap_all() {
    MODULES_SEEN.store(module::count(), Ordering::Relaxed);
    // uopz swaps these handlers in each request, which would part ours from their functions. With one
    // wrapper on both, its swap changes nothing, so we make it once beforehand.
    if !ini::is_on("uopz.disable") {
        builtins::swap_handlers("call_user_func", "uopz_call_user_func");
        builtins::swap_handlers("call_user_func_array", "uopz_call_user_func_array");
    }
    builtins::for_each(|function| {
        function.with_names(|class, name| {
            builtins::wrap(function, wrapper(function, class, name), composer::watcher(class, name));
            None::<()>
        });
    });
}

/// The patch leaves us callbacks that are only stored, URLs, and the error that `call_user_func()` must throw.
fn wrapper(function: Function, class: &str, name: &str) -> Option<Wrapper> {
    let is_stock = !patch::is_applied();
    let named = match (class, name) {
        ("", "dl") => Some(Wrapper { gate: Gate::Always, body: load_extension }),
        ("", "opcache_compile_file") if is_stock => Some(Wrapper { gate: Gate::Always, body: compile_file }),
        // These call uasort() and uksort(), which load. They are wrapped only for debug builds' sake.
        ("ArrayObject" | "ArrayIterator", "uasort" | "uksort") if is_stock => {
            Some(Wrapper { gate: Gate::IfString(0), body: |call, original| original.run(call) })
        }
        ("PDO", "__construct" | "connect") if is_stock => Some(Wrapper { gate: Gate::Always, body: connect }),
        _ => wrapping::wrapper(class, name)
            .filter(|_| is_stock || class.is_empty())
            .or_else(|| undeclared::wrapper(class, name))
            .or_else(|| classes::wrapper(class, name))
            .or_else(|| constants::wrapper(class, name).filter(|_| is_stock))
            .or_else(|| constant_expressions::wrapper(class, name).filter(|_| is_stock)),
    };
    named.or_else(|| {
        declared(function)
            .map_or_else(|| streams::wrapper(function, class, name), |wrapper| is_stock.then_some(wrapper))
    })
}

/// For a built-in whose arginfo has `callable` parameters.
fn declared(function: Function) -> Option<Wrapper> {
    let mut positions =
        (0..=function.fixed_parameters()).filter(|&position| function.parameter_type(position).resolves_names());
    let first = positions.next()?;
    let is_alone = first < function.fixed_parameters() && positions.next().is_none();
    Some(Wrapper {
        gate: if is_alone { Gate::IfString(first) } else { Gate::Always },
        body: |call, original| load_then_run(call, original, |frame, missing| missing.add_callable_arguments(frame)),
    })
}

/// `dl()` brings new built-ins.
fn load_extension(call: Call, original: Original) {
    original.run(call);
    wrap_all();
}

/// It declares a file's functions and classes, and passes no hook in front of opcache.
fn compile_file(call: Call, original: Original) {
    let before = Counts::now();
    original.run(call);
    loaded::show(Loaded::new(None, None, before));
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
            .inspect(|&(method, wrapper)| builtins::wrap(method, Some(wrapper), None));
    }
}
