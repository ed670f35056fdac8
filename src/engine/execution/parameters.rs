//! Built-in functions of our own, which read their arguments with the engine's parser.

use std::{mem, ptr};

use ext_php_rs::{types, zend::ExecuteData};

use super::frame::Frame;
use crate::engine::{
    exception::Class,
    extension::boundary,
    symbols::callback::Callback,
    sys,
    values::{array::Array, string::Str, value::Value},
};

/// A running call to a built-in. Each reader gives `None` after the engine has thrown its own error.
#[derive(Clone, Copy)]
pub struct Call {
    pub frame: Frame,
    pub result: Value,
}

pub type Handler = extern "C" fn(&mut ExecuteData, &mut types::Zval);

/// Turns `fn(Call) -> Option<()>` into a handler for ext-php-rs's `FunctionBuilder`.
macro_rules! handler {
    ($body:expr) => {{
        extern "C" fn handler(frame: &mut ext_php_rs::zend::ExecuteData, result: &mut ext_php_rs::types::Zval) {
            $crate::engine::execution::parameters::Call::enter(frame, result, $body);
        }
        handler
    }};
}
pub(crate) use handler;

macro_rules! parse {
    ($call:expr, $format:literal $(, $output:expr)*) => {{
        let count = $call.frame.argument_count();
        // SAFETY: each use passes the outputs that its format asks for, in the running frame.
        (unsafe { sys::zend_parse_parameters(count, $format.as_ptr() $(, &raw mut $output)*) } == sys::SUCCESS).then_some(())
    }};
}

impl Call {
    #[inline]
    pub fn enter(frame: &mut ExecuteData, result: &mut types::Zval, body: impl FnOnce(Self) -> Option<()>) {
        // SAFETY: ext-php-rs's types are the engine's own, and both outlive the handler.
        let call = unsafe { Self::from_raw(ptr::from_mut(frame).cast(), ptr::from_mut(result).cast()) };
        boundary::enter(|| body(call));
    }

    /// # Safety
    /// These are the arguments of a running `zif_handler`.
    #[inline]
    pub(in crate::engine) unsafe fn from_raw(frame: *mut sys::zend_execute_data, result: *mut sys::zval) -> Self {
        // SAFETY: the caller's promise.
        unsafe { Self { frame: Frame::at(frame), result: Value::at(result) } }
    }

    /// `()`
    pub fn no_arguments(self) -> Option<()> {
        parse!(self, c"")
    }

    /// `(string)`
    pub fn string(self) -> Option<Str> {
        let mut string = ptr::null_mut::<sys::zend_string>();
        parse!(self, c"S", string)?;
        self.frame.argument(0)?.string()
    }

    /// `(string, bool = flag)`
    #[inline]
    pub fn string_and_flag(self, flag: bool) -> Option<(Str, bool)> {
        let only_string = self.frame.argument(0).filter(|_| self.frame.argument_count() == 1).and_then(Value::string);
        only_string.map(|string| (string, flag)).or_else(|| self.parse_string_and_flag(flag))
    }

    #[inline(never)]
    fn parse_string_and_flag(self, mut flag: bool) -> Option<(Str, bool)> {
        let mut string = ptr::null_mut::<sys::zend_string>();
        parse!(self, c"S|b", string, flag)?;
        Some((self.frame.argument(0)?.string()?, flag))
    }

    /// `(mixed, bool)`
    pub fn value_and_flag(self) -> Option<(Value, bool)> {
        let (mut value, mut flag) = (ptr::null_mut::<sys::zval>(), false);
        parse!(self, c"zb", value, flag)?;
        Some((self.frame.argument(0)?, flag))
    }

    /// `(string, bool, array)`
    pub fn string_flag_and_array(self) -> Option<(Str, bool, Array)> {
        let (mut string, mut flag, mut array) =
            (ptr::null_mut::<sys::zend_string>(), false, ptr::null_mut::<sys::zval>());
        parse!(self, c"Sba", string, flag, array)?;
        Some((self.frame.argument(0)?.string()?, flag, self.frame.argument(2)?.array()?))
    }

    /// `(callable)`. The caller owns the callback.
    pub fn callback(self) -> Option<Callback> {
        let mut callable = Callable::new();
        parse!(self, c"f", callable.info, callable.cache)?;
        callable.keep()
    }

    /// `(callable, bool = false)`. The caller owns the callback.
    pub fn callback_and_flag(self) -> Option<(Callback, bool)> {
        let (mut callable, mut flag) = (Callable::new(), false);
        parse!(self, c"f|b", callable.info, callable.cache, flag)?;
        Some((callable.keep()?, flag))
    }

    /// `(callable, int, bool = false)` or `(callable, int = 0)`. The caller owns the callback.
    pub fn callback_int_and_flag(self, int_is_required: bool) -> Option<(Callback, i64, bool)> {
        let (mut callable, mut int, mut flag) = (Callable::new(), 0_i64, false);
        if int_is_required {
            parse!(self, c"fl|b", callable.info, callable.cache, int, flag)?;
        } else {
            parse!(self, c"f|l", callable.info, callable.cache, int)?;
        }
        Some((callable.keep()?, int, flag))
    }

    /// `(int)`
    pub fn int(self) -> Option<i64> {
        let mut int = 0_i64;
        parse!(self, c"l", int).map(|()| int)
    }

    /// `(array)`
    pub fn array(self) -> Option<Array> {
        let mut array = ptr::null_mut::<sys::zval>();
        parse!(self, c"a", array)?;
        self.frame.argument(0)?.array()
    }

    /// Throws a `ValueError` about an argument, whose position starts the problem. Always `None`.
    #[cold]
    pub fn refuse<T>(self, problem: &[&[u8]]) -> Option<T> {
        let (function, problem) = (self.frame.function()?.name()?, Str::concat(problem));
        Class::ValueError.throw(&[function.bytes(), b"(): Argument ", problem.bytes()]);
        problem.release();
        None
    }

    /// Converts a `Stringable` argument as a `string` parameter would. A closure stays.
    pub fn coerce_stringable(self, position: u32) {
        let Some(argument) = self.frame.argument(position) else { return };
        // SAFETY: the argument belongs to the running frame.
        unsafe {
            if argument.object().is_some_and(|object| !(*(*object).ce).__tostring.is_null()) {
                sys::fa_coerce_to_string(argument.raw(), position);
            }
        }
    }
}

/// The outputs of an `f` parameter.
struct Callable {
    info: sys::zend_fcall_info,
    cache: sys::zend_fcall_info_cache,
}

impl Callable {
    fn new() -> Self {
        // SAFETY: all zeroes is `empty_fcall_info` and `empty_fcall_info_cache`.
        unsafe { mem::zeroed() }
    }

    fn keep(&mut self) -> Option<Callback> {
        // SAFETY: only called after a successful parse.
        unsafe { Callback::keep(Value::at(&raw mut self.info.function_name), &mut self.cache) }
    }
}
