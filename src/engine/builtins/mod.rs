//! Standing in front of other modules' built-in functions.

pub mod gate;
pub mod redefinition;
pub mod wrapped;

use std::{
    collections::{BTreeMap, HashSet},
    iter, mem, ptr,
};

use anyhow::ensure;
use parking_lot::Mutex;

use crate::engine::{
    execution::parameters::Call,
    extension::hook,
    symbols::function::Function,
    sys::{self, cg},
    values::{array::Array, string::Str, value::Value},
};
use gate::Gate;
use wrapped::{Handler, Original, SLOT, Watcher, Wrapped, slot};

/// What runs in place of a built-in.
#[derive(Clone, Copy)]
pub struct Wrapper {
    pub gate: Gate,
    pub body: fn(Call, Original),
}

type Identity = (usize, usize, u32, usize);

/// Each [`Wrapped`] is made once, since PDO makes its drivers' methods anew for each connection.
static WRAPPED: Mutex<BTreeMap<Identity, Box<Wrapped>>> = Mutex::new(BTreeMap::new());

/// Claims a `reserved[]` slot. Only while the module starts.
pub(super) fn reserve_slot() -> anyhow::Result<()> {
    // SAFETY: the name is static.
    let slot = unsafe { sys::zend_get_resource_handle(c"function_autoload".as_ptr()) };
    ensure!(slot >= 0, "other extensions have taken all of the engine's reserved slots");
    SLOT.set(Some(slot as usize));
    hook::on_uninstall(|| {
        for_each(unwrap);
        mem::take(&mut *WRAPPED.lock());
    });
    Ok(())
}

/// Shows `visit` every built-in function and method.
#[inline]
pub fn for_each(mut visit: impl FnMut(Function)) {
    // SAFETY: the tables hold pointers to functions and to classes.
    unsafe {
        let classes = Array::from_raw((*cg()).class_table).values().map(Value::pointer::<sys::zend_class_entry>);
        for table in iter::once((*cg()).function_table).chain(classes.map(|class| &raw mut (*class).function_table)) {
            let functions = Array::from_raw(table).values().filter_map(|entry| Function::from_raw(entry.pointer()));
            functions.filter(|function| function.is_builtin()).for_each(&mut visit);
        }
    }
}

/// Wraps a built-in, unless it is wrapped already or abstract. Only where no other thread can call it.
pub fn wrap(function: Function, wrapper: Option<Wrapper>, watcher: Option<Watcher>) {
    // SAFETY: the function is built in, and `WRAPPED` lasts until everything is unwrapped.
    unsafe {
        let handler = &mut (*function.raw()).internal_function.handler;
        let is_due = (wrapper.is_some() || watcher.is_some()) && (*slot(function.raw())).is_null();
        let Some(original) = handler.filter(|_| is_due) else { return };
        let (entry, operand) = wrapper.map_or((original, 0), |wrapper| wrapper.gate.handler());
        // A debug build checks the arguments before the call, and aborts if one that it finds wrong is accepted.
        let checked = if cfg!(engine_assertions) && wrapper.is_some() { sys::ZEND_ACC_HAS_TYPE_HINTS } else { 0 };
        let hidden_flags = (*function.raw()).common.fn_flags & checked;
        let (body, watcher) = (wrapper.map(|wrapper| wrapper.body), watcher.map(|watcher| (watcher, entry)));
        let new = || Box::new(Wrapped { original: Original(original), operand, body, hidden_flags, watcher });
        let watching = watcher.map_or(0, |(watcher, _)| watcher.before as usize ^ watcher.after as usize);
        let key = (original as usize, body.map_or(0, |body| body as usize), operand, watching);
        *slot(function.raw()) = &raw const **WRAPPED.lock().entry(key).or_insert_with(new);
        (*function.raw()).common.fn_flags &= !hidden_flags;
        *handler = Some(if watcher.is_some() { gate::watched } else { entry });
    }
}

fn unwrap(function: Function) {
    // SAFETY: the function is built in, and its slot is null or ours.
    unsafe {
        let handler = &mut (*function.raw()).internal_function.handler;
        let is_ours = |handler: Handler| gate::HANDLERS.iter().any(|&ours| ptr::fn_addr_eq(ours, handler));
        if let Some(wrapped) = slot(function.raw()).replace(ptr::null()).as_ref()
            && handler.is_some_and(is_ours)
        {
            *handler = Some(wrapped.original.0);
            (*function.raw()).common.fn_flags |= wrapped.hidden_flags;
        }
    }
}

#[inline]
pub fn is_wrapped(function: Function) -> bool {
    // SAFETY: the function is built in.
    function.is_builtin() && unsafe { (*slot(function.raw())).as_ref() }.is_some_and(|wrapped| wrapped.body.is_some())
}

/// The number of built-ins that are wrapped.
pub fn wrapped_count() -> usize {
    let mut wrapped = HashSet::new();
    for_each(|function| wrapped.extend(is_wrapped(function).then(|| function.raw())));
    wrapped.len()
}

/// A method that an object has although its class does not, as PDO's objects have their driver's.
pub fn dynamic_method(object: Value, name: &str) -> Option<Function> {
    let mut object = object.object()?;
    // SAFETY: the object is live. Without `__call` the lookup makes no trampoline that we would have to free.
    unsafe {
        let get_method = (*(*object).handlers).get_method.filter(|_| (*(*object).ce).__call.is_null())?;
        let name = Str::new(name.as_bytes());
        let declared = Array::from_raw(&raw mut (*(*object).ce).function_table).find(name).is_some();
        let method = if declared { ptr::null_mut() } else { get_method(&raw mut object, name.raw(), ptr::null()) };
        name.release();
        Function::from_raw(method).filter(|method| method.is_builtin())
    }
}

/// Whether `ob_start()` takes this name for a built-in output handler rather than for a function.
pub fn is_output_handler_alias(name: Str) -> bool {
    // SAFETY: the bytes are live.
    unsafe { sys::php_output_handler_alias(name.bytes().as_ptr().cast(), name.bytes().len()).is_some() }
}

/// Swaps the handlers of two built-in functions, if both exist and neither is wrapped yet.
pub fn swap_handlers(first: &str, second: &str) {
    let find = |name| Function::table().get(name).map(Value::pointer::<sys::zend_function>);
    // SAFETY: the table holds pointers to functions, all built in while the process starts.
    unsafe {
        if let (Some(first), Some(second)) = (find(first), find(second))
            && (*slot(first)).is_null()
            && (*slot(second)).is_null()
        {
            ptr::swap(&raw mut (*first).internal_function.handler, &raw mut (*second).internal_function.handler);
        }
    }
}
