//! `name(...)` and partial applications in constant expressions.

use ext_php_rs::{args::Arg, builders::FunctionBuilder, flags::DataType};

use crate::{
    engine::{
        Function, Str,
        builtins::Original,
        constant_expression,
        parameters::{Call, handler},
        script::Script,
    },
    loading::{self, Name},
};

pub fn install() -> anyhow::Result<()> {
    constant_expression::register_class(
        FunctionBuilder::constructor(handler!(lookup))
            .arg(Arg::new("name", DataType::String))
            .arg(Arg::new("fallsBack", DataType::Bool))
            .arg(Arg::new("arguments", DataType::Array)),
    )
}

pub fn add_lookups(script: &Script) {
    script.constant_expressions().for_each(constant_expression::add_lookup_calls);
}

/// Stands in front of the methods with which Reflection prints constant expressions.
pub fn print_unchanged(call: Call, original: Original) {
    original.run(call);
    if let Some(text) = call.result.string() {
        let plain = Str::new(&constant_expression::without_lookup_calls(text.bytes()));
        call.result.clear();
        call.result.set(plain);
    }
}

/// Runs just before the engine looks the function up.
fn lookup(call: Call) -> Option<()> {
    let (text, falls_back, bound) = call.string_flag_and_array().filter(|_| loading::is_active())?;
    let name = Name::given(text);
    let function = name.function().or_else(|| falls_back.then(|| global(name))?).or_else(|| loading::load(name));
    name.release();
    load_bound_arguments(function?, bound);
    Some(())
}

fn global(name: Name) -> Option<Function> {
    let key = Str::new(name.key.bytes().rsplit(|&byte| byte == b'\\').next()?);
    let function = Function::find(key);
    key.release();
    function
}

#[cfg(partial_application)]
fn load_bound_arguments(function: Function, bound: crate::engine::Array) {
    use crate::engine::array::Key;

    let position = |key| match key {
        Key::Index(position) => position as u32,
        Key::Name(name) => function.parameter_position(name),
    };
    let callables = bound.entries().filter(|&(key, _)| function.parameter_type(position(key)).resolves_names());
    super::arguments::load_all(callables.map(|(_, value)| value));
}

#[cfg(not(partial_application))]
fn load_bound_arguments(_: Function, _: crate::engine::Array) {}
