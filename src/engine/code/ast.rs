//! The layout of syntax trees, and walking that of a constant expression.

use std::ptr;

use crate::engine::{
    sys::{self, elements},
    values::{string::Str, value::Value},
};

pub(in crate::engine) type Node = *mut sys::zend_ast;

pub(in crate::engine) unsafe fn root(expression: Value) -> Node {
    // SAFETY: `GC_AST()`: the tree follows the header.
    unsafe { (*expression.raw()).value.ast.add(1).cast() }
}

pub(in crate::engine) unsafe fn kind(node: Node) -> u32 {
    // SAFETY: every node starts with its kind.
    u32::from(unsafe { (*node).kind })
}

#[inline]
pub(in crate::engine) fn is_list(kind: u32) -> bool {
    (kind >> sys::ZEND_AST_IS_LIST_SHIFT) & 1 != 0
}

#[inline]
pub(in crate::engine) fn is_declaration(kind: u32) -> bool {
    (sys::ZEND_AST_FUNC_DECL..1 << sys::ZEND_AST_IS_LIST_SHIFT).contains(&kind)
}

#[inline]
pub(in crate::engine) unsafe fn children<'a>(node: Node) -> &'a mut [Node] {
    // SAFETY: the kind gives the layout, as in `zend_ast_apply()`. Values have no children.
    unsafe {
        #[cfg(partial_application)]
        if kind(node) == sys::ZEND_AST_CALLABLE_CONVERT {
            return elements(&raw mut (*node.cast::<sys::zend_ast_fcc>()).args, 1);
        }
        if is_declaration(kind(node)) {
            return &mut (*node.cast::<sys::zend_ast_decl>()).child;
        }
        if is_list(kind(node)) {
            let list = node.cast::<sys::zend_ast_list>();
            return elements((&raw mut (*list).child).cast(), (*list).children);
        }
        elements((&raw mut (*node).child).cast(), kind(node) >> sys::ZEND_AST_NUM_CHILDREN_SHIFT)
    }
}

pub(in crate::engine) unsafe fn string_of(node: Node) -> Option<Str> {
    // SAFETY: the kind gives the layout.
    unsafe {
        (!node.is_null() && kind(node) == sys::ZEND_AST_ZVAL)
            .then(|| Value::at(&raw mut (*node.cast::<sys::zend_ast_zval>()).val).string())?
    }
}

/// The places, from `slot` down and parents first, that hold a node of the kind. Subtrees for which
/// `skip` is true are left out.
pub(in crate::engine) unsafe fn find(slot: *mut Node, wanted: u32, skip: impl Fn(Node) -> bool) -> Vec<*mut Node> {
    let (mut found, mut pending, mut next) = (Vec::new(), Vec::new(), Some(slot));
    while let Some(slot) = next {
        // SAFETY: each slot is part of a live tree.
        unsafe {
            if !(*slot).is_null() && !skip(*slot) {
                if kind(*slot) == wanted {
                    found.push(slot);
                }
                pending.extend(children(*slot).iter_mut().map(ptr::from_mut));
            }
        }
        next = pending.pop();
    }
    found
}

/// The code of the closures in an expression.
#[cfg(callables_in_constants)]
pub(in crate::engine) fn closures(expression: Value) -> Vec<*mut sys::zend_op_array> {
    // SAFETY: the value is a constant expression.
    unsafe {
        let mut root = root(expression);
        let slots = find(&raw mut root, sys::ZEND_AST_OP_ARRAY, |_| false);
        slots.into_iter().map(|slot| (*(*slot).cast::<sys::zend_ast_op_array>()).op_array).collect()
    }
}
