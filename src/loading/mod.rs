//! What loads a name: the maps, the loaders, the guard and the rules for names. Every site that misses
//! a function, a constant or a stream wrapper comes to [`load`].

#![forbid(unsafe_code)]

pub mod announcement;
mod chain;
pub mod class_loaders;
pub mod dependencies;
mod guard;
pub mod loader;
pub mod log;
pub mod maps;
pub mod name;
pub mod registry;
pub mod request;

use crate::engine::{
    code::compiler,
    exception,
    extension::{boundary, ini},
    symbols::function::Function,
    values::string::Str,
};
use announcement::announce;
use chain::PassId;
use loader::Deferred;
use name::{Kind, Name};

/// Only while the module starts.
pub fn install() -> anyhow::Result<()> {
    ini::watch_flag(log::SETTING, log::on_change);
    class_loaders::install()
}

/// Has `deferred` asked before the maps and the loaders. For constants it is asked only about names that are given at
/// run time: those in code are for the caller to load beforehand, so that code needs no detours.
pub fn add_deferred(kind: Kind, deferred: Deferred) {
    if kind == Kind::Function {
        announce(kind);
    }
    request::with(|request| {
        request.eager_functions.get_or_insert_with(Function::count);
        request.of(kind).deferred = Some(deferred);
    });
}

#[inline]
pub fn before_request() {
    if log::is_on() {
        log::expect_misses();
    }
}

#[inline]
pub fn has_sources(kind: Kind) -> bool {
    let (deferred, has_others) = sources(kind);
    has_others || deferred.is_some()
}

/// Whether a miss could be answered, or is to be logged. Sites ask before they do any work.
#[inline]
pub fn is_active(kind: Kind) -> bool {
    has_sources(kind) || log::is_on()
}

/// As [`is_active`], for one name that does not fall back.
#[inline]
pub fn may_load(name: Name) -> bool {
    let (deferred, has_others) = sources(name.kind);
    has_others || log::is_on() || deferred.is_some_and(|deferred| (deferred.may_answer)(name.kind, name.key))
}

/// What is deferred, and whether there are maps or loaders.
#[inline]
fn sources(kind: Kind) -> (Option<Deferred>, bool) {
    request::peek(|request| {
        let sources = request.of(kind);
        (sources.deferred, !sources.loaders.is_empty() || !sources.maps.is_empty())
    })
}

/// Tries to define an undefined name. If it `falls_back`, its global form will do too, but only the maps
/// are asked for that. False if nothing defines it, or if something throws.
pub fn load(name: Name, falls_back: bool) -> bool {
    if compiler::is_running() || exception::is_pending() {
        return false;
    }
    let (deferred, has_others) = sources(name.kind);
    let is_loaded = match deferred.and_then(|deferred| (deferred.load)(name, falls_back)) {
        Some(is_loaded) => is_loaded && !exception::is_pending(),
        None => has_others && name.is_loadable() && search(name, falls_back),
    };
    if log::is_on() && !request::with(|request| request.guard.forbids(name)) {
        log::write(name, is_loaded, exception::is_pending());
    }
    is_loaded
}

#[inline]
fn search(name: Name, falls_back: bool) -> bool {
    let has_maps = request::with(|request| !request.of(name.kind).maps.is_empty());
    if !falls_back || !has_maps {
        return guarded(name, |pass| (has_maps && maps::load(name)) || run_loaders(pass, name, name.text));
    }
    let from_maps = |name: Name| (name.is_defined() || guarded(name, |_| maps::load(name))).then_some(());
    let is_found =
        name.or_global(true, from_maps).is_some() || guarded(name, |pass| run_loaders(pass, name, name.text));
    is_found && !exception::is_pending()
}

/// Whether a name given at run time is defined, after loading it if need be.
pub fn find_or_load(kind: Kind, text: Str) -> bool {
    let name = Name::given(kind, text);
    let is_defined = name.is_defined() || (may_load(name) && load(name, false));
    name.release();
    is_defined
}

/// Whether the function with this lower-case name was defined before anything was loaded.
pub fn is_eager(key: Str) -> bool {
    Function::is_among_first(key, request::with(|request| request.eager_functions).unwrap_or(usize::MAX))
}

/// The manual trigger: the function loaders, with no rules for the name and no guard.
pub fn trigger(text: Str) {
    let name = Name::given(Kind::Function, text);
    let pass = request::with(|request| request.begin_pass(name.kind));
    finish(name.kind, pass, || run_loaders(pass, name, text));
    name.release();
}

/// Runs `body` as one pass, unless the name is being loaded already.
fn guarded(name: Name, body: impl Fn(PassId) -> bool) -> bool {
    let pass = request::with(|request| {
        (!exception::is_pending() && !request.guard.forbids(name)).then(|| {
            let pass = request.begin_pass(name.kind);
            request.guard.enter(pass, name);
            pass
        })
    });
    pass.is_some_and(|pass| finish(name.kind, pass, || body(pass)))
}

/// Runs the body of a pass, and ends the pass however that ends.
fn finish(kind: Kind, pass: PassId, body: impl Fn() -> bool) -> bool {
    let mut is_loaded = false;
    let outcome = boundary::catch_bailout(|| {
        if request::with(|request| request.guard.is_too_deep()) {
            return exception::Class::Error.throw(&[b"Autoloading is nested too deeply. Infinite recursion?"]);
        }
        is_loaded = body();
    });
    request::with(|request| request.guard.leave(kind, pass));
    while let Some(loader) = request::with(|request| request.of(kind).loaders.end_pass(pass)) {
        if outcome.is_ok() {
            loader.callback.release();
        }
    }
    outcome.unwrap_or_else(|bailout| bailout.resume());
    is_loaded && !exception::is_pending()
}

fn run_loaders(pass: PassId, name: Name, text: Str) -> bool {
    #[cfg(feature = "test-panic")]
    assert!(text.bytes() != b"panic", "a test asked for it");
    while !exception::is_pending()
        && let Some(loader) = request::with(|request| request.of(name.kind).loaders.next(pass))
    {
        let mut arguments = [text.into(), (name.kind as i64).into()];
        loader.callback.call(&mut arguments[..=usize::from(loader.gets_kind)]);
        if name.is_defined() {
            log::answered_by(|| log::loader(loader.callback));
            return true;
        }
    }
    false
}
