//! State that lasts one request, of which each thread has its own.

use std::cell::{Cell, RefCell};

use ext_php_rs::zend::{ModuleGlobal, ModuleGlobals};

pub struct Globals<T: Default + 'static>(ModuleGlobals<Slot<T>>);

#[derive(Default)]
pub struct Slot<T> {
    state: RefCell<T>,
    is_used: Cell<bool>,
}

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
        let slot = self.0.get();
        slot.is_used.set(true);
        body(&mut slot.state.borrow_mut())
    }

    /// For a question whose answer is the default until the request has changed the state.
    #[inline]
    pub fn peek<R: Default>(&self, body: impl FnOnce(&mut T) -> R) -> R {
        if self.is_used() { body(&mut self.0.get().state.borrow_mut()) } else { R::default() }
    }

    #[inline]
    fn is_used(&self) -> bool {
        self.0.get().is_used.get()
    }

    /// Forgets a request that has ended, even one whose memory ran out in the middle of [`Self::with`].
    pub fn reset(&self) {
        if self.is_used() {
            // SAFETY: between requests no frame that could hold a borrow is left.
            unsafe { *self.0.get_mut() = Slot::default() }
        }
    }
}
