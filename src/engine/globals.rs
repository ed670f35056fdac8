//! State that lasts one request, of which each thread has its own.

use std::cell::RefCell;

use ext_php_rs::zend::{ModuleGlobal, ModuleGlobals};

pub struct Globals<T: Default + 'static>(ModuleGlobals<Slot<T>>);

#[derive(Default)]
pub struct Slot<T>(RefCell<T>);

impl<T: Default + 'static> ModuleGlobal for Slot<T> {}

impl<T: Default + 'static> Globals<T> {
    pub const fn new() -> Self {
        Self(ModuleGlobals::new())
    }

    /// For the module entry.
    pub fn handle(&'static self) -> &'static ModuleGlobals<Slot<T>> {
        &self.0
    }

    #[inline]
    pub fn with<R>(&self, body: impl FnOnce(&mut T) -> R) -> R {
        body(&mut self.0.get().0.borrow_mut())
    }

    /// Forgets a request that has ended, even one whose memory ran out in the middle of [`Self::with`].
    pub fn reset(&self) {
        // SAFETY: between requests no frame that could hold a borrow is left.
        unsafe { *self.0.get_mut() = Slot::default() }
    }
}
