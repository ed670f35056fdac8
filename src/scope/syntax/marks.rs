//! The instructions that make a closure a scope function, and a function its parent.
//!
//! A mark is a `ZEND_TICKS` like a checkpoint, with its kind and the frame's guard slot in its unused
//! operands. Marks go in before the optimiser, which keeps them. It drops live ranges that no instruction
//! accounts for, so [`super::finishing::add_guard_slots`] runs after it as well as before.

use std::mem;

use crate::engine::{
    code::{
        op_array::{Op, OpArray},
        splice::{self, Replacement},
    },
    sys::{self, elements},
    values::string::Str,
};

/// Tells a scope function from other closures, from its syntax tree to [`add`]. No closure has this flag.
pub const FLAG: u32 = sys::ZEND_ACC_CHANGED;

/// How many temporaries each of the two steps may add to a frame.
pub const TEMPORARIES: u32 = 2;

#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub enum Mark {
    // In a scope function.
    Enter = 1,
    Leave,
    CallGenerator,
    Pause,
    Resume,
    Include,
    DeclareNested,
    // In a parent.
    Begin,
    Declare,
    End,
    ParentPause,
    ParentResume,
}

impl Mark {
    /// The kind of a `ZEND_TICKS` with no interval, if it is a mark.
    #[inline]
    pub fn read(op: &sys::zend_op) -> Option<Self> {
        // SAFETY: every member of the union is a 32-bit integer, and the range is that of the enum.
        unsafe {
            (1..=Self::ParentResume as u32).contains(&op.op2.num).then(|| mem::transmute::<u8, Self>(op.op2.num as u8))
        }
    }

    pub fn of(op: Op) -> Option<Self> {
        (op.opcode() == sys::ZEND_TICKS && op.get().extended_value == 0).then(|| Self::read(&op.get()))?
    }
}

pub fn is_flagged(code: OpArray) -> bool {
    code.function().has_flag(FLAG) && code.function().has_flag(sys::ZEND_ACC_CLOSURE)
}

pub fn has_any(code: OpArray) -> bool {
    code.ops().any(|op| Mark::of(op).is_some())
}

pub fn is_scope_function(code: OpArray) -> bool {
    is_flagged(code) || matches!(code.ops().find_map(Mark::of), Some(Mark::Enter | Mark::CallGenerator))
}

/// Marks freshly compiled code, if it is a scope function or declares one.
pub fn add(code: OpArray) {
    // SAFETY: the code is finished, private to this request, and not running, unless it has marks already.
    unsafe {
        let raw = &mut *code.raw();
        let nested = elements(raw.dynamic_func_defs, raw.num_dynamic_func_defs);
        let declares = |op: Op| {
            op.opcode() == sys::ZEND_DECLARE_LAMBDA_FUNCTION
                && is_scope_function(OpArray::from_raw(nested[op.get().op2.num as usize]))
        };
        let is_scope = is_flagged(code);
        if !(is_scope || code.ops().any(declares)) || has_any(code) {
            return;
        }
        let creation = code.ops().position(|op| op.opcode() == sys::ZEND_GENERATOR_CREATE);
        let start = creation.map_or_else(|| code.ops().position(|op| !op.receives_argument()), |index| Some(index + 1));
        let editor = Editor { is_scope, flags: raw.fn_flags, spare: splice::add_temporaries(raw, TEMPORARIES) };
        let replacements: Vec<_> = (0..)
            .zip(code.ops())
            .map(|(index, op)| editor.replace(index, op, Some(index as usize) == start, declares(op)))
            .filter(|replacement| replacement.ops.len() > 1)
            .collect();
        splice::splice(raw, &replacements);
        raw.fn_flags &= !if is_scope { FLAG } else { 0 };
    }
}

struct Editor {
    is_scope: bool,
    flags: u32,
    spare: u32,
}

impl Editor {
    fn replace(&self, index: u32, original: Op, is_first: bool, declares: bool) -> Replacement {
        let mut op = original.get();
        let (opcode, line) = (u32::from(op.opcode), op.lineno);
        let new = |opcode| splice::new_op(opcode, line);
        let mark = |in_scope_function: Mark, in_parent: Mark| sys::zend_op {
            op2: sys::znode_op { num: if self.is_scope { in_scope_function } else { in_parent } as u32 },
            ..new(sys::ZEND_TICKS)
        };
        // Access by name tells the optimiser and the JIT that they know nothing about the frame's variables.
        let by_name = sys::zend_op {
            op1_type: sys::IS_CONST as u8,
            extended_value: sys::ZEND_FETCH_LOCAL,
            ..new(sys::ZEND_UNSET_VAR)
        };

        let (mut ops, mut after) = (Vec::new(), Vec::new());
        if is_first {
            ops.push(mark(Mark::Enter, Mark::Begin));
            ops.extend(self.is_scope.then_some(by_name));
        }
        let prologue = ops.len() as u32;
        match opcode {
            sys::ZEND_GENERATOR_CREATE if self.is_scope => ops.push(mark(Mark::CallGenerator, Mark::Begin)),
            sys::ZEND_INCLUDE_OR_EVAL if self.is_scope => ops.push(mark(Mark::Include, Mark::Begin)),
            sys::ZEND_RETURN | sys::ZEND_GENERATOR_RETURN => ops.push(mark(Mark::Leave, Mark::End)),
            sys::ZEND_RETURN_BY_REF => {
                ops.extend(self.read_ahead(&mut op.op1_type, &mut op.op1, 0, true, line));
                ops.push(mark(Mark::Leave, Mark::End));
            }
            sys::ZEND_YIELD | sys::ZEND_YIELD_FROM => {
                let by_reference = self.flags & sys::ZEND_ACC_RETURN_REFERENCE != 0;
                ops.extend(self.read_ahead(&mut op.op1_type, &mut op.op1, 0, by_reference, line));
                ops.extend(self.read_ahead(&mut op.op2_type, &mut op.op2, 1, false, line));
                if by_reference && !self.is_scope && u32::from(op.op1_type) != sys::IS_UNUSED {
                    // As a variable, it gives no notice whose handler could throw in the middle of the yield.
                    ops.extend(self.make_variable(&mut op));
                }
                ops.push(mark(Mark::Pause, Mark::ParentPause));
                after.push(mark(Mark::Resume, Mark::ParentResume));
            }
            _ if declares => {
                if cfg!(cached_closures) {
                    op.extended_value = u32::MAX;
                }
                after.push(mark(Mark::DeclareNested, Mark::Declare));
                after.extend((!self.is_scope).then_some(by_name));
            }
            _ => {}
        }
        let heir = ops.len();
        ops.push(op);
        ops.extend(after);
        let has_constant = |at: usize| at != heir && u32::from(ops[at].op1_type) == sys::IS_CONST;
        let copies_constant =
            op.op1_type != original.get().op1_type && u32::from(original.get().op1_type) == sys::IS_CONST;
        let constants: Vec<_> = (0..ops.len()).filter(|&at| has_constant(at)).collect();
        let literal = (!constants.is_empty())
            .then(|| if copies_constant { original.op1_literal().copy() } else { Str::literal(b"\0").into() });
        for at in constants {
            ops[at].op1.constant = 0;
        }
        Replacement { index, ops, heir, prologue, literals: literal.into_iter().collect(), keeps: None }
    }

    fn make_variable(&self, op: &mut sys::zend_op) -> Option<sys::zend_op> {
        op.extended_value = 0;
        let (result_type, result) = (sys::IS_VAR as u8, sys::znode_op { var: self.spare });
        (u32::from(op.op1_type) != sys::IS_VAR).then(|| {
            let (op1_type, op1) = (mem::replace(&mut op.op1_type, result_type), mem::replace(&mut op.op1, result));
            sys::zend_op { op1_type, op1, result_type, result, ..splice::new_op(sys::ZEND_QM_ASSIGN, op.lineno) }
        })
    }

    /// Makes an operand a temporary, since its variable may have moved by the time that it is read.
    fn read_ahead(
        &self,
        kind: &mut u8,
        operand: &mut sys::znode_op,
        nth: u32,
        by_reference: bool,
        line: u32,
    ) -> Option<sys::zend_op> {
        let (opcode, result_type) = match (u32::from(*kind), by_reference) {
            (sys::IS_CV | sys::IS_VAR, true) => (sys::ZEND_MAKE_REF, sys::IS_VAR as u8),
            (sys::IS_CV, false) => (sys::ZEND_QM_ASSIGN, sys::IS_TMP_VAR as u8),
            _ => return None,
        };
        let result = sys::znode_op { var: self.spare + nth * size_of::<sys::zval>() as u32 };
        let (op1_type, op1) = (mem::replace(kind, result_type), mem::replace(operand, result));
        Some(sys::zend_op { op1_type, op1, result_type, result, ..splice::new_op(opcode, line) })
    }
}

/// The end of the first guard's live range. Destroying a generator or a Fiber while an exception is pending can
/// make the engine unwind a frame from an instruction far outside its code, and the guard must hear of that too.
pub(super) const ENDLESS: u32 = u32::MAX;

/// The offset of the first guard slot of marked code.
pub fn guard_slot(code: &sys::zend_op_array) -> Option<u32> {
    // SAFETY: there are that many ranges.
    let ranges = unsafe { elements(code.live_range, code.last_live_range) };
    ranges.iter().find(|range| range.end == ENDLESS).map(|range| range.var & !sys::ZEND_LIVE_MASK)
}
