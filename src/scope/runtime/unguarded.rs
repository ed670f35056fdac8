//! Frames that the engine unwinds from no instruction, which releases no temporary and so calls no guard.
//!
//! It does that to the current frame alone, in two cases. We learn of each just before.

use std::ffi::c_int;

use super::{
    call, frames,
    generator::Generator,
    guard, parent,
    records::{Instance, state},
    variables,
};
use crate::{
    engine::{
        exception,
        execution::frame::Frame,
        extension::{
            boundary,
            hook::{self, Startup},
        },
        sys::{self, eg, elements},
    },
    scope::syntax::marks::Mark,
};

static CREATE_ERROR: Startup<unsafe extern "C" fn(*mut sys::zend_class_entry) -> *mut sys::zend_object> =
    Startup::new();

/// Only while the module starts.
pub fn observe() {
    // SAFETY: the engine drops its observers before it unloads modules' code, and built-in classes outlive that.
    unsafe {
        sys::zend_observer_error_register(Some(on_error));
        if cfg!(stack_limit) {
            hook::chain(&raw mut (*sys::zend_ce_error).__bindgen_anon_2.create_object, create_error, &CREATE_ERROR);
        }
    }
}

/// Releases of PHP that have `zend_handle_delayed_oom()` report the memory limit between two instructions, with
/// `exit` pending, and then unwind the stack.
unsafe extern "C" fn on_error(level: c_int, _: *mut sys::zend_string, _: u32, _: *mut sys::zend_string) {
    // SAFETY: a frame that has been sent to its handler is live, and is one of PHP code.
    unsafe {
        if level == sys::E_ERROR as c_int
            && exception::is_pending()
            && sys::zend_is_unwind_exit((*eg()).exception)
            && exception::is_being_handled()
        {
            boundary::enter(|| Frame::current().map(let_go));
        }
    }
}

/// `execute_ex()` throws an Error if it would resume a generator past the stack's limit.
unsafe extern "C" fn create_error(class: *mut sys::zend_class_entry) -> *mut sys::zend_object {
    // SAFETY: `observe` has set the static.
    unsafe {
        if sys::fa_is_past_stack_limit()
            && let Some(frame) = Frame::current().filter(|&frame| is_being_resumed(frame))
        {
            boundary::enter(|| let_go(frame));
        }
        CREATE_ERROR.get().unwrap_unchecked()(class)
    }
}

/// Whether a generator stands where it is resumed: after a yield, with an exception, or at a `finally` to close it.
#[cold]
fn is_being_resumed(frame: Frame) -> bool {
    let Some((op, generator)) = frame.op().and_then(|op| Some((op, Generator::of(frame)?))) else { return false };
    let code = frames::code(frame);
    let starts_finally = |block: &sys::zend_try_catch_element| {
        block.finally_op != 0 && frames::position(frame) == code.opcodes.wrapping_add(block.finally_op as usize)
    };
    // SAFETY: the code has that many blocks.
    let blocks = unsafe { elements(code.try_catch_array, code.last_try_catch) };
    matches!(Mark::of(op), Some(Mark::Resume | Mark::ParentResume))
        || op.opcode() == sys::ZEND_HANDLE_EXCEPTION
        || (generator.is_closing() && blocks.iter().any(starts_finally))
}

/// Does what the guard of the current frame would, with no PHP code run. The frame will run no further instruction.
fn let_go(frame: Frame) {
    if !state().is_used.get() {
        return;
    }
    if let Some(instance) = Instance::calling(frame) {
        call::finish(instance);
    } else if let Some(parent) = parent::of_frame(frame) {
        parent::abandon(parent);
        variables::take(frame);
    } else {
        return;
    }
    guard::clear_all(frame);
}
