//! Scope functions, whole: their [`syntax`], their [`runtime`], and what Closure and Reflection do for them. Only
//! `lib.rs` calls this module.

mod closure_methods;
mod runtime;
mod syntax;

use std::ffi::CStr;

use crate::engine::{
    code::{passes, tree::Node},
    extension::{hook::Startup, ini, module},
};
use syntax::{compilation, rewriter};

pub use {
    runtime::{after_request, after_request_shutdown},
    syntax::compilation::{after_compiler, after_optimizer, may_follow_optimizer},
};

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
    passes::on_parse_error(rewriter::rewrite);
    runtime::install();
    closure_methods::install()
}

/// A row for `phpinfo()`.
pub fn describe() -> (&'static str, String) {
    ("Scope functions", if IS_ENABLED.get() == Some(true) { "enabled" } else { "disabled" }.to_owned())
}

pub fn before_compiler(file: Node, source: &[u8]) {
    if rewriter::has_rewritten(source) {
        compilation::before_compiler(file);
    }
}
