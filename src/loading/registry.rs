//! Adding, removing and listing the request's loaders.

use super::{announcement::announce, loader::Loader, name::Kind, request};
use crate::engine::{execution::parameters::Call, symbols::callback::Callback, values::array::Array};

/// Throws, since a manual trigger as a loader would call itself for ever.
pub fn refuse_trigger(call: Call, trigger: &str) -> Option<()> {
    call.refuse(&[b"#1 ($callback) must not be the ", trigger.as_bytes(), b"() function"])
}

/// Takes over the loader.
pub fn add(kind: Kind, loader: Loader, prepend: bool) {
    announce(kind);
    if let Some(duplicate) = request::with(|request| request.of(kind).loaders.add(loader, prepend)) {
        duplicate.callback.release();
    }
}

/// Whether the callback was registered.
pub fn remove(kind: Kind, callback: Callback) -> bool {
    let removed = request::with(|request| request.of(kind).loaders.remove(&callback.identity()));
    removed.inspect(|loader| loader.callback.release()).is_some()
}

/// The loaders in order, as an array that the caller owns.
pub fn list(kind: Kind) -> Array {
    let (list, mut place) = (Array::new(), None);
    while let Some((next, loader)) = request::with(|request| request.of(kind).loaders.after(place)) {
        list.push(loader.callback.to_value());
        place = Some(next);
    }
    list
}
