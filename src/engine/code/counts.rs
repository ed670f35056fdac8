//! Telling which functions and classes have been declared since some moment.

use super::script::Script;
use crate::engine::{
    symbols::function::Function,
    sys::{self, cg, eg},
    values::{array::Array, string::Str},
};

/// How many functions and classes there are. What a script declares is appended to their tables, as
/// `zend_accel_move_user_functions()` relies on too.
#[derive(Clone, Copy, Default)]
pub struct Counts(pub(super) usize, pub(super) usize);

impl Counts {
    #[inline]
    pub fn now() -> Self {
        let (functions, classes) = tables();
        Self(functions.len(), classes.len())
    }

    /// Those that every request starts with.
    pub fn persistent() -> Self {
        // SAFETY: plain reads of this thread's globals.
        unsafe { Self((*eg()).persistent_functions_count as usize, (*eg()).persistent_classes_count as usize) }
    }

    /// The file of the last class, or else function, that has been declared since.
    pub fn newest_file(self) -> Option<Str> {
        let (functions, classes) = tables();
        let class = classes.values().next_back().filter(|_| classes.len() > self.1);
        // SAFETY: a class that a request adds to the table is a user's.
        let file =
            class.map(|class| unsafe { Str::from_raw((*class.pointer::<sys::zend_class_entry>()).info.user.filename) });
        file.or_else(|| Some(Function::newest_first().next().filter(|_| functions.len() > self.0)?.declared_at()?.0))
    }

    /// Adds what has been declared since.
    pub(in crate::engine) fn add_newer(self, script: &mut Script) {
        let added = |table: Array, before| table.values().rev().take(table.len().saturating_sub(before));
        let (functions, classes) = tables();
        // SAFETY: these are entries of a function table and of a class table.
        unsafe { script.add_declarations(added(functions, self.0), added(classes, self.1)) }
    }
}

#[inline]
pub(super) fn tables() -> (Array, Array) {
    // SAFETY: the engine sets both tables before it starts any module.
    unsafe { (Array::from_raw((*cg()).function_table), Array::from_raw((*cg()).class_table)) }
}
