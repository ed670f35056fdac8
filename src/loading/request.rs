//! What one request knows about loading.

use std::cell::RefCell;

use ext_php_rs::zend::{ModuleGlobal, ModuleGlobals};

use super::{chain::Chain, guard::Guard};
use crate::engine::callback::Callback;

#[derive(Default)]
pub struct Request {
    pub loaders: Chain<Callback>,
    pub guard: Guard,
    /// How many functions there were when a loader first ran.
    pub eager_functions: Option<usize>,
}

#[derive(Default)]
pub struct Globals(RefCell<Request>);

impl ModuleGlobal for Globals {}

pub static GLOBALS: ModuleGlobals<Globals> = ModuleGlobals::new();

/// The body must not run PHP code or release a value: either could come back here, or never return.
#[inline]
pub fn with<T>(body: impl FnOnce(&mut Request) -> T) -> T {
    body(&mut GLOBALS.get().0.borrow_mut())
}

/// Forgets the request, whose memory is gone or about to go.
pub fn forget() {
    with(|request| *request = Request::default());
}
