//! Constants in constant expressions: defaults, class constants, properties, attributes and the rest.

use crate::{
    engine::{
        Str,
        builtins::{Gate, Original, Wrapper},
        class::Class,
        constant,
        constant_detour::{self, Answers},
        constant_expression, exception,
        parameters::Call,
        script::Script,
    },
    loading::{self, Kind, Name, request},
};

pub fn install() {
    constant_detour::hide_from_errors();
}

pub fn add_detours(script: &Script) {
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
        request::with(|request| *request.answers.insert(answers))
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
