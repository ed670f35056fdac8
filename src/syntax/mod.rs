//! What the extension adds to the language: two `declare` directives, and scope functions.

#![forbid(unsafe_code)]

mod closure_methods;
mod directives;
mod lookup;
mod rewriter;
mod scope_functions;

pub use {
    rewriter::rewrite,
    scope_functions::{after_compiler, after_optimizer, may_follow_optimizer},
};

use crate::engine::{
    scope, sys,
    tree::{self, Node},
};

/// Only while the module starts.
pub fn install() -> anyhow::Result<()> {
    tree::before_compiler(before_compiler);
    scope::install();
    closure_methods::install()
}

/// Most files have nothing of ours, and pay for one walk.
fn before_compiler(file: Node) {
    let (mut has_directive, mut has_scope_function) = (false, false);
    file.walk(|node| {
        match node.kind() {
            sys::ZEND_AST_DECLARE => has_directive |= directives::names_one(node),
            sys::ZEND_AST_CLOSURE => has_scope_function |= scope_functions::has_marker(node),
            _ => {}
        }
        true
    });
    if has_directive {
        lookup::apply(file, directives::take(file));
    }
    if has_scope_function {
        scope_functions::before_compiler(file);
    }
}
