//! What the extension adds to the language: two `declare` directives, and scope functions.

#![forbid(unsafe_code)]

mod directives;
mod lookup;

use crate::engine::{
    sys,
    tree::{self, Node},
};

/// Only while the module starts.
pub fn install() {
    tree::before_compiler(before_compiler);
}

/// Most files have nothing of ours, and pay for one walk.
fn before_compiler(file: Node) {
    let mut has_directive = false;
    file.walk(|node| {
        has_directive |= node.kind() == sys::ZEND_AST_DECLARE && directives::names_one(node);
        true
    });
    if has_directive {
        lookup::apply(file, directives::take(file));
    }
}
