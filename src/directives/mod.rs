//! Where an unqualified function or constant is looked for: the `declare` directives of one file, and the same for the
//! built-ins of a whole project.

#![forbid(unsafe_code)]

mod assumptions;
pub mod builtins;
mod declare;
pub mod hiders;
mod lookup;
pub mod project;

use crate::engine::{code::tree::Node, extension::hook};

/// Only while the module starts.
pub fn install() {
    hook::on_uninstall(builtins::forget_process);
}

/// A look at the text costs a fifth of a walk through the tree, and most files need no more.
pub fn before_compiler(file: Node, source: &[u8]) {
    builtins::before_compiler(file, source);
    if declare::may_be_in(source) {
        lookup::apply(file, declare::take(file));
    }
}
