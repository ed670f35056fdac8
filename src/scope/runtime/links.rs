//! Moving one frame's variables in from its symbol table, and back.
//!
//! This is most of the cost of a call. So each direction has a loop for the usual cases, which calls nothing and
//! stays in registers, and which hands over to a general one at the first variable that is not usual.

#![expect(clippy::inline_always, reason = "saving and restoring registers would be a sixth of a call")]

use std::ptr;

use crate::engine::{
    sys::{self, elements},
    values::{
        string::Str,
        value::{Value, Zval},
    },
};

type Data = *mut sys::zend_execute_data;

/// What a frame remembers about each of its variables.
pub struct Links {
    all: Box<[Link]>,
    /// No link has a greater offset.
    reach: usize,
}

struct Link {
    name: *mut sys::zend_string,
    /// The slot that the value came from, or null for the table.
    source: *mut sys::zval,
    /// How far into the table's buckets, in bytes, its entry was last seen.
    offset: usize,
}

/// A table's buckets, if the one at this offset is in use.
#[inline]
unsafe fn buckets(table: *mut sys::HashTable, offset: usize) -> Option<*mut sys::Bucket> {
    // SAFETY: the table is live. A symbol table is never packed.
    unsafe {
        (offset < (*table).nNumUsed as usize * size_of::<sys::Bucket>()).then(|| (*table).__bindgen_anon_1.arData)
    }
}

impl Links {
    /// They borrow the names from the code.
    pub unsafe fn of(code: &sys::zend_op_array) -> Self {
        // SAFETY: there are that many names.
        let names = unsafe { elements(code.vars, code.last_var) };
        Self { all: names.iter().map(|&name| Link { name, source: ptr::null_mut(), offset: 0 }).collect(), reach: 0 }
    }

    /// Gives the frame its variables, as far as they are usual. The first `arguments` slots keep their values.
    /// The error is the slot from which [`Self::take_from`] must go on.
    #[inline(always)]
    pub unsafe fn take(&mut self, frame: Data, arguments: usize) -> Result<(), *mut sys::zval> {
        // SAFETY: the frame is live, and so is whatever an entry of its table points at. Arguments are variables.
        unsafe {
            let mut slot = first_slot(frame);
            let buckets = buckets((*frame).symbol_table, self.reach).ok_or(slot)?;
            let mut link = self.all.as_mut_ptr();
            for (end, is_argument) in [(slot.add(arguments), true), (slot.add(self.all.len()), false)] {
                while slot < end {
                    let entry = (*link).find_again(buckets).ok_or(slot)?;
                    if !(*link).take(entry, slot, is_argument, |value| release_shared_string(value)) {
                        return Err(slot);
                    }
                    (link, slot) = (link.add(1), slot.add(1));
                }
            }
            Ok(())
        }
    }

    /// The values that the arguments replace go to `replaced`.
    #[inline(never)]
    pub unsafe fn take_from(&mut self, first: *mut sys::zval, frame: Data, arguments: usize, replaced: &mut Vec<Zval>) {
        // SAFETY: as for `take`.
        unsafe {
            let table = (*frame).symbol_table;
            for (index, link) in self.all.iter_mut().enumerate().skip(first.offset_from_unsigned(first_slot(frame))) {
                let slot = first_slot(frame).add(index);
                if let Some(entry) = link.find(table, &mut self.reach) {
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
    /// The error is the slot from which [`Self::give_back_from`] must go on.
    #[inline(always)]
    pub unsafe fn give_back(&self, frame: Data) -> Result<(), *mut sys::zval> {
        // SAFETY: the caller's promise. Only a variable's own entry points at its slot, so the key needs no check.
        unsafe {
            let mut slot = first_slot(frame);
            let buckets = buckets((*frame).symbol_table, self.reach).ok_or(slot)?;
            let (mut link, end) = (self.all.as_ptr(), slot.add(self.all.len()));
            while slot < end {
                let entry = buckets.byte_add((*link).offset).cast();
                if !(points_at(entry, slot) && (*link).give_back(entry, slot)) {
                    return Err(slot);
                }
                (link, slot) = (link.add(1), slot.add(1));
            }
            Ok(())
        }
    }

    #[inline(never)]
    pub unsafe fn give_back_from(&mut self, first: *mut sys::zval, frame: Data) {
        // SAFETY: as for `give_back`.
        unsafe {
            let table = (*frame).symbol_table;
            for (index, link) in self.all.iter_mut().enumerate().skip(first.offset_from_unsigned(first_slot(frame))) {
                let slot = first_slot(frame).add(index);
                match link.find(table, &mut self.reach).filter(|&entry| points_at(entry, slot)) {
                    None => (*slot).u1.type_info = sys::IS_UNDEF,
                    Some(entry) if link.give_back(entry, slot) => {}
                    Some(entry) => sys::zend_hash_del_bucket(table, entry.cast()),
                }
            }
            // Entries move down when a table is rehashed.
            self.reach = self.all.iter().map(|link| link.offset).max().unwrap_or(0);
        }
    }
}

impl Link {
    /// The entry, if it is where it was last seen. Deleting an entry clears its key.
    #[inline]
    unsafe fn find_again(&self, buckets: *mut sys::Bucket) -> Option<*mut sys::zval> {
        // SAFETY: the bucket at the offset is in use, and starts with its entry.
        unsafe { Some(buckets.byte_add(self.offset)).filter(|&bucket| (*bucket).key == self.name).map(<*mut _>::cast) }
    }

    unsafe fn find(&mut self, table: *mut sys::HashTable, reach: &mut usize) -> Option<*mut sys::zval> {
        // SAFETY: the table and the name are live.
        unsafe {
            buckets(table, self.offset).and_then(|buckets| self.find_again(buckets)).or_else(|| {
                let entry = Value::from_raw(sys::zend_hash_find(table, self.name))?.raw();
                self.offset = entry.byte_offset_from_unsigned((*table).__bindgen_anon_1.arData);
                *reach = self.offset.max(*reach);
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
                    // A slot has no use for a value's last word, and a whole value is quicker to copy.
                    *slot = *holder;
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
        // SAFETY: as for `Links::give_back`, and the entry points at the slot.
        unsafe {
            if !self.source.is_null() {
                (*entry).value.zv = self.source;
                *self.source = *slot;
                (*slot).u1.type_info = sys::IS_UNDEF;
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
unsafe fn points_at(entry: *mut sys::zval, slot: *mut sys::zval) -> bool {
    // SAFETY: the type says which member of the union is set.
    unsafe { (*entry).u1.type_info == sys::IS_INDIRECT && (*entry).value.zv == slot }
}

#[inline]
pub fn first_slot(frame: Data) -> *mut sys::zval {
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
