//! The places where the engine looks a name up, and how each one reaches [`crate::loading`].

#![forbid(unsafe_code)]

mod arguments;
mod builtins;
mod callable_expressions;
mod checkpoints;
mod classes;
mod constant_expressions;
mod constants;
mod error_path;
mod execute_ex;
mod jit;
mod patched;
mod scripts;
mod streams;
mod uncached;

use crate::{
    directives,
    engine::{
        self,
        builtins::gate,
        code::{loaded, prefetch, script::Script, trace_table},
        extension::{hook, module},
        patch,
        symbols::switch::Switch,
    },
    loading::{announcement, name::Kind},
};

/// Only while the module starts.
pub fn install() -> anyhow::Result<()> {
    patched::install();
    execute_ex::install();
    checkpoints::install();
    classes::install();
    streams::install();
    if !patch::is_applied() {
        constant_expressions::install();
        callable_expressions::install()?;
    }
    hook::on_uninstall(uncached::forget_process);
    loaded::on_each::<scripts::Scripts>();
    announcement::on_first_source(expect_misses);
    module::separate_file_cache(&[patch::is_applied(), execute_ex::is_enabled()]);
    hook::after_startup(|| {
        engine::code::jit::note_buffer(!patch::is_applied());
        if !patch::is_applied() {
            error_path::install();
        }
        // A forked worker begins no request.
        if needs_safeguards() && module::serves_one_request() {
            hook::after_fork(trace_table::check_room);
        }
        builtins::wrap_all();
        Ok(())
    });
    Ok(())
}

/// A php-fpm pool adds its extensions and settings after PHP has started, and opcache has its hook in place by now.
pub fn before_first_request() {
    builtins::wrap_new_modules();
    directives::builtins::before_first_request();
    if needs_safeguards() {
        engine::code::jit::before_first_request();
        loaded::watch();
    }
}

#[inline]
pub fn before_request() {
    prefetch::before_request();
    constant_expressions::before_request();
}

#[inline]
pub fn after_request() {
    uncached::after_request();
}

/// The request has its first loader or map of a kind.
fn expect_misses(kind: Kind) {
    match kind {
        Kind::Function => {
            Switch::Functions.turn_on();
            trace_table::expect_misses();
        }
        Kind::Constant => {
            Switch::Constants.turn_on();
            if !patch::is_applied() {
                constant_expressions::catch_up();
            }
        }
        Kind::Stream => gate::expect_urls(),
    }
}

/// The setting puts checkpoints in front of returns.
pub fn may_follow_optimizer() -> bool {
    needs_safeguards() || execute_ex::is_enabled()
}

fn needs_safeguards() -> bool {
    !patch::is_applied() && engine::code::jit::is_possible()
}

pub fn after_optimizer(script: &mut Script) {
    if needs_safeguards() {
        jit::safeguard(script);
    }
}

pub fn after_compiler(script: &mut Script) {
    checkpoints::add(script);
    if !patch::is_applied() {
        callable_expressions::add_lookups(script);
    }
}

/// Each hook and its state, for `phpinfo()`.
pub fn describe() -> Vec<(&'static str, String)> {
    let state = |on: bool| if on { "hooked" } else { "not hooked" }.to_owned();
    let is_stock = !patch::is_applied();
    vec![
        ("Engine", if is_stock { "stock" } else { "patched, with zend_function_autoload" }.to_owned()),
        ("Error path", state(is_stock)),
        ("Built-ins that take callbacks or URLs", format!("{} hooked", engine::builtins::wrapped_count())),
        ("Compiler, class autoloader and include", state(true)),
        ("zend_execute_ex", state(execute_ex::is_enabled())),
        ("JIT safeguards", if is_stock { jit::describe() } else { "none needed" }.to_owned()),
    ]
}
