//! `zend_execute_data`: a running function, or a call that is being set up.

use std::ptr::NonNull;

use crate::engine::{
    code::op_array::Op,
    symbols::function::Function,
    sys::{self, eg},
    values::{array::Array, string::Str, value::Value},
};

#[derive(Clone, Copy, PartialEq)]
#[repr(transparent)]
pub struct Frame(NonNull<sys::zend_execute_data>);

impl Frame {
    /// # Safety
    /// `frame` is not null, and outlives every use of the handle.
    #[inline]
    pub unsafe fn at(frame: *mut sys::zend_execute_data) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { NonNull::new_unchecked(frame) })
    }

    #[inline]
    pub fn current() -> Option<Self> {
        // SAFETY: the engine keeps this field null or at a live frame.
        NonNull::new(unsafe { (*eg()).current_execute_data }).map(Self)
    }

    #[inline]
    pub fn raw(self) -> *mut sys::zend_execute_data {
        self.0.as_ptr()
    }

    #[inline]
    fn data(&self) -> &sys::zend_execute_data {
        // SAFETY: the handle is live, and callers copy a field out at once.
        unsafe { self.0.as_ref() }
    }

    /// None for the engine's placeholder frames.
    #[inline]
    pub fn function(self) -> Option<Function> {
        // SAFETY: a function outlives its frames.
        unsafe { Function::from_raw(self.data().func) }
    }

    /// The instruction that this frame is at, if it runs PHP code.
    #[inline]
    pub fn op(self) -> Option<Op> {
        // SAFETY: a frame of PHP code always points at an instruction.
        self.function().filter(|function| !function.is_builtin()).map(|_| unsafe { Op::from_raw(self.data().opline) })
    }

    pub fn caller(self) -> Option<Self> {
        NonNull::new(self.data().prev_execute_data).map(Self)
    }

    /// Whether the code that made this call has `strict_types=1`.
    pub fn has_strict_caller(self) -> bool {
        self.caller().and_then(Self::function).is_some_and(|function| function.has_flag(sys::ZEND_ACC_STRICT_TYPES))
    }

    /// The innermost call that this frame is setting up.
    pub fn pending_call(self) -> Option<Self> {
        NonNull::new(self.data().call).map(Self)
    }

    #[inline]
    pub fn argument_count(self) -> u32 {
        // SAFETY: every frame keeps the count there.
        unsafe { self.data().This.u2.num_args }
    }

    /// An argument of a built-in, or of a call that has not started.
    #[inline]
    pub fn argument(self, position: u32) -> Option<Value> {
        (position < self.argument_count()).then(|| self.slot(position))
    }

    /// An argument of running PHP code, whose extra arguments lie behind its variables.
    pub fn received_argument(self, position: u32) -> Option<Value> {
        let function = self.function()?;
        let slot = match position.checked_sub(function.fixed_parameters()) {
            Some(extra) => function.op_array()?.slot_count() + extra,
            None => position,
        };
        (position < self.argument_count()).then(|| self.slot(slot))
    }

    /// The named arguments that only a variadic parameter takes.
    pub fn extra_named_arguments(self) -> impl Iterator<Item = Value> {
        // SAFETY: the flag says that the field is set.
        let extra = unsafe {
            (self.data().This.u1.type_info & sys::ZEND_CALL_HAS_EXTRA_NAMED_PARAMS != 0)
                .then(|| Array::from_raw(self.data().extra_named_params))
        };
        extra.into_iter().flat_map(Array::values)
    }

    /// `$this` of a method.
    pub fn this(self) -> Value {
        // SAFETY: the handle is live.
        unsafe { Value::at(&raw mut (*self.raw()).This) }
    }

    #[inline]
    fn slot(self, index: u32) -> Value {
        self.variable((sys::FA_FRAME_SLOTS + index) * size_of::<sys::zval>() as u32)
    }

    /// `EX_VAR()`.
    #[inline]
    pub fn variable(self, offset: u32) -> Value {
        // SAFETY: offsets come from this frame's own instructions and counts.
        unsafe { Value::at(self.raw().byte_add(offset as usize).cast()) }
    }
}

/// The file and line of the innermost PHP code that is running.
pub fn running_line() -> Option<(Str, u32)> {
    // SAFETY: the engine gives null, or the name of running code.
    unsafe {
        let file = sys::zend_get_executed_filename_ex();
        (!file.is_null()).then(|| (Str::from_raw(file), sys::zend_get_executed_lineno()))
    }
}

/// The C stack that is in use, of which each Fiber has its own. None from PHP 8.3, which throws before one overflows.
#[inline]
pub fn unchecked_stack() -> Option<usize> {
    // SAFETY: a plain read of this thread's globals.
    (!cfg!(stack_limit)).then(|| unsafe { (*eg()).active_fiber.addr() })
}

impl Op {
    /// At the checkpoint of a guard: lets the frame's function skip it for the rest of the request.
    pub fn pass_guard(self, frame: Frame) {
        // SAFETY: the frame runs this instruction's code, whose cache has the slot that the operand names.
        // `ZEND_DEFINED` takes any aligned pointer there for a yes.
        unsafe {
            (*frame.raw()).run_time_cache.byte_add(self.get().op1.num as usize).write(self.raw().cast_mut().cast());
        }
    }

    pub fn op1(self, frame: Frame) -> Option<Value> {
        let op = self.get();
        self.operand(frame, op.op1_type, op.op1)
    }

    pub fn op2(self, frame: Frame) -> Option<Value> {
        let op = self.get();
        self.operand(frame, op.op2_type, op.op2)
    }

    pub fn result(self, frame: Frame) -> Option<Value> {
        let op = self.get();
        self.operand(frame, op.result_type, op.result)
    }

    fn operand(self, frame: Frame, kind: u8, operand: sys::znode_op) -> Option<Value> {
        // SAFETY: the kind says what the operand refers to.
        unsafe {
            match u32::from(kind) {
                sys::IS_UNUSED => None,
                sys::IS_CONST => Some(Value::at(self.literal(operand))),
                _ => Some(frame.variable(operand.var)),
            }
        }
    }
}
