//! The `spl_autoload_*_function_loader()` family.

use ext_php_rs::{args::Arg, builders::FunctionBuilder, flags::DataType};

use crate::{
    engine::{
        exception::Class,
        parameters::{Call, handler},
    },
    loading::{self, registry},
};

const TRIGGER: &str = "spl_autoload_call_function_loader";

pub fn functions() -> [FunctionBuilder<'static>; 4] {
    [
        FunctionBuilder::new("spl_autoload_register_function_loader", handler!(register))
            .arg(Arg::new("callback", DataType::Callable))
            .not_required()
            .arg(Arg::new("prepend", DataType::Bool).default("false"))
            .returns(DataType::Bool, false, false),
        FunctionBuilder::new("spl_autoload_unregister_function_loader", handler!(unregister))
            .arg(Arg::new("callback", DataType::Callable))
            .returns(DataType::Bool, false, false),
        FunctionBuilder::new("spl_autoload_function_loaders", handler!(list)).returns(DataType::Array, false, false),
        FunctionBuilder::new(TRIGGER, handler!(trigger)).arg(Arg::new("function_name", DataType::String)).returns(
            DataType::Void,
            false,
            false,
        ),
    ]
}

fn register(call: Call) -> Option<()> {
    let (loader, prepend) = call.callback_and_flag()?;
    let function = loader.function();
    if function.is_builtin() && function.name().is_some_and(|name| name.bytes() == TRIGGER.as_bytes()) {
        loader.release();
        let problem = b"spl_autoload_register_function_loader(): Argument #1 ($callback) must not be the ";
        Class::ValueError.throw(&[problem, TRIGGER.as_bytes(), b"() function"]);
        return None;
    }
    registry::add(loader, prepend);
    call.result.set(true);
    Some(())
}

fn unregister(call: Call) -> Option<()> {
    let loader = call.callback()?;
    call.result.set(registry::remove(loader));
    loader.release();
    Some(())
}

fn list(call: Call) -> Option<()> {
    call.no_arguments()?;
    call.result.set(registry::list());
    Some(())
}

fn trigger(call: Call) -> Option<()> {
    loading::trigger(call.string()?);
    Some(())
}
