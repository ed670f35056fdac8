//! A frame at one of its marks, and the instructions around that.

use super::frames;
use crate::engine::{
    code::op_array::is_temporary,
    execution::frame::Frame,
    sys::{self, elements},
    values::value::Value,
};

/// It stays true to the mark when an exception sends the frame to its handler.
#[derive(Clone, Copy)]
pub struct Site {
    pub frame: Frame,
    mark: *const sys::zend_op,
}

impl Site {
    /// # Safety
    /// The frame is at a mark, which always stands before another instruction.
    #[inline]
    pub unsafe fn of(frame: Frame) -> Self {
        Self { frame, mark: frames::position(frame) }
    }

    /// Puts the frame back at the mark, once an exception has been taken away.
    pub fn come_back(self) {
        // SAFETY: the frame is live, and the mark is in its code.
        unsafe { (*self.frame.raw()).opline = self.mark }
    }

    /// The kinds and the slots of the next instruction's operands.
    #[inline]
    fn operands(self) -> [(u8, u32); 2] {
        // SAFETY: an instruction follows, and every member of the union is a 32-bit integer.
        unsafe {
            let op = &*self.mark.add(1);
            [(op.op1_type, op.op1.var), (op.op2_type, op.op2.var)]
        }
    }

    pub fn next_opcode(self) -> u32 {
        // SAFETY: an instruction follows.
        u32::from(unsafe { (*self.mark.add(1)).opcode })
    }

    /// After a declaration: its result.
    pub fn declared(self) -> Value {
        // SAFETY: the declaration comes before, and every member of the union is a 32-bit integer.
        self.frame.variable(unsafe { (*self.mark.sub(1)).result.var })
    }

    /// Before a return: the variable that it is about to return, if it is one.
    #[inline]
    pub fn returned(self) -> Option<Value> {
        let [(kind, slot), _] = self.operands();
        (u32::from(kind) == sys::IS_CV).then(|| self.frame.variable(slot))
    }

    /// Releases the temporaries that the next instruction would have used up, since it will not run.
    pub fn release_operands(self) {
        self.operands()
            .into_iter()
            .filter(|&(kind, _)| is_temporary(kind))
            .for_each(|(_, slot)| self.frame.variable(slot).clear());
    }

    /// A return has freed the subjects of the loops and switches around it before its mark. Their live ranges may go
    /// on, and the cycle collector would then read them if a destructor started it.
    pub fn forget_loop_subjects(self) {
        let (code, [(kind, slot), _]) = (frames::code(self.frame), self.operands());
        let returned = is_temporary(kind).then_some(slot);
        // SAFETY: before a return, no temporary is in use but the one that it returns.
        unsafe {
            let mark = self.mark.offset_from(code.opcodes) as u32;
            for range in elements(code.live_range, code.last_live_range) {
                let offset = range.var & !sys::ZEND_LIVE_MASK;
                if range.start <= mark + 1 && mark < range.end && Some(offset) != returned {
                    (*self.frame.variable(offset).raw()).u1.type_info = sys::IS_UNDEF;
                }
            }
        }
    }
}
