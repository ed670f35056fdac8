//! Objects of the application's classes.

use std::ptr::NonNull;

use super::function::Function;
use crate::engine::{
    sys,
    values::{
        array::Array,
        string::Str,
        value::{Value, Zval},
    },
};

#[derive(Clone, Copy, PartialEq)]
pub struct Object(pub(super) NonNull<sys::zend_object>);

/// Where the objects of one class keep a declared property.
#[derive(Clone, Copy)]
pub struct Property(u32);

impl Object {
    #[inline]
    pub fn in_value(value: Value) -> Option<Self> {
        value.dereference().object().and_then(NonNull::new).map(Self)
    }

    pub(in crate::engine) fn raw(self) -> *mut sys::zend_object {
        self.0.as_ptr()
    }

    fn class(self) -> *mut sys::zend_class_entry {
        // SAFETY: the handle is live.
        unsafe { (*self.0.as_ptr()).ce }
    }

    pub fn class_name(self) -> Str {
        // SAFETY: a class outlives its objects, and has a name.
        unsafe { Str::from_raw((*self.class()).name) }
    }

    /// By its lower-case name.
    pub fn method(self, key: &str) -> Option<Function> {
        // SAFETY: the table holds pointers to functions.
        unsafe { Function::from_raw(Array::from_raw(&raw mut (*self.class()).function_table).get(key)?.pointer()) }
    }

    fn declared(self, name: &str, is_static: bool) -> Option<u32> {
        // SAFETY: the table holds pointers to properties.
        unsafe {
            let info: *mut sys::zend_property_info =
                Array::from_raw(&raw mut (*self.class()).properties_info).get(name)?.pointer();
            (((*info).flags & sys::ZEND_ACC_STATIC != 0) == is_static).then(|| (*info).offset)
        }
    }

    pub fn property(self, name: &str) -> Option<Property> {
        self.declared(name, false).map(Property)
    }

    /// Only with a property of its own class.
    #[inline]
    pub fn read(self, property: Property) -> Value {
        // SAFETY: `OBJ_PROP()`.
        unsafe { Value::at(self.0.as_ptr().byte_add(property.0 as usize).cast()) }.dereference()
    }

    /// The closure in a static property of its class, which the caller owns, and the closure's code.
    pub fn static_closure(self, name: &str) -> Option<(Zval, Function)> {
        self.declared(name, true)?;
        // SAFETY: the property exists, and the class may read it.
        unsafe {
            let value = sys::zend_read_static_property(self.class(), name.as_ptr().cast(), name.len(), true);
            let closure =
                Self::in_value(Value::from_raw(value)?).filter(|found| found.class() == sys::zend_ce_closure)?;
            let code = Function::from_raw(sys::zend_get_closure_method_def(closure.0.as_ptr()).cast_mut())?;
            Some((Zval::object(closure.0.as_ptr()).place().copy(), code))
        }
    }

    /// Calls one of its methods with a borrowed argument, for the effect.
    pub fn call(self, method: Function, argument: Str) {
        // SAFETY: the method is one of this object's.
        unsafe { method.call(self.0.as_ptr(), self.class(), &mut [argument.into()]) }.release();
    }
}
