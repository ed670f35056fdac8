//! Moving variables between the frames that share a symbol table.
//!
//! A variable's value is in one place: in its entry of the table, or in the slot of the one frame that the
//! entry points at. A frame takes all of its variables before it runs. Other frames' slots for them are
//! undefined, or hold the stale copy that `zend_attach_symbol_table()` leaves behind; neither is ever read.

use std::{iter, ptr, slice};

use super::Data;
use crate::engine::{Array, Str, Value, eg, exception::Aside, op_array::elements, sys, value::Zval};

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

/// The entry, if it is where it was last seen.
#[inline]
fn find_again(buckets: &mut [sys::Bucket], name: *mut sys::zend_string, link: &Link) -> Option<*mut sys::zval> {
    // Deleting an entry clears its key.
    buckets.get_mut(link.bucket as usize).filter(|bucket| bucket.key == name).map(|bucket| &raw mut bucket.val)
}

#[inline]
unsafe fn buckets<'a>(table: *mut sys::HashTable) -> &'a mut [sys::Bucket] {
    // SAFETY: a symbol table is never packed, and points at some memory even when it is empty.
    unsafe { slice::from_raw_parts_mut((*table).__bindgen_anon_1.arData, (*table).nNumUsed as usize) }
}

unsafe fn find(table: *mut sys::HashTable, name: *mut sys::zend_string, link: &mut Link) -> *mut sys::zval {
    // SAFETY: an entry is the start of its bucket.
    unsafe {
        let entry = sys::zend_hash_find(table, name);
        link.bucket = (entry.addr().wrapping_sub(buckets(table).as_ptr().addr()) / size_of::<sys::Bucket>()) as u32;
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

/// Each of a frame's variables: its position, slot, name and link.
#[inline]
unsafe fn variables(
    frame: Data,
    links: &mut [Link],
) -> impl Iterator<Item = (usize, *mut sys::zval, *mut sys::zend_string, &mut Link)> {
    // SAFETY: there is a link for each variable.
    unsafe {
        let (slots, names) = (slots(frame).as_mut_ptr(), (*(*frame).func).op_array.vars);
        links.iter_mut().enumerate().map(move |(index, link)| (index, slots.add(index), *names.add(index), link))
    }
}

/// Gives a frame its variables. The first `arguments` slots keep their values, and the values that those
/// replace go to `replaced`. This loop takes the usual cases, and calls nothing, so that it stays in registers.
#[inline]
pub unsafe fn take_with(frame: Data, links: &mut [Link], arguments: usize, replaced: &mut Vec<Zval>) {
    // SAFETY: the frame is live, and so is whatever an entry of its table points at.
    unsafe {
        let buckets = buckets((*frame).symbol_table);
        let unusual = variables(frame, links).find_map(|(index, slot, name, link)| {
            let Some(entry) = find_again(buckets, name, link) else { return Some(index) };
            (!take_one(entry, slot, link, index < arguments, |value| release_shared_string(value))).then_some(index)
        });
        if let Some(first) = unusual {
            take_rest(frame, links, first, arguments, replaced);
        }
    }
}

/// Drops the reference, if the value is a string that has others.
#[inline]
unsafe fn release_shared_string(value: *mut sys::zval) -> bool {
    // SAFETY: the value is counted.
    unsafe {
        let count = &mut (*(*value).value.counted).gc.refcount;
        let is_shared = Value::at(value).kind() == sys::IS_STRING && *count > 1;
        *count -= u32::from(is_shared);
        is_shared
    }
}

#[inline(never)]
unsafe fn take_rest(frame: Data, links: &mut [Link], first: usize, arguments: usize, replaced: &mut Vec<Zval>) {
    // SAFETY: as for `take_with`.
    unsafe {
        let table = (*frame).symbol_table;
        for (index, slot, name, link) in variables(frame, links).skip(first) {
            let entry = find_again(buckets(table), name, link).unwrap_or_else(|| find(table, name, link));
            if entry.is_null() {
                link.source = ptr::null_mut();
                if index >= arguments {
                    (*slot).u1.type_info = sys::IS_UNDEF;
                }
                sys::zend_hash_add_new(table, name, Zval::indirect(slot).place().raw());
                continue;
            }
            take_one(entry, slot, link, index < arguments, |value| {
                // A string has no destructor to wait with.
                Value::at(value).string().map_or_else(|| replaced.push(Zval(*value)), Str::release);
                true
            });
        }
    }
}

/// Points the entry at the slot. False, with nothing changed, if `dispose` cannot take over the counted value that an
/// argument replaces.
#[inline]
unsafe fn take_one(
    entry: *mut sys::zval,
    slot: *mut sys::zval,
    link: &mut Link,
    is_argument: bool,
    dispose: impl FnOnce(*mut sys::zval) -> bool,
) -> bool {
    // SAFETY: as for `take_with`.
    unsafe {
        let (holder, source) = if (*entry).u1.type_info == sys::IS_INDIRECT {
            ((*entry).value.zv, (*entry).value.zv)
        } else {
            (entry, ptr::null_mut())
        };
        if holder == slot {
            link.source = ptr::null_mut();
            return true;
        }
        if !is_argument {
            Value::at(slot).set(Zval(*holder));
        } else if (*holder).u1.v.type_flags != 0 && !dispose(holder) {
            return false;
        }
        (*holder).u1.type_info = sys::IS_UNDEF;
        link.source = source;
        Value::at(entry).set(Zval::indirect(slot));
        true
    }
}

#[inline(never)]
pub unsafe fn take(frame: Data) {
    // SAFETY: as for `take_with`.
    unsafe { take_rest(frame, &mut vec![Link::NEW; slots(frame).len()], 0, 0, &mut Vec::new()) }
}

/// Undoes `take_with`, and leaves the frame's slots undefined. The links' sources must still be live.
#[inline]
pub unsafe fn give_back(frame: Data, links: &mut [Link]) {
    // SAFETY: the caller's promise.
    unsafe {
        let buckets = buckets((*frame).symbol_table);
        let unusual = variables(frame, links).find_map(|(index, slot, name, link)| {
            (!find_again(buckets, name, link).is_some_and(|entry| give_one(entry, slot, link))).then_some(index)
        });
        if let Some(first) = unusual {
            give_rest(frame, links, first);
        }
    }
}

#[inline(never)]
unsafe fn give_rest(frame: Data, links: &mut [Link], first: usize) {
    // SAFETY: as for `give_back`.
    unsafe {
        let table = (*frame).symbol_table;
        for (_, slot, name, link) in variables(frame, links).skip(first) {
            let entry = find_again(buckets(table), name, link).unwrap_or_else(|| find(table, name, link));
            if entry.is_null() {
                (*slot).u1.type_info = sys::IS_UNDEF;
            } else if !give_one(entry, slot, link) {
                sys::zend_hash_del(table, name);
            }
        }
    }
}

/// False if the variable is undefined and has no slot to go back to, so that its entry must be deleted.
#[inline]
unsafe fn give_one(entry: *mut sys::zval, slot: *mut sys::zval, link: &Link) -> bool {
    // SAFETY: as for `give_back`.
    unsafe {
        if (*entry).u1.type_info != sys::IS_INDIRECT || (*entry).value.zv != slot {
            (*slot).u1.type_info = sys::IS_UNDEF;
        } else if !link.source.is_null() {
            move_value(slot, link.source);
            (*entry).value.zv = link.source;
        } else if (*slot).u1.type_info == sys::IS_UNDEF {
            return false;
        } else {
            move_value(slot, entry);
        }
        true
    }
}

/// Moves a frame's variables into the table.
#[inline(never)]
pub unsafe fn give_to_table(frame: Data) {
    // SAFETY: new links have no sources.
    unsafe { give_rest(frame, &mut vec![Link::NEW; slots(frame).len()], 0) }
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
