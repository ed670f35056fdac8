//! Compiling scope functions: from the rewriter's marker to marked code.

#![forbid(unsafe_code)]

use std::{cell::Cell, collections::BTreeSet};

use super::{
    finishing, marks,
    rewriter::{GROWTH, MARKER},
};
use crate::engine::{
    code::{
        jit::Mode,
        script::Script,
        tree::{self, Node},
    },
    sys,
    values::string::Str,
};

const BODY: usize = 2;
const RETURN_TYPE: usize = 3;

thread_local! {
    /// Until then, the optimiser's results need no look.
    static HAS_COMPILED_ONE: Cell<bool> = const { Cell::new(false) };
}

fn has_marker(closure: Node) -> bool {
    closure.child(BODY).and_then(|body| body.child(0)?.string()).is_some_and(|text| text.bytes() == MARKER)
}

fn is_scope_function(node: Node) -> bool {
    node.kind() == sys::ZEND_AST_CLOSURE && node.flags() & marks::FLAG != 0
}

/// For a file that has markers.
pub fn before_compiler(file: Node) {
    let (mut count, mut is_static) = (0, None);
    file.walk(|node| {
        if node.kind() == sys::ZEND_AST_CLOSURE && has_marker(node) {
            node.child(BODY).inspect(|body| body.remove_child(0));
            node.add_flags(marks::FLAG);
            count += 1;
            is_static = is_static.or((node.flags() & sys::ZEND_ACC_STATIC != 0).then_some(node));
        } else if node.kind() == sys::ZEND_AST_HALT_COMPILER
            && let Some(offset) = node.child(0).and_then(Node::value)
        {
            offset.set(offset.to_int().unwrap_or_default() - count * GROWTH as i64);
        }
        true
    });
    if let Some(closure) = is_static {
        tree::report(sys::E_COMPILE_ERROR, closure.line(), &[b"Scope functions cannot be static"]);
    }
    file.walk(|node| {
        if node.kind() == sys::ZEND_AST_ARROW_FUNC {
            capture_for_scope_functions(node);
        } else if is_scope_function(node) {
            return_copies(node);
        }
        true
    });
}

/// Shows `visit` a function and its code, but not that of the functions and classes in it.
fn walk_own_code(function: Node, mut visit: impl FnMut(Node)) {
    function.walk(|node| {
        let is_own = node == function || !node.is_declaration();
        is_own.then(|| visit(node)).is_some()
    });
}

fn variable_name(node: Node) -> Option<Str> {
    (node.kind() == sys::ZEND_AST_VAR).then(|| node.child(0)?.string())?
}

fn new_variable(at: Node, name: Str) -> Node {
    at.create(sys::ZEND_AST_VAR, &[Some(at.create_literal(name))])
}

/// The check of a return type converts a variable in place, and the parent would see that. So
/// `return $x` becomes `return $x ?? $x`.
fn return_copies(function: Node) {
    if function.child(RETURN_TYPE).is_none() || function.flags() & sys::ZEND_ACC_RETURN_REFERENCE != 0 {
        return;
    }
    walk_own_code(function, |node| {
        if let Some(variable) = node.child(0).filter(|_| node.kind() == sys::ZEND_AST_RETURN)
            && let Some(name) = variable_name(variable).filter(|name| !matches!(name.bytes(), b"this" | b"GLOBALS"))
        {
            node.set_child(
                0,
                node.create(sys::ZEND_AST_COALESCE, &[Some(variable), Some(new_variable(node, name.retain()))]),
            );
        }
    });
}

/// An arrow function captures the variables that it names, and the compiler does not look into closures.
/// So each scope function in it becomes `true ? fn() { … } : [$each, $of, $its, $variables]`.
fn capture_for_scope_functions(arrow: Node) {
    let mut places = Vec::new();
    walk_own_code(arrow, |node| {
        let children = node.children().enumerate().filter_map(|(index, child)| Some((node, index, child?)));
        places.extend(children.filter(|&(_, _, child)| is_scope_function(child)));
    });
    for (node, index, closure) in places {
        let mut names = BTreeSet::new();
        closure.walk(|inner| {
            let uses = inner.children().flatten().filter(|_| inner.kind() == sys::ZEND_AST_CLOSURE_USES);
            names.extend(uses.filter_map(Node::string).chain(variable_name(inner)).map(|name| name.bytes().to_vec()));
            true
        });
        let element = |name: &Vec<u8>| {
            closure.create(sys::ZEND_AST_ARRAY_ELEM, &[Some(new_variable(closure, Str::new(name))), None])
        };
        let variables = closure.create(sys::ZEND_AST_ARRAY, &names.iter().map(element).map(Some).collect::<Vec<_>>());
        let choice =
            closure.create(sys::ZEND_AST_CONDITIONAL, &[closure.create_literal(true), closure, variables].map(Some));
        choice.set_attribute(sys::ZEND_PARENTHESIZED_CONDITIONAL);
        node.set_child(index, choice);
    }
}

pub fn after_compiler(script: &mut Script) {
    if super::rewriter::is_in_use() && script.has_code(marks::is_flagged) {
        HAS_COMPILED_ONE.set(true);
        script.edit_code(|code| {
            marks::add(code);
            finishing::add_guard_slots(code);
            code.widen_known_calls(2 * marks::TEMPORARIES);
        });
    }
}

pub fn may_follow_optimizer() -> bool {
    HAS_COMPILED_ONE.get()
}

pub fn after_optimizer(script: &mut Script) {
    if may_follow_optimizer() && script.has_code(marks::has_any) {
        let is_traced = Mode::current() == Mode::Tracing;
        script.edit_code(|code| {
            finishing::add_guard_slots(code);
            finishing::skip_access_by_name(code);
            if is_traced {
                finishing::add_trace_barrier(code);
            }
            code.widen_known_calls(marks::TEMPORARIES);
        });
    }
}
