//! Loading a built-in's callbacks before it runs.

use crate::{
    engine::{
        builtins::wrapped::Original,
        exception,
        execution::{frame::Frame, parameters::Call},
    },
    hooks::arguments::Missing,
    loading::{self, name::Kind},
};

/// Whether the built-in will get as far as its callback, and there are loaders to ask.
pub fn should_load(call: Call) -> bool {
    loading::is_active(Kind::Function)
        && call.frame.function().is_some_and(|function| function.accepts_argument_count(call.frame.argument_count()))
}

/// Loads the functions that `find` reports, and runs the built-in unless a loader throws.
#[inline]
pub fn load_then_run(call: Call, original: Original, find: impl FnOnce(Frame, &mut Missing)) {
    if should_load(call) {
        let mut missing = Missing::default();
        find(call.frame, &mut missing);
        missing.load();
    }
    if !exception::is_pending() {
        original.run(call);
    }
}
