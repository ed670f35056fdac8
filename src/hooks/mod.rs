//! The places where the engine looks a name up, and how each one reaches [`crate::loading`].

#![forbid(unsafe_code)]

mod arguments;
mod builtins;
#[cfg(callables_in_constants)]
mod callable_expressions;
mod checkpoints;
mod classes;
mod constant_expressions;
mod constants;
mod error_path;
mod execute_ex;
mod jit;
mod streams;

use crate::engine::{self, compiler, hook, script::Script};

/// Only while the module starts.
pub fn install() -> anyhow::Result<()> {
    engine::builtins::reserve_slot()?;
    execute_ex::install();
    checkpoints::install();
    classes::install();
    streams::install();
    constant_expressions::install();
    #[cfg(callables_in_constants)]
    callable_expressions::install()?;
    compiler::after_compiler(after_compiler);
    compiler::after_optimizer(jit::is_on, jit::safeguard)?;
    hook::after_startup(|| {
        error_path::install();
        builtins::wrap_all();
        Ok(())
    });
    Ok(())
}

fn after_compiler(script: &mut Script) {
    checkpoints::add(script);
    #[cfg(callables_in_constants)]
    callable_expressions::add_lookups(script);
    constant_expressions::add_detours(script);
}

/// Each hook and its state, for `phpinfo()`.
pub fn describe() -> Vec<(&'static str, String)> {
    let state = |on: bool| if on { "hooked" } else { "not hooked" }.to_owned();
    vec![
        ("Error path", state(true)),
        ("Built-ins that take callbacks or URLs", format!("{} hooked", engine::builtins::wrapped_count())),
        ("Compiler, class autoloader and include", state(true)),
        ("zend_execute_ex", state(execute_ex::is_enabled())),
        ("JIT safeguards", jit::describe().to_owned()),
    ]
}
