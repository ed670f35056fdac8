//! State of which each thread has its own, and which outlives a request.

use std::cell::RefCell;

/// Without threads it is a plain static, since a library's thread-local costs a call. It is never dropped: a
/// destructor would keep the library from being unloaded.
pub struct Local<T: 'static> {
    #[cfg(not(zts))]
    state: RefCell<T>,
    #[cfg(zts)]
    key: &'static std::thread::LocalKey<std::mem::ManuallyDrop<RefCell<T>>>,
}

// SAFETY: without `zts`, one thread runs PHP. With it, this holds only the key.
unsafe impl<T> Sync for Local<T> {}

/// `local!(static NAME: Type = constant value);`
macro_rules! local {
    (static $name:ident: $type:ty = $value:expr) => {
        #[cfg(not(zts))]
        static $name: $crate::engine::extension::local::Local<$type> =
            $crate::engine::extension::local::Local::new($value);
        #[cfg(zts)]
        static $name: $crate::engine::extension::local::Local<$type> = {
            use std::{cell::RefCell, mem::ManuallyDrop};
    thread_local!(static KEY: ManuallyDrop<RefCell<$type>> = const { ManuallyDrop::new(RefCell::new($value)) });
            $crate::engine::extension::local::Local::new(&KEY)
        };
    };
}
pub(crate) use local;

impl<T> Local<T> {
    #[cfg(not(zts))]
    pub const fn new(value: T) -> Self {
        Self { state: RefCell::new(value) }
    }

    #[cfg(zts)]
    pub const fn new(key: &'static std::thread::LocalKey<std::mem::ManuallyDrop<RefCell<T>>>) -> Self {
        Self { key }
    }

    #[inline(always)]
    fn cell<R>(&self, body: impl FnOnce(&RefCell<T>) -> R) -> R {
        #[cfg(zts)]
        return self.key.with(|state| body(state));
        #[cfg(not(zts))]
        body(&self.state)
    }

    /// The body must not run PHP code or release a value: either could come back here, or never return.
    #[inline(always)]
    pub fn with<R>(&self, body: impl FnOnce(&mut T) -> R) -> R {
        self.cell(
            #[inline(always)]
            |state| body(&mut state.borrow_mut()),
        )
    }

    /// Only between requests. It forgets the borrow of one whose memory ran out in the middle of [`Self::with`].
    #[inline]
    pub fn recover(&self) {
        self.cell(|state| {
            if state.try_borrow_mut().is_err() {
                // SAFETY: no frame that could hold a borrow is left, and all of a `RefCell` is interior-mutable.
                unsafe { std::ptr::from_ref(state).cast_mut().write(RefCell::new(state.as_ptr().read())) }
            }
        });
    }
}
