//! Names that load as soon as some file is included.
//!
//! An unqualified name that a global answers never misses. So a file that means its own namespace's
//! function or constant must have it loaded beforehand, however that file comes to be included.

use super::{Kind, find_or_load, request};
use crate::engine::{
    Array, Str,
    array::Key,
    compiler,
    exception::{self, Class},
    include,
};

pub fn add(map: Array) {
    compiler::before_each_file(on_file);
    request::with(|request| request.dependency_maps.push(map.retain()));
    // Loading adds to the table, and those files come to `on_file`.
    let included = include::included_files().duplicate();
    for (path, _) in included.entries() {
        if let Key::Name(path) = path {
            load_for(map, path);
        }
    }
    included.release();
}

fn on_file(path: Str) {
    let maps = (0..).map_while(|index| request::with(|request| request.dependency_maps.get(index).copied()));
    maps.for_each(|map| load_for(map, path));
}

/// A key is the last one or two parts of a path, so that it holds wherever the project is.
fn load_for(map: Array, path: Str) {
    let bytes = path.bytes();
    let slashes = (0..bytes.len()).rev().filter(|&index| bytes[index] == b'/');
    for key in slashes.take(2).map(|slash| &bytes[slash + 1..]) {
        if let Some(entry) = map.get(key)
            && entry.dereference().array().and_then(load_names).is_none()
            && !exception::is_pending()
        {
            let expected = br#"" expected an array from name to php\AUTOLOAD_FUNCTION or php\AUTOLOAD_CONSTANT"#;
            Class::TypeError.throw(&[b"Error during autoloading from dependency map. Entry \"", key, expected]);
        }
    }
}

/// None if an element is not a name with a mask.
fn load_names(names: Array) -> Option<()> {
    const KINDS: [Kind; 2] = [Kind::Function, Kind::Constant];
    for (name, mask) in names.entries() {
        let Key::Name(name) = name else { return None };
        let mask = mask.dereference().to_int().filter(|mask| matches!(mask, 2 | 4 | 6))?;
        for kind in KINDS.into_iter().filter(|&kind| mask & kind as i64 != 0) {
            find_or_load(kind, name);
        }
    }
    Some(())
}
