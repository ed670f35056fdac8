//! What one request knows about loading.

use super::{
    chain::{Chain, PassId},
    guard::Guard,
    loader::{Adapters, Deferred, Loader},
    name::Kind,
};
use crate::engine::{
    code::constant_detour::Answers,
    execution::{events, include::Includer},
    extension::globals::Globals,
    symbols::function::Function,
    values::array::Array,
};

#[derive(Default)]
pub struct Request {
    sources: [Sources; 3],
    pub guard: Guard,
    pub classmap: Option<Array>,
    pub dependency_maps: Vec<Array>,
    pub adapters: Adapters,
    pub includer: Option<Includer>,
    pub answers: Option<Answers>,
    pub answered_by: Option<String>,
    /// What else the request holds until its end.
    pub arrays: Vec<Array>,
    /// How many functions there were when something was first loaded.
    pub eager_functions: Option<usize>,
    is_holding: bool,
}

/// What can load one kind of name.
#[derive(Default)]
pub struct Sources {
    pub maps: Vec<Array>,
    pub loaders: Chain<Loader>,
    pub deferred: Option<Deferred>,
    pub is_announced: bool,
}

impl Request {
    #[inline]
    pub(super) fn begin_pass(&mut self, kind: Kind) -> PassId {
        self.eager_functions.get_or_insert_with(Function::count);
        self.of(kind).loaders.begin_pass()
    }

    #[inline]
    pub fn of(&mut self, kind: Kind) -> &mut Sources {
        &mut self.sources[kind.index()]
    }
}

pub static GLOBALS: Globals<Request> = Globals::new();

/// The body must not run PHP code or release a value: either could come back here, or never return.
#[inline]
pub fn with<T>(body: impl FnOnce(&mut Request) -> T) -> T {
    GLOBALS.with(body)
}

/// As [`with`], for a question whose answer is the default in a request that has registered nothing.
#[inline]
pub fn peek<T: Default>(body: impl FnOnce(&mut Request) -> T) -> T {
    GLOBALS.peek(body)
}

/// As [`with`], for a body that gives the request something to release.
pub fn keep<T>(body: impl FnOnce(&mut Request) -> T) -> T {
    if !with(|request| std::mem::replace(&mut request.is_holding, true)) {
        events::before_objects_are_freed(release_all);
    }
    with(body)
}

/// Also the loaders that destructors register meanwhile.
fn release_all() {
    for kind in Kind::ALL {
        while let Some((_, first)) = with(|request| request.of(kind).loaders.after(None)) {
            let removed = with(|request| request.of(kind).loaders.remove(&first.callback.identity()));
            removed.inspect(|loader| loader.callback.release());
        }
        while let Some(map) = with(|request| request.of(kind).maps.pop()) {
            map.release();
        }
    }
    while let Some(map) = with(|request| request.dependency_maps.pop().or_else(|| request.arrays.pop())) {
        map.release();
    }
    while let Some((adapter, callback)) = with(|request| request.adapters.remove_first()) {
        adapter.release();
        callback.release();
    }
    let (classmap, includer, answers) =
        with(|request| (request.classmap.take(), request.includer.take(), request.answers.take()));
    classmap.inspect(|map| map.release());
    includer.inspect(|includer| includer.release());
    answers.inspect(|answers| answers.release());
    with(|request| request.is_holding = false);
}
