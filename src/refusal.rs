//! Declining to be loaded after PHP has started. The hooks must lie behind opcache's, and every worker that shares
//! opcache must have them.

#![forbid(unsafe_code)]

use std::{ffi::c_int, fs::OpenOptions, io::Write, os::unix::process::parent_id};

use ext_php_rs::builders::ModuleBuilder;

use crate::engine::extension::{boundary, module};

pub fn reason(loader: &str) -> String {
    format!("it hooks the engine as PHP starts, so {loader} cannot load it: add extension=function_autoload to php.ini")
}

/// For a php-fpm pool, whose workers would die one after another if the module failed to start. They run as stock
/// PHP with this empty one, which has another name so that `extension_loaded()` is false.
pub fn stand_in(module: ModuleBuilder) -> ModuleBuilder {
    module.name("function_autoload (refused)").startup_function(complain)
}

extern "C" fn complain(_: c_int, _: c_int) -> c_int {
    boundary::lifecycle(|| {
        let line = format!("PHP Warning:  function_autoload: {}", reason("a php-fpm pool"));
        module::log(&line);
        // Without `error_log` or `catch_workers_output` that line is lost. The master's errors are php-fpm's own log.
        let master = OpenOptions::new().append(true).open(format!("/proc/{}/fd/2", parent_id()));
        _ = master.and_then(|mut log| writeln!(log, "{line}"));
        Ok(())
    })
}
