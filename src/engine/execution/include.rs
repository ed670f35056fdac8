//! `require_once` and `include`, from C.
//!
//! The engine has no API for it, and opcache skips the file system only while the instruction itself is
//! running. So each request that needs it gets this function, made by hand:
//!
//! ```php
//! function autoload_from_map() { require_once func_get_arg(0); }
//! ```

use std::{
    mem,
    ptr::{self, NonNull},
};

use super::stand_in::StandIn;
use crate::engine::{
    code::op_array::{Op, OpArray},
    exception,
    extension::hook::Startup,
    symbols::{function::Function, object::Object},
    sys::{self, eg},
    values::{array::Array, string::Str},
};

static NAMES: Startup<(Str, Str)> = Startup::new();

/// The real paths of the files that the request has included, as keys.
pub fn included_files() -> Array {
    // SAFETY: the table lasts as long as the request.
    unsafe { Array::from_raw(&raw mut (*eg()).included_files) }
}

/// The real path that `include` would open, which the caller owns.
pub fn resolve(path: Str) -> Option<Str> {
    // SAFETY: the engine sets this function, which gives null or a string of our own.
    unsafe { sys::zend_resolve_path?(path.raw()).as_mut().map(|real| Str::from_raw(real)) }
}

/// Only while the module starts.
pub(in crate::engine) fn prepare() {
    NAMES.set(Some((Str::permanent("autoload_from_map"), Str::permanent("[autoload map]"))));
}

#[repr(C)]
struct Block {
    code: sys::zend_op_array,
    ops: [sys::zend_op; 2],
    null: sys::zval,
    /// Other extensions' slots of the run-time cache follow.
    cache: [*mut u8; 0],
}

/// The function, in request memory.
#[derive(Clone, Copy)]
pub struct Includer(NonNull<Block>);

impl Includer {
    /// The caller owns the result.
    pub fn new() -> Self {
        // SAFETY: this fills in what `init_op_array()` and `pass_two()` would. The path is an extra
        // argument, which lies behind the temporaries, and is read as a variable so that it is not freed.
        unsafe {
            let cache_size = sys::zend_op_array_extension_handles as usize * size_of::<usize>();
            let block: *mut Block = sys::fa_alloc(size_of::<Block>() + cache_size).cast();
            block.cast::<u8>().write_bytes(0, size_of::<Block>() + cache_size);
            let Block { code, ops: [require, leave], null, cache } = &mut *block;
            let (name, file) = NAMES.get().unwrap_unchecked();
            code.type_ = sys::FA_USER_FUNCTION as _;
            code.fn_flags = sys::ZEND_ACC_DONE_PASS_TWO;
            (code.function_name, code.filename) = (name.raw(), file.raw());
            (code.opcodes, code.last) = (ptr::from_mut(require), 2);
            (code.literals, code.last_literal) = (ptr::from_mut(null), 1);
            (code.line_start, code.line_end) = (1, 1);
            code.T = u32::from(sys::fa_has_call_observers());
            code.cache_size = cache_size as _;
            code.run_time_cache__ptr = cache.as_mut_ptr().cast();
            null.u1.type_info = sys::IS_NULL;

            require.opcode = sys::ZEND_INCLUDE_OR_EVAL as u8;
            require.op1_type = sys::IS_CV as u8;
            require.op1.var = (sys::FA_FRAME_SLOTS + code.T) * size_of::<sys::zval>() as u32;
            require.extended_value = sys::ZEND_REQUIRE_ONCE;
            leave.opcode = sys::ZEND_RETURN as u8;
            leave.op1_type = sys::IS_CONST as u8;
            leave.op1.constant = mem::size_of_val(leave) as u32;
            for op in [require, leave] {
                op.lineno = 1;
                sys::zend_vm_set_opcode_handler(op);
            }
            Self(NonNull::new_unchecked(block))
        }
    }

    /// Includes the file in a scope of its own. False if it threw because the file cannot be opened.
    pub fn require_once(self, path: Str) -> bool {
        let before = included_files().len();
        // SAFETY: the block starts with a function, whose result is null.
        unsafe {
            let function = Function::from_raw(self.0.as_ptr().cast()).unwrap_unchecked();
            if is_observed() || path.has_nul() {
                function.call(ptr::null_mut(), ptr::null_mut(), &mut [path.into()]);
            } else {
                sys::fa_include(function.raw().cast(), (*self.0.as_ptr()).ops.as_ptr(), path.raw());
            }
        }
        included_files().len() != before || !exception::is_catchable()
    }

    pub fn release(self) {
        // SAFETY: the caller owns the block.
        unsafe { sys::fa_free(self.0.as_ptr().cast()) }
    }
}

/// Whether another extension watches calls, so that none may be left out.
#[inline]
pub fn is_observed() -> bool {
    // SAFETY: plain reads of globals.
    unsafe { sys::fa_is_execution_hooked() }
}

/// `function ($file) { include $file; }`, which need not be called to have its effect.
#[derive(Clone, Copy)]
pub struct Including(OpArray, Op);

impl Including {
    /// None if the function is anything else.
    pub fn of(function: Function) -> Option<Self> {
        let code = function.op_array().filter(|_| function.fixed_parameters() == 1)?;
        let mut ops = code.ops();
        let (receive, include, leave) = (ops.next()?, ops.next()?, ops.next()?);
        let op = include.get();
        // SAFETY: every member of the union is a 32-bit integer, and the handle is live.
        let reads_argument = unsafe { op.op1.var == receive.get().result.var && (*code.raw()).last_var == 1 };
        let opcodes = [receive, include, leave].map(Op::opcode);
        (opcodes == [sys::ZEND_RECV, sys::ZEND_INCLUDE_OR_EVAL, sys::ZEND_RETURN]
            && (u32::from(op.op1_type), op.extended_value) == (sys::IS_CV, sys::ZEND_INCLUDE)
            && reads_argument)
            .then_some(Self(code, include))
    }

    /// Only for a path with no NUL in it.
    #[inline]
    pub fn run(self, path: Str) {
        // SAFETY: `of` has checked the function, which lasts as long as the request.
        unsafe { sys::fa_include(self.0.raw(), self.1.raw(), path.raw()) }
    }

    /// Likewise, from the frame that a call of the object's method with `name` would have.
    #[inline]
    pub fn run_in(self, path: Str, method: StandIn, object: Object, name: Str) {
        let Self(code, op) = self;
        // SAFETY: as for `run`. The method is built in, and lasts as long as the request too.
        unsafe { sys::fa_include_in_method(code.raw(), op.raw(), path.raw(), method.0.raw(), object.raw(), name.raw()) }
    }
}
