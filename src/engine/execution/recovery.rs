//! Carrying on after an instruction has begun to throw an Error.
//!
//! The engine makes the Error through its class's `create_object` before anything is unwound, so that
//! is where we learn of a failure and may run PHP code. To let the Error happen we call the original
//! `create_object`, and it is stock PHP's in every respect. To cancel it:
//!
//! 1. We return a decoy, and make an `exit` marker the pending exception. Neither is allocated.
//! 2. `zend_throw_exception_internal()` never replaces that marker. It releases the decoy and returns
//!    before it calls any throw hook or redirects the frame. The decoy calls [`on_cancelled`].
//! 3. The instruction's handler still takes its failure exit. For the outcomes that are in place, that exit just
//!    reloads the instruction pointer, which we have set. Otherwise it leads, from the interpreter
//!    and from JIT code alike, to `ZEND_HANDLE_EXCEPTION`.
//! 4. For that we have pointed the frame at the pad: one instruction inside a try block, with one live
//!    temporary. `cleanup_live_vars()` releases the temporary, which calls [`on_landed`].
//! 5. That restores the frame, and makes the instruction to resume at the catch target, which
//!    `zend_dispatch_try_catch_finally_helper` reads next.
//!
//! No PHP code and no interrupt check runs between steps 1 and 5. Only an extension that runs the VM
//! one instruction at a time, as pcov does, sees the pad, so that is a copy of the real function.

use std::{
    cell::UnsafeCell,
    mem::{self, offset_of},
    ptr,
};

use super::{frame::Frame, tripwire::Tripwire};
use crate::engine::{
    code::{jit, op_array::Op},
    exception::{self, Class},
    extension::{
        boundary,
        hook::{self, Startup},
    },
    symbols::function::Function,
    sys::{self, eg},
    values::value::{Value, Zval},
};

/// What becomes of the Error that the current instruction is about to throw.
#[derive(Clone, Copy)]
pub enum Outcome {
    /// It is thrown, with the pending exception, if any, as its previous one.
    Throw,
    /// The pending exception is thrown instead.
    Yield,
    /// The instruction begins a call to this function after all. Nothing in the frame is disturbed, so
    /// JIT code goes on with its registers. Only for handlers that then need no pending exception.
    CallInPlace(Function),
    /// Likewise, but the interpreter goes on.
    Call(Function),
    /// The interpreter runs the instruction again.
    Retry,
    /// Likewise, with no pad. Only for handlers that need no pending exception, and where no JIT code has called one.
    RetryInPlace,
    /// As `Retry`, after the result that the handler stored has been released.
    ClearAndRetry,
    /// The interpreter goes on with the next instruction.
    Skip,
}

/// Whether a handler may take its failure exit with no exception pending. A debug build asserts that there is one.
pub const WORKS_IN_PLACE: bool = !cfg!(engine_assertions);

impl Outcome {
    /// For a call by name whose function now exists.
    #[inline]
    pub fn retry_call() -> Self {
        if WORKS_IN_PLACE && !jit::is_possible() { Self::RetryInPlace } else { Self::Retry }
    }

    /// For a call whose function now exists, from its handler. With no exception, that for a temporary would crash.
    pub fn call(op: Op, function: Function) -> Self {
        let needs_exception = op.opcode() == sys::ZEND_INIT_DYNAMIC_CALL && op.has_temporary_op2();
        if WORKS_IN_PLACE && !needs_exception { Self::CallInPlace(function) } else { Self::Call(function) }
    }
}

type CreateObject = unsafe extern "C" fn(*mut sys::zend_class_entry) -> *mut sys::zend_object;

static DECIDE: Startup<fn(Frame) -> Outcome> = Startup::new();
static CREATE_ERROR: Startup<CreateObject> = Startup::new();
static CREATE_TYPE_ERROR: Startup<CreateObject> = Startup::new();

/// The one recovery that a thread has under way.
struct Recovery {
    decoy: Tripwire<Self>,
    landing: Tripwire<Self>,
    /// The engine looks only at its class, which is null until the thread's first recovery.
    marker: sys::zend_object,
    frame: *mut sys::zend_execute_data,
    op: *const sys::zend_op,
    outcome: Outcome,
    /// The exception for [`Outcome::Yield`].
    exception: *mut sys::zend_object,
    function: *mut sys::zend_function,
    call: *mut sys::zend_execute_data,
    this: sys::zval,
    pad: sys::zend_op_array,
    pad_op: sys::zend_op,
    pad_try: sys::zend_try_catch_element,
    pad_temporary: sys::zend_live_range,
}

thread_local! {
    // All zeroes is null pointers and plain data. `outcome` is written before it is read.
    static RECOVERY: UnsafeCell<mem::MaybeUninit<Recovery>> = const { UnsafeCell::new(mem::MaybeUninit::zeroed()) };
}

fn recovery() -> *mut Recovery {
    RECOVERY.with(|recovery| recovery.get().cast())
}

/// Asks `decide` about each Error and `TypeError` that is made while no exception is pending.
pub fn install(decide: fn(Frame) -> Outcome) {
    unsafe extern "C" fn create_error(class: *mut sys::zend_class_entry) -> *mut sys::zend_object {
        // SAFETY: the engine is making an object of that class.
        unsafe { create(class, Class::Error, &CREATE_ERROR) }
    }
    unsafe extern "C" fn create_type_error(class: *mut sys::zend_class_entry) -> *mut sys::zend_object {
        // SAFETY: the engine is making an object of that class.
        unsafe { create(class, Class::TypeError, &CREATE_TYPE_ERROR) }
    }

    DECIDE.set(Some(decide));
    // SAFETY: built-in classes outlive the module.
    unsafe {
        let slot = |class: Class| &raw mut (*class.entry()).__bindgen_anon_2.create_object;
        hook::chain(slot(Class::Error), create_error, &CREATE_ERROR);
        hook::chain(slot(Class::TypeError), create_type_error, &CREATE_TYPE_ERROR);
    }
}

#[inline]
unsafe fn create(
    class: *mut sys::zend_class_entry,
    hooked: Class,
    original: &Startup<CreateObject>,
) -> *mut sys::zend_object {
    // SAFETY: `install` has set both statics. Subclasses inherit the hook, but no lookup throws one.
    unsafe {
        if class == hooked.entry()
            && !exception::is_pending()
            && let Some(frame) = Frame::current()
        {
            let op = (*frame.raw()).opline;
            match boundary::enter(|| DECIDE.get().unwrap_unchecked()(frame)) {
                Outcome::Throw => {}
                outcome => return cancel(frame, op, outcome),
            }
        }
        original.get().unwrap_unchecked()(class)
    }
}

/// Step 1.
#[inline(never)]
unsafe fn cancel(frame: Frame, op: *const sys::zend_op, outcome: Outcome) -> *mut sys::zend_object {
    // SAFETY: `frame` is at `op`. Nothing can bail out between here and the last step.
    unsafe {
        let recovery = recovery();
        if (*recovery).marker.ce.is_null() {
            set_up(recovery);
        }
        ((*recovery).frame, (*recovery).op) = (frame.raw(), op);
        (&raw mut (*recovery).outcome).write(outcome);
        (*recovery).exception = ptr::replace(&raw mut (*eg()).exception, &raw mut (*recovery).marker);
        (*recovery).decoy.arm_object(recovery, on_cancelled)
    }
}

#[cold]
unsafe fn set_up(recovery: *mut Recovery) {
    // SAFETY: the engine shows the class of `exit` only through an object. The class is a static of the engine.
    unsafe {
        let exit = sys::zend_create_unwind_exit();
        (*recovery).marker.ce = (*exit).ce;
        sys::fa_object_release(exit);
        ((*recovery).decoy, (*recovery).landing) = (Tripwire::new(), Tripwire::new());
    }
}

/// Steps 2 to 4.
unsafe fn on_cancelled(recovery: *mut Recovery) {
    // SAFETY: the pending exception is our marker, and the frame is inside the handler of `op`.
    unsafe {
        let (frame, op) = ((*recovery).frame, (*recovery).op);
        (*eg()).exception = (*recovery).exception;
        match (*recovery).outcome {
            Outcome::RetryInPlace => {}
            Outcome::Throw | Outcome::Yield => {
                (*eg()).opline_before_exception = op;
                (*frame).opline = (&raw const (*eg()).exception_op).cast();
            }
            Outcome::CallInPlace(function) => {
                begin_call(frame, op, function);
                (*frame).opline = op.add(1);
            }
            _ => enter_pad(recovery, frame),
        }
    }
}

unsafe fn begin_call(frame: *mut sys::zend_execute_data, op: *const sys::zend_op, function: Function) {
    // SAFETY: the frame is at that instruction, which has failed to begin the call.
    unsafe { sys::fa_begin_call(frame, function.raw(), (*op).extended_value, !Op::from_raw(op).calls_by_name()) }
}

/// Step 4. One tripwire serves as the exception that the pad catches, and as its temporary, which lives
/// in the frame's `This` because a frame need not have a slot to spare.
unsafe fn enter_pad(recovery: *mut Recovery, frame: *mut sys::zend_execute_data) {
    // SAFETY: `on_landed` puts back every field of the frame that is changed here.
    unsafe {
        (*recovery).function = (*frame).func;
        (*recovery).call = (*frame).call;
        (*recovery).this = (*frame).This;

        (*recovery).pad_try.catch_op = 1;
        (*recovery).pad_temporary.var = offset_of!(sys::zend_execute_data, This) as u32 | sys::ZEND_LIVE_TMPVAR;
        (*recovery).pad_temporary.end = 1;
        let pad = &raw mut (*recovery).pad;
        pad.write((*(*frame).func).op_array);
        (*pad).opcodes = &raw mut (*recovery).pad_op;
        (*pad).last = 1;
        (*pad).try_catch_array = &raw mut (*recovery).pad_try;
        (*pad).last_try_catch = 1;
        (*pad).live_range = &raw mut (*recovery).pad_temporary;
        (*pad).last_live_range = 1;

        let landing = (*recovery).landing.arm_object(recovery, on_landed);
        (*frame).func = pad.cast();
        (*frame).call = ptr::null_mut();
        let call_info = (*frame).This.u1.type_info & !0xffff;
        Value::at(&raw mut (*frame).This).set(Zval::object(landing));
        (*frame).This.u1.type_info |= call_info;
        (*frame).opline = (&raw const (*eg()).exception_op).cast();
        (*eg()).opline_before_exception = (*pad).opcodes;
        (*eg()).exception = landing;
    }
}

/// Step 5.
unsafe fn on_landed(recovery: *mut Recovery) {
    // SAFETY: the frame is on the pad, inside `cleanup_live_vars()`. That loop ends at the real
    // function's first live range, since none starts at instruction 0.
    unsafe {
        let (data, mut op) = ((*recovery).frame, (*recovery).op);
        exception::take();
        (*data).func = (*recovery).function;
        (*data).call = (*recovery).call;
        (*data).This = (*recovery).this;
        match (*recovery).outcome {
            Outcome::Call(function) => {
                begin_call(data, op, function);
                op = op.add(1);
            }
            Outcome::ClearAndRetry => Frame::at(data).variable((*op).result.var).clear(),
            Outcome::Skip => op = op.add(1),
            _ => {}
        }
        (*data).opline = op;
        // Right whether or not the engine reads the frame's function anew.
        (*recovery).pad.opcodes = (*(*data).func).op_array.opcodes;
        (*recovery).pad_try.catch_op = op.offset_from((*recovery).pad.opcodes) as u32;
    }
}
