//! The Zend engine behind typed handles, and every difference between PHP versions.
//!
//! A fatal error leaves through `longjmp`, and a Fiber can be dropped in the middle of a call, so the
//! handles are `Copy` and have no destructor. A handle is valid for as long as the engine keeps its
//! target alive. Whoever is told that it owns one calls `release`; the request's allocator reclaims
//! what a bailout skips.
//!
//! Each part imports only those before it: [`sys`], [`values`], [`exception`], [`extension`], [`symbols`], [`code`],
//! [`execution`], [`builtins`], [`patch`].

pub mod builtins;
pub mod code;
pub mod exception;
pub mod execution;
pub mod extension;
pub mod patch;
pub mod symbols;
pub mod sys;
pub mod values;

use code::shared;
use execution::{include, tripwire};

/// Sets up what the other parts rely on. First of all, while the module starts.
pub fn prepare() -> anyhow::Result<()> {
    include::prepare();
    tripwire::prepare();
    shared::prepare()?;
    builtins::reserve_slot()
}
