//! What the index says of a project as a whole.

use std::{collections::BTreeSet, rc::Rc};

use super::{
    SETTING,
    cache::{self, Cache, Source},
    files,
    index::{self, Field},
    symbol::{self, Kind},
};
use crate::engine::{ini, local::local, string};

#[derive(Default)]
pub struct Project {
    /// Whether it has a sound index.
    has_plugin: bool,
    /// The settings `classmap` and `builtins`.
    pub asks_map_first: bool,
    pub qualifies_builtins: bool,
    /// The real paths of its folders, each with a slash at its end.
    pub roots: Vec<Vec<u8>>,
    /// The keys of the functions and of the constants that it declares in a namespace.
    declared: [BTreeSet<Vec<u8>>; 2],
    /// These tell it from other projects, and this dump from its others where that matters to compiled code.
    pub id: u64,
    pub dump: u64,
    index: Vec<Source>,
}

local!(static KEPT: Cache<Project> = Cache::new());

pub fn forget_all() {
    KEPT.with(std::mem::take);
}

/// None if all is to be as on stock PHP.
pub fn of(vendor: &[u8]) -> Option<Rc<Project>> {
    (SETTING.to_str().is_ok_and(ini::is_on) && files::is_fixed(vendor))
        .then(|| cache::get(&KEPT, vendor, 0, |project| &project.index, || Project::read(vendor)))
        .filter(|project| project.has_plugin)
}

impl Project {
    fn read(vendor: &[u8]) -> Self {
        let folder = [vendor, b"/composer/"].concat();
        let path = [&folder, index::FILE].concat();
        let mut project = Self { index: vec![(path.clone(), files::status(&path))], ..Self::default() };
        let content = files::read(&path).unwrap_or_default();
        let Ok(fields) = index::parse(&content, false) else { return project };
        (project.has_plugin, project.id) = (true, string::checksum(vendor));
        for field in fields {
            match field {
                Field::Setting(b"classmap") => project.asks_map_first = true,
                Field::Setting(b"builtins") => project.qualifies_builtins = true,
                Field::Root(root) => project.roots.extend(files::real_folder(&[&folder, root].concat())),
                Field::Declared(kind, key) if symbol::hides_builtin(kind, key) => {
                    project.dump = project.dump.wrapping_add(string::checksum(key).rotate_left(kind as u32));
                    project.declared[usize::from(kind == Kind::Constant)].insert(key.to_vec());
                }
                _ => {}
            }
        }
        project
    }

    /// Only for a key that hides a built-in.
    pub fn declares(&self, kind: Kind, key: &[u8]) -> bool {
        self.declared[usize::from(kind == Kind::Constant)].contains(key)
    }
}
