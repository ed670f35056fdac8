//! `name(...)` and partial applications in constant expressions.

use ext_php_rs::{args::Arg, builders::FunctionBuilder, flags::DataType};

use crate::{
    engine::{
        code::{constant_expression, script::Script},
        execution::parameters::{Call, handler},
        symbols::function::Function,
        values::array::{Array, Key},
    },
    loading::{
        self,
        name::{Kind, Name},
    },
};

pub fn install() -> anyhow::Result<()> {
    let constructor = FunctionBuilder::constructor(handler!(lookup))
        .arg(Arg::new("name", DataType::String))
        .arg(Arg::new("fallsBack", DataType::Bool))
        .arg(Arg::new("arguments", DataType::Array));
    constant_expression::declare_lookup(constructor)
}

pub fn add_lookups(script: &Script) {
    script.constant_expressions().for_each(constant_expression::add_lookup_calls);
}

/// Runs just before the engine looks the function up.
fn lookup(call: Call) -> Option<()> {
    let (text, falls_back, bound) = call.string_flag_and_array().filter(|_| loading::is_active(Kind::Function))?;
    let name = Name::given(Kind::Function, text);
    let function =
        name.function(falls_back).or_else(|| loading::load(name, falls_back).then(|| name.function(falls_back))?);
    name.release();
    load_bound_arguments(function?, bound);
    Some(())
}

fn load_bound_arguments(function: Function, bound: Array) {
    let position = |key| match key {
        Key::Index(position) => position as u32,
        Key::Name(name) => function.parameter_position(name),
    };
    let callables = bound.entries().filter(|&(key, _)| function.parameter_type(position(key)).resolves_names());
    super::arguments::load_all(callables.map(|(_, value)| value));
}
