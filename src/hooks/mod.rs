//! The places where the engine looks for a function, and how each one reaches [`crate::loading`].

#![forbid(unsafe_code)]

mod arguments;
mod builtins;
mod checkpoints;
#[cfg(callables_in_constants)]
mod constant_expressions;
mod error_path;
mod execute_ex;
mod jit;

use crate::engine::{self, compiler, hook, script::Script};

/// Only while the module starts.
pub fn install() -> anyhow::Result<()> {
    engine::builtins::reserve_slot()?;
    jit::install()?;
    checkpoints::install();
    if execute_ex::is_enabled() {
        execute_ex::install();
    }
    if edits_compiled_code() {
        compiler::after_compiler(edit_compiled_code);
    }
    #[cfg(callables_in_constants)]
    constant_expressions::install()?;
    hook::after_startup(|| {
        error_path::install();
        builtins::wrap_all();
        Ok(())
    });
    Ok(())
}

fn edits_compiled_code() -> bool {
    cfg!(callables_in_constants) || execute_ex::is_enabled()
}

fn edit_compiled_code(script: &mut Script) {
    checkpoints::add(script);
    #[cfg(callables_in_constants)]
    constant_expressions::add_lookups(script);
}

/// Each hook and its state, for `phpinfo()`.
pub fn describe() -> Vec<(&'static str, String)> {
    let state = |on: bool| if on { "hooked" } else { "not hooked" }.to_owned();
    vec![
        ("Error path", state(true)),
        ("Built-ins that take callbacks", format!("{} hooked", engine::builtins::wrapped_count())),
        ("Compiler", state(edits_compiled_code())),
        ("zend_execute_ex", state(execute_ex::is_enabled())),
        ("JIT safeguards", jit::describe().to_owned()),
    ]
}
