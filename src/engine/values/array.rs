//! `HashTable`: PHP's arrays, and the engine's symbol tables.

use std::{ops::Range, ptr::NonNull};

use super::{
    string::Str,
    value::{Value, Zval},
};
use crate::engine::sys;

#[derive(Clone, Copy, PartialEq)]
pub struct Array(NonNull<sys::HashTable>);

impl Array {
    /// An empty array, which the caller owns.
    pub fn new() -> Self {
        // SAFETY: the allocator never returns null; it bails out.
        unsafe { Self::from_raw(sys::fa_array_new()) }
    }

    /// # Safety
    /// `table` is not null, and outlives every use of the handle.
    #[inline]
    pub unsafe fn from_raw(table: *mut sys::HashTable) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { NonNull::new_unchecked(table) })
    }

    /// # Safety
    /// `table` is null, or outlives every use of the handle.
    pub unsafe fn from_nullable(table: *mut sys::HashTable) -> Option<Self> {
        NonNull::new(table).map(Self)
    }

    pub fn raw(self) -> *mut sys::HashTable {
        self.0.as_ptr()
    }

    pub fn is_immutable(self) -> bool {
        // SAFETY: the handle is live.
        unsafe { (*self.raw()).gc.u.type_info & sys::IS_ARRAY_IMMUTABLE != 0 }
    }

    pub fn len(self) -> usize {
        // SAFETY: the handle is live.
        unsafe { (*self.raw()).nNumOfElements as usize }
    }

    /// How many slots it has filled, those of removed entries included.
    pub fn slot_count(self) -> usize {
        // SAFETY: the handle is live.
        unsafe { (*self.raw()).nNumUsed as usize }
    }

    /// The entries in some slots, if each is a string under a name.
    #[inline]
    pub fn strings(self, slots: Range<usize>) -> impl Iterator<Item = Option<(Str, Str)>> {
        // SAFETY: unless the array is packed, the slots below `nNumUsed` are buckets.
        unsafe {
            let is_packed = (*self.raw()).u.flags & sys::HASH_FLAG_PACKED != 0;
            let first = (*self.raw()).__bindgen_anon_1.arData;
            (slots.start..slots.end.min(self.slot_count())).map(move |slot| {
                let bucket = (!is_packed).then(|| first.add(slot)).filter(|&bucket| !(*bucket).key.is_null())?;
                Some((Str::from_raw((*bucket).key), Value::at(&raw mut (*bucket).val).string()?))
            })
        }
    }

    /// Sets the names in some slots of `names` to true, in an array that nothing else refers to and has none of them.
    pub fn add_flags(self, names: Self, slots: Range<usize>) {
        assert!(slots.end <= names.slot_count());
        // SAFETY: the shim skips what has no name.
        unsafe { sys::fa_add_flags(self.raw(), names.raw(), slots.start as u32, slots.end as u32) }
    }

    /// The array in a global variable, ready to be changed. It is made if there is no such variable. None if the
    /// variable holds something else.
    pub fn global(name: &str) -> Option<Self> {
        // SAFETY: the shim gives null or a live array.
        unsafe { Self::from_nullable(sys::fa_global_array(name.as_ptr().cast(), name.len())) }
    }

    pub fn slot_of_text(self, key: &[u8]) -> Option<usize> {
        // SAFETY: an entry with a string key is the start of one of the table's buckets.
        self.get(key).map(|entry| unsafe {
            entry.raw().cast::<sys::Bucket>().offset_from_unsigned((*self.raw()).__bindgen_anon_1.arData)
        })
    }

    #[inline]
    pub fn find(self, key: Str) -> Option<Value> {
        // SAFETY: both handles are live.
        unsafe { Value::from_raw(sys::zend_hash_find(self.raw(), key.raw())) }
    }

    pub fn at(self, index: u64) -> Option<Value> {
        // SAFETY: the handle is live.
        unsafe { Value::from_raw(sys::zend_hash_index_find(self.raw(), index)) }
    }

    pub fn get(self, key: impl AsRef<[u8]>) -> Option<Value> {
        let key = key.as_ref();
        // SAFETY: the handle is live.
        unsafe { Value::from_raw(sys::zend_hash_str_find(self.raw(), key.as_ptr().cast(), key.len())) }
    }

    /// Appends to an array that nothing else refers to.
    pub fn push(self, value: impl Into<Zval>) {
        // SAFETY: the table takes over the value.
        unsafe { sys::zend_hash_next_index_insert(self.raw(), value.into().place().raw()) };
    }

    /// Sets a key of an array that nothing else refers to.
    pub fn insert(self, key: Str, value: impl Into<Zval>) {
        // SAFETY: the table takes over the value, and a reference of its own to the key.
        unsafe { sys::zend_hash_update(self.raw(), key.raw(), value.into().place().raw()) };
    }

    /// Removes a key of an array that nothing else refers to, and says whether it was there.
    pub fn remove(self, key: Str) -> bool {
        // SAFETY: both handles are live.
        unsafe { sys::zend_hash_del(self.raw(), key.raw()) == sys::SUCCESS }
    }

    /// The entries in order. The array must not change meanwhile.
    pub fn entries(self) -> impl DoubleEndedIterator<Item = (Key, Value)> {
        let table = self.raw();
        // SAFETY: the slots below `nNumUsed` are initialised, as zvals when packed, else as buckets.
        unsafe {
            let packed = (*table).u.flags & sys::HASH_FLAG_PACKED != 0;
            let slots = (*table).__bindgen_anon_1;
            (0..(*table).nNumUsed as usize)
                .map(move |index| {
                    if packed {
                        return (Key::Index(index as i64), Value::at(slots.arPacked.add(index)));
                    }
                    let bucket = slots.arData.add(index);
                    let name = (*bucket).key;
                    let key =
                        if name.is_null() { Key::Index((*bucket).h as i64) } else { Key::Name(Str::from_raw(name)) };
                    (key, Value::at(&raw mut (*bucket).val))
                })
                .filter(|(_, value)| value.kind() != sys::IS_UNDEF)
        }
    }

    /// The values in order. The array must not change meanwhile.
    pub fn values(self) -> impl DoubleEndedIterator<Item = Value> {
        self.entries().map(|(_, value)| value)
    }

    /// A copy, which the caller owns.
    #[must_use]
    pub fn duplicate(self) -> Self {
        // SAFETY: the handle is live.
        unsafe { Self::from_raw(sys::zend_array_dup(self.raw())) }
    }

    /// The same array, which the caller now owns too.
    #[must_use]
    pub fn retain(self) -> Self {
        Zval::from(self).place().copy();
        self
    }

    pub fn release(self) {
        // SAFETY: the caller owns a reference.
        unsafe { sys::fa_array_release(self.raw()) }
    }
}

#[derive(Clone, Copy)]
pub enum Key {
    Index(i64),
    Name(Str),
}

impl Value {
    pub fn array(self) -> Option<Array> {
        // SAFETY: the type code says which member of the union is set.
        (self.kind() == sys::IS_ARRAY).then(|| unsafe { Array::from_raw((*self.raw()).value.arr) })
    }
}

impl From<Array> for Zval {
    fn from(array: Array) -> Self {
        let flags = if array.is_immutable() { 0 } else { Self::COLLECTABLE };
        Self::new(sys::IS_ARRAY | flags, sys::zend_value { arr: array.raw() })
    }
}
