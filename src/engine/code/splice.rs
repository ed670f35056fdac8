//! Inserting instructions into finished code, and moving everything that refers to a position.
//!
//! After `pass_two()`, jumps and constants are byte offsets from the instruction that holds them, and
//! the literals follow the instructions in one allocation.

use std::{cell::RefCell, mem};

use super::op_array::{Op, OpArray};
use crate::engine::{
    sys::{self, elements},
    values::{
        array::Array,
        value::{Value, Zval},
    },
};

const OP_SIZE: i64 = size_of::<sys::zend_op>() as i64;

/// What takes the place of one instruction. Jumps to that instruction lead to the first of these that
/// is not part of the prologue.
pub struct Replacement {
    pub index: u32,
    pub ops: Vec<sys::zend_op>,
    /// Which of them has the old instruction's operands. The others' jumps stay as they are, and a
    /// constant first operand of theirs is an index into `literals`.
    pub heir: usize,
    /// How many of them run only when the instruction before falls through.
    pub prologue: u32,
    pub literals: Vec<Zval>,
    /// A temporary that is live up to the last of them, although the old instruction consumed it.
    pub keeps: Option<u32>,
}

pub fn new_op(opcode: u32, line: u32) -> sys::zend_op {
    // SAFETY: all zeroes is an instruction with unused operands.
    sys::zend_op { opcode: opcode as u8, lineno: line, ..unsafe { mem::zeroed() } }
}

/// The offset of the first new temporary. Observers keep the last one for themselves.
pub fn add_temporaries(code: &mut sys::zend_op_array, count: u32) -> u32 {
    // SAFETY: a plain read of a global.
    let first =
        sys::FA_FRAME_SLOTS + code.last_var as u32 + code.T - u32::from(unsafe { sys::fa_has_call_observers() });
    code.T += count;
    first * size_of::<sys::zval>() as u32
}

/// Makes the replacements, which are in rising order.
///
/// # Safety
/// `code` has been through `pass_two()`, lives in request memory, and is not running.
pub unsafe fn splice(code: &mut sys::zend_op_array, replacements: &[Replacement]) {
    // The new position of each old instruction, and of the end.
    let mut moved = Vec::with_capacity(code.last as usize + 1);
    let (mut pending, mut count) = (replacements.iter().peekable(), 0);
    for index in 0..=code.last {
        let replacement = pending.next_if(|next| next.index == index);
        moved.push(count + replacement.map_or(0, |next| next.prologue));
        count += replacement.map_or(1, |next| next.ops.len() as u32);
    }
    // SAFETY: the caller's promise.
    unsafe {
        move_code(code, replacements, &moved);
        for block in elements(code.try_catch_array, code.last_try_catch) {
            block.try_op = moved[block.try_op as usize];
            // For these, 0 means that there is none.
            for index in [&mut block.catch_op, &mut block.finally_op, &mut block.finally_end] {
                *index = if *index == 0 { 0 } else { moved[*index as usize] };
            }
        }
        let mut ranges = elements(code.live_range, code.last_live_range).to_vec();
        for range in &mut ranges {
            (range.start, range.end) =
                (moved[range.start as usize], moved.get(range.end as usize).copied().unwrap_or(range.end));
        }
        for (next, var) in replacements.iter().filter_map(|next| Some((next, next.keeps?))) {
            let start = moved[next.index as usize];
            if !ranges
                .iter()
                .any(|range| range.var & !sys::ZEND_LIVE_MASK == var && (range.start..range.end).contains(&start))
            {
                let end = start + next.ops.len() as u32 - 1;
                ranges.push(sys::zend_live_range { var: var | sys::ZEND_LIVE_TMPVAR, start, end });
            }
        }
        set_live_ranges(code, ranges);
    }
}

/// Moves instructions and literals to a new block, with the layout that `pass_two()` gives.
unsafe fn move_code(code: &mut sys::zend_op_array, replacements: &[Replacement], moved: &[u32]) {
    let (old_ops, old_literals, old_literal_count) = (code.opcodes, code.literals, code.last_literal as usize);
    let (count, literal_count) = (
        moved[code.last as usize] as usize,
        old_literal_count + replacements.iter().map(|next| next.literals.len()).sum::<usize>(),
    );
    // SAFETY: as for `splice`.
    unsafe {
        let ops: *mut sys::zend_op =
            sys::fa_alloc(count * size_of::<sys::zend_op>() + literal_count * size_of::<sys::zval>()).cast();
        let literals: *mut sys::zval = ops.add(count).cast();
        elements(literals, old_literal_count).copy_from_slice(elements(old_literals, old_literal_count));
        let mut spare_literal = literals.add(old_literal_count);

        let mut pending = replacements.iter().peekable();
        for index in 0..code.last {
            let replacement = pending.next_if(|next| next.index == index);
            let start = moved[index as usize] - replacement.map_or(0, |next| next.prologue);
            let (from, first) = (old_ops.add(index as usize), ops.add(start as usize));
            let heir = first.add(replacement.map_or(0, |next| next.heir));
            first.write(from.read());
            let added = spare_literal;
            for literal in replacement.iter().flat_map(|next| &next.literals) {
                spare_literal.write(literal.0);
                spare_literal = spare_literal.add(1);
            }
            for (position, op) in replacement.iter().flat_map(|next| next.ops.iter().enumerate()) {
                let to = first.add(position);
                to.write(*op);
                if to != heir {
                    move_constants(to, |index| added.offset(index).byte_offset_from(to));
                }
            }
            move_constants(heir, |offset| {
                literals.byte_offset(from.byte_offset(offset).byte_offset_from(old_literals)).byte_offset_from(heir)
            });
            move_jumps(heir, |offset| {
                ops.add(moved[(i64::from(index) + offset / OP_SIZE) as usize] as usize).byte_offset_from(heir) as i64
            });
            move_loop_end(&mut *heir, &moved[index as usize..]);
        }
        // Only now, since the choice of a handler can depend on the next instruction.
        for next in replacements {
            let first = ops.add((moved[next.index as usize] - next.prologue) as usize);
            (0..next.ops.len()).for_each(|position| sys::zend_vm_set_opcode_handler(first.add(position)));
        }
        if may_free_old_blocks(code) {
            sys::fa_free(old_ops.cast());
        }
        (code.opcodes, code.last) = (ops, count as u32);
        if literal_count > 0 {
            (code.literals, code.last_literal) = (literals, literal_count as _);
        }
    }
}

/// pcov keeps a counted copy of a file's main code, which must stay whole.
unsafe fn may_free_old_blocks(code: &sys::zend_op_array) -> bool {
    // SAFETY: the count is null or live.
    !code.function_name.is_null() || unsafe { code.refcount.as_ref() }.is_none_or(|&count| count == 1)
}

pub unsafe fn set_live_ranges(code: &mut sys::zend_op_array, mut ranges: Vec<sys::zend_live_range>) {
    if ranges.is_empty() {
        return;
    }
    ranges.sort_by_key(|range| range.start);
    // SAFETY: the old ranges, if any, are the compiler's allocation.
    unsafe {
        let block: *mut sys::zend_live_range = sys::fa_alloc(size_of_val(&ranges[..])).cast();
        block.copy_from_nonoverlapping(ranges.as_ptr(), ranges.len());
        let old = mem::replace(&mut code.live_range, block);
        if !old.is_null() && may_free_old_blocks(code) {
            sys::fa_free(old.cast());
        }
    }
    code.last_live_range = ranges.len() as _;
}

unsafe fn move_constants(op: *mut sys::zend_op, moved: impl Fn(isize) -> isize) {
    // SAFETY: the operand's kind says that it is a constant.
    unsafe {
        for (kind, operand) in [((*op).op1_type, &mut (*op).op1), ((*op).op2_type, &mut (*op).op2)] {
            if u32::from(kind) == sys::IS_CONST {
                operand.constant = moved(operand.constant as i32 as isize) as u32;
            }
        }
    }
}

/// The VM's own table says which fields are jumps, so new opcodes need no change here.
pub(super) unsafe fn move_jumps(op: *mut sys::zend_op, moved: impl Fn(i64) -> i64) {
    let move_field = |offset: &mut u32| *offset = moved(i64::from(*offset as i32)) as u32;
    // SAFETY: the flags say what each field holds. The constants have been moved already.
    unsafe {
        let (opcode, flags) = (u32::from((*op).opcode), sys::zend_get_opcode_flags((*op).opcode));
        let is_last_catch = opcode == sys::ZEND_CATCH && (*op).extended_value & sys::ZEND_LAST_CATCH != 0;
        if flags & sys::ZEND_VM_OP_MASK == sys::ZEND_VM_OP_JMP_ADDR {
            move_field(&mut (*op).op1.jmp_offset);
        }
        if (flags >> 8) & sys::ZEND_VM_OP_MASK == sys::ZEND_VM_OP_JMP_ADDR && !is_last_catch {
            move_field(&mut (*op).op2.jmp_offset);
        }
        if flags & sys::ZEND_VM_EXT_MASK == sys::ZEND_VM_EXT_JMP_ADDR {
            move_field(&mut (*op).extended_value);
        }
        if matches!(opcode, sys::ZEND_SWITCH_LONG | sys::ZEND_SWITCH_STRING | sys::ZEND_MATCH) {
            let table = Op::from_raw(op).op2_literal(0).array();
            for target in table.into_iter().flat_map(Array::values).map(Value::raw) {
                (*target).value.lval = moved((*target).value.lval);
            }
        }
    }
}

/// Where a loop's subject is freed for an early exit, newer releases of PHP keep the distance to the loop's end, and
/// throw a destructor's exception from there. The VM's table does not show it. Older ones leave the field at -1.
fn move_loop_end(op: &mut sys::zend_op, moved_from_here: &[u32]) {
    let frees = matches!(u32::from(op.opcode), sys::ZEND_FREE | sys::ZEND_FE_FREE);
    if frees && op.extended_value & sys::ZEND_FREE_ON_RETURN != 0 {
        // SAFETY: every member of the union is a 32-bit integer.
        if let Some(end) = moved_from_here.get(unsafe { op.op2.opline_num } as usize) {
            op.op2.opline_num = end - moved_from_here[0];
        }
    }
}

impl OpArray {
    /// Tells whether an instruction lies between a backward jump and its target. Only before opcache stores the
    /// code, and until it is edited.
    pub fn loops(self) -> impl Fn(Op) -> bool {
        let loops = RefCell::new(Vec::new());
        for op in self.ops().map(Op::raw) {
            // SAFETY: the code is private to this request, and each jump stays as it is.
            unsafe {
                move_jumps(op.cast_mut(), |offset| {
                    loops.borrow_mut().extend((offset <= 0).then(|| op.byte_offset(offset as isize)..=op));
                    offset
                });
            }
        }
        let loops = loops.into_inner();
        move |op| loops.iter().any(|body| body.contains(&op.raw()))
    }
}
