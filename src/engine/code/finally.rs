//! Keeping a return value safe from the `finally` blocks that run before its return.
//!
//! `zend_optimize_temporary_variables()` gives that value a slot of its own only if it finds the return right after
//! the `ZEND_FAST_CALL`. With a checkpoint or a mark in between, a `finally` block may get the same slot.

use std::cell::Cell;

use super::{
    op_array::{Op, OpArray, is_temporary},
    script::Script,
    splice,
};
use crate::engine::sys::{self, elements};

/// Moves each such value to a new temporary. Only after the optimiser.
pub fn separate_return_values(script: &mut Script) {
    if script.has_code(|code| code.function().has_flag(sys::ZEND_ACC_HAS_FINALLY_BLOCK)) {
        let most = Cell::new(0);
        script.edit_code(|code| most.set(most.get().max(separate(code))));
        if most.get() > 0 {
            script.edit_code(|code| code.widen_known_calls(most.get()));
        }
    }
}

/// How many temporaries it has added.
fn separate(code: OpArray) -> u32 {
    let (mut held, mut is_exposed, mut count) = (None, false, 0);
    for (index, op) in (0..).zip(code.ops()) {
        match op.opcode() {
            sys::ZEND_FAST_CALL => (held, is_exposed) = (value_held_by(op), false),
            sys::ZEND_TICKS => is_exposed = true,
            sys::ZEND_RETURN | sys::ZEND_RETURN_BY_REF | sys::ZEND_GENERATOR_RETURN => {
                if let Some(slot) = held.take().filter(|_| is_exposed) {
                    // SAFETY: the code is private to this request, and not running.
                    unsafe { rename(&mut *code.raw(), slot, index) };
                    count += 1;
                }
            }
            _ => {}
        }
    }
    count
}

fn value_held_by(fast_call: Op) -> Option<u32> {
    let op = fast_call.get();
    // SAFETY: every member of the union is a 32-bit integer.
    is_temporary(op.op2_type).then_some(unsafe { op.op2.var })
}

/// Gives a new slot to all that uses this one up to a return. The optimiser lends a slot from a value's first
/// instruction to its last, so no value is cut in two. The `finally` blocks come later, and keep the old one.
unsafe fn rename(code: &mut sys::zend_op_array, old: u32, last: u32) {
    let new = splice::add_temporaries(code, 1);
    // SAFETY: the counts are the code's own. A rope stays, since it needs the slots after its first.
    unsafe {
        for op in elements(code.opcodes, last + 1) {
            let opcode = u32::from(op.opcode);
            let reads_rope = matches!(opcode, sys::ZEND_ROPE_ADD | sys::ZEND_ROPE_END);
            let makes_rope = matches!(opcode, sys::ZEND_ROPE_INIT | sys::ZEND_ROPE_ADD);
            for (kind, operand, is_rope) in [
                (op.op1_type, &mut op.op1, reads_rope),
                (op.op2_type, &mut op.op2, false),
                (op.result_type, &mut op.result, makes_rope),
            ] {
                if is_temporary(kind) && operand.var == old && !is_rope {
                    operand.var = new;
                }
            }
        }
        for range in elements(code.live_range, code.last_live_range) {
            let kind = range.var & sys::ZEND_LIVE_MASK;
            if range.var == old | kind && range.start <= last && kind != sys::ZEND_LIVE_ROPE {
                range.var = new | kind;
            }
        }
    }
}
