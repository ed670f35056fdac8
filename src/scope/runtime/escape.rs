//! Whether anything still refers to the closures of a parent that has ended, or to a generator that it cut short.

use std::{collections::HashSet, ptr};

use super::records::{Instance, Parent, state};
use crate::engine::{
    sys::{self, elements},
    values::{array::Array, value::Value},
};

/// References from `locals` do not count: the main script's variables are not freed when it ends.
pub fn any(parent: Parent, locals: Option<Array>) -> bool {
    let is_held = |object: *mut sys::zend_object, ours: u32| {
        // SAFETY: a closure or a generator leaves its list as it is freed.
        let count = unsafe { (*object).gc.refcount };
        count > ours + locals.map_or(0, |locals| references(object, locals))
    };
    // A parked Fiber waits in the engine's code that frees the call, before that releases the closure.
    let ours = |instance: Instance| instance.generators.get().max(instance.parked.get());
    parent.current.with(|current| current.iter().any(|&instance| is_held(instance.closure, ours(instance))))
        || state()
            .cut_short
            .with(|all| all.iter().any(|(generator, &id)| id == parent.id && is_held(generator.object(), 0)))
}

/// Counts the references to an object from all that a table leads to, as the cycle collector sees it.
fn references(wanted: *mut sys::zend_object, table: Array) -> u32 {
    let (mut count, mut seen) = (0, HashSet::new());
    // SAFETY: no PHP code runs, so all values stay live. `get_gc` reuses its buffer, which is copied at once.
    unsafe {
        let mut pending: Vec<sys::zval> = table.values().map(|value| *value.raw()).collect();
        while let Some(mut value) = pending.pop() {
            let place = Value::at(&raw mut value);
            count += u32::from(place.object() == Some(wanted));
            let mut inner = None;
            match place.kind() {
                sys::IS_INDIRECT => pending.push(*value.value.zv),
                sys::IS_REFERENCE | sys::IS_ARRAY | sys::IS_OBJECT if !seen.insert(value.value.counted) => {}
                sys::IS_REFERENCE => pending.push((*value.value.ref_).val),
                sys::IS_ARRAY => inner = place.array(),
                sys::IS_OBJECT if (*value.value.obj).gc.u.type_info & sys::IS_OBJ_FREE_CALLED == 0 => {
                    let (object, mut first, mut length) = (value.value.obj, ptr::null_mut(), 0);
                    let rest =
                        (*(*object).handlers).get_gc.map(|get_gc| get_gc(object, &raw mut first, &raw mut length));
                    pending.extend_from_slice(elements(first, length));
                    inner = rest.and_then(|rest| Array::from_nullable(rest));
                }
                _ => {}
            }
            pending.extend(inner.into_iter().flat_map(Array::values).map(|value| *value.raw()));
        }
    }
    count
}
