//! What the extension adds to the language: two `declare` directives, and scope functions.

#![forbid(unsafe_code)]

mod closure_methods;
mod directives;
mod lookup;
mod rewriter;
mod scope_functions;

use std::ffi::CStr;

pub use scope_functions::{after_compiler, after_optimizer, may_follow_optimizer};

use crate::engine::{compiler, hook::Startup, ini, module, scope, tree::Node};

pub const SETTING: &CStr = c"function_autoload.scope_functions";

/// The setting as PHP started. A php-fpm pool changes its value too late.
static IS_ENABLED: Startup<bool> = Startup::new();

/// Only while the module starts. With the setting off no source is rewritten, so the other entries find no work.
pub fn install() -> anyhow::Result<()> {
    let is_enabled = ini::is_on(SETTING.to_str()?);
    IS_ENABLED.set(Some(is_enabled));
    module::separate_file_cache(&[is_enabled]);
    if !is_enabled {
        return Ok(());
    }
    compiler::on_parse_error(rewriter::rewrite);
    scope::install();
    closure_methods::install()
}

/// A row for `phpinfo()`.
pub fn describe() -> (&'static str, String) {
    ("Scope functions", if IS_ENABLED.get() == Some(true) { "enabled" } else { "disabled" }.to_owned())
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
