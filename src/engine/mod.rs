//! The Zend engine behind typed handles, and every difference between PHP versions.
//!
//! A fatal error leaves through `longjmp`, and a Fiber can be dropped in the middle of a call, so the
//! handles are `Copy` and have no destructor. A handle is valid for as long as the engine keeps its
//! target alive. Whoever is told that it owns one calls `release`; the request's allocator reclaims
//! what a bailout skips.

pub mod builtins;
mod code;
mod execution;
mod extension;
pub mod scope;
mod symbols;
pub mod sys;
mod values;

pub use {array::Array, frame::Frame, function::Function, string::Str, value::Value};
use {
    code::{ast, splice},
    execution::tripwire,
};
pub use {
    code::{
        compiler, constant_detour, constant_expression, edit, finally, hoisting, jit, loaded, notes, op_array, record,
        script, shared, source, trace_table, traces, tree,
    },
    execution::{exception, frame, include, quiet, recovery},
    extension::{boundary, globals, hook, ini, local, module, parameters, patch},
    symbols::{callback, class, constant, function, object, stream, switch},
    values::{array, search, string, value},
};

/// Sets up what the other parts rely on. First of all, while the module starts.
pub fn prepare() -> anyhow::Result<()> {
    include::prepare();
    tripwire::prepare();
    shared::prepare()?;
    builtins::reserve_slot()
}

/// `EG()`: the executor globals of this thread.
#[inline]
fn eg() -> *mut sys::zend_executor_globals {
    #[cfg(zts)]
    // SAFETY: the engine enters this extension only on threads that it has set up.
    return unsafe { sys::fa_executor_globals() };
    #[cfg(not(zts))]
    return &raw mut sys::executor_globals;
}

/// `CG()`: the compiler globals of this thread.
#[inline]
fn cg() -> *mut sys::zend_compiler_globals {
    #[cfg(zts)]
    // SAFETY: the engine enters this extension only on threads that it has set up.
    return unsafe { sys::fa_compiler_globals() };
    #[cfg(not(zts))]
    return &raw mut sys::compiler_globals;
}
