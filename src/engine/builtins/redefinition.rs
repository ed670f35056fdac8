//! Giving a built-in function another signature.

use std::{mem, ptr};

use ext_php_rs::{builders::FunctionBuilder, zend::FunctionEntry};

use crate::engine::{
    extension::hook,
    sys::{self, cg},
    values::array::Array,
};

/// Gives the built-in of the same name our signature and handler. It keeps its module, and its place in
/// the function table. Only while the module starts, which is before `disable_functions` applies.
pub fn redefine(replacement: FunctionBuilder<'static>) -> anyhow::Result<()> {
    let (entry, arguments) = replacement.build()?;
    // SAFETY: the engine builds the replacement in a table of our own, and the two then trade the fields
    // that make a signature. They trade back before that table is destroyed.
    unsafe {
        let name = std::ffi::CString::from_raw(entry.fname.cast_mut());
        let table = Box::into_raw(Box::new(mem::zeroed::<sys::HashTable>()));
        sys::_zend_hash_init(table, 1, Some(sys::zend_function_dtor), true);
        let entries = [entry, FunctionEntry::end()];
        sys::zend_register_functions(ptr::null_mut(), entries.as_ptr().cast(), table, sys::MODULE_PERSISTENT as i32);

        let trade = move |name: &std::ffi::CStr| {
            let find =
                |table| Some(Array::from_raw(table).get(name.to_bytes())?.pointer::<sys::zend_internal_function>());
            let (theirs, ours) = (&mut *find((*cg()).function_table)?, &mut *find(table)?);
            mem::swap(&mut theirs.handler, &mut ours.handler);
            mem::swap(&mut theirs.arg_info, &mut ours.arg_info);
            mem::swap(&mut theirs.num_args, &mut ours.num_args);
            Some(())
        };
        let traded = trade(&name).ok_or_else(|| anyhow::anyhow!("cannot redefine {}()", name.to_string_lossy()));
        hook::on_uninstall(move || {
            trade(&name);
            sys::zend_hash_destroy(table);
            drop((Box::from_raw(table), arguments));
        });
        traded
    }
}
