//! Objects of the application's classes, and standing in for one of their methods.

use std::{
    cell::UnsafeCell,
    mem::{self, MaybeUninit},
    ptr::{self, NonNull},
};

use crate::engine::{
    Array, Function, Str, Value,
    parameters::{Call, Handler},
    sys,
    value::Zval,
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

/// The built-in method that [`with_stand_in`] has made. It lasts as long as the request.
#[derive(Clone, Copy)]
pub struct StandIn(pub(in crate::engine) Function);

thread_local! {
    static STAND_IN: UnsafeCell<MaybeUninit<sys::zend_function>> = const { UnsafeCell::new(MaybeUninit::zeroed()) };
}

/// Runs a built-in whose first argument is the callable `[$object, 'method']`, and has it find a built-in method of
/// the same name and class, which runs `handler`. A request has one such method. None if it cannot stand in.
///
/// `zend_is_callable_check_func()` asks an object's `get_method` about a name that its class does not have.
pub fn with_stand_in(
    call: Call,
    object: Object,
    method: Function,
    handler: Handler,
    run: impl FnOnce(),
) -> Option<StandIn> {
    unsafe extern "C" fn get_method(
        object: *mut *mut sys::zend_object,
        _: *mut sys::zend_string,
        _: *const sys::zval,
    ) -> *mut sys::zend_function {
        // SAFETY: the object is live.
        unsafe { (**object).handlers = &raw const sys::std_object_handlers };
        STAND_IN.with(|function| function.get().cast())
    }

    // SAFETY: the handle is live.
    let is_ordinary = unsafe { ptr::eq((*object.raw()).handlers, &raw const sys::std_object_handlers) };
    let Some(argument) = call.frame.argument(0).filter(|_| is_ordinary) else {
        run();
        return None;
    };
    // SAFETY: the stand-in borrows from the method, which outlives its use. The parser asks for it before anything
    // else can happen to the object, unless it refuses the number of arguments.
    unsafe {
        let (original, raw) = (&(*method.raw()).common, object.0.as_ptr());
        let stand_in = STAND_IN.with(|function| function.get().cast::<sys::zend_function>());
        let function = &mut (*stand_in).internal_function;
        function.type_ = sys::FA_INTERNAL_FUNCTION as _;
        function.fn_flags = sys::ZEND_ACC_PUBLIC | sys::ZEND_ACC_USER_ARG_INFO;
        (function.function_name, function.scope) = (original.function_name, original.scope);
        (function.num_args, function.arg_info) = (original.num_args, original.arg_info.cast());
        function.handler = mem::transmute::<Handler, sys::zif_handler>(handler);

        let callable = Array::new();
        callable.push(Zval::object(raw).place().copy());
        callable.push(Str::new(b" "));
        argument.clear();
        argument.set(callable);
        let handlers = sys::zend_object_handlers { get_method: Some(get_method), ..sys::std_object_handlers };
        (*raw).handlers = &raw const handlers;
        run();
        (*raw).handlers = &raw const sys::std_object_handlers;
        Function::from_raw(stand_in).map(StandIn)
    }
}
