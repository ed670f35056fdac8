//! The changes that we make to finished code, as instructions.
//!
//! Each leads to a *checkpoint*, which calls [`crate::engine::execution::events::on_checkpoint`]'s function. That is a
//! `ZEND_TICKS` with an interval of 0, which the compiler never emits. It restarts the count of
//! `declare(ticks)`, so it lies behind a test of a [`Switch`], and a request with no loader never gets there.

use std::collections::BTreeMap;

use super::{
    op_array::{Op, OpArray, is_temporary},
    splice::{Replacement, add_temporaries, new_op, splice},
};
use crate::engine::{
    symbols::{constant, switch::Switch},
    sys,
    values::{string::Str, value::Zval},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Edit {
    /// Puts a checkpoint before an instruction that checks or calls a callable.
    Checkpoint,
    /// Puts a checkpoint before a call by name or a constant, until [`Op::pass_guard`] is called for it.
    /// Only after the optimiser. A hot one first asks whether it has been passed, which is the cheaper test from
    /// the second time on. Any other first asks the switch, which needs no lookup of its own.
    Guard { is_hot: bool },
    /// Turns `defined('X')` into `defined('X') || (switch && (checkpoint, defined('X')))`. Only before the
    /// optimiser, which then joins the branches.
    Recheck,
    /// Reads the temporary second operand as a variable, which the handler does not free, and puts a
    /// `ZEND_FREE` of it next.
    FreeSeparately,
}

/// True if it has added a temporary.
///
/// # Safety
/// As for [`splice`], and the edits are in rising order of index.
unsafe fn apply(code: &mut sys::zend_op_array, edits: &[(u32, Op, Edit)]) -> bool {
    let needs_spare = edits.iter().any(|&(_, _, edit)| edit != Edit::FreeSeparately);
    let spare = sys::znode_op { var: add_temporaries(code, u32::from(needs_spare)) };
    let mut editor = Editor { spare, cache_size: code.cache_size as _, slots: BTreeMap::new(), line: 0 };
    let replacements: Vec<_> = edits.iter().map(|&(index, op, edit)| editor.replace(index, op, edit)).collect();
    code.cache_size = editor.cache_size as _;
    // SAFETY: the caller's promise.
    unsafe { splice(code, &replacements) };
    needs_spare
}

/// Either key of a `ZEND_FETCH_CONSTANT` lets its guard pass with no checkpoint. A call's guard asks for a name that
/// no constant has.
fn likely_key(fetch: Op) -> Zval {
    let is_there = |literal| fetch.op2_literal(literal).string().is_some_and(constant::exists);
    fetch.op2_literal(if fetch.constant_falls_back() && !is_there(1) && is_there(2) { 2 } else { 1 }).copy()
}

/// What a slot that we add to the run-time cache remembers.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Slot {
    Switch(Switch),
    /// That the name of the instructions with this slot of their own is defined.
    Guard(u32),
}

struct Editor {
    spare: sys::znode_op,
    cache_size: u32,
    slots: BTreeMap<Slot, u32>,
    line: u32,
}

const TMP: u8 = sys::IS_TMP_VAR as u8;

impl Editor {
    fn replace(&mut self, index: u32, original: Op, edit: Edit) -> Replacement {
        let op = original.get();
        self.line = op.lineno;
        // SAFETY: every member of the union is a 32-bit integer.
        let temporary = |kind: u8, operand: sys::znode_op| is_temporary(kind).then_some(unsafe { operand.var });
        let is_constant = matches!(original.opcode(), sys::ZEND_FETCH_CONSTANT | sys::ZEND_DEFINED);
        let switch = if is_constant { Switch::Constants } else { Switch::Functions };
        let switch_name = || Zval::from(Str::literal(switch.key()));
        let checkpoint = self.op(sys::ZEND_TICKS);
        let (ops, heir, literals, keeps) = match edit {
            Edit::Checkpoint => {
                let [test, jump] = self.skip(sys::ZEND_JMPZ, 2, 0, Slot::Switch(switch));
                let keeps = temporary(op.op1_type, op.op1).or(temporary(op.op2_type, op.op2));
                (vec![test, jump, checkpoint, op], 3, vec![switch_name()], keeps)
            }
            Edit::Guard { is_hot } => {
                let (if_off, if_passed) = if is_hot { (2, 4) } else { (4, 2) };
                let off = self.skip(sys::ZEND_JMPZ, if_off, 0, Slot::Switch(switch));
                let passed = self.skip(sys::ZEND_JMPNZ, if_passed, 1, Slot::Guard(original.cache_slot()));
                let checkpoint = sys::zend_op { op1: sys::znode_op { num: passed[0].extended_value }, ..checkpoint };
                let tests = if is_hot { [passed, off] } else { [off, passed] };
                let name = if is_constant { likely_key(original) } else { Str::literal(b"::").into() };
                ([tests.as_flattened(), &[checkpoint, op]].concat(), 5, vec![switch_name(), name], None)
            }
            Edit::Recheck => {
                let test = sys::zend_op { result_type: TMP, result: self.spare, ..op };
                let again = sys::zend_op { op1: sys::znode_op { constant: 1 }, ..test };
                let result = |step| sys::zend_op { result_type: TMP, result: op.result, ..step };
                let ops = vec![
                    test,
                    result(self.jump(sys::ZEND_JMPNZ_EX, 6)),
                    self.test(0, Slot::Switch(switch)),
                    result(self.jump(sys::ZEND_JMPZ_EX, 4)),
                    checkpoint,
                    again,
                    result(sys::zend_op { op1_type: TMP, op1: self.spare, ..self.op(sys::ZEND_BOOL) }),
                ];
                (ops, 0, vec![switch_name(), original.op1_literal().copy()], None)
            }
            Edit::FreeSeparately => {
                let free = sys::zend_op { op1_type: op.op2_type, op1: op.op2, ..self.op(sys::ZEND_FREE) };
                let call = sys::zend_op { op2_type: sys::IS_CV as u8, ..op };
                (vec![call, free], 0, Vec::new(), temporary(op.op2_type, op.op2))
            }
        };
        Replacement { index, ops, heir, prologue: 0, literals, keeps }
    }

    fn op(&self, opcode: u32) -> sys::zend_op {
        new_op(opcode, self.line)
    }

    /// A `ZEND_DEFINED` of one of the replacement's literals. It says yes as soon as its slot is filled.
    fn test(&mut self, literal: u32, slot: Slot) -> sys::zend_op {
        let extended_value = *self.slots.entry(slot).or_insert_with(|| {
            self.cache_size += size_of::<usize>() as u32;
            self.cache_size - size_of::<usize>() as u32
        });
        sys::zend_op {
            op1_type: sys::IS_CONST as u8,
            op1: sys::znode_op { constant: literal },
            result_type: TMP,
            result: self.spare,
            extended_value,
            ..self.op(sys::ZEND_DEFINED)
        }
    }

    /// A jump on the result of a test, that many instructions ahead.
    fn jump(&self, opcode: u32, distance: u32) -> sys::zend_op {
        let target = sys::znode_op { jmp_offset: distance * size_of::<sys::zend_op>() as u32 };
        sys::zend_op { op1_type: TMP, op1: self.spare, op2: target, ..self.op(opcode) }
    }

    /// A test and its jump, which the engine runs as one.
    fn skip(&mut self, opcode: u32, distance: u32, literal: u32, slot: Slot) -> [sys::zend_op; 2] {
        let fused = if opcode == sys::ZEND_JMPZ { sys::IS_SMART_BRANCH_JMPZ } else { sys::IS_SMART_BRANCH_JMPNZ };
        [sys::zend_op { result_type: TMP | fused as u8, ..self.test(literal, slot) }, self.jump(opcode, distance)]
    }
}

impl OpArray {
    /// Applies the edits that `choose` asks for, only before opcache stores the code. True if it has gained a temporary.
    pub fn edit(self, choose: impl Fn(Op) -> Option<Edit>) -> bool {
        let edits: Vec<_> = (0..).zip(self.ops()).filter_map(|(index, op)| Some((index, op, choose(op)?))).collect();
        // SAFETY: the code is finished, private to this request, and not running.
        !edits.is_empty() && unsafe { apply(&mut *self.raw(), &edits) }
    }
}
