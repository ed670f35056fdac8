//! Arrays from name to file. They are kept as they are given, and an entry is checked when it is used.

use super::{
    announcement::announce,
    log,
    name::{Kind, Name},
    request,
};
use crate::engine::{
    exception::{self, Class as Exception},
    execution::include::Includer,
    symbols::class::Class,
    values::{array::Array, string::Str, value::Value},
};

pub fn add(kind: Kind, map: Array) {
    announce(kind);
    request::with(|request| request.of(kind).maps.push(map.retain()));
}

fn nth(kind: Kind, index: usize) -> Option<Array> {
    request::with(|request| request.of(kind).maps.get(index).copied())
}

/// The maps in order, as an array that the caller owns.
pub fn list(kind: Kind) -> Array {
    let list = Array::new();
    (0..).map_while(|index| nth(kind, index)).for_each(|map| list.push(map.retain()));
    list
}

/// Includes the files that the maps give for a name, until one defines it or throws.
pub(super) fn load(name: Name) -> bool {
    let source: &[u8] = if name.kind == Kind::Function { b"function map" } else { b"constant map" };
    for (index, map) in (0..).map_while(|index| nth(name.kind, index)).enumerate() {
        let Some(entry) = map.find(name.key) else { continue };
        let Some(path) = include(source, name.key, entry) else { return false };
        let is_defined = name.is_defined();
        if is_defined {
            log::answered_by(|| log::map(index, path));
        }
        path.release();
        if is_defined {
            return true;
        }
    }
    false
}

/// False if it has been set before.
pub fn set_classmap(map: Array) -> bool {
    request::keep(|request| request.classmap.is_none() && request.classmap.replace(map.retain()).is_none())
}

#[inline]
pub fn classmap() -> Option<Array> {
    request::peek(|request| request.classmap)
}

/// Includes the file of an entry of the classmap. None after it has thrown.
pub fn load_class(key: Str, entry: Value) -> Option<Class> {
    let path = include(b"classmap", key, entry)?;
    let class = Class::find(key);
    if class.is_none() {
        let problem = [b"failed to load the class from \"", path.bytes(), b"\" (Class undefined after file included)"];
        fail(Exception::Error, b"classmap", key, problem);
    }
    path.release();
    class
}

/// The path, which the caller owns, or None after something has been thrown.
fn include(source: &[u8], key: Str, entry: Value) -> Option<Str> {
    let Some(path) = entry.dereference().string().map(Str::retain) else {
        fail(
            Exception::TypeError,
            source,
            key,
            [b"expected a string value, ", entry.dereference().type_name(), b" given"],
        );
        return None;
    };
    if !require_once(path) {
        fail(Exception::Error, source, key, [b"failed to open \"", path.bytes(), b"\""]);
    }
    if exception::is_pending() {
        path.release();
        return None;
    }
    Some(path)
}

/// Includes a file in a scope of its own. False if that threw because it cannot be opened.
#[inline]
pub fn require_once(path: Str) -> bool {
    let includer = request::with(|request| request.includer).unwrap_or_else(|| {
        let includer = Includer::new();
        request::with(|request| *request.includer.insert(includer))
    });
    includer.require_once(path)
}

#[cold]
fn fail(exception: Exception, source: &[u8], key: Str, [first, second, third]: [&[u8]; 3]) {
    exception.throw(&[
        b"Error during autoloading from ",
        source,
        b". Entry \"",
        key.bytes(),
        b"\" ",
        first,
        second,
        third,
    ]);
}
