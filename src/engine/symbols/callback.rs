//! A callable that is resolved once and kept, as SPL keeps a class loader.

use std::ptr;

use super::{function::Function, object::Object};
use crate::engine::{
    sys,
    values::{
        array::Array,
        string::Str,
        value::{Value, Zval},
    },
};

#[derive(Clone, Copy)]
pub struct Callback {
    /// A private copy when it is a `__call` trampoline.
    function: Function,
    object: *mut sys::zend_object,
    scope: *mut sys::zend_class_entry,
    /// The closure or invokable object, when the callable was given as one.
    closure: *mut sys::zend_object,
}

/// Equal for the callables that the class registry holds equal: see `autoload_func_info_equals()` in
/// SPL, and from PHP 8.6 `zend_fcc_equals()`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Identity {
    addresses: [usize; 5],
    /// The method's name if it goes through `__call`, else empty.
    trampoline: Box<[u8]>,
}

impl Callback {
    /// Whether the class registry takes `$object->name(...)` for the method itself.
    pub const CLOSURES_EQUAL_METHODS: bool = cfg!(core_class_registry);

    /// Keeps what the parameter parser resolved. The caller owns the result.
    ///
    /// # Safety
    /// `callable` and `cache` come from a successful parse of an `f` parameter in the running frame.
    pub(in crate::engine) unsafe fn keep(callable: Value, cache: &mut sys::zend_fcall_info_cache) -> Option<Self> {
        // SAFETY: the caller's promise. The parser frees a trampoline, so that one is resolved again.
        unsafe {
            if cache.function_handler.is_null() {
                sys::zend_is_callable_ex(callable.raw(), ptr::null_mut(), 0, ptr::null_mut(), cache, ptr::null_mut());
            }
            let resolved = Self {
                function: Function::from_raw(cache.function_handler)?,
                object: cache.object,
                scope: cache.calling_scope,
                closure: callable.object().unwrap_or(ptr::null_mut()),
            };
            let kept = resolved.retain();
            sys::zend_release_fcall_info_cache(cache);
            Some(kept)
        }
    }

    /// Resolves a callable as the running code sees it. The caller owns the result.
    pub fn resolve(callable: Value) -> Option<Self> {
        let quiet = sys::IS_CALLABLE_SUPPRESS_DEPRECATIONS;
        // SAFETY: all zeroes is `empty_fcall_info_cache`, and success fills it in as the parser would.
        unsafe {
            let mut cache = std::mem::zeroed();
            sys::zend_is_callable_ex(
                callable.raw(),
                ptr::null_mut(),
                quiet,
                ptr::null_mut(),
                &raw mut cache,
                ptr::null_mut(),
            )
            .then(|| Self::keep(callable, &mut cache))?
        }
    }

    pub fn function(self) -> Function {
        self.function
    }

    fn is_trampoline(self) -> bool {
        self.function.has_flag(sys::ZEND_ACC_CALL_VIA_TRAMPOLINE)
    }

    /// The function, or a fresh copy of a trampoline.
    fn own_function(self) -> Function {
        if !self.is_trampoline() {
            return self.function;
        }
        // SAFETY: the trampoline is live, and the allocator never returns null.
        unsafe { Function::from_raw(sys::fa_trampoline_copy(self.function.raw())).unwrap_unchecked() }
    }

    fn objects(self) -> impl Iterator<Item = *mut sys::zend_object> {
        [self.object, self.closure].into_iter().filter(|object| !object.is_null())
    }

    /// The same callable, which the caller now owns too.
    #[must_use]
    pub fn retain(self) -> Self {
        // SAFETY: the objects are live.
        self.objects().for_each(|object| unsafe { (*object).gc.refcount += 1 });
        Self { function: self.own_function(), ..self }
    }

    /// This can run destructors.
    pub fn release(self) {
        // SAFETY: the caller owns the trampoline copy and a reference to each object.
        unsafe {
            if self.is_trampoline() {
                self.function.name().inspect(|name| name.release());
                sys::fa_free(self.function.raw().cast());
            }
            self.objects().for_each(|object| sys::fa_object_release(object));
        }
    }

    /// The object and the name, if this is `$object->name(...)`.
    pub fn stands_for_method(self) -> Option<(Object, Str)> {
        let is_method = self.function.has_flag(sys::ZEND_ACC_FAKE_CLOSURE);
        Some((Object(ptr::NonNull::new(self.object).filter(|_| is_method)?), self.function.name()?))
    }

    pub fn identity(self) -> Identity {
        let trampoline =
            self.function.name().filter(|_| self.is_trampoline()).map_or_else(Box::default, |name| name.bytes().into());
        let is_anonymous =
            self.function.has_flag(sys::ZEND_ACC_CLOSURE) && !self.function.has_flag(sys::ZEND_ACC_FAKE_CLOSURE);
        // Since PHP 8.6, `name(...)` and an invokable object equal what they stand for.
        let closure = if is_anonymous || !cfg!(core_class_registry) { self.closure.addr() } else { 0 };
        // `name(...)` is a copy of its function. Within a class, the name is as good as the address.
        let name = self.function.name().filter(|_| !self.is_trampoline()).map_or(0, |name| name.raw().addr());
        let declarer = self.function.class_name().map_or(0, |name| name.raw().addr());
        Identity { addresses: [name, declarer, self.object.addr(), self.scope.addr(), closure], trampoline }
    }

    /// Calls it with borrowed arguments, and drops the result. It must stay alive until it returns.
    pub fn call(self, arguments: &mut [Zval]) {
        // SAFETY: these were resolved together. The engine frees the trampoline copy.
        unsafe { self.own_function().call(self.object, self.scope, arguments) }.release();
    }

    /// The callable as `spl_autoload_functions()` would list it. The caller owns the result.
    pub fn to_value(self) -> Zval {
        let object = |object| Zval::object(object).place().copy();
        if !self.closure.is_null() {
            return object(self.closure);
        }
        let name = self.function.name().map_or(Zval::undefined(), |name| name.retain().into());
        if self.function.class_name().is_none() {
            return name;
        }
        let pair = Array::new();
        if self.object.is_null() {
            // SAFETY: a static method is resolved with its class.
            pair.push(unsafe { Str::from_raw((*self.scope).name) }.retain());
        } else {
            pair.push(object(self.object));
        }
        pair.push(name);
        pair.into()
    }
}
