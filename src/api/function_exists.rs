//! `function_exists()`, with the `$autoload` parameter.

use ext_php_rs::{args::Arg, builders::FunctionBuilder, flags::DataType};

use crate::{
    engine::{
        builtins,
        parameters::{Call, handler},
    },
    loading::{self, Name},
};

/// Only while the module starts.
pub fn install() -> anyhow::Result<()> {
    builtins::redefine(
        FunctionBuilder::new("function_exists", handler!(function_exists))
            .arg(Arg::new("function", DataType::String))
            .not_required()
            .arg(Arg::new("autoload", DataType::Bool).default("true"))
            .returns(DataType::Bool, false, false),
    )
}

fn function_exists(call: Call) -> Option<()> {
    let (text, autoload) = call.string_and_flag(true)?;
    let name = Name::given(text);
    let exists = name.function().is_some() || (autoload && loading::is_active() && loading::load(name).is_some());
    name.release();
    call.result.set(exists);
    Some(())
}
