//! Making a constant expression call us before it fetches a constant.
//!
//! `zend_ast_evaluate()` has no hook, and its failures cannot be retried. But `zend_get_constant_ex()`
//! takes a name with `::` in it for a class constant, and that asks the class autoloader. So we rename
//! each constant that could be missing, from `NAME` to
//!
//! ```text
//! function_autoload\constant\Q\NAME::NAME        (U in place of Q if it falls back to a global name)
//! ```
//!
//! Our autoloader hook loads the constant, and answers with a class that is in no table. Its constant
//! `NAME` is the original expression, which the engine then evaluates, errors and all, as it would have.
//!
//! The name is all that changes, and JIT code reads it anew each time. So code can be renamed at any moment,
//! even while it runs or after opcache has stored it.

use std::{mem, ptr::NonNull};

use super::{ast, compiler, shared};
use crate::engine::{
    extension::{
        boundary,
        hook::{self, Startup},
    },
    symbols::class::Class,
    sys,
    values::{
        array::Array,
        string::Str,
        value::{Value, Zval},
    },
};

const PREFIX: &[u8] = br"function_autoload\constant\";

/// Renames the constants of an expression for which `can_miss(name, falls_back)` holds.
pub fn add(expression: Value, can_miss: impl Fn(Str, bool) -> bool) {
    // SAFETY: a constant's node holds its name. An expression that is not counted is opcache's, and its names are
    // interned. An evaluation that is under way has no use for the old name once it runs PHP code.
    unsafe {
        let is_stored = (*expression.raw()).u1.v.type_flags == 0;
        let mut root = ast::root(expression);
        for slot in ast::find(&raw mut root, sys::ZEND_AST_CONSTANT, |_| false) {
            let node = (*slot).cast::<sys::zend_ast_zval>();
            let place = Value::at(&raw mut (*node).val);
            let falls_back = u32::from((*node).attr) & sys::IS_CONSTANT_UNQUALIFIED_IN_NAMESPACE != 0;
            let Some(name) = place.string().filter(|&name| !name.bytes().contains(&b':') && can_miss(name, falls_back))
            else {
                continue;
            };
            let mark = if falls_back { br"U\" } else { br"Q\" };
            let detour = Str::concat(&[PREFIX, mark, name.bytes(), b"::", name.bytes()]);
            // These are also the flags for the class lookup. Without this one, an exception is fatal.
            shared::store(&raw mut (*node).attr, (*node).attr | sys::ZEND_FETCH_CLASS_EXCEPTION as u16);
            if is_stored {
                let lasting = shared::keep(detour.bytes(), true).expect("too many names of constants to share");
                shared::store(&raw mut (*place.raw()).value.str_, lasting.string().raw());
                detour.release();
            } else {
                place.set(detour);
                name.release();
            }
        }
    }
}

/// If this class name is a detour: the constant's name, and whether it falls back to a global one.
#[inline]
pub fn parse(class_name: &Str) -> Option<(&[u8], bool)> {
    match class_name.bytes().strip_prefix(PREFIX)? {
        [mark, b'\\', name @ ..] => Some((name, *mark == b'U')),
        _ => None,
    }
}

/// False for most names that [`parse`] would refuse.
#[inline]
pub fn may_be_one(class_name: Str) -> bool {
    class_name.bytes().starts_with(&PREFIX[..8])
}

/// Text in which the engine has printed constants' names, as it would be without detours.
pub fn remove_from(mut text: &[u8]) -> Option<Vec<u8>> {
    let find = |text: &[u8], part: &[u8]| text.windows(part.len()).position(|window| window == part);
    let mut plain = None::<Vec<u8>>;
    while let Some(start) = find(text, PREFIX)
        && let Some(length) = find(&text[start..], b"::")
    {
        plain.get_or_insert_default().extend_from_slice(&text[..start]);
        text = &text[start + length + 2..];
    }
    plain.map(|plain| [&plain, text].concat())
}

/// Takes detours out of error messages: one about incompatible methods prints their defaults. And lets an output
/// handler follow them while it gets a message of the compiler, when the engine would ask no class autoloader.
/// `has_added` says whether this process has made any.
pub fn hook_errors(has_added: fn() -> bool) {
    type ErrorCallback = unsafe extern "C" fn(i32, *mut sys::zend_string, u32, *mut sys::zend_string);
    static PREVIOUS: Startup<ErrorCallback> = Startup::new();
    static HAS_ADDED: Startup<fn() -> bool> = Startup::new();

    unsafe extern "C" fn run(level: i32, file: *mut sys::zend_string, line: u32, message: *mut sys::zend_string) {
        // SAFETY: chaining, with a message that is live for the call.
        unsafe {
            let previous = PREVIOUS.get().unwrap_unchecked();
            if !shared::has_needed_strings() && !HAS_ADDED.get().is_some_and(|has_added| has_added()) {
                return previous(level, file, line, message);
            }
            let plain = boundary::enter(|| remove_from(Str::from_raw(message).bytes()).map(|plain| Str::new(&plain)));
            let report = || previous(level, file, line, plain.map_or(message, Str::raw));
            if compiler::is_running() {
                compiler::hidden(report);
            } else {
                report();
            }
            plain.inspect(|plain| plain.release());
        }
    }

    HAS_ADDED.set(Some(has_added));
    // SAFETY: a global of the engine, which is never null.
    unsafe { hook::chain(&raw mut sys::zend_error_cb, run, &PREVIOUS) }
}

/// The engine loads a class name once at a time. We have a guard of our own, which gives the right error.
pub fn allow_reentry(class_key: Str) {
    // SAFETY: `zend_lookup_class_ex()` has just put the key there, and does not mind if it is gone.
    unsafe {
        Array::from_nullable(sys::fa_classes_being_loaded())
            .map(|table| sys::zend_hash_del(table.raw(), class_key.raw()))
    };
}

/// The class that answers a request's detours, in request memory.
#[derive(Clone, Copy)]
pub struct Answers(NonNull<sys::zend_class_entry>);

impl Answers {
    /// The caller owns the result.
    pub fn new() -> Self {
        unsafe extern "C" fn free(entry: *mut sys::zval) {
            // SAFETY: the table's entries are made by `answer`.
            unsafe {
                let constant: *mut sys::zend_class_constant = Value::at(entry).pointer();
                Value::at(&raw mut (*constant).value).clear();
                sys::fa_free(constant.cast());
            }
        }
        // SAFETY: `zend_get_class_constant_ex()` reads only the flags and the table of constants.
        unsafe {
            let class: *mut sys::zend_class_entry = sys::fa_alloc(size_of::<sys::zend_class_entry>()).cast();
            class.write_bytes(0, 1);
            (*class).name = (*sys::zend_standard_class_def).name;
            sys::_zend_hash_init(&raw mut (*class).constants_table, 8, Some(free), false);
            Self(NonNull::new_unchecked(class))
        }
    }

    /// The class, with a constant that stands for the original expression.
    pub fn answer(self, name: Str, falls_back: bool) -> Class {
        let flags = if falls_back { sys::IS_CONSTANT_UNQUALIFIED_IN_NAMESPACE as u16 } else { 0 };
        // SAFETY: a constant with no class is evaluated with no scope, so errors keep the outer file and line.
        unsafe {
            let table = Array::from_raw(&raw mut (*self.0.as_ptr()).constants_table);
            let constant: *mut sys::zend_class_constant = table.find(name).map_or_else(
                || {
                    let constant =
                        sys::fa_alloc(size_of::<sys::zend_class_constant>()).cast::<sys::zend_class_constant>();
                    constant.write(mem::zeroed());
                    (*constant).value.u2.constant_flags = sys::ZEND_ACC_PUBLIC;
                    table.insert(name, Zval::pointer(constant));
                    constant
                },
                Value::pointer,
            );
            // Another flag is the engine's mark that it is evaluating this constant, further up the stack.
            if (*constant).value.u2.constant_flags == sys::ZEND_ACC_PUBLIC {
                let place = Value::at(&raw mut (*constant).value);
                place.clear();
                place.set(Zval::constant_expression(sys::fa_constant_expression_new(name.retain().raw(), flags)));
            }
        }
        Class(self.0)
    }

    pub fn release(self) {
        // SAFETY: the caller owns the class.
        unsafe {
            sys::zend_hash_destroy(&raw mut (*self.0.as_ptr()).constants_table);
            sys::fa_free(self.0.as_ptr().cast());
        }
    }
}
