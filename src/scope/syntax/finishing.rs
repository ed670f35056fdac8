//! The changes to marked code that the optimiser would undo, or must not see.

use super::marks::{ENDLESS, Mark, TEMPORARIES, guard_slot};
use crate::engine::{
    code::{
        op_array::OpArray,
        splice::{self, Replacement},
    },
    sys::{self, elements},
};

/// Keeps the tracing JIT from following a call into marked code. `zend_jit_trace_send_type()` would carry the
/// arguments' types in, and trust them even in a frame that is accessed by name. So the code starts with a
/// `ZEND_FAST_CALL` to its next instruction, which no trace may contain. Only after the optimiser.
pub fn add_trace_barrier(code: OpArray) {
    let first = (0..).zip(code.ops()).find(|&(_, op)| !op.receives_argument());
    let Some((index, op)) =
        first.filter(|&(index, op)| index > 0 && matches!(Mark::of(op), Some(Mark::Enter | Mark::Begin)))
    else {
        return;
    };
    // SAFETY: the code is private to this request, and not running. The second guard slot is free at this point.
    unsafe {
        let barrier = sys::zend_op {
            op1: sys::znode_op { jmp_offset: size_of::<sys::zend_op>() as u32 },
            result_type: sys::IS_TMP_VAR as u8,
            result: sys::znode_op { var: op.get().op1.num + size_of::<sys::zval>() as u32 },
            ..splice::new_op(sys::ZEND_FAST_CALL, op.get().lineno)
        };
        let ops = vec![barrier, op.get()];
        splice::splice(
            &mut *code.raw(),
            &[Replacement { index, ops, heir: 1, prologue: 0, literals: Vec::new(), keeps: None }],
        );
    }
}

/// Jumps over the access by name, which the JIT need only see. Only after the optimiser, which would remove it.
pub fn skip_access_by_name(code: OpArray) {
    let after_entry = (1..).zip(code.ops()).find(|&(_, op)| Mark::of(op) == Some(Mark::Enter));
    if let Some((index, op)) = after_entry
        .map(|(index, op)| (index, op.next().get()))
        .filter(|(_, op)| u32::from(op.opcode) == sys::ZEND_UNSET_VAR)
    {
        let target = sys::znode_op { jmp_offset: 2 * size_of::<sys::zend_op>() as u32 };
        let ops = vec![sys::zend_op { op1: target, ..splice::new_op(sys::ZEND_JMP, op.lineno) }, op];
        let replacement = Replacement { index, ops, heir: 1, prologue: 0, literals: Vec::new(), keeps: None };
        // SAFETY: the code is private to this request, and not running.
        unsafe { splice::splice(&mut *code.raw(), &[replacement]) }
    }
}

/// Gives marked code two temporaries, which the engine releases when it unwinds the frame. The first is
/// live throughout the body, and the second during each `yield`.
pub fn add_guard_slots(code: OpArray) {
    let marks: Vec<(u32, Mark)> = (0..).zip(code.ops()).filter_map(|(at, op)| Some((at, Mark::of(op)?))).collect();
    // SAFETY: the code is private to this request, and not running, unless it has the slots already.
    unsafe {
        let raw = &mut *code.raw();
        if marks.is_empty() || guard_slot(raw).is_some() {
            return;
        }
        let slot = splice::add_temporaries(raw, TEMPORARIES);
        let mut ranges = elements(raw.live_range, raw.last_live_range).to_vec();
        for (index, mark) in marks {
            (*raw.opcodes.add(index as usize)).op1.num = slot;
            let (var, end) = match mark {
                Mark::Enter | Mark::Begin => (slot, ENDLESS),
                Mark::Pause | Mark::ParentPause => (slot + size_of::<sys::zval>() as u32, index + 2),
                _ => continue,
            };
            ranges.push(sys::zend_live_range { var: var | sys::ZEND_LIVE_TMPVAR, start: index + 1, end });
        }
        splice::set_live_ranges(raw, ranges);
    }
}
