//! `php\autoload_register()` and its family: a second face of the same chains.

use std::ffi::c_int;

use ext_php_rs::{args::Arg, builders::FunctionBuilder, flags::DataType};

use super::function_loaders::{TRIGGER, check_is_not};
use crate::{
    engine::{
        execution::parameters::{Call, handler},
        symbols::constant,
    },
    loading::{class_loaders, loader::Loader, name::Kind, registry},
};

const ALL_TYPES: i64 = 15;

pub fn functions() -> [FunctionBuilder<'static>; 3] {
    let callback = || Arg::new("callback", DataType::Callable);
    [
        FunctionBuilder::new(r"php\autoload_register", handler!(register))
            .arg(callback())
            .arg(Arg::new("type", DataType::Long))
            .not_required()
            .arg(Arg::new("prepend", DataType::Bool).default("false"))
            .returns(DataType::Bool, false, false),
        FunctionBuilder::new(r"php\autoload_unregister", handler!(unregister))
            .arg(callback())
            .not_required()
            .arg(Arg::new("type", DataType::Long).default("0"))
            .returns(DataType::Bool, false, false),
        FunctionBuilder::new(r"php\autoload_list", handler!(list)).arg(Arg::new("type", DataType::Long)).returns(
            DataType::Array,
            false,
            false,
        ),
    ]
}

pub fn register_constants(module: c_int) {
    constant::register(r"php\AUTOLOAD_CLASS", class_loaders::TYPE, module);
    constant::register(r"php\AUTOLOAD_FUNCTION", Kind::Function as i64, module);
    constant::register(r"php\AUTOLOAD_CONSTANT", Kind::Constant as i64, module);
    constant::register(r"php\AUTOLOAD_STREAM", Kind::Stream as i64, module);
}

fn kinds(mask: i64) -> impl Iterator<Item = Kind> {
    Kind::ALL.into_iter().filter(move |&kind| mask & kind as i64 != 0)
}

fn check_mask(call: Call, mask: i64) -> Option<()> {
    if mask != 0 && mask & !ALL_TYPES == 0 {
        return Some(());
    }
    call.refuse(&[br"#2 ($type) must be a combination of the php\AUTOLOAD_* constants"])
}

fn register(call: Call) -> Option<()> {
    let (callback, mask, prepend) = call.callback_int_and_flag(true)?;
    let added = check_mask(call, mask)
        .and_then(|()| check_is_not(call, callback, TRIGGER))
        .and_then(|()| check_is_not(call, callback, "spl_autoload_call"))
        .and_then(|()| if mask & class_loaders::TYPE == 0 { Some(()) } else { class_loaders::add(callback, prepend) });
    if added.is_some() {
        kinds(mask)
            .for_each(|kind| registry::add(kind, Loader { callback: callback.retain(), gets_kind: true }, prepend));
        call.result.set(true);
    }
    callback.release();
    added
}

fn unregister(call: Call) -> Option<()> {
    let (callback, mask, _) = call.callback_int_and_flag(false)?;
    let mask = if mask == 0 { ALL_TYPES } else { mask };
    // Given spl_autoload_call, SPL would remove every class loader.
    let is_trigger = callback.function().name().is_some_and(|name| name.bytes() == b"spl_autoload_call");
    let from_classes = check_mask(call, mask).and_then(|()| {
        if mask & class_loaders::TYPE == 0 || is_trigger { Some(false) } else { class_loaders::remove(callback) }
    });
    if let Some(removed) = from_classes {
        call.result.set(kinds(mask).fold(removed, |removed, kind| registry::remove(kind, callback) | removed));
    }
    callback.release();
    Some(())
}

fn list(call: Call) -> Option<()> {
    let wanted = call.int()?;
    let list = match Kind::ALL.into_iter().find(|&kind| kind as i64 == wanted) {
        Some(kind) => registry::list(kind),
        None if wanted == class_loaders::TYPE => class_loaders::list()?,
        None => call.refuse(&[br"#1 ($type) must be exactly one of the php\AUTOLOAD_* constants"])?,
    };
    call.result.set(list);
    Some(())
}
