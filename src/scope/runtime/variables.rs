//! The variables of the frames that share a symbol table.
//!
//! A variable's value is in one place: in its entry of the table, or in the slot of the one frame that the
//! entry points at. A frame takes all of its variables before it runs. Other frames' slots for them are
//! undefined, or hold the stale copy that `zend_attach_symbol_table()` leaves behind; neither is ever read.

use std::{iter, ptr};

use super::links::{Data, Links, first_slot, move_value};
use crate::engine::{
    code::op_array::is_temporary,
    exception::Aside,
    extension::boundary,
    sys::{self, eg, elements},
    values::{array::Array, value::Value},
};

#[inline]
pub unsafe fn slots<'a>(frame: Data) -> &'a mut [sys::zval] {
    // SAFETY: a frame of PHP code has a slot for each variable.
    unsafe { elements(first_slot(frame), (*(*frame).func).op_array.last_var) }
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

/// The table of the current frame, which gets one if need be.
pub unsafe fn table_of_current(frame: Data) -> *mut sys::HashTable {
    // SAFETY: the frame is live. The engine flags it before it allocates, and would free a generator's table
    // that it never made if memory ran out.
    unsafe {
        if !has_table(frame)
            && let Err(bailout) = boundary::catch_bailout(|| _ = sys::zend_rebuild_symbol_table())
        {
            set_shares_table(frame, false);
            bailout.resume();
        }
        (*frame).symbol_table
    }
}

/// The slot that an entry points at, or null.
unsafe fn target(entry: *mut sys::zval) -> *mut sys::zval {
    // SAFETY: the type says which member of the union is set.
    unsafe { if (*entry).u1.type_info == sys::IS_INDIRECT { (*entry).value.zv } else { ptr::null_mut() } }
}

/// Gives a frame its variables.
#[inline(never)]
pub unsafe fn take(frame: Data) {
    // SAFETY: the frame is live, and so is whatever an entry of its table points at.
    unsafe { Links::of(&(*(*frame).func).op_array).take_from(first_slot(frame), frame, 0, &mut Vec::new()) }
}

/// Moves a frame's variables into the table.
#[inline(never)]
pub unsafe fn give_to_table(frame: Data) {
    // SAFETY: new links have no sources.
    unsafe { Links::of(&(*(*frame).func).op_array).give_back_from(first_slot(frame), frame) }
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

/// A return has freed the subjects of the loops and switches around it before its mark. Their live ranges may go
/// on, and the cycle collector would then read them if a destructor started it.
pub unsafe fn forget_loop_subjects(frame: Data) {
    // SAFETY: the frame is at the mark before a return, where no temporary is in use but the one that it returns.
    unsafe {
        let (code, op) = (&(*(*frame).func).op_array, (*frame).opline.add(1));
        let (mark, returned) =
            (op.offset_from(code.opcodes) as u32 - 1, is_temporary((*op).op1_type).then_some((*op).op1.var));
        for range in elements(code.live_range, code.last_live_range) {
            let offset = range.var & !sys::ZEND_LIVE_MASK;
            if range.start <= mark + 1 && mark < range.end && Some(offset) != returned {
                (*frame.byte_add(offset as usize).cast::<sys::zval>()).u1.type_info = sys::IS_UNDEF;
            }
        }
    }
}

#[inline]
pub fn is_generator(code: &sys::zend_op_array) -> bool {
    code.fn_flags & sys::ZEND_ACC_GENERATOR != 0
}

pub unsafe fn generator_of(frame: Data) -> *mut sys::zend_generator {
    // SAFETY: `ZEND_GENERATOR_CREATE` puts it there.
    unsafe { (*frame).return_value.cast() }
}

/// Whether it runs, or the generator that it delegates to.
pub unsafe fn is_running(mut generator: *mut sys::zend_generator) -> bool {
    // SAFETY: a generator holds a reference to the one that it delegates to.
    unsafe {
        while !generator.is_null() && (*generator).flags & RUNNING == 0 {
            generator = (*generator).node.parent;
        }
    }
    !generator.is_null()
}

pub const RUNNING: u8 = sys::ZEND_GENERATOR_CURRENTLY_RUNNING;
