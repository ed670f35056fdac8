//! Moving variables between the frames that share a symbol table.
//!
//! A variable's value is in one place: in its entry of the table, or in the slot of the one frame that the
//! entry points at. A frame takes all of its variables before it runs. Other frames' slots for them are
//! undefined, or hold the stale copy that `zend_attach_symbol_table()` leaves behind; neither is ever read.

use std::{iter, ptr};

use super::Data;
use crate::engine::{Array, Value, eg, exception::Aside, op_array::elements, sys, value::Zval};

/// What a frame remembers about one of its variables.
#[derive(Clone, Copy)]
pub struct Link {
    /// The slot that the value came from, or null for the table.
    source: *mut sys::zval,
    /// Where in the table its entry was last seen.
    bucket: u32,
}

impl Link {
    pub const NEW: Self = Self { source: ptr::null_mut(), bucket: u32::MAX };
}

#[inline]
pub unsafe fn slots<'a>(frame: Data) -> &'a mut [sys::zval] {
    // SAFETY: a frame of PHP code has a slot for each variable.
    unsafe { elements(frame.cast::<sys::zval>().add(sys::FA_FRAME_SLOTS as usize), (*(*frame).func).op_array.last_var) }
}

pub unsafe fn is_function(frame: Data) -> bool {
    // SAFETY: the frame is live.
    unsafe { (*frame).This.u1.type_info & sys::ZEND_CALL_CODE == 0 }
}

pub unsafe fn has_table(frame: Data) -> bool {
    // SAFETY: the frame is live.
    unsafe { (*frame).This.u1.type_info & sys::ZEND_CALL_HAS_SYMBOL_TABLE != 0 }
}

#[inline]
pub unsafe fn set_shares_table(frame: Data, shares: bool) {
    // SAFETY: the frame is live.
    let info = unsafe { &mut (*frame).This.u1.type_info };
    *info = *info & !sys::ZEND_CALL_HAS_SYMBOL_TABLE | if shares { sys::ZEND_CALL_HAS_SYMBOL_TABLE } else { 0 };
}

#[inline]
unsafe fn find(table: *mut sys::HashTable, name: *mut sys::zend_string, link: &mut Link) -> *mut sys::zval {
    // SAFETY: a symbol table is never packed, and an entry is the start of its bucket.
    unsafe {
        let buckets = (*table).__bindgen_anon_1.arData;
        if link.bucket < (*table).nNumUsed {
            let bucket = buckets.add(link.bucket as usize);
            if (*bucket).key == name && (*bucket).val.u1.type_info != sys::IS_UNDEF {
                return bucket.cast();
            }
        }
        let entry = sys::zend_hash_find(table, name);
        link.bucket = (entry.addr().wrapping_sub(buckets.addr()) / size_of::<sys::Bucket>()) as u32;
        entry
    }
}

#[inline]
unsafe fn move_value(from: *mut sys::zval, to: *mut sys::zval) {
    // SAFETY: both places are live, and `to` owns nothing.
    unsafe {
        Value::at(to).set(Zval(*from));
        (*from).u1.type_info = sys::IS_UNDEF;
    }
}

/// The slot that an entry points at, or null.
#[inline]
unsafe fn target(entry: *mut sys::zval) -> *mut sys::zval {
    // SAFETY: the type says which member of the union is set.
    unsafe { if (*entry).u1.type_info == sys::IS_INDIRECT { (*entry).value.zv } else { ptr::null_mut() } }
}

/// Gives a frame its variables. The first `arguments` slots keep their values, and the values that those
/// replace go to `replaced`.
#[inline(always)]
#[expect(clippy::inline_always, reason = "half the cost of a call")]
pub unsafe fn take_with(frame: Data, links: &mut [Link], arguments: usize, replaced: &mut Vec<Zval>) {
    // SAFETY: the frame is live, and so is whatever an entry of its table points at.
    unsafe {
        let (table, names) = ((*frame).symbol_table, (*(*frame).func).op_array.vars);
        for (index, (slot, link)) in slots(frame).iter_mut().zip(links).enumerate() {
            let (name, slot) = (*names.add(index), ptr::from_mut(slot));
            let entry = find(table, name, link);
            if entry.is_null() {
                link.source = ptr::null_mut();
                if index >= arguments {
                    (*slot).u1.type_info = sys::IS_UNDEF;
                }
                sys::zend_hash_add_new(table, name, Zval::indirect(slot).place().raw());
                continue;
            }
            link.source = target(entry);
            let holder = if link.source.is_null() { entry } else { link.source };
            if holder == slot {
                link.source = ptr::null_mut();
            } else if index >= arguments {
                move_value(holder, slot);
            } else {
                // A string has no destructor to wait with.
                if let Some(text) = Value::at(holder).string() {
                    text.release();
                } else if (*holder).u1.v.type_flags != 0 {
                    replaced.push(Zval(*holder));
                }
                (*holder).u1.type_info = sys::IS_UNDEF;
            }
            Value::at(entry).set(Zval::indirect(slot));
        }
    }
}

#[inline(never)]
pub unsafe fn take(frame: Data) {
    // SAFETY: as for `take_with`.
    unsafe { take_with(frame, &mut vec![Link::NEW; slots(frame).len()], 0, &mut Vec::new()) }
}

/// Undoes `take_with`, and leaves the frame's slots undefined. The links' sources must still be live.
#[inline]
pub unsafe fn give_back(frame: Data, links: &mut [Link]) {
    // SAFETY: the caller's promise.
    unsafe {
        let (table, names) = ((*frame).symbol_table, (*(*frame).func).op_array.vars);
        for (index, (slot, link)) in slots(frame).iter_mut().zip(links).enumerate() {
            let (name, slot) = (*names.add(index), ptr::from_mut(slot));
            let entry = find(table, name, link);
            if entry.is_null() || target(entry) != slot {
                (*slot).u1.type_info = sys::IS_UNDEF;
            } else if !link.source.is_null() {
                move_value(slot, link.source);
                (*entry).value.zv = link.source;
            } else if (*slot).u1.type_info == sys::IS_UNDEF {
                sys::zend_hash_del(table, name);
            } else {
                move_value(slot, entry);
            }
        }
    }
}

/// Moves a frame's variables into the table.
#[inline(never)]
pub unsafe fn give_to_table(frame: Data) {
    // SAFETY: new links have no sources.
    unsafe { give_back(frame, &mut vec![Link::NEW; slots(frame).len()]) }
}

/// The frames from `top` down that have a symbol table.
pub unsafe fn frames_with_tables(top: Data, bottom: Data) -> impl Iterator<Item = Data> {
    let live = move |frame: Data| Some(frame).filter(|&frame| !frame.is_null() && frame != bottom);
    // SAFETY: the frames are on the stack. A generator's placeholder has no function.
    unsafe {
        iter::successors(live(top), move |&frame| live((*frame).prev_execute_data))
            .filter(|&frame| !(*frame).func.is_null() && has_table(frame))
    }
}

/// Has the frames from `top` down that share `table` take their variables, each from those below it.
#[inline(never)]
pub unsafe fn settle(table: *mut sys::HashTable, top: Data) {
    // SAFETY: the frames are on the stack.
    unsafe {
        let sharing = frames_with_tables(top, ptr::null_mut()).filter(|&frame| (*frame).symbol_table == table);
        sharing.collect::<Vec<_>>().into_iter().rev().for_each(|frame| take(frame));
    }
}

/// Moves every variable into the table, so that it points at no frame.
pub unsafe fn gather(table: *mut sys::HashTable) {
    // SAFETY: whatever an entry points at is live. Deleting an entry moves no other.
    unsafe {
        for entry in Array::from_raw(table).values().map(Value::raw).filter(|&entry| !target(entry).is_null()) {
            if (*target(entry)).u1.type_info == sys::IS_UNDEF {
                sys::zend_hash_del_bucket(table, entry.cast());
            } else {
                move_value(target(entry), entry);
            }
        }
    }
}

/// Unsets the variables that `doomed` picks by their place. Destructors may change the table meanwhile.
pub unsafe fn unset_where(table: *mut sys::HashTable, doomed: impl Fn(Value) -> bool) {
    let mut index = 0;
    // SAFETY: the buckets below `nNumUsed` are initialised, and are read anew after each destructor.
    unsafe {
        while index < (*table).nNumUsed as usize {
            let bucket = (*table).__bindgen_anon_1.arData.add(index);
            let slot = Value::from_raw(target(bucket.cast()));
            let place = slot.unwrap_or(Value::at(bucket.cast()));
            if place.kind() != sys::IS_UNDEF && doomed(place) {
                let thrown = Aside::take();
                slot.map_or_else(|| sys::zend_hash_del_bucket(table, bucket), Value::clear);
                thrown.restore();
            }
            index += 1;
        }
    }
}

#[inline]
pub fn current_frame() -> Data {
    // SAFETY: a plain read of this thread's globals.
    unsafe { (*eg()).current_execute_data }
}

/// The variable that the instruction after the frame's mark is about to return, if it is one.
#[inline]
pub unsafe fn returned(frame: Data) -> Option<Value> {
    // SAFETY: a return follows the mark.
    unsafe {
        let op = (*frame).opline.add(1);
        (u32::from((*op).op1_type) == sys::IS_CV).then(|| Value::at(frame.byte_add((*op).op1.var as usize).cast()))
    }
}
