//! The class autoloader, and SPL's functions around it.

use super::{arguments, constant_expressions};
use crate::{
    composer,
    engine::{
        builtins::{Wrapper, gate::Gate, wrapped::Original},
        code::{compiler, constant_detour},
        exception,
        execution::parameters::Call,
        symbols::{
            callback::Callback,
            class::{self, Answer},
            object::Object,
        },
        values::{string::Str, value::Value},
    },
    loading::{
        class_loaders, maps,
        name::{Kind, Name},
        registry,
    },
};

pub fn install() {
    class::before_autoload::<Maps>();
}

struct Maps;

impl class::Forerunner for Maps {
    #[inline]
    fn load(name: Str, key: Str) -> Answer {
        let is_plain = !constant_detour::may_be_one(name)
            && !compiler::is_hidden()
            && !composer::has_lazy_classes()
            && maps::classmap().is_none();
        if is_plain { composer::classes::load_first(name, key) } else { before_loaders(name, key) }
    }
}

#[inline(never)]
fn before_loaders(name: Str, key: Str) -> Answer {
    if let Some((constant, falls_back)) = constant_detour::parse(&name) {
        return Answer::Final(constant_expressions::follow_detour(key, constant, falls_back));
    }
    if compiler::is_hidden() {
        return Answer::Final(None);
    }
    if let Some(answer) = composer::load_class(key) {
        return answer;
    }
    let entry = maps::classmap().and_then(|map| map.find(key));
    entry.map_or_else(|| composer::classes::load_first(name, key), |entry| Answer::Final(maps::load_class(key, entry)))
}

pub fn wrapper(class: &str, name: &str) -> Option<Wrapper> {
    let body = match (class, name) {
        ("", "spl_autoload_call") => call_loaders,
        ("", "spl_autoload_functions") => list,
        ("", "spl_autoload_register") => register,
        ("", "spl_autoload_unregister") => unregister,
        _ => return None,
    };
    Some(Wrapper { gate: Gate::Always, body })
}

fn call_loaders(call: Call, original: Original) {
    if let Some(map) = maps::classmap() {
        let Some(key) = call.string().map(Str::to_lowercase) else { return };
        let is_mapped = map.find(key).map(|entry| maps::load_class(key, entry)).is_some();
        key.release();
        if is_mapped {
            return;
        }
    }
    original.run(call);
}

/// SPL knows its manual trigger by the handler, which is our wrapper now.
fn register(call: Call, original: Original) {
    let name = call.frame.argument(0).and_then(Value::string).map(|text| Name::given(Kind::Function, text));
    let is_trigger = name.is_some_and(|name| name.key.bytes() == b"spl_autoload_call" && name.is_defined());
    name.inspect(|name| name.release());
    if is_trigger {
        registry::refuse_trigger(call, "spl_autoload_call");
    } else if let Some(loader) = composers_loader(call) {
        return composer::classes::register(call, loader, || original.run(call));
    } else if name.is_none() && !class_loaders::has_adapters() {
        original.run(call);
    } else {
        with_adapter(call, original, |_| {});
    }
    composer::classes::after_register(call);
}

/// Composer's loader, unless the unified API has registered it.
#[inline]
fn composers_loader(call: Call) -> Option<Object> {
    let has_adapter = |callback: Callback| (class_loaders::adapter_of(callback).is_some(), callback.release()).0;
    composer::classes::loader_in(call).filter(|_| {
        !class_loaders::has_adapters() || !call.frame.argument(0).and_then(Callback::resolve).is_some_and(has_adapter)
    })
}

fn unregister(call: Call, original: Original) {
    if let Some(loader) = composers_loader(call) {
        return composer::classes::unregister(call, loader, || original.run(call));
    }
    // Given its manual trigger, SPL drops every loader.
    let callback = call.frame.argument(0).filter(|value| value.array().is_none()).and_then(Callback::resolve);
    let drops_all = callback.and_then(|callback| callback.function().name());
    if drops_all.is_some_and(|name| name.bytes() == b"spl_autoload_call") {
        composer::classes::forget_all();
    }
    callback.inspect(|callback| callback.release());
    with_adapter(call, original, class_loaders::forget);
}

fn list(call: Call, original: Original) {
    original.run(call);
    if let Some(loaders) = call.result.array().filter(|_| class_loaders::has_adapters()) {
        call.result.set(class_loaders::without_adapters(loaders));
        loaders.release();
    }
}

/// Runs the built-in with the callback's adapter in its place, if it has one, and then `after`.
fn with_adapter(call: Call, original: Original, after: fn(Callback)) {
    let argument = call.frame.argument(0);
    arguments::load_all(argument);
    let callback =
        argument.filter(|_| class_loaders::has_adapters() && !exception::is_pending()).and_then(Callback::resolve);
    if let (Some(argument), Some(mut adapter)) = (argument, callback.and_then(class_loaders::adapter_of)) {
        argument.clear();
        argument.set(adapter.place().copy());
    }
    if !exception::is_pending() {
        original.run(call);
    }
    if let Some(callback) = callback {
        if !exception::is_pending() {
            after(callback);
        }
        callback.release();
    }
}
