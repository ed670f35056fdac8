//! Standing in for a method of one of the application's objects.

use std::{
    cell::UnsafeCell,
    mem::{self, MaybeUninit},
    ptr,
};

use super::parameters::{Call, Handler};
use crate::engine::{
    symbols::{function::Function, object::Object},
    sys,
    values::{array::Array, string::Str, value::Zval},
};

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
        let (original, raw) = (&(*method.raw()).common, object.raw());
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
