//! Names that load as soon as some file is included.
//!
//! An unqualified name that a global answers never misses. So a file that means its own namespace's
//! function or constant must have it loaded beforehand, however that file comes to be included.

use std::collections::BTreeSet;

use parking_lot::Mutex;

use super::{find_or_load, name::Kind, request};
use crate::engine::{
    code::{compiler, loaded},
    exception::{self, Class},
    execution::include,
    extension::hook,
    values::{
        array::{Array, Key},
        string::Str,
    },
};

pub fn add(map: Array) {
    loaded::watch();
    request::keep(|request| request.dependency_maps.push(map.retain()));
    // Loading adds to the table, and those files come to `on_file`.
    let included = include::included_files().duplicate();
    for (path, _) in included.entries() {
        if let Key::Name(path) = path {
            keys(path.bytes()).for_each(|key| load_entry(map, key));
        }
    }
    included.release();
    // Preloaded code is there without being included.
    let preloaded = preloaded_keys();
    for (key, _) in map.entries().take(if preloaded.is_empty() { 0 } else { usize::MAX }) {
        if let Key::Name(key) = key
            && preloaded.contains(key.bytes())
        {
            load_entry(map, key.bytes());
        }
    }
}

#[inline]
pub fn on_file(path: Str) {
    #[cold]
    fn load(path: Str) {
        let maps = (0..).map_while(|index| request::peek(|request| request.dependency_maps.get(index).copied()));
        maps.for_each(|map| keys(path.bytes()).for_each(|key| load_entry(map, key)));
    }
    if request::peek(|request| !request.dependency_maps.is_empty()) {
        load(path);
    }
}

/// A key is the last one or two parts of a path, so that it holds wherever the project is.
fn keys(path: &[u8]) -> impl Iterator<Item = &[u8]> {
    (0..path.len()).rev().filter(|&index| path[index] == b'/').take(2).map(|slash| &path[slash + 1..])
}

fn preloaded_keys() -> &'static BTreeSet<Vec<u8>> {
    static NONE: BTreeSet<Vec<u8>> = BTreeSet::new();
    static KEYS: Mutex<Option<&BTreeSet<Vec<u8>>>> = Mutex::new(None);
    if compiler::is_preloading() {
        return &NONE;
    }
    KEYS.lock().get_or_insert_with(|| {
        let mut all = BTreeSet::new();
        loaded::preloaded_files().for_each(|path| all.extend(keys(path.bytes()).map(<[u8]>::to_vec)));
        hook::on_uninstall(|| *KEYS.lock() = None);
        hook::keep(all)
    })
}

fn load_entry(map: Array, key: &[u8]) {
    if let Some(entry) = map.get(key)
        && entry.dereference().array().and_then(load_names).is_none()
        && !exception::is_pending()
    {
        let expected = br#"" expected an array from name to php\AUTOLOAD_FUNCTION or php\AUTOLOAD_CONSTANT"#;
        Class::TypeError.throw(&[b"Error during autoloading from dependency map. Entry \"", key, expected]);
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
