//! `zval`.

use std::{mem, ptr::NonNull};

use super::string::Str;
use crate::engine::sys;

/// A place that holds a PHP value: an argument, an operand, an element or a return slot.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Value(NonNull<sys::zval>);

impl Value {
    /// # Safety
    /// `value` is null, or outlives every use of the handle.
    #[inline]
    pub unsafe fn from_raw(value: *mut sys::zval) -> Option<Self> {
        NonNull::new(value).map(Self)
    }

    /// # Safety
    /// As for [`Self::from_raw`], and `value` is not null.
    #[inline]
    pub unsafe fn at(value: *mut sys::zval) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { NonNull::new_unchecked(value) })
    }

    #[inline]
    pub fn raw(self) -> *mut sys::zval {
        self.0.as_ptr()
    }

    /// One of the `IS_*` type codes.
    #[inline]
    pub fn kind(self) -> u32 {
        // SAFETY: the handle is live.
        u32::from(unsafe { (*self.raw()).u1.v.type_ })
    }

    /// The value behind an indirect slot or a reference.
    #[must_use]
    pub fn dereference(self) -> Self {
        // SAFETY: the type code says which member of the union is set.
        unsafe {
            match self.kind() {
                sys::IS_INDIRECT => Self::at((*self.raw()).value.zv).dereference(),
                sys::IS_REFERENCE => Self::at(&raw mut (*(*self.raw()).value.ref_).val),
                _ => self,
            }
        }
    }

    #[inline]
    pub fn string(self) -> Option<Str> {
        // SAFETY: the type code says which member of the union is set.
        (self.kind() == sys::IS_STRING).then(|| unsafe { Str::from_raw((*self.raw()).value.str_) })
    }

    pub fn object(self) -> Option<*mut sys::zend_object> {
        // SAFETY: the type code says which member of the union is set.
        (self.kind() == sys::IS_OBJECT).then(|| unsafe { (*self.raw()).value.obj })
    }

    /// The pointer in an entry of one of the engine's own tables.
    pub(in crate::engine) fn pointer<T>(self) -> *mut T {
        // SAFETY: every member of the union can be read as a pointer.
        unsafe { (*self.raw()).value.ptr.cast() }
    }

    /// The integer that a scalar converts to. Other values would run PHP code or warn.
    pub fn to_int(self) -> Option<i64> {
        // SAFETY: the handle is live.
        (self.kind() <= sys::IS_STRING).then(|| unsafe { sys::fa_to_long(self.raw()) })
    }

    /// The boolean that anything but an object converts to.
    pub fn to_bool(self) -> Option<bool> {
        // SAFETY: the handle is live.
        (self.kind() != sys::IS_OBJECT).then(|| unsafe { sys::fa_to_bool(self.raw()) })
    }

    /// Whether this is a callable without any function being loaded.
    pub fn is_callable(self) -> bool {
        let null = std::ptr::null_mut::<sys::zend_object>;
        let quiet = sys::IS_CALLABLE_SUPPRESS_DEPRECATIONS;
        // SAFETY: the handle is live, and every output is optional.
        unsafe { sys::zend_is_callable_ex(self.raw(), null(), quiet, null().cast(), null().cast(), null().cast()) }
    }

    /// `===`
    pub fn is_identical(self, other: Self) -> bool {
        // SAFETY: both handles are live.
        unsafe { sys::fa_is_identical(self.raw(), other.raw()) }
    }

    /// The type, as the engine's errors name it.
    pub fn type_name(self) -> &'static [u8] {
        // SAFETY: the name is static, or that of a class, which lasts the request.
        unsafe { std::ffi::CStr::from_ptr(sys::zend_zval_type_name(self.raw())) }.to_bytes()
    }

    /// Tells live objects apart.
    pub fn object_id(self) -> Option<usize> {
        self.object().map(<*mut _>::addr)
    }

    /// Stores `value` in a place that holds nothing counted.
    #[inline]
    pub fn set(self, value: impl Into<Zval>) {
        let value = value.into().0;
        // SAFETY: the handle is live. `u2` belongs to the place, not to the value.
        unsafe {
            (*self.raw()).value = value.value;
            (*self.raw()).u1 = value.u1;
        }
    }

    /// A copy of the value, which the caller owns.
    pub fn copy(self) -> Zval {
        // SAFETY: the type flags say whether the value is counted.
        unsafe {
            let value = *self.raw();
            if value.u1.v.type_flags != 0 {
                (*value.value.counted).gc.refcount += 1;
            }
            Zval(value)
        }
    }

    /// Releases the value, and leaves the place undefined.
    pub fn clear(self) {
        // SAFETY: the place owns its value.
        let value = Zval(unsafe { *self.raw() });
        self.set(Zval::undefined());
        value.release();
    }
}

/// A PHP value that is not stored anywhere yet. It takes over the reference that it is made from.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Zval(pub sys::zval);

impl Zval {
    const COUNTED: u32 = sys::IS_TYPE_REFCOUNTED << 8;
    pub(super) const COLLECTABLE: u32 = Self::COUNTED | sys::IS_TYPE_COLLECTABLE << 8;

    #[inline]
    pub(super) fn new(type_info: u32, value: sys::zend_value) -> Self {
        // SAFETY: a zval is plain data, and all zeroes is an undefined one.
        let mut zval = sys::zval { value, ..unsafe { mem::zeroed() } };
        zval.u1.type_info = type_info;
        Self(zval)
    }

    pub fn undefined() -> Self {
        Self::new(sys::IS_UNDEF, sys::zend_value { lval: 0 })
    }

    pub(in crate::engine) fn object(obj: *mut sys::zend_object) -> Self {
        Self::new(sys::IS_OBJECT | Self::COLLECTABLE, sys::zend_value { obj })
    }

    #[inline]
    pub fn indirect(zv: *mut sys::zval) -> Self {
        Self::new(sys::IS_INDIRECT, sys::zend_value { zv })
    }

    pub(in crate::engine) fn pointer<T>(pointer: *mut T) -> Self {
        Self::new(sys::IS_PTR, sys::zend_value { ptr: pointer.cast() })
    }

    pub(in crate::engine) fn constant_expression(ast: *mut sys::zend_ast_ref) -> Self {
        Self::new(sys::IS_CONSTANT_AST | Self::COUNTED, sys::zend_value { ast })
    }

    /// A handle that is valid until `self` moves.
    pub fn place(&mut self) -> Value {
        Value(NonNull::from(&mut self.0))
    }

    pub fn release(mut self) {
        // SAFETY: the caller owns the value.
        unsafe { sys::zval_ptr_dtor(&raw mut self.0) }
    }
}

impl From<bool> for Zval {
    #[inline]
    fn from(value: bool) -> Self {
        Self::new(if value { sys::IS_TRUE } else { sys::IS_FALSE }, sys::zend_value { lval: 0 })
    }
}

impl From<i64> for Zval {
    fn from(lval: i64) -> Self {
        Self::new(sys::IS_LONG, sys::zend_value { lval })
    }
}

impl From<Str> for Zval {
    fn from(string: Str) -> Self {
        let flags = if string.is_interned() { 0 } else { Self::COUNTED };
        Self::new(sys::IS_STRING | flags, sys::zend_value { str_: string.raw() })
    }
}
