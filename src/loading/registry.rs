//! Adding, removing and listing the request's loaders.

use super::{chain::Loader, request};
use crate::engine::{
    Array,
    callback::{Callback, Identity},
};

impl Loader for Callback {
    type Identity = Identity;

    fn identity(self) -> Identity {
        self.identity()
    }

    fn retain(self) -> Self {
        self.retain()
    }
}

/// Takes over the loader.
pub fn add(loader: Callback, prepend: bool) {
    if let Some(duplicate) = request::with(|request| request.loaders.add(loader, prepend)) {
        duplicate.release();
    }
}

/// Whether the loader was registered.
pub fn remove(loader: Callback) -> bool {
    request::with(|request| request.loaders.remove(loader)).map(Callback::release).is_some()
}

/// The loaders in order, as an array that the caller owns.
pub fn list() -> Array {
    let (list, mut place) = (Array::new(), None);
    while let Some((next, loader)) = request::with(|request| request.loaders.after(place)) {
        list.push(loader.to_value());
        place = Some(next);
    }
    list
}

/// Releases every loader, and those that destructors register meanwhile.
pub fn clear() {
    while let Some((_, loader)) = request::with(|request| request.loaders.after(None)) {
        remove(loader);
    }
}
