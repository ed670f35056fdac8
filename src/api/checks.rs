//! `function_exists()` and `defined()`, with the `$autoload` parameter.

use ext_php_rs::{args::Arg, builders::FunctionBuilder, flags::DataType};

use crate::{
    engine::{
        builtins::redefinition,
        exception,
        execution::parameters::{Call, Handler, handler},
        patch,
        symbols::{constant, function::Function},
    },
    loading::{
        self,
        name::{Kind, Name},
    },
};

/// Only while the module starts.
pub fn install() -> anyhow::Result<()> {
    redefine("function_exists", "function", handler!(function_exists))?;
    redefine("defined", "constant_name", handler!(defined))
}

fn redefine(name: &str, parameter: &str, handler: Handler) -> anyhow::Result<()> {
    redefinition::redefine(
        FunctionBuilder::new(name, handler)
            .arg(Arg::new(parameter, DataType::String))
            .not_required()
            .arg(Arg::new("autoload", DataType::Bool).default("true"))
            .returns(DataType::Bool, false, false),
    )
}

fn function_exists(call: Call) -> Option<()> {
    let (text, autoload) = call.string_and_flag(true)?;
    // Most names are given in lower case.
    let exists = Function::find(text).is_some() || {
        let name = Name::given(Kind::Function, text);
        let exists = (!name.key.is(text) && name.is_defined())
            || (autoload && loading::may_load(name) && loading::load(name, false));
        name.release();
        exists
    };
    call.result.set(exists);
    Some(())
}

fn defined(call: Call) -> Option<()> {
    let (text, autoload) = call.string_and_flag(true)?;
    let is_defined = constant::is_defined(text, autoload)
        || (autoload
            && !patch::is_applied()
            && loading::is_active(Kind::Constant)
            && !exception::is_pending()
            && loading::find_or_load(Kind::Constant, text));
    call.result.set(is_defined);
    Some(())
}
