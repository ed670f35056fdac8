//! What one request knows about loading.

use super::{chain::Chain, guard::Guard};
use crate::engine::{callback::Callback, globals::Globals};

#[derive(Default)]
pub struct Request {
    pub loaders: Chain<Callback>,
    pub guard: Guard,
    /// How many functions there were when a loader first ran.
    pub eager_functions: Option<usize>,
}

pub static GLOBALS: Globals<Request> = Globals::new();

/// The body must not run PHP code or release a value: either could come back here, or never return.
#[inline]
pub fn with<T>(body: impl FnOnce(&mut Request) -> T) -> T {
    GLOBALS.with(body)
}
