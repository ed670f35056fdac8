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

use crate::engine::{scope, tree::Node};

/// Only while the module starts.
pub fn install() -> anyhow::Result<()> {
    scope::install();
    closure_methods::install()
}

/// A look at the text costs a fifth of a walk through the tree, and most files need no more.
pub fn before_compiler(file: Node, source: &[u8]) {
    if directives::may_be_in(source) {
        lookup::apply(file, directives::take(file));
    }
    if rewriter::has_rewritten(source) {
        scope_functions::before_compiler(file);
    }
}

/// See [`lookup::qualify`]. A file that may have a directive of its own is left alone.
pub fn qualify(file: Node, source: &[u8], wanted: impl FnMut(bool, &[u8]) -> bool) {
    if !directives::may_be_in(source) {
        lookup::qualify(file, wanted);
    }
}
