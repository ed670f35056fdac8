//! Telling the hooks that a request has its first source of a kind.

use std::mem;

use super::{name::Kind, request};
use crate::engine::extension::hook::Startup;

static ON_FIRST_SOURCE: Startup<fn(Kind)> = Startup::new();

/// Has `body` run once in a request for each kind, before [`super::is_active`] first holds. Only while the module starts.
pub fn on_first_source(body: fn(Kind)) {
    ON_FIRST_SOURCE.set(Some(body));
}

pub(super) fn announce(kind: Kind) {
    if !request::keep(|request| mem::replace(&mut request.of(kind).is_announced, true)) {
        ON_FIRST_SOURCE.get().inspect(|body| body(kind));
    }
}
