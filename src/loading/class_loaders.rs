//! Class loaders of the unified API.
//!
//! Classes keep PHP's own registry, which calls a loader with the name alone. So it is given an adapter,
//! an invokable object that adds the type, and SPL's functions show and take the callback in its place.

use ext_php_rs::{args::Arg, builders::FunctionBuilder, flags::DataType};

use super::request;
use crate::engine::{
    exception,
    execution::parameters::{Call, handler},
    extension::hook::Startup,
    symbols::{callback::Callback, class::Class, function::Function},
    values::{
        array::Array,
        value::{Value, Zval},
    },
};

/// `php\AUTOLOAD_CLASS`.
pub const TYPE: i64 = 1;

static ADAPTER: Startup<Class> = Startup::new();

pub(super) fn install() -> anyhow::Result<()> {
    let invoke = FunctionBuilder::new("__invoke", handler!(invoke)).arg(Arg::new("name", DataType::String));
    ADAPTER.set(Some(Class::declare(r"FunctionAutoload\ClassLoaderAdapter", invoke)?));
    Ok(())
}

fn invoke(call: Call) -> Option<()> {
    let name = call.string()?;
    let callback = callback_of(call.frame.this())?.retain();
    callback.call(&mut [name.into(), TYPE.into()]);
    callback.release();
    Some(())
}

pub fn has_adapters() -> bool {
    request::peek(|request| !request.adapters.objects.is_empty())
}

fn callback_of(adapter: Value) -> Option<Callback> {
    request::with(|request| request.adapters.callbacks.get(&adapter.object_id()?).copied())
}

/// The adapter for a callback, which stays ours.
pub fn adapter_of(callback: Callback) -> Option<Zval> {
    request::with(|request| request.adapters.objects.get(&callback.identity()).copied())
}

/// Runs one of SPL's functions. The caller owns the result.
fn spl(function: &str, arguments: &mut [Zval]) -> Option<Zval> {
    Function::call_builtin(function, arguments).or_else(|| {
        exception::Class::Error.throw(&[b"Class loaders need ", function.as_bytes(), b"(), which is disabled"]);
        None
    })
}

/// Registers a callback, unless it is registered through either API.
pub fn add(callback: Callback, prepend: bool) -> Option<()> {
    let (listed, mut wanted) = (list()?, callback.to_value());
    let is_listed = listed.values().any(|loader| loader.is_identical(wanted.place()));
    listed.release();
    wanted.release();
    if is_listed {
        return Some(());
    }
    forget(callback);
    let (mut adapter, callback) = (ADAPTER.get()?.instantiate(), callback.retain());
    let id = adapter.place().object_id()?;
    request::keep(|request| {
        request.adapters.objects.insert(callback.identity(), adapter);
        request.adapters.callbacks.insert(id, callback);
    });
    spl("spl_autoload_register", &mut [adapter, true.into(), prepend.into()]).map(Zval::release)
}

/// Whether it was registered, through either API.
pub fn remove(callback: Callback) -> Option<bool> {
    let callable = callback.to_value();
    let result = spl("spl_autoload_unregister", &mut [callable]);
    callable.release();
    result?.place().to_bool()
}

/// The loaders of both APIs, as an array that the caller owns.
pub fn list() -> Option<Array> {
    spl("spl_autoload_functions", &mut [])?.place().array()
}

/// SPL's list with each adapter replaced by its callback. The caller owns the result.
pub fn without_adapters(loaders: Array) -> Array {
    let list = Array::new();
    loaders
        .values()
        .for_each(|loader| list.push(callback_of(loader).map_or_else(|| loader.copy(), Callback::to_value)));
    list
}

/// Drops the adapter of a callback that is not registered.
pub fn forget(callback: Callback) {
    if let Some((adapter, callback)) = request::with(|request| request.adapters.remove(callback)) {
        adapter.release();
        callback.release();
    }
}
