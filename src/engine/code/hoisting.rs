//! Declaring a file's classes before it runs, as the compiler does with those whose parent it finds.

use super::{op_array::OpArray, splice};
use crate::engine::{
    exception,
    sys::{self, eg},
    values::{array::Array, value::Value},
};

/// For main code that has not started, after classes have come that the compiler or opcache would have found.
pub fn declare_early(main: OpArray) {
    // SAFETY: both instructions have a class's key and its provisional key in the first operand, and the parent's in
    // the second. The one that is not delayed is in code that opcache does not hold, if its class passes these tests.
    unsafe {
        let classes = Array::from_raw((*eg()).class_table);
        for op in main.ops().filter(|op| op.declared_parent().is_some()).take_while(|_| !exception::is_pending()) {
            let key = op.op1_literal();
            let find = |key: Value| classes.find(key.string()?);
            let (Some(slot), Some(parent), None) =
                (find(Value::at(key.raw().add(1))), find(op.op2_literal(0)), find(key))
            else {
                continue;
            };
            let (class, parent) = (slot.pointer::<sys::zend_class_entry>(), parent.pointer::<sys::zend_class_entry>());
            let is_delayed = op.opcode() == sys::ZEND_DECLARE_CLASS_DELAYED;
            let is_plain = (*class).ce_flags & (sys::ZEND_ACC_TOP_LEVEL | sys::ZEND_ACC_IMMUTABLE)
                == sys::ZEND_ACC_TOP_LEVEL
                && (*class).num_interfaces + (*class).num_traits == 0
                && !(*main.raw()).refcount.is_null();
            let is_bound = (is_delayed || is_plain)
                && (*parent).ce_flags & sys::ZEND_ACC_LINKED != 0
                && !sys::zend_try_early_bind(class, parent, (*key.raw()).value.str_, slot.raw()).is_null();
            if is_bound && !is_delayed {
                op.raw().cast_mut().write(splice::new_op(sys::ZEND_NOP, op.get().lineno));
                sys::zend_vm_set_opcode_handler(op.raw().cast_mut());
            }
        }
    }
}
