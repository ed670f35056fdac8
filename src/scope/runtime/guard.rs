//! Being told when the engine unwinds or frees a frame.
//!
//! A guard is a [`Tripwire`], put where the engine will release it: in a live temporary, or in a symbol table.

use std::{marker::PhantomData, mem};

use super::{
    frames,
    handle::{Handle, Plain},
};
use crate::{
    engine::{
        execution::{frame::Frame, tripwire::Tripwire},
        sys,
        values::{
            array::Array,
            string::Str,
            value::{Value, Zval},
        },
    },
    scope::syntax::marks,
};

/// Lies in the record of its owner.
pub struct Guard<T>(Plain<Tripwire<T>>);

impl<T> Guard<T> {
    pub fn new() -> Self {
        Self(Plain::new(Tripwire::new()))
    }

    #[inline]
    fn arm(&self, owner: Handle<T>, on_release: fn(Handle<T>)) -> Zval {
        // SAFETY: a handle is passed as its pointer is, and the tripwire passes `owner`.
        let on_release = unsafe { mem::transmute::<fn(Handle<T>), unsafe fn(*mut T)>(on_release) };
        self.0.with(|wire| wire.arm(owner.raw(), on_release))
    }

    /// Puts it last in the table of a function that is ending. `zend_clean_and_cache_symbol_table()`
    /// releases it when the caller is the current frame again.
    pub fn plant(&self, table: Array, owner: Handle<T>, on_release: fn(Handle<T>)) {
        // No variable has this name.
        let key = Str::new(b"\0");
        table.insert(key, self.arm(owner, on_release));
        key.release();
    }
}

/// The two guard slots of a frame whose guards belong to a `T`.
#[repr(transparent)]
pub struct Slots<T>(Value, PhantomData<T>);

/// One of them.
pub struct Slot<T>(Value, PhantomData<T>);

impl<T> Clone for Slots<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Slots<T> {}

impl<T> Slots<T> {
    /// # Safety
    /// This is a frame's first guard slot. `T` is an instance's record for a scope function, and else a parent's.
    #[inline]
    pub unsafe fn at(first: Value) -> Self {
        Self(first, PhantomData)
    }

    /// The one that is live throughout the body.
    #[inline]
    pub fn of_body(self) -> Slot<T> {
        Slot(self.0, PhantomData)
    }

    /// The one that is live during a `yield`.
    pub fn of_yield(self) -> Slot<T> {
        // SAFETY: invariant 5.
        Slot(unsafe { Value::at(self.0.raw().add(1)) }, PhantomData)
    }
}

impl<T> Slot<T> {
    #[inline]
    pub fn arm(self, guard: &Guard<T>, owner: Handle<T>, on_release: fn(Handle<T>)) {
        self.0.set(guard.arm(owner, on_release));
    }

    #[inline]
    pub fn owner(self) -> Option<Handle<T>> {
        // SAFETY: invariant 5.
        self.0.object().map(|object| unsafe { Handle::at(Tripwire::owner(object)) })
    }

    /// Takes the guard out without releasing it.
    #[inline]
    pub fn clear(self) {
        // SAFETY: the slot is live.
        unsafe { (*self.0.raw()).u1.type_info = sys::IS_UNDEF }
    }
}

/// None if the frame's code is not marked.
pub fn first_slot(frame: Frame) -> Option<Value> {
    marks::guard_slot(frames::code(frame)).map(|offset| frame.variable(offset))
}

pub fn clear_all(frame: Frame) {
    // SAFETY: no owner is read.
    if let Some(slots) = first_slot(frame).map(|first| unsafe { Slots::<()>::at(first) }) {
        slots.of_body().clear();
        slots.of_yield().clear();
    }
}
