//! Moving one frame's variables in from its symbol table, and back.
//!
//! This is most of the cost of a call. So each direction has a loop for the usual cases, which calls nothing and
//! stays in registers, and which hands over to a general one at the first variable that is not usual.

#![expect(clippy::inline_always, reason = "saving and restoring registers would be a sixth of a call")]

use std::ptr;

use super::Data;
use crate::engine::{Str, Value, op_array::elements, sys, value::Zval};

/// What a frame remembers about each of its variables.
pub struct Links(Box<[Link]>);

struct Link {
    name: *mut sys::zend_string,
    /// The slot that the value came from, or null for the table.
    source: *mut sys::zval,
    /// How far into the table's buckets, in bytes, its entry was last seen.
    offset: usize,
}

/// A table's buckets, until it next changes.
#[derive(Clone, Copy)]
struct Buckets {
    first: *mut sys::Bucket,
    size: usize,
}

impl Buckets {
    #[inline]
    unsafe fn of(table: *mut sys::HashTable) -> Self {
        // SAFETY: the table is live. A symbol table is never packed.
        unsafe {
            Self {
                first: (*table).__bindgen_anon_1.arData,
                size: (*table).nNumUsed as usize * size_of::<sys::Bucket>(),
            }
        }
    }
}

impl Links {
    /// They borrow the names from the code.
    pub unsafe fn of(code: &sys::zend_op_array) -> Self {
        // SAFETY: there are that many names.
        let names = unsafe { elements(code.vars, code.last_var) };
        Self(names.iter().map(|&name| Link { name, source: ptr::null_mut(), offset: usize::MAX }).collect())
    }

    /// Gives the frame its variables. The first `arguments` slots keep their values, and the values that those
    /// replace go to `replaced`.
    #[inline(always)]
    pub unsafe fn take(&mut self, frame: Data, arguments: usize, replaced: &mut Vec<Zval>) {
        // SAFETY: the frame is live, and so is whatever an entry of its table points at.
        unsafe {
            let (buckets, mut slot) = (Buckets::of((*frame).symbol_table), first_slot(frame));
            let after_arguments = slot.add(arguments);
            for link in &mut self.0 {
                let is_taken = link.find_again(buckets).is_some_and(|entry| {
                    link.take(entry, slot, slot < after_arguments, |value| release_shared_string(value))
                });
                if !is_taken {
                    return self.take_from(slot.offset_from_unsigned(first_slot(frame)), frame, arguments, replaced);
                }
                slot = slot.add(1);
            }
        }
    }

    #[inline(never)]
    pub unsafe fn take_from(&mut self, first: usize, frame: Data, arguments: usize, replaced: &mut Vec<Zval>) {
        // SAFETY: as for `take`.
        unsafe {
            let table = (*frame).symbol_table;
            for (index, link) in self.0.iter_mut().enumerate().skip(first) {
                let slot = first_slot(frame).add(index);
                if let Some(entry) = link.find(table) {
                    link.take(entry, slot, index < arguments, |value| {
                        // A string has no destructor to wait with.
                        Value::at(value).string().map_or_else(|| replaced.push(Zval(*value)), Str::release);
                        true
                    });
                } else {
                    link.source = ptr::null_mut();
                    if index >= arguments {
                        (*slot).u1.type_info = sys::IS_UNDEF;
                    }
                    sys::zend_hash_add_new(table, link.name, Zval::indirect(slot).place().raw());
                }
            }
        }
    }

    /// Undoes `take`, and leaves the frame's slots undefined. The sources must still be live.
    #[inline(always)]
    pub unsafe fn give_back(&mut self, frame: Data) {
        // SAFETY: the caller's promise.
        unsafe {
            let (buckets, mut slot) = (Buckets::of((*frame).symbol_table), first_slot(frame));
            for link in &self.0 {
                if !link.find_again(buckets).is_some_and(|entry| link.give_back(entry, slot)) {
                    return self.give_back_from(slot.offset_from_unsigned(first_slot(frame)), frame);
                }
                slot = slot.add(1);
            }
        }
    }

    #[inline(never)]
    pub unsafe fn give_back_from(&mut self, first: usize, frame: Data) {
        // SAFETY: as for `give_back`.
        unsafe {
            let table = (*frame).symbol_table;
            for (index, link) in self.0.iter_mut().enumerate().skip(first) {
                let slot = first_slot(frame).add(index);
                match link.find(table) {
                    None => (*slot).u1.type_info = sys::IS_UNDEF,
                    Some(entry) if link.give_back(entry, slot) => {}
                    Some(entry) => sys::zend_hash_del_bucket(table, entry.cast()),
                }
            }
        }
    }
}

impl Link {
    /// The entry, if it is where it was last seen. Deleting an entry clears its key.
    #[inline]
    unsafe fn find_again(&self, buckets: Buckets) -> Option<*mut sys::zval> {
        let bucket = (self.offset < buckets.size).then(|| buckets.first.wrapping_byte_add(self.offset))?;
        // SAFETY: the bucket is in use, and starts with its entry.
        (unsafe { (*bucket).key } == self.name).then_some(bucket.cast())
    }

    unsafe fn find(&mut self, table: *mut sys::HashTable) -> Option<*mut sys::zval> {
        // SAFETY: the table and the name are live.
        unsafe {
            self.find_again(Buckets::of(table)).or_else(|| {
                let entry = Value::from_raw(sys::zend_hash_find(table, self.name))?.raw();
                self.offset = entry.byte_offset_from_unsigned(Buckets::of(table).first);
                Some(entry)
            })
        }
    }

    /// Points the entry at the slot. False, with nothing changed, if `dispose` cannot take over the counted value
    /// that an argument replaces.
    #[inline]
    unsafe fn take(
        &mut self,
        entry: *mut sys::zval,
        slot: *mut sys::zval,
        is_argument: bool,
        dispose: impl FnOnce(*mut sys::zval) -> bool,
    ) -> bool {
        // SAFETY: as for `Links::take`.
        unsafe {
            let vacate = |holder: *mut sys::zval| {
                if !is_argument {
                    Value::at(slot).set(Zval(*holder));
                    return true;
                }
                (*holder).u1.v.type_flags == 0 || dispose(holder)
            };
            if (*entry).u1.type_info != sys::IS_INDIRECT {
                if !vacate(entry) {
                    return false;
                }
                self.source = ptr::null_mut();
                Value::at(entry).set(Zval::indirect(slot));
            } else if (*entry).value.zv == slot {
                self.source = ptr::null_mut();
            } else {
                let source = (*entry).value.zv;
                if !vacate(source) {
                    return false;
                }
                (*source).u1.type_info = sys::IS_UNDEF;
                (self.source, (*entry).value.zv) = (source, slot);
            }
            true
        }
    }

    /// False if the variable is undefined and has no slot to go back to, so that its entry must be deleted.
    #[inline]
    unsafe fn give_back(&self, entry: *mut sys::zval, slot: *mut sys::zval) -> bool {
        // SAFETY: as for `Links::give_back`.
        unsafe {
            if (*entry).u1.type_info != sys::IS_INDIRECT || (*entry).value.zv != slot {
                (*slot).u1.type_info = sys::IS_UNDEF;
            } else if !self.source.is_null() {
                (*entry).value.zv = self.source;
                move_value(slot, self.source);
            } else if (*slot).u1.type_info == sys::IS_UNDEF {
                return false;
            } else {
                move_value(slot, entry);
            }
            true
        }
    }
}

#[inline]
fn first_slot(frame: Data) -> *mut sys::zval {
    frame.cast::<sys::zval>().wrapping_add(sys::FA_FRAME_SLOTS as usize)
}

/// Drops the reference, if the counted value is a string that has others.
#[inline]
unsafe fn release_shared_string(value: *mut sys::zval) -> bool {
    // SAFETY: the value is counted.
    unsafe {
        if Value::at(value).kind() != sys::IS_STRING || (*(*value).value.counted).gc.refcount == 1 {
            return false;
        }
        (*(*value).value.counted).gc.refcount -= 1;
        true
    }
}

#[inline]
pub unsafe fn move_value(from: *mut sys::zval, to: *mut sys::zval) {
    // SAFETY: both places are live, and `to` owns nothing.
    unsafe {
        Value::at(to).set(Zval(*from));
        (*from).u1.type_info = sys::IS_UNDEF;
    }
}
