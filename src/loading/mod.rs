//! What loads a name: the loaders, the guard and the rules for names. Every site that misses a
//! function comes to [`load`].

#![forbid(unsafe_code)]

mod chain;
mod guard;
mod name;
pub mod registry;
pub mod request;

use chain::PassId;
pub use name::Name;

use crate::engine::{Function, Str, boundary, compiler, exception};

/// Whether a miss could be answered at all. Sites ask before they do any work.
#[inline]
pub fn is_active() -> bool {
    request::with(|request| !request.loaders.is_empty())
}

/// Gives the loaders one pass at an undefined function. None if they fail, or if one of them throws.
pub fn load(name: Name) -> Option<Function> {
    if !name.is_loadable() || compiler::is_running() || exception::is_pending() {
        return None;
    }
    let pass = request::with(|request| {
        (!request.guard.forbids(name.key)).then(|| {
            let pass = request.loaders.begin_pass();
            request.guard.enter(pass, name.key);
            pass
        })
    })?;
    run(pass, name.text, name.key)
}

/// Finds the function for a name given at run time, and loads it if need be.
pub fn find_or_load(text: Str) -> Option<Function> {
    let name = Name::given(text);
    let function = name.function().or_else(|| load(name));
    name.release();
    function
}

/// Whether the function with this lower-case name was defined before any loader ran.
pub fn is_eager(key: Str) -> bool {
    Function::is_among_first(key, request::with(|request| request.eager_functions).unwrap_or(usize::MAX))
}

/// The manual trigger: a pass with no rules for the name and no guard.
pub fn trigger(text: Str) {
    let name = Name::given(text);
    run(request::with(|request| request.loaders.begin_pass()), text, name.key);
    name.release();
}

fn run(pass: PassId, text: Str, key: Str) -> Option<Function> {
    let mut function = None;
    request::with(|request| *request.eager_functions.get_or_insert_with(Function::count));
    let outcome = boundary::catch_bailout(|| {
        #[cfg(not(stack_limit))]
        if request::with(|request| request.guard.is_too_deep()) {
            return exception::Class::Error.throw(&[b"Autoloading is nested too deeply. Infinite recursion?"]);
        }
        #[cfg(feature = "test-panic")]
        assert!(text.bytes() != b"panic", "a test asked for it");
        while function.is_none()
            && let Some(loader) = request::with(|request| request.loaders.next(pass))
        {
            loader.call(&mut [text.into()]);
            if exception::is_pending() {
                return;
            }
            function = Function::find(key);
        }
    });
    request::with(|request| request.guard.leave(pass));
    while let Some(loader) = request::with(|request| request.loaders.end_pass(pass)) {
        if outcome.is_ok() {
            loader.release();
        }
    }
    outcome.unwrap_or_else(|bailout| bailout.resume());
    function.filter(|_| !exception::is_pending())
}
