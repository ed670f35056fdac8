//! The changes that we make to finished code, as instructions.

use crate::engine::{
    Str,
    op_array::{Op, is_temporary},
    splice::{Replacement, add_temporaries, new_op, splice},
    sys,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Edit {
    /// Puts a checkpoint first, which calls [`crate::engine::hook::on_checkpoint`]'s function. It is a
    /// `ZEND_TICKS` with an interval of 0, which the compiler never emits.
    Checkpoint,
    /// Puts a checkpoint first that runs only while the instruction's cache slot is empty. `ZEND_DEFINED`
    /// makes that test: it shares the slot, and asks for a constant that cannot exist. It leaves a mark in
    /// an empty slot, which the checkpoint must clear. Instructions with one slot all need the guard.
    Guard,
    /// Turns `defined('X')` into `defined('X') || (checkpoint, defined('X'))`. Only before the optimiser,
    /// which then joins the branches.
    Recheck,
    /// Reads the temporary second operand as a variable, which the handler does not free, and puts a
    /// `ZEND_FREE` of it next.
    FreeSeparately,
}

/// # Safety
/// As for [`splice`], and the edits are in rising order of index.
pub(in crate::engine) unsafe fn apply(code: &mut sys::zend_op_array, edits: &[(u32, Op, Edit)]) {
    let needs_spare = edits.iter().any(|&(_, _, edit)| matches!(edit, Edit::Guard | Edit::Recheck));
    // SAFETY: the caller's promise.
    unsafe {
        let spare = sys::znode_op { var: add_temporaries(code, u32::from(needs_spare)) };
        let replacements: Vec<_> = edits.iter().map(|&(index, op, edit)| replacement(index, op, edit, spare)).collect();
        splice(code, &replacements);
    }
}

fn replacement(index: u32, original: Op, edit: Edit, spare: sys::znode_op) -> Replacement {
    let op = original.get();
    let new = |opcode| new_op(opcode, op.lineno);
    // SAFETY: every member of the union is a 32-bit integer.
    let temporary = |kind: u8, operand: sys::znode_op| is_temporary(kind).then_some(unsafe { operand.var });
    let plain = |ops, heir| Replacement { index, ops, heir, prologue: 0, literal: None, keeps: None };
    let tmp = sys::IS_TMP_VAR as u8;
    let jump = |opcode, ops: u32| sys::zend_op {
        op1_type: tmp,
        op1: spare,
        op2: sys::znode_op { jmp_offset: ops * size_of::<sys::zend_op>() as u32 },
        ..new(opcode)
    };
    match edit {
        Edit::Checkpoint => Replacement {
            keeps: temporary(op.op1_type, op.op1).or(temporary(op.op2_type, op.op2)),
            ..plain(vec![new(sys::ZEND_TICKS), op], 1)
        },
        Edit::Guard => {
            let test = sys::zend_op {
                op1_type: sys::IS_CONST as u8,
                result_type: tmp | sys::IS_SMART_BRANCH_JMPNZ as u8,
                result: spare,
                extended_value: original.cache_slot(),
                ..new(sys::ZEND_DEFINED)
            };
            let ops = vec![test, jump(sys::ZEND_JMPNZ, 2), new(sys::ZEND_TICKS), op];
            Replacement { literal: Some(Str::literal(b"::").into()), ..plain(ops, 3) }
        }
        Edit::Recheck => {
            let test = sys::zend_op { result_type: tmp, result: spare, ..op };
            let result = |step| sys::zend_op { result_type: tmp, result: op.result, ..step };
            let keep = sys::zend_op { op1_type: tmp, op1: spare, ..new(sys::ZEND_BOOL) };
            let ops = vec![test, result(jump(sys::ZEND_JMPNZ_EX, 4)), new(sys::ZEND_TICKS), test, result(keep)];
            Replacement { literal: Some(original.op1_literal().copy()), ..plain(ops, 3) }
        }
        Edit::FreeSeparately => {
            let free = sys::zend_op { op1_type: op.op2_type, op1: op.op2, ..new(sys::ZEND_FREE) };
            let ops = vec![sys::zend_op { op2_type: sys::IS_CV as u8, ..op }, free];
            Replacement { keeps: temporary(op.op2_type, op.op2), ..plain(ops, 0) }
        }
    }
}
