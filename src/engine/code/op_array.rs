//! Compiled PHP code and its instructions.

use std::ptr::NonNull;

use crate::engine::{
    symbols::function::Function,
    sys::{self, elements},
    values::{string::Str, value::Value},
};

/// An instruction in place.
#[derive(Clone, Copy)]
pub struct Op(*const sys::zend_op);

impl Op {
    /// # Safety
    /// `op` is an instruction that has been through `pass_two()`, and outlives every use of the handle.
    #[inline]
    pub(in crate::engine) unsafe fn from_raw(op: *const sys::zend_op) -> Self {
        Self(op)
    }

    pub(in crate::engine) fn raw(self) -> *const sys::zend_op {
        self.0
    }

    #[inline]
    pub fn get(self) -> sys::zend_op {
        // SAFETY: the handle is live.
        unsafe { *self.0 }
    }

    #[inline]
    pub fn opcode(self) -> u32 {
        // SAFETY: the handle is live.
        u32::from(unsafe { (*self.0).opcode })
    }

    /// The opcode that the compiler gave it, which [`crate::engine::code::traces::unbind`] may have changed.
    #[inline]
    pub fn original_opcode(self) -> u32 {
        let opcode = self.opcode();
        if opcode != sys::ZEND_INIT_USER_CALL {
            return opcode;
        }
        // Another worker may be unbinding it, and stores the operand first.
        std::sync::atomic::fence(std::sync::atomic::Ordering::Acquire);
        let op = self.get();
        // SAFETY: every member of the union is a 32-bit integer.
        if u32::from(op.op1_type) == sys::IS_UNUSED { unsafe { op.op1.num } } else { opcode }
    }

    #[inline]
    pub fn calls_by_name(self) -> bool {
        matches!(self.original_opcode(), sys::ZEND_INIT_FCALL_BY_NAME | sys::ZEND_INIT_NS_FCALL_BY_NAME)
    }

    /// The keys that a call by name looks for in the function table, in order.
    pub fn callee_keys(self) -> impl Iterator<Item = Str> {
        let last = if self.original_opcode() == sys::ZEND_INIT_NS_FCALL_BY_NAME { 2 } else { 1 };
        (1..=last).filter_map(move |literal| self.op2_literal(literal).string())
    }

    pub fn receives_argument(self) -> bool {
        matches!(self.opcode(), sys::ZEND_RECV | sys::ZEND_RECV_INIT | sys::ZEND_RECV_VARIADIC)
    }

    /// Whether it finishes `f(1, ?)`, which PHP 8.6 brought.
    #[inline]
    pub fn is_partial_application(self) -> bool {
        #[cfg(partial_application)]
        let opcode = Some(sys::ZEND_CALLABLE_CONVERT_PARTIAL);
        #[cfg(not(partial_application))]
        let opcode = None;
        opcode == Some(self.opcode())
    }

    /// Whether it is `defined('X')` or a partial application.
    #[inline]
    pub fn may_need_checkpoint(self) -> bool {
        self.opcode() == sys::ZEND_DEFINED || self.is_partial_application()
    }

    /// For the declaration of a class: the lower-case name of its parent.
    #[inline]
    pub fn declared_parent(self) -> Option<Str> {
        let declares = matches!(self.opcode(), sys::ZEND_DECLARE_CLASS | sys::ZEND_DECLARE_CLASS_DELAYED);
        (declares && u32::from(self.get().op2_type) == sys::IS_CONST).then(|| self.op2_literal(0).string())?
    }

    #[inline]
    pub fn declares_constant(self) -> bool {
        #[cfg(attributes_on_constants)]
        if self.opcode() == sys::ZEND_DECLARE_ATTRIBUTED_CONST {
            return true;
        }
        self.opcode() == sys::ZEND_DECLARE_CONST
    }

    /// Whether it is `class_exists($name, $autoload)`, compiled so that the function's handler does not run.
    #[inline]
    pub fn is_frameless_class_check(self) -> bool {
        #[cfg(frameless_calls)]
        let opcode = Some(sys::ZEND_FRAMELESS_ICALL_2);
        #[cfg(not(frameless_calls))]
        let opcode = None;
        // SAFETY: the handle is live.
        opcode == Some(self.opcode()) && unsafe { sys::fa_is_frameless_class_check(self.0) }
    }

    pub fn is_checkpoint(self) -> bool {
        self.opcode() == sys::ZEND_TICKS && self.get().extended_value == 0 && tick_tag(&self.get()).is_none()
    }

    /// Whether a checkpoint comes just before this instruction of `code`.
    pub fn follows_checkpoint(self, code: OpArray) -> bool {
        code.ops().next().is_some_and(|first| first.0 != self.0) && Self(self.0.wrapping_sub(1)).is_checkpoint()
    }

    /// The instruction after a checkpoint.
    #[must_use]
    pub fn next(self) -> Self {
        Self(self.0.wrapping_add(1))
    }

    /// For `ZEND_RECV` and its kin: the parameter's position, from 0.
    pub fn parameter(self) -> u32 {
        // SAFETY: every member of the union is a 32-bit integer.
        unsafe { self.get().op1.num - 1 }
    }

    pub fn has_temporary_op2(self) -> bool {
        is_temporary(self.get().op2_type)
    }

    pub fn has_result(self) -> bool {
        u32::from(self.get().result_type) != sys::IS_UNUSED
    }

    /// For an instruction that looks a name up: where in the run-time cache it keeps what it found.
    pub(in crate::engine) fn cache_slot(self) -> u32 {
        if self.opcode() == sys::ZEND_FETCH_CONSTANT {
            return self.get().extended_value;
        }
        // SAFETY: every member of the union is a 32-bit integer.
        unsafe { self.get().result.num }
    }

    /// For `ZEND_FETCH_CONSTANT`: whether the name is unqualified in a namespace.
    pub fn constant_falls_back(self) -> bool {
        // SAFETY: every member of the union is a 32-bit integer.
        unsafe { self.get().op1.num & sys::IS_CONSTANT_UNQUALIFIED_IN_NAMESPACE != 0 }
    }

    /// A constant first operand.
    pub fn op1_literal(self) -> Value {
        // SAFETY: callers know from the opcode that it is one.
        unsafe { Value::at(self.literal(self.get().op1)) }
    }

    /// A constant second operand, or one of the literals that the compiler puts after it.
    pub fn op2_literal(self, index: usize) -> Value {
        // SAFETY: callers know from the opcode that there are that many.
        unsafe { Value::at(self.literal(self.get().op2).add(index)) }
    }

    /// `RT_CONSTANT()`.
    pub(in crate::engine) fn literal(self, operand: sys::znode_op) -> *mut sys::zval {
        // SAFETY: every member of the union is a 32-bit integer.
        self.0.wrapping_byte_offset(unsafe { operand.constant } as i32 as isize).cast_mut().cast()
    }
}

pub fn is_temporary(kind: u8) -> bool {
    u32::from(kind) & (sys::IS_TMP_VAR | sys::IS_VAR) != 0
}

#[derive(Clone, Copy, PartialEq)]
pub struct OpArray(NonNull<sys::zend_op_array>);

impl OpArray {
    /// # Safety
    /// `op_array` is not null, has been through `pass_two()`, and outlives every use of the handle.
    pub unsafe fn from_raw(op_array: *mut sys::zend_op_array) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { NonNull::new_unchecked(op_array) })
    }

    pub fn raw(self) -> *mut sys::zend_op_array {
        self.0.as_ptr()
    }

    pub fn function(self) -> Function {
        // SAFETY: an op_array is a function.
        unsafe { Function::from_raw(self.raw().cast()).unwrap_unchecked() }
    }

    /// The number of variables and temporaries in a frame.
    pub fn slot_count(self) -> u32 {
        // SAFETY: the handle is live.
        unsafe { (*self.raw()).last_var as u32 + (*self.raw()).T }
    }

    pub fn ops(self) -> impl Iterator<Item = Op> {
        // SAFETY: there are `last` instructions.
        unsafe {
            let first = (*self.raw()).opcodes;
            (0..(*self.raw()).last as usize).map(move |index| Op(first.add(index)))
        }
    }

    /// Adds the instructions that [`NOTABLE`] has. Unrolled, since all the code that PHP compiles passes through here.
    #[inline(always)]
    pub(super) fn add_notable_ops(self, found: &mut Vec<Op>) {
        // SAFETY: there are `last` instructions.
        let mut rest: &[_] = unsafe { elements((*self.raw()).opcodes, (*self.raw()).last) };
        while let Some((group, later)) = rest.split_first_chunk::<8>() {
            add_notable(group, found);
            rest = later;
        }
        if let Some((group, later)) = rest.split_first_chunk::<4>() {
            add_notable(group, found);
            rest = later;
        }
        if let Some((group, later)) = rest.split_first_chunk::<2>() {
            add_notable(group, found);
            rest = later;
        }
        rest.first_chunk::<1>().inspect(|group| add_notable(group, found));
    }

    /// Gives code that has no try block one that covers nothing. Only before opcache stores it. The block starts
    /// at the last instruction and ends at 0, since from PHP 8.4.29 a block includes its end.
    pub(in crate::engine) fn add_empty_try_block(self) {
        // SAFETY: `destroy_op_array()` and opcache free the block as they would the compiler's.
        unsafe {
            if (*self.raw()).last_try_catch == 0 {
                let block: *mut sys::zend_try_catch_element =
                    sys::fa_alloc(size_of::<sys::zend_try_catch_element>()).cast();
                block.write_bytes(0, 1);
                (*block).try_op = (*self.raw()).last - 1;
                (*self.raw()).try_catch_array = block;
                (*self.raw()).last_try_catch = 1;
            }
        }
    }

    /// Makes this the same code as `original`, of which it is a copy that was made before an edit.
    pub(in crate::engine) fn adopt_code(self, original: Self) {
        // SAFETY: both handles are live, and copies share these blocks by design.
        unsafe {
            let (copy, original) = (&mut *self.raw(), &*original.raw());
            (copy.opcodes, copy.last, copy.literals) = (original.opcodes, original.last, original.literals);
            (copy.last_literal, copy.T, copy.cache_size) = (original.last_literal, original.T, original.cache_size);
            (copy.try_catch_array, copy.last_try_catch) = (original.try_catch_array, original.last_try_catch);
            (copy.live_range, copy.last_live_range) = (original.live_range, original.last_live_range);
        }
    }

    /// Makes room for the temporaries that an edit may add, in each call whose frame size the compiler
    /// has worked out. Any function of the script may have gained them.
    pub fn widen_known_calls(self, temporaries: u32) {
        let is_builtin =
            |op: &Op| op.op2_literal(0).string().and_then(Function::find).is_some_and(Function::is_builtin);
        for op in self.ops().filter(|op| op.opcode() == sys::ZEND_INIT_FCALL && !is_builtin(op)) {
            // SAFETY: the code is private to this request, and that operand is the frame's size in bytes.
            unsafe { (*op.0.cast_mut()).op1.num += temporaries * size_of::<sys::zval>() as u32 };
        }
    }
}

/// The few instructions that use or declare a name in a way that raises no error if it is missing, or one that
/// comes too late.
static NOTABLE: [bool; 256] = {
    let mut opcodes: &[u32] = &[
        sys::ZEND_INIT_NS_FCALL_BY_NAME,
        sys::ZEND_INIT_USER_CALL,
        sys::ZEND_FETCH_CONSTANT,
        sys::ZEND_DEFINED,
        sys::ZEND_DECLARE_CONST,
        sys::ZEND_DECLARE_CLASS,
        sys::ZEND_DECLARE_CLASS_DELAYED,
        #[cfg(frameless_calls)]
        sys::ZEND_FRAMELESS_ICALL_2,
        #[cfg(attributes_on_constants)]
        sys::ZEND_DECLARE_ATTRIBUTED_CONST,
        #[cfg(partial_application)]
        sys::ZEND_CALLABLE_CONVERT_PARTIAL,
    ];
    let mut set = [false; 256];
    while let [first, rest @ ..] = opcodes {
        (set[*first as usize], opcodes) = (true, rest);
    }
    set
};

#[inline(always)]
fn add_notable<const COUNT: usize>(ops: &[sys::zend_op; COUNT], found: &mut Vec<Op>) {
    for op in ops {
        if NOTABLE[usize::from(op.opcode)] {
            std::hint::cold_path();
            found.push(Op(op));
        }
    }
}

/// A `ZEND_TICKS` with no interval is a checkpoint, unless its second operand holds a tag from 1 to 255. Whoever
/// tags one handles it too.
#[inline]
pub fn tick_tag(op: &sys::zend_op) -> Option<u8> {
    // SAFETY: every member of the union is a 32-bit integer.
    u8::try_from(unsafe { op.op2.num }).ok().filter(|&tag| tag != 0)
}

impl Function {
    pub fn op_array(self) -> Option<OpArray> {
        // SAFETY: whatever is not built in is an op_array.
        (!self.is_builtin()).then(|| unsafe { OpArray::from_raw(self.raw().cast()) })
    }
}
