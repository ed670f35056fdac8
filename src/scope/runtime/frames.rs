//! Reading and changing the frames of marked code. Each block relies on invariant 3.

use std::iter;

use crate::engine::{execution::frame::Frame, extension::boundary, sys, values::array::Array};

#[inline]
pub fn code<'a>(frame: Frame) -> &'a sys::zend_op_array {
    // SAFETY: the frame runs PHP code, which outlives it.
    unsafe { &(*(*frame.raw()).func).op_array }
}

/// The number of parameters, a variadic one included.
#[inline]
pub fn parameters(frame: Frame) -> usize {
    code(frame).num_args as usize + usize::from(code(frame).fn_flags & sys::ZEND_ACC_VARIADIC != 0)
}

/// Whether it has any of these `ZEND_CALL_*` flags.
#[inline]
pub fn has_flag(frame: Frame, flags: u32) -> bool {
    // SAFETY: the frame is live.
    unsafe { (*frame.raw()).This.u1.type_info & flags != 0 }
}

pub fn is_function(frame: Frame) -> bool {
    !has_flag(frame, sys::ZEND_CALL_CODE)
}

pub fn has_table(frame: Frame) -> bool {
    has_flag(frame, sys::ZEND_CALL_HAS_SYMBOL_TABLE)
}

/// Tells the engine whether the frame has a table, which it would free with a function's frame.
#[inline]
pub fn set_has_table(frame: Frame, has_table: bool) {
    // SAFETY: the frame is live.
    let info = unsafe { &mut (*frame.raw()).This.u1.type_info };
    *info = *info & !sys::ZEND_CALL_HAS_SYMBOL_TABLE | if has_table { sys::ZEND_CALL_HAS_SYMBOL_TABLE } else { 0 };
}

/// For a frame that has joined one.
#[inline]
pub fn table(frame: Frame) -> Array {
    // SAFETY: such a frame keeps its pointer.
    unsafe { Array::from_raw((*frame.raw()).symbol_table) }
}

#[inline]
pub fn set_table(frame: Frame, table: Array) {
    // SAFETY: the frame is live.
    unsafe { (*frame.raw()).symbol_table = table.raw() }
}

/// The table of the current frame, which gets one if need be.
pub fn table_of_current(frame: Frame) -> Array {
    // SAFETY: PHP code is running.
    let rebuild = || _ = unsafe { sys::zend_rebuild_symbol_table() };
    // The engine flags the frame before it allocates, and would free a generator's table that it never made if
    // memory ran out.
    if !has_table(frame)
        && let Err(bailout) = boundary::catch_bailout(rebuild)
    {
        set_has_table(frame, false);
        bailout.resume();
    }
    table(frame)
}

/// The frames from `top` down, and above `bottom`, that have a symbol table.
pub fn with_tables(top: Option<Frame>, bottom: Option<Frame>) -> impl Iterator<Item = Frame> {
    // A generator's placeholder has no function.
    iter::successors(top, |frame| frame.caller())
        .take_while(move |&frame| Some(frame) != bottom)
        .filter(|&frame| frame.function().is_some() && has_table(frame))
}

/// The instruction that the frame is at.
#[inline]
pub fn position(frame: Frame) -> *const sys::zend_op {
    // SAFETY: the frame is live.
    unsafe { (*frame.raw()).opline }
}
