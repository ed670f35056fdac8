//! `zend_function`, and the function table.

use std::{
    mem,
    ptr::{self, NonNull},
};

use crate::engine::{
    sys::{self, cg, eg, elements},
    values::{
        array::Array,
        string::Str,
        value::{Value, Zval},
    },
};

#[derive(Clone, Copy)]
pub struct Function(NonNull<sys::zend_function>);

impl Function {
    /// # Safety
    /// `function` is null, or outlives every use of the handle.
    #[inline]
    pub unsafe fn from_raw(function: *mut sys::zend_function) -> Option<Self> {
        NonNull::new(function).map(Self)
    }

    #[inline]
    pub(in crate::engine) fn raw(self) -> *mut sys::zend_function {
        self.0.as_ptr()
    }

    /// The request's functions, by lower-case name.
    #[inline]
    pub fn table() -> Array {
        // SAFETY: the engine sets the table before it starts any module.
        unsafe { Array::from_raw((*cg()).function_table) }
    }

    /// The function with this lower-case name. A function lasts until the request ends.
    #[inline]
    pub fn find(key: Str) -> Option<Self> {
        Self::find_in(Self::table(), key)
    }

    /// As [`Self::find`], by bytes.
    pub fn named(key: &[u8]) -> Option<Self> {
        // SAFETY: the table holds pointers to functions.
        Self::table().get(key).and_then(|entry| unsafe { Self::from_raw(entry.pointer()) })
    }

    #[inline]
    pub(in crate::engine) fn find_in(table: Array, key: Str) -> Option<Self> {
        // SAFETY: the table holds pointers to functions.
        table.find(key).and_then(|entry| unsafe { Self::from_raw(entry.pointer()) })
    }

    /// The request's functions, the newest first.
    pub fn newest_first() -> impl Iterator<Item = Self> {
        // SAFETY: the table holds pointers to functions.
        Self::table().values().rev().filter_map(|entry| unsafe { Self::from_raw(entry.pointer()) })
    }

    /// How many functions the request has. They are only ever added, at the table's end.
    #[inline]
    pub fn count() -> usize {
        Self::table().len()
    }

    /// Whether the function with this lower-case name is among the first `count`.
    pub fn is_among_first(key: Str, count: usize) -> bool {
        Self::table().slot_of_text(key.bytes()).is_some_and(|slot| slot < count)
    }

    #[inline]
    fn common(&self) -> &sys::_zend_function__bindgen_ty_1 {
        // SAFETY: every kind of function starts with the common part.
        unsafe { &(*self.raw()).common }
    }

    /// Calls it with borrowed arguments. The caller owns the result.
    ///
    /// # Safety
    /// The object and the class are null for a function, and are those of the call for a method.
    #[inline]
    pub(in crate::engine) unsafe fn call(
        self,
        object: *mut sys::zend_object,
        class: *mut sys::zend_class_entry,
        arguments: &mut [Zval],
    ) -> Zval {
        // SAFETY: all zeroes is `empty_fcall_info` and its cache. The engine copies the arguments.
        unsafe {
            let mut result = Zval::undefined();
            let mut call = sys::zend_fcall_info {
                size: size_of::<sys::zend_fcall_info>(),
                retval: result.place().raw(),
                params: arguments.as_mut_ptr().cast(),
                param_count: arguments.len() as u32,
                object,
                ..mem::zeroed()
            };
            let mut cache = sys::zend_fcall_info_cache {
                function_handler: self.raw(),
                called_scope: class,
                object,
                ..mem::zeroed()
            };
            // These are set while a constant expression is evaluated. `zend_lookup_class_ex()` clears them likewise.
            let file = ptr::replace(&raw mut (*eg()).filename_override, ptr::null_mut());
            let line = ptr::replace(&raw mut (*eg()).lineno_override, -1);
            sys::zend_call_function(&raw mut call, &raw mut cache);
            ((*eg()).filename_override, (*eg()).lineno_override) = (file, line);
            result
        }
    }

    /// Calls a built-in function with borrowed arguments, unless it is disabled. The caller owns the result.
    pub fn call_builtin(name: &str, arguments: &mut [Zval]) -> Option<Zval> {
        // SAFETY: the table holds pointers to functions.
        unsafe {
            let function =
                Self::from_raw(Self::table().get(name)?.pointer()).filter(|function| function.is_builtin())?;
            Some(function.call(ptr::null_mut(), ptr::null_mut(), arguments))
        }
    }

    /// The name of a fixed parameter.
    pub fn parameter_name(&self, position: u32) -> &[u8] {
        assert!(position < self.fixed_parameters());
        // SAFETY: there is an entry for each parameter.
        unsafe { std::ffi::CStr::from_ptr(sys::fa_parameter_name(self.raw(), position)) }.to_bytes()
    }

    pub fn is_builtin(self) -> bool {
        u32::from(self.common().type_) == sys::FA_INTERNAL_FUNCTION
    }

    /// Whether any of these `ZEND_ACC_*` flags is set.
    #[inline]
    pub fn has_flag(self, flags: u32) -> bool {
        self.common().fn_flags & flags != 0
    }

    pub fn name(self) -> Option<Str> {
        let name = self.common().function_name;
        // SAFETY: the function owns its name.
        (!name.is_null()).then(|| unsafe { Str::from_raw(name) })
    }

    /// The file and line of a function that is written in PHP.
    pub fn declared_at(self) -> Option<(Str, u32)> {
        // SAFETY: such a function has both.
        self.op_array().map(|code| unsafe { (Str::from_raw((*code.raw()).filename), (*code.raw()).line_start) })
    }

    /// The name of the class that declares this method.
    pub fn class_name(self) -> Option<Str> {
        let scope = self.common().scope;
        // SAFETY: a class outlives its methods, and has a name.
        (!scope.is_null()).then(|| unsafe { Str::from_raw((*scope).name) })
    }

    /// Shows `body` the class, or an empty one, and the name of a built-in.
    #[inline]
    pub fn with_names<T>(self, body: impl FnOnce(&str, &str) -> Option<T>) -> Option<T> {
        body(self.class_name().as_ref().map_or(Some(""), Str::ascii)?, self.name()?.ascii()?)
    }

    /// The number of parameters before the variadic one.
    pub fn fixed_parameters(self) -> u32 {
        self.common().num_args
    }

    pub fn accepts_argument_count(self, count: u32) -> bool {
        count >= self.common().required_num_args
            && (count <= self.fixed_parameters() || self.has_flag(sys::ZEND_ACC_VARIADIC))
    }

    /// The declared type of the parameter that takes the argument at `position`.
    pub fn parameter_type(self, position: u32) -> Type {
        let fixed = self.fixed_parameters();
        if self.common().arg_info.is_null() || (position >= fixed && !self.has_flag(sys::ZEND_ACC_VARIADIC)) {
            return Type(0);
        }
        // SAFETY: there is an entry for each parameter, the variadic one last.
        Type(unsafe { (*self.common().arg_info.add(position.min(fixed) as usize)).type_.type_mask })
    }

    /// The position of the parameter that takes the named argument.
    pub fn parameter_position(self, name: Str) -> u32 {
        let fixed = self.fixed_parameters();
        (0..fixed).find(|&position| self.parameter_name(position) == name.bytes()).unwrap_or(fixed)
    }

    /// Throws the `TypeError` for a value that is not of the return type.
    pub fn reject_return_value(self, value: Value) {
        // SAFETY: both handles are live, and callers know that there is a return type.
        unsafe { sys::zend_verify_return_error(self.raw(), value.raw()) }
    }

    /// Whether one of its declared types does, if it is written in PHP.
    #[inline]
    pub fn hides_misses(self) -> bool {
        let count = || self.fixed_parameters() + u32::from(self.has_flag(sys::ZEND_ACC_VARIADIC));
        // SAFETY: there is an entry for each parameter.
        let parameters = || unsafe { elements(self.common().arg_info, count()) }.iter();
        self.return_type().hides_misses()
            || (self.has_flag(sys::ZEND_ACC_HAS_TYPE_HINTS)
                && parameters().any(|parameter| Type(parameter.type_.type_mask).hides_misses()))
    }

    pub fn return_type(self) -> Type {
        if !self.has_flag(sys::ZEND_ACC_HAS_RETURN_TYPE) {
            return Type(0);
        }
        // SAFETY: the return type's entry comes just before the parameters'.
        Type(unsafe { (*self.common().arg_info.sub(1)).type_.type_mask })
    }
}

/// A declared type.
#[derive(Clone, Copy)]
pub struct Type(u32);

impl Type {
    /// Whether a string passes only by naming a function. `callable|string` takes any string.
    pub fn resolves_names(self) -> bool {
        self.0 & (sys::MAY_BE_CALLABLE | sys::MAY_BE_STRING) == sys::MAY_BE_CALLABLE
    }

    /// Whether it has `string` in it, or is absent.
    pub fn may_take_string(self) -> bool {
        self.0 & (sys::FA_TYPE_MASK | sys::_ZEND_TYPE_KIND_MASK) == 0 || self.0 & sys::MAY_BE_STRING != 0
    }

    /// Whether weak mode turns the name of an undefined function into `true`, with no error.
    pub fn hides_misses(self) -> bool {
        self.resolves_names() && self.0 & sys::MAY_BE_BOOL == sys::MAY_BE_BOOL
    }

    /// Whether values of this `IS_*` type pass as they are. Any class stands for all objects.
    pub fn admits(self, kind: u32) -> bool {
        let names_a_class = self.0 & sys::_ZEND_TYPE_KIND_MASK != 0;
        self.0 & sys::FA_TYPE_MASK & (1 << kind) != 0 || (kind == sys::IS_OBJECT && names_a_class)
    }
}
