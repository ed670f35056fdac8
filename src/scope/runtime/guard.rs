//! Being told when the engine unwinds or frees a frame.
//!
//! A guard is a [`Tripwire`], put where the engine will release it: in a live temporary, or in a symbol table.

use super::links::Data;
use crate::{
    engine::{
        execution::tripwire::Tripwire,
        sys,
        values::{
            string::Str,
            value::{Value, Zval},
        },
    },
    scope::syntax::marks,
};

/// The owner of the guard in a slot, which holds one or is undefined.
pub unsafe fn owner<T>(slot: *mut sys::zval) -> Option<*mut T> {
    // SAFETY: the caller's promise.
    unsafe { Value::at(slot).object().map(|object| Tripwire::owner(object)) }
}

/// Takes a guard out of its slot without releasing it.
#[inline]
pub unsafe fn clear(slot: *mut sys::zval) {
    // SAFETY: the slot is live.
    unsafe { (*slot).u1.type_info = sys::IS_UNDEF }
}

/// Puts a guard last in the table of a function that is ending. `zend_clean_and_cache_symbol_table()`
/// releases it when the caller is the current frame again.
pub unsafe fn plant_in_table(table: *mut sys::HashTable, mut guard: Zval) {
    let key = Str::new(b"\0");
    // SAFETY: the table is live. No variable has that name.
    unsafe { sys::zend_hash_update(table, key.raw(), guard.place().raw()) };
    key.release();
}

pub unsafe fn guard_slot(frame: Data) -> Option<*mut sys::zval> {
    // SAFETY: the offset comes from the frame's own code.
    unsafe { marks::guard_slot(&(*(*frame).func).op_array).map(|slot| frame.byte_add(slot as usize).cast()) }
}

pub unsafe fn clear_guards(frame: Data) {
    // SAFETY: marked code has two guard slots.
    unsafe { guard_slot(frame).inspect(|&slot| [slot, slot.add(1)].into_iter().for_each(|slot| clear(slot))) };
}
