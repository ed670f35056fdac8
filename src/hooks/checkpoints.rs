//! Instructions whose miss cannot be repaired afterwards get a checkpoint in front of them.
//!
//! - A partial application checks its bound arguments, and destroys them if one fails.
//! - A `callable|bool` return type hides a miss as such a parameter does, under the same setting.
//! - `defined('X')` is an instruction that caches a miss and raises no error.
//! - A call or a constant in JIT code, for which see [`super::jit`].

use super::{arguments, constants, execute_ex};
use crate::{
    engine::{
        code::{
            edit::Edit,
            op_array::{Op, OpArray},
            script::Script,
        },
        exception,
        execution::{events, frame::Frame},
        symbols::constant,
        sys,
    },
    loading::{self, name::Kind},
};

pub fn install() {
    events::on_checkpoint(on_checkpoint);
}

pub fn add(script: &mut Script) {
    let is_exact = execute_ex::is_enabled();
    let edit_for = |code: OpArray, op: Op| match op.opcode() {
        sys::ZEND_DEFINED => (!op.op1_literal().string().is_some_and(constant::is_builtin)).then_some(Edit::Recheck),
        sys::ZEND_VERIFY_RETURN_TYPE if is_exact => {
            let function = code.function();
            (function.return_type().hides_misses() && !function.has_flag(sys::ZEND_ACC_STRICT_TYPES))
                .then_some(Edit::Checkpoint)
        }
        _ => op.is_partial_application().then_some(Edit::Checkpoint),
    };
    if is_exact || script.notable_ops().iter().any(|op| op.may_need_checkpoint()) {
        // Code that is inherited from an earlier inclusion of the same file is done, and may be running.
        script.edit_frames(|code| !code.ops().any(Op::is_checkpoint) && code.edit(|op| edit_for(code, op)));
    }
}

fn on_checkpoint(frame: Frame) {
    let Some((checkpoint, op)) = frame.op().map(|op| (op, op.next())) else { return };
    let guard = |is_defined: bool| is_defined.then(|| checkpoint.pass_guard(frame));
    match op.opcode() {
        _ if op.calls_by_name() => _ = guard(super::jit::before_first_call(op)),
        sys::ZEND_FETCH_CONSTANT => _ = guard(constants::before_first_fetch(op)),
        sys::ZEND_DEFINED => constants::before_second_check(op),
        _ if !loading::is_active(Kind::Function) => {}
        sys::ZEND_INIT_DYNAMIC_CALL | sys::ZEND_INIT_USER_CALL => super::jit::before_dynamic_call(frame, op),
        sys::ZEND_VERIFY_RETURN_TYPE => {
            arguments::load_all(op.op1(frame));
            if let (Some(function), Some(value)) = (frame.function(), op.op1(frame))
                && exception::is_catchable()
            {
                function.reject_return_value(value.dereference());
            }
        }
        _ if op.is_partial_application() => {
            let mut missing = arguments::Missing::default();
            frame.pending_call().inspect(|&call| missing.add_callable_arguments(call));
            missing.load();
        }
        _ => {}
    }
}
