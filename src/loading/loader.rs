//! The forms in which a request holds what loads a name.

use std::collections::BTreeMap;

use super::{
    chain,
    name::{Kind, Name},
};
use crate::engine::{
    symbols::callback::{Callback, Identity},
    values::{string::Str, value::Zval},
};

#[derive(Clone, Copy)]
pub struct Loader {
    pub callback: Callback,
    /// Registered through the unified API, whose callbacks get the kind after the name.
    pub gets_kind: bool,
}

impl chain::Loader for Loader {
    type Identity = Identity;

    fn identity(self) -> Identity {
        self.callback.identity()
    }

    fn retain(self) -> Self {
        Self { callback: self.callback.retain(), ..self }
    }
}

/// Loads names that count as defined already.
#[derive(Clone, Copy)]
pub struct Deferred {
    /// False if it has nothing to load for a key.
    pub may_answer: fn(Kind, Str) -> bool,
    /// With the arguments of [`super::load`]. None lets the search go on.
    pub load: fn(Name, bool) -> Option<bool>,
}

/// Owns the adapters of [`super::class_loaders`] and their callbacks.
#[derive(Default)]
pub struct Adapters {
    pub(super) objects: BTreeMap<Identity, Zval>,
    pub(super) callbacks: BTreeMap<usize, Callback>,
}

impl Adapters {
    /// Gives up the adapter of a callback, and the callback that it held.
    pub(super) fn remove(&mut self, callback: Callback) -> Option<(Zval, Callback)> {
        let mut adapter = self.objects.remove(&callback.identity())?;
        Some((adapter, self.callbacks.remove(&adapter.place().object_id()?)?))
    }

    pub(super) fn remove_first(&mut self) -> Option<(Zval, Callback)> {
        self.remove(*self.callbacks.values().next()?)
    }
}
