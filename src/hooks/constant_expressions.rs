//! Constants in constant expressions: defaults, class constants, properties, attributes and the rest.
//!
//! They stay as PHP compiled them until the process meets its first constant loader or map. Then all the code that
//! the request has gets its detours, and so does all that any request of the process loads afterwards.

use std::{
    cell::Cell,
    sync::atomic::{AtomicBool, Ordering},
};

use crate::{
    engine::{
        builtins::{Wrapper, gate::Gate, wrapped::Original},
        code::{
            constant_detour::{self, Answers},
            constant_expression,
            counts::Counts,
            loaded::{self, Loaded},
            script::Script,
        },
        exception,
        execution::parameters::Call,
        symbols::{class::Class, constant},
        values::string::Str,
    },
    loading::{
        self,
        name::{Kind, Name},
        request,
    },
};

static IS_WANTED: AtomicBool = AtomicBool::new(false);
/// Whether some request has dealt with the preloaded code.
static HAS_CAUGHT_UP: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// Whether this request's code has all had its turn.
    static IS_COVERED: Cell<bool> = const { Cell::new(false) };
}

pub fn install() {
    IS_WANTED.store(false, Ordering::Relaxed);
    HAS_CAUGHT_UP.store(false, Ordering::Relaxed);
    IS_COVERED.set(false);
    constant_detour::hook_errors(|| IS_WANTED.load(Ordering::Relaxed));
}

#[inline]
pub fn before_request() {
    if HAS_CAUGHT_UP.load(Ordering::Acquire) {
        IS_COVERED.set(true);
    }
}

/// The request has its first constant loader or map.
pub fn catch_up() {
    if !IS_COVERED.replace(true) {
        IS_WANTED.store(true, Ordering::Relaxed);
        loaded::watch();
        add_detours(&loaded::everything(Counts::default()));
        HAS_CAUGHT_UP.store(true, Ordering::Release);
    }
}

#[inline]
pub fn lacks_detours(loaded: Loaded) -> bool {
    IS_WANTED.load(Ordering::Relaxed) && !loaded.notes.has_detours()
}

pub fn after_load(loaded: Loaded) {
    if lacks_detours(loaded) {
        add_detours(&loaded.script());
        loaded.notes.set_has_detours();
    }
}

fn add_detours(script: &Script) {
    script.constant_expressions().for_each(|expression| constant_detour::add(expression, can_miss));
}

fn can_miss(text: Str, falls_back: bool) -> bool {
    let name = Name::given(Kind::Constant, text);
    let is_builtin = name.or_global(falls_back, |name| constant::is_builtin(name.key).then_some(())).is_some();
    name.release();
    !is_builtin && !text.bytes().ends_with(b"__COMPILER_HALT_OFFSET__")
}

/// Answers the class lookup that a detour starts. None if a loader throws.
pub fn follow_detour(class_key: Str, text: &[u8], falls_back: bool) -> Option<Class> {
    let text = Str::new(text);
    if loading::is_active(Kind::Constant) {
        constant_detour::allow_reentry(class_key);
        let name = Name::given(Kind::Constant, text);
        if name.or_global(falls_back, |name| name.is_defined().then_some(())).is_none() {
            loading::load(name, falls_back);
        }
        name.release();
    }
    let answers = request::with(|request| request.answers).unwrap_or_else(|| {
        let answers = Answers::new();
        request::keep(|request| *request.answers.insert(answers))
    });
    let class = (!exception::is_pending()).then(|| answers.answer(text, falls_back));
    text.release();
    class
}

/// For the methods with which Reflection prints constant expressions.
pub fn wrapper(class: &str, name: &str) -> Option<Wrapper> {
    let prints = class.starts_with("Reflection") && matches!(name, "__toString" | "getDefaultValueConstantName");
    prints.then_some(Wrapper { gate: Gate::Always, body: print_unchanged })
}

fn print_unchanged(call: Call, original: Original) {
    original.run(call);
    let Some(text) = call.result.string() else { return };
    let plain = constant_detour::remove_from(text.bytes()).unwrap_or_else(|| text.bytes().to_vec());
    let plain = constant_expression::without_lookup_calls(&plain);
    if plain != text.bytes() {
        call.result.set(Str::new(&plain));
        text.release();
    }
}
