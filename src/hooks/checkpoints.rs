//! Instructions whose miss cannot be repaired afterwards get a checkpoint in front of them.
//!
//! - A partial application checks its bound arguments, and destroys them if one fails.
//! - A `callable|bool` return type hides a miss as such a parameter does, under the same setting.
//! - A call in JIT code, for which see [`super::jit`].

use super::{arguments, execute_ex};
use crate::{
    engine::{Frame, edit::Edit, hook, op_array::Op, script::Script, sys},
    loading,
};

pub fn install() {
    hook::on_checkpoint(on_checkpoint);
}

pub fn add(script: &mut Script) {
    let exact = execute_ex::is_enabled();
    if !exact && !cfg!(partial_application) {
        return;
    }
    script.edit_code(|code| {
        let function = code.function();
        let hides_misses =
            exact && function.return_type().hides_misses() && !function.has_flag(sys::ZEND_ACC_STRICT_TYPES);
        let needs_one = |op: Op| match op.opcode() {
            sys::ZEND_VERIFY_RETURN_TYPE => hides_misses,
            #[cfg(partial_application)]
            sys::ZEND_CALLABLE_CONVERT_PARTIAL => true,
            _ => false,
        };
        if (hides_misses || cfg!(partial_application))
            && code.ops().any(needs_one)
            && !code.ops().any(Op::is_checkpoint)
        {
            code.edit(|op| needs_one(op).then_some(Edit::Checkpoint));
        }
    });
}

fn on_checkpoint(frame: Frame) {
    let Some(op) = frame.op().map(Op::next) else { return };
    match op.opcode() {
        sys::ZEND_INIT_FCALL_BY_NAME | sys::ZEND_INIT_NS_FCALL_BY_NAME => super::jit::before_first_call(frame, op),
        _ if !loading::is_active() => {}
        sys::ZEND_INIT_DYNAMIC_CALL | sys::ZEND_INIT_USER_CALL => super::jit::before_dynamic_call(frame, op),
        sys::ZEND_VERIFY_RETURN_TYPE => arguments::load_all(op.op1(frame)),
        #[cfg(partial_application)]
        sys::ZEND_CALLABLE_CONVERT_PARTIAL => {
            let mut missing = arguments::Missing::default();
            frame.pending_call().inspect(|&call| missing.add_callable_arguments(call));
            missing.load();
        }
        _ => {}
    }
}
