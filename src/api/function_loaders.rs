//! The `spl_autoload_*_function_loader()` family.

use ext_php_rs::{args::Arg, builders::FunctionBuilder, flags::DataType};

use crate::{
    engine::{
        execution::parameters::{Call, handler},
        symbols::callback::Callback,
    },
    loading::{self, loader::Loader, name::Kind, registry},
};

pub(super) const TRIGGER: &str = "spl_autoload_call_function_loader";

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
    if check_is_not(call, loader, TRIGGER).is_none() {
        loader.release();
        return None;
    }
    registry::add(Kind::Function, Loader { callback: loader, gets_kind: false }, prepend);
    call.result.set(true);
    Some(())
}

fn unregister(call: Call) -> Option<()> {
    let loader = call.callback()?;
    call.result.set(registry::remove(Kind::Function, loader));
    loader.release();
    Some(())
}

fn list(call: Call) -> Option<()> {
    call.no_arguments()?;
    call.result.set(registry::list(Kind::Function));
    Some(())
}

fn trigger(call: Call) -> Option<()> {
    loading::trigger(call.string()?);
    Some(())
}

pub(super) fn check_is_not(call: Call, callback: Callback, trigger: &str) -> Option<()> {
    let function = callback.function();
    if !function.is_builtin() || function.name().is_none_or(|name| name.bytes() != trigger.as_bytes()) {
        return Some(());
    }
    registry::refuse_trigger(call, trigger)
}
