//! A scope function's closure, for the methods of Closure and of Reflection.

use std::ptr;

use super::{instance::code, records::Instance};
use crate::{
    engine::{
        execution::parameters::Call,
        symbols::function::Function,
        sys,
        values::value::{Value, Zval},
    },
    scope::syntax::marks,
};

#[derive(Clone, Copy)]
pub struct ScopeClosure(Instance);

impl ScopeClosure {
    #[inline]
    pub fn of(value: Value) -> Option<Self> {
        Instance::in_value(value).map(Self)
    }

    /// Whether `$this` is that object, or is absent and the value is null.
    pub fn is_bound_to(self, value: Value) -> bool {
        // SAFETY: the closure is live.
        value.object().unwrap_or(ptr::null_mut()) == unsafe { sys::fa_closure_this(self.0.closure) }
    }

    /// A copy in the class scope of `$this`, which the caller owns. None if it has that scope, or cannot.
    pub fn copy_for_this(self) -> Option<Zval> {
        let mut copy = Zval::undefined();
        // SAFETY: the closure is live.
        unsafe { sys::fa_closure_copy_for_this(self.0.closure, copy.place().raw()) }.then_some(copy)
    }

    pub fn has_scope_of(self, copy: Value) -> bool {
        // SAFETY: both are closures of PHP code.
        copy.object().is_some_and(|copy| unsafe { code(copy).scope == self.0.code().scope })
    }

    /// Trades class scopes with a copy that the engine has bound.
    pub fn swap_scope(self, copy: Value) {
        // SAFETY: both are closures of the same code.
        copy.object().inspect(|&copy| unsafe { sys::fa_closure_swap_scope(self.0.closure, copy) });
    }

    /// Takes over a copy that has a former run-time cache of this closure, which any frame of it may be
    /// using: also one that evaluates its defaults, or a generator that has not started.
    pub fn retire(self, mut copy: Zval) {
        // SAFETY: the instance is live. It holds `$this` too, so no destructor runs.
        unsafe {
            copy.place().object().inspect(|&copy| sys::fa_closure_drop_this(copy));
        }
        self.0.retired.with(|retired| retired.push(copy));
    }

    /// Calls it with the arguments of a running built-in, but for the first.
    pub fn call_with_rest(self, call: Call) {
        // SAFETY: the frame is a built-in's, with at least one argument.
        unsafe { sys::fa_closure_call_with_rest(self.0.closure, call.frame.raw(), call.result.raw()) }
    }
}

/// Whether a `ReflectionFunctionAbstract` stands for a scope function.
pub fn is_reflected_by(reflection: Value) -> bool {
    // SAFETY: `reflection_object` starts with a zval and then the function, which may be null.
    let function = reflection.object().and_then(|object| unsafe {
        let start = object.byte_sub((*(*object).handlers).offset as _).cast::<sys::zval>();
        Function::from_raw(start.add(1).cast::<*mut sys::zend_function>().read())
    });
    function.and_then(Function::op_array).is_some_and(marks::is_scope_function)
}
