//! Classes: declaring our own, and standing in front of the class autoloader.

use std::{
    ffi::CString,
    ptr::{self, NonNull},
};

use ext_php_rs::{builders::FunctionBuilder, zend::FunctionEntry};

use super::function::Function;
use crate::engine::{
    extension::{
        boundary,
        hook::{self, Startup},
    },
    sys::{self, cg, eg},
    values::{array::Array, string::Str, value::Zval},
};

#[derive(Clone, Copy)]
pub struct Class(pub(in crate::engine) NonNull<sys::zend_class_entry>);

impl Class {
    /// Declares a final class with one public method. Only while the module starts.
    pub fn declare(name: &str, method: FunctionBuilder<'static>) -> anyhow::Result<Self> {
        let (mut entry, arguments) = method.build()?;
        entry.flags = Into::into(sys::ZEND_ACC_PUBLIC as u16);
        let (methods, name) = (Box::new([entry, FunctionEntry::end()]), CString::new(name)?);
        // SAFETY: ext-php-rs's entry is the engine's own type. The engine interns the name.
        let class = unsafe { sys::fa_register_final_class(name.as_ptr(), methods.as_ptr().cast()) };
        // SAFETY: `build` gave up that string.
        let method_name = unsafe { CString::from_raw(methods[0].fname.cast_mut()) };
        hook::on_uninstall(move || drop((method_name, methods, arguments)));
        NonNull::new(class).map(Self).ok_or_else(|| anyhow::anyhow!("cannot declare {name:?}"))
    }

    /// The request's classes, by lower-case name.
    pub fn table() -> Array {
        // SAFETY: the engine sets the table before a request starts.
        unsafe { Array::from_raw((*eg()).class_table) }
    }

    /// The class with this lower-case name, if it is ready for use.
    pub fn find(key: Str) -> Option<Self> {
        NonNull::new(Self::table().find(key)?.pointer()).map(Self)
    }

    /// As [`Self::find`], by way of the cache that most names have, as `spl_perform_autoload()` does it.
    #[inline]
    pub fn find_named(name: Str, key: Str) -> Option<Self> {
        // SAFETY: the name is live.
        NonNull::new(unsafe { sys::fa_cached_class(name.raw()) }).map(Self).or_else(|| Self::find(key))
    }

    /// An object whose constructor has not run. The caller owns it.
    pub fn instantiate(self) -> Zval {
        // SAFETY: our classes have no properties.
        Zval::object(unsafe { sys::zend_objects_new(self.0.as_ptr()) })
    }
}

fn builtin(key: &str) -> Option<*mut sys::zend_class_entry> {
    // SAFETY: the table holds pointers to classes.
    Some(unsafe { Array::from_raw((*cg()).class_table) }.get(key)?.pointer())
}

/// A method of a built-in class. Both names are in lower case.
pub fn method(class: &str, name: &str) -> Option<Function> {
    // SAFETY: the class is live, and its table holds pointers to functions.
    unsafe { Function::from_raw(Array::from_raw(&raw mut (*builtin(class)?).function_table).get(name)?.pointer()) }
}

/// Adds a public method to the first of these built-in classes, and to the others, which have inherited from it
/// already. Only while the module starts.
pub fn add_method(classes: &[&str], method: FunctionBuilder<'static>) -> anyhow::Result<()> {
    let (mut entry, arguments) = method.build()?;
    entry.flags = Into::into(sys::ZEND_ACC_PUBLIC as u16);
    let classes: Vec<_> = classes.iter().filter_map(|class| builtin(class)).collect();
    // SAFETY: ext-php-rs's entry is the engine's own type, and `build` gave up its name. The methods are removed
    // before their arguments are freed.
    unsafe {
        let (name, entries) = (CString::from_raw(entry.fname.cast_mut()), [entry, FunctionEntry::end()]);
        let table = |class: *mut sys::zend_class_entry| &raw mut (*class).function_table;
        for &class in &classes {
            sys::zend_register_functions(
                classes[0],
                entries.as_ptr().cast(),
                table(class),
                sys::MODULE_PERSISTENT as i32,
            );
        }
        hook::on_uninstall(move || {
            let key = name.to_bytes().to_ascii_lowercase();
            for class in classes {
                sys::zend_hash_str_del(table(class), key.as_ptr().cast(), key.len());
            }
            drop(arguments);
        });
    }
    Ok(())
}

/// What a hook on the class autoloader says.
pub enum Answer {
    /// The lookup ends here.
    Final(Option<Class>),
    /// The other loaders get their turn.
    Pass,
}

type Autoload = unsafe extern "C" fn(*mut sys::zend_string, *mut sys::zend_string) -> *mut sys::zend_class_entry;
static PREVIOUS: Startup<Autoload> = Startup::new();
static PASSES_TO_SPL_ALONE: Startup<()> = Startup::new();

/// What [`Answer::Pass`] leads to. Only with the arguments of the hook.
pub fn ask_loaders(name: Str, key: Str) -> Option<Class> {
    // SAFETY: chaining.
    NonNull::new(unsafe { PREVIOUS.get()?(name.raw(), key.raw()) }).map(Class)
}

/// Whether [`Answer::Pass`] leads straight to SPL's list, and only SPL's functions change that. From PHP 8.6
/// extensions can add to it too.
pub fn passes_to_spl_alone() -> bool {
    PASSES_TO_SPL_ALONE.get().is_some()
}

/// What is asked before the class loaders. It is a type so that its common cases are compiled into the hook.
pub trait Forerunner {
    /// With a name and its lower-case form.
    fn load(name: Str, key: Str) -> Answer;
}

/// Only while the module starts.
pub fn before_autoload<F: Forerunner>() {
    unsafe extern "C" fn run<F: Forerunner>(
        name: *mut sys::zend_string,
        key: *mut sys::zend_string,
    ) -> *mut sys::zend_class_entry {
        // SAFETY: `zend_lookup_class_ex()` keeps both strings alive.
        unsafe {
            match boundary::enter(|| F::load(Str::from_raw(name), Str::from_raw(key))) {
                Answer::Final(class) => class.map_or(ptr::null_mut(), |class| class.0.as_ptr()),
                Answer::Pass => PREVIOUS.get().map_or(ptr::null_mut(), |previous| previous(name, key)),
            }
        }
    }

    // SAFETY: a global of the engine.
    unsafe { hook::chain(&raw mut sys::zend_autoload, run::<F>, &PREVIOUS) };
    // SAFETY: the address is only compared.
    let is_spl = PREVIOUS.get().is_some_and(|next| unsafe { sys::fa_is_engine_code(next as *const _) });
    PASSES_TO_SPL_ALONE.set((is_spl && !cfg!(core_class_registry)).then_some(()));
}
