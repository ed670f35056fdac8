//! Records that the engine points at, and that PHP code may change at any call.

use std::{cell::UnsafeCell, ops::Deref, ptr::NonNull};

/// A record on the heap. Invariants 1 and 2 say how long each kind lives.
#[repr(transparent)]
pub struct Handle<T>(NonNull<T>);

impl<T> Handle<T> {
    pub fn new(record: T) -> Self {
        Self(NonNull::from(Box::leak(Box::new(record))))
    }

    /// # Safety
    /// The pointer is the [`Self::raw`] of a record that has not been freed.
    #[inline]
    pub unsafe fn at(record: *mut T) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { NonNull::new_unchecked(record) })
    }

    #[inline]
    pub fn raw(self) -> *mut T {
        self.0.as_ptr()
    }

    /// # Safety
    /// No copy of the handle is used again.
    pub unsafe fn free(self) {
        // SAFETY: `new` made the box.
        drop(unsafe { Box::from_raw(self.raw()) });
    }
}

impl<T> Deref for Handle<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: whoever frees a record promises that its handles are out of use.
        unsafe { self.0.as_ref() }
    }
}

impl<T> Clone for Handle<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Handle<T> {}

impl<T> PartialEq for Handle<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

/// A cell for a collection. It counts no borrows, since a call cannot afford to and a bailout would leave one behind.
pub struct Plain<T>(UnsafeCell<T>);

impl<T> Plain<T> {
    pub const fn new(value: T) -> Self {
        Self(UnsafeCell::new(value))
    }

    #[inline(always)]
    pub fn with<R>(&self, body: impl FnOnce(&mut T) -> R) -> R {
        // SAFETY: invariant 6.
        body(unsafe { &mut *self.0.get() })
    }
}
