//! The Zend engine behind typed handles, and every difference between PHP versions.
//!
//! A fatal error leaves through `longjmp`, and a Fiber can be dropped in the middle of a call, so the
//! handles are `Copy` and have no destructor. A handle is valid for as long as the engine keeps its
//! target alive. Whoever is told that it owns one calls `release`; the request's allocator reclaims
//! what a bailout skips.

pub mod array;
mod ast;
pub mod boundary;
pub mod builtins;
pub mod callback;
pub mod class;
pub mod compiler;
pub mod constant;
pub mod constant_detour;
pub mod constant_expression;
pub mod edit;
pub mod exception;
pub mod frame;
pub mod function;
pub mod globals;
pub mod hook;
pub mod include;
pub mod ini;
pub mod jit;
pub mod module;
pub mod op_array;
pub mod parameters;
pub mod patch;
pub mod recovery;
pub mod scope;
pub mod script;
pub mod source;
mod splice;
pub mod stream;
pub mod string;
pub mod sys;
pub mod tree;
mod tripwire;
pub mod value;

pub use {array::Array, frame::Frame, function::Function, string::Str, value::Value};

/// Sets up what the other parts rely on. First of all, while the module starts.
pub fn prepare() -> anyhow::Result<()> {
    include::prepare();
    tripwire::prepare();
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
