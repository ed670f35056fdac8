//! What the index says of a project as a whole.

use std::rc::Rc;

use super::{
    cache::{self, Cache, Source},
    files,
    index::{self, Field, SETTING},
};
use crate::{
    directives,
    engine::{
        extension::{ini, local::local},
        values::string,
    },
};

#[derive(Default)]
pub struct Project {
    /// Whether it has a sound index.
    has_plugin: bool,
    /// The settings `classmap` and `builtins`.
    pub asks_map_first: bool,
    pub builtins: Option<Rc<directives::project::Project>>,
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
        let (mut names, mut qualifies_builtins) = (directives::project::Project::default(), false);
        (project.has_plugin, names.id) = (true, string::checksum(vendor));
        for field in fields {
            match field {
                Field::Setting(b"classmap") => project.asks_map_first = true,
                Field::Setting(b"builtins") => qualifies_builtins = true,
                Field::Root(root) => names.roots.extend(files::real_folder(&[&folder, root].concat())),
                Field::Declared(kind, key) => names.add(kind, key),
                _ => {}
            }
        }
        project.builtins = qualifies_builtins.then(|| Rc::new(names));
        project
    }
}
