//! The classmap, and the maps of functions, constants and dependencies.

use ext_php_rs::{args::Arg, builders::FunctionBuilder, flags::DataType};

use crate::{
    composer,
    engine::{
        exception::Class,
        execution::parameters::{Call, Handler, handler},
        values::array::Array,
    },
    loading::{dependencies, maps, name::Kind},
};

pub fn functions() -> [FunctionBuilder<'static>; 7] {
    let setter = |name: &str, parameter: &str, handler: Handler| {
        FunctionBuilder::new(name, handler).arg(Arg::new(parameter, DataType::Array)).returns(
            DataType::Void,
            false,
            false,
        )
    };
    let getter =
        |name: &str, handler: Handler| FunctionBuilder::new(name, handler).returns(DataType::Array, false, false);
    [
        setter("autoload_set_classmap", "mapping", handler!(set_classmap)),
        getter("autoload_get_classmap", handler!(get_classmap)),
        setter("autoload_add_function_map", "map", handler!(|call| add(call, Kind::Function))),
        getter("autoload_get_function_maps", handler!(|call| list(call, Kind::Function))),
        setter("autoload_add_constant_map", "map", handler!(|call| add(call, Kind::Constant))),
        getter("autoload_get_constant_maps", handler!(|call| list(call, Kind::Constant))),
        setter("autoload_add_dependency_map", "map", handler!(|call| call.array().map(dependencies::add))),
    ]
}

fn set_classmap(call: Call) -> Option<()> {
    if !maps::set_classmap(call.array()?) {
        Class::Error.throw(&[b"Classmap Autoloader can only be initialized once per request."]);
    }
    Some(())
}

fn get_classmap(call: Call) -> Option<()> {
    call.no_arguments()?;
    call.result.set(maps::classmap().map_or_else(composer::classes::first_maps, Array::retain));
    Some(())
}

fn add(call: Call, kind: Kind) -> Option<()> {
    maps::add(kind, call.array()?);
    Some(())
}

fn list(call: Call, kind: Kind) -> Option<()> {
    call.no_arguments()?;
    call.result.set(maps::list(kind));
    Some(())
}
