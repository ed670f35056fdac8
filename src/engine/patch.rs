//! The hooks that `php-src-patch/` adds to the engine. They are looked up when the module starts, so one
//! build of the extension serves stock and patched PHP.

use std::{
    ffi::{CStr, c_char, c_void},
    ptr,
};

use crate::engine::{
    exception,
    extension::{
        boundary,
        hook::{self, Startup},
    },
    symbols::{constant::Constant, function::Function},
    sys,
    values::string::Str,
};

type FunctionHook = unsafe extern "C" fn(*mut sys::zend_string, *mut sys::zend_string, u32) -> *mut sys::zend_function;
type ConstantHook = unsafe extern "C" fn(*mut sys::zend_string, u32) -> *const sys::zend_constant;

/// `ZEND_FETCH_FUNCTION_UNQUALIFIED`, which stock headers lack.
const UNQUALIFIED: u32 = 2;

/// What answers a miss. The flag says whether the name falls back to a global one.
pub trait Autoloader {
    fn function(name: Str, key: Str, falls_back: bool) -> Option<Function>;
    fn constant(name: Str, falls_back: bool) -> Option<Constant>;
}

static IS_APPLIED: Startup<()> = Startup::new();
static FUNCTION: Startup<FunctionHook> = Startup::new();
static CONSTANT: Startup<ConstantHook> = Startup::new();

/// Whether the engine itself asks for missing functions and constants.
#[inline]
pub fn is_applied() -> bool {
    IS_APPLIED.get().is_some()
}

/// Installs the hooks, if the engine has them. Only while the module starts.
pub fn install<A: Autoloader>() {
    let slots = symbol(c"zend_function_autoload").zip(symbol(c"zend_constant_autoload"));
    IS_APPLIED.set(slots.map(|(functions, constants)| {
        // SAFETY: globals of the engine, with these types in the patch.
        unsafe {
            hook::chain(functions.cast(), function::<A> as FunctionHook, &FUNCTION);
            hook::chain(constants.cast(), constant::<A> as ConstantHook, &CONSTANT);
        }
    }));
}

fn symbol(name: &CStr) -> Option<*mut c_void> {
    unsafe extern "C" {
        fn dlsym(handle: *mut c_void, name: *const c_char) -> *mut c_void;
    }
    let rtld_default = ptr::without_provenance_mut(if cfg!(target_os = "linux") { 0 } else { usize::MAX - 1 });
    // SAFETY: the name ends with a NUL.
    Some(unsafe { dlsym(rtld_default, name.as_ptr()) }).filter(|address| !address.is_null())
}

unsafe extern "C" fn function<A: Autoloader>(
    name: *mut sys::zend_string,
    key: *mut sys::zend_string,
    flags: u32,
) -> *mut sys::zend_function {
    // SAFETY: `zend_autoload_function()` keeps both strings alive.
    unsafe {
        match boundary::enter(|| A::function(Str::from_raw(name), Str::from_raw(key), flags & UNQUALIFIED != 0)) {
            Some(function) => function.raw(),
            None => unless_thrown(&FUNCTION).map_or(ptr::null_mut(), |previous| previous(name, key, flags)),
        }
    }
}

unsafe extern "C" fn constant<A: Autoloader>(name: *mut sys::zend_string, flags: u32) -> *const sys::zend_constant {
    let falls_back = flags & sys::IS_CONSTANT_UNQUALIFIED_IN_NAMESPACE != 0;
    // SAFETY: the callers of `zend_autoload_constant()` keep the name alive.
    unsafe {
        match boundary::enter(|| A::constant(Str::from_raw(name), falls_back)) {
            Some(constant) => constant.0,
            None => unless_thrown(&CONSTANT).map_or(ptr::null(), |previous| previous(name, flags)),
        }
    }
}

fn unless_thrown<F: Copy>(previous: &Startup<F>) -> Option<F> {
    previous.get().filter(|_| !exception::is_pending())
}
