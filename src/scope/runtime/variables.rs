//! Moving the variables of the frames that share a symbol table, which keeps invariant 4.

use super::{
    frames,
    links::{Links, first_slot, move_value},
};
use crate::engine::{
    exception::Aside,
    execution::frame::Frame,
    sys::{self, elements},
    values::{
        array::Array,
        value::{Value, Zval},
    },
};

/// Gives a frame its variables.
#[inline(never)]
pub fn take(frame: Frame) {
    // SAFETY: the links are those of the frame's own code.
    unsafe { Links::of(frames::code(frame)).take_from(first_slot(frame.raw()), frame.raw(), 0, &mut Vec::new()) }
}

/// Moves a frame's variables into the table.
#[inline(never)]
pub fn give_to_table(frame: Frame) {
    // SAFETY: the links are those of the frame's own code, and new ones have no sources.
    unsafe { Links::of(frames::code(frame)).give_back_from(first_slot(frame.raw()), frame.raw()) }
}

/// Leaves a frame with no table and no variables, and releases nothing.
pub fn forget(frame: Frame) {
    frames::set_has_table(frame, false);
    // SAFETY: a frame of PHP code has a slot for each variable.
    unsafe {
        for slot in elements(first_slot(frame.raw()), frames::code(frame).last_var) {
            Value::at(slot).set(Zval::undefined());
        }
    }
}

/// Has the frames from `top` down that share `table` take their variables, each from those below it.
#[inline(never)]
pub fn settle(table: Array, top: Option<Frame>) {
    let sharing = frames::with_tables(top, None).filter(|&frame| frames::table(frame) == table);
    sharing.collect::<Vec<_>>().into_iter().rev().for_each(take);
}

/// The slot that an entry points at.
fn target(entry: Value) -> Option<Value> {
    // SAFETY: the slot is one of a live frame.
    (entry.kind() == sys::IS_INDIRECT).then(|| unsafe { Value::at((*entry.raw()).value.zv) })
}

/// Moves every variable into the table, so that it points at no frame.
pub fn gather(table: Array) {
    for (entry, slot) in table.values().filter_map(|entry| Some((entry, target(entry)?))) {
        // SAFETY: an entry is the start of its bucket. Deleting one moves no other.
        unsafe {
            if slot.kind() == sys::IS_UNDEF {
                sys::zend_hash_del_bucket(table.raw(), entry.raw().cast());
            } else {
                move_value(slot.raw(), entry.raw());
            }
        }
    }
}

/// Unsets the variables that `doomed` picks by their place. Destructors may change the table meanwhile.
pub fn unset_where(table: Array, doomed: impl Fn(Value) -> bool) {
    for index in (0..).take_while(|&index| index < table.slot_count()) {
        // SAFETY: a symbol table is never packed. Its buckets are read anew after each destructor.
        let entry = unsafe { Value::at((*table.raw()).__bindgen_anon_1.arData.add(index).cast()) };
        let slot = target(entry);
        let place = slot.unwrap_or(entry);
        if place.kind() != sys::IS_UNDEF && doomed(place) {
            let thrown = Aside::take();
            // SAFETY: the entry is the start of a bucket that is in use.
            slot.map_or_else(|| unsafe { sys::zend_hash_del_bucket(table.raw(), entry.raw().cast()) }, Value::clear);
            thrown.restore();
        }
    }
}
