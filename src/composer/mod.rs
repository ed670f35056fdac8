//! All that the extension knows of Composer.
//!
//! Composer's own loop over `autoload.files` passes its list through [`arrival`], which keeps back each file that the
//! plugin's [`index`] shows to hold declarations alone. Such a file counts as included from its place in the list on,
//! and [`pending`] includes it before anything could tell: at a miss of one of its names, when code arrives that
//! [`mentions`] one where no miss would come, or before a built-in or an `include` would lead to [`exposure`].

#![forbid(unsafe_code)]

mod arrival;
mod cache;
pub mod classes;
mod exposure;
mod files;
mod index;
mod listings;
mod mentions;
mod paths;
mod pending;
mod plan;
mod project;
mod request;
mod shape;
mod sieve;
mod symbol;

use ext_php_rs::{args::Arg, builders::FunctionBuilder, flags::DataType};

use crate::{
    engine::{
        code::tree::Node,
        execution::{parameters::handler, quiet},
        extension::hook,
    },
    loading::log,
};

pub use {
    exposure::{before_include, watcher},
    index::SETTING,
    mentions::{after_compiler, after_load, reads_fresh_code},
    pending::{has_lazy_classes, load_class},
};

/// Only while the module starts.
pub fn install() {
    quiet::install(|message| {
        log::note(|| format!("a deferred file gave the message {}", log::quoted(message.bytes())));
    });
    hook::on_uninstall(|| {
        request::forget_process();
        project::forget_all();
        mentions::forget_preloaded();
    });
}

pub fn functions() -> [FunctionBuilder<'static>; 1] {
    [FunctionBuilder::new(shape::NEXT_FILES, handler!(arrival::next_files))
        .arg(Arg::new("files", DataType::Mixed))
        .arg(Arg::new("hasBegun", DataType::Bool))
        .returns(DataType::Mixed, false, false)]
}

#[inline]
pub fn before_compiler(file: Node) {
    shape::before_compiler(file);
    paths::before_compiler(file);
}

#[inline]
pub fn before_request() {
    request::before_request();
}

#[inline]
pub fn after_request() {
    request::after_request();
    classes::forget_all();
}
