//! `function_autoload.log`: a line in PHP's error log for each miss.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{
    announcement::announce,
    name::{Kind, Name},
    request,
};
use crate::engine::{
    execution::frame,
    extension::{ini, module},
    symbols::callback::Callback,
    values::string::Str,
};

pub const SETTING: &std::ffi::CStr = c"function_autoload.log";

/// Until some request has turned it on, no miss reads the setting.
static HAS_BEEN_ON: AtomicBool = AtomicBool::new(false);

pub fn on_change(is_on: bool, is_in_request: bool) {
    HAS_BEEN_ON.fetch_or(is_on, Ordering::Relaxed);
    if is_on && is_in_request {
        expect_misses();
    }
}

/// A miss is logged with no loader too. A scheme is not looked for until there is one.
#[cold]
pub fn expect_misses() {
    [Kind::Function, Kind::Constant].into_iter().for_each(announce);
}

#[inline]
pub fn is_on() -> bool {
    #[cold]
    fn read() -> bool {
        SETTING.to_str().is_ok_and(ini::is_on)
    }
    HAS_BEEN_ON.load(Ordering::Relaxed) && read()
}

/// Notes what has defined the name, for the line that follows.
#[inline]
pub fn answered_by(source: impl FnOnce() -> String) {
    if is_on() {
        let source = source();
        request::with(|request| request.answered_by = Some(source));
    }
}

#[cold]
pub(super) fn map(index: usize, path: Str) -> String {
    format!("map {} from {}", index + 1, quoted(path.bytes()))
}

#[cold]
pub(super) fn loader(callback: Callback) -> String {
    let function = callback.function();
    let class = function.class_name().map(|class| [class.bytes(), b"::"].concat()).unwrap_or_default();
    let name = quoted(&[&class[..], function.name().as_ref().map_or(&b""[..], Str::bytes)].concat());
    let place = function.declared_at().map(|(file, line)| format!(" of {}:{line}", quoted(file.bytes())));
    format!("loader {name}{}", place.unwrap_or_default())
}

#[cold]
pub(super) fn write(name: Name, is_loaded: bool, has_thrown: bool) {
    let kind = match name.kind {
        Kind::Function => "function",
        Kind::Constant => "constant",
        Kind::Stream => "stream wrapper",
    };
    let site = frame::running_line().map(|(file, line)| format!(" at {}:{line}", quoted(file.bytes())));
    let outcome = match request::with(|request| request.answered_by.take()) {
        _ if has_thrown => "an exception ended the search".to_owned(),
        source if is_loaded => format!("loaded by {}", source.as_deref().unwrap_or("another load")),
        _ => "no map or loader defined it".to_owned(),
    };
    module::log(&format!(
        "function_autoload: {kind} {}{}: {outcome}",
        quoted(name.text.bytes()),
        site.unwrap_or_default()
    ));
}

/// A line about something other than a miss.
#[inline]
pub fn note(line: impl FnOnce() -> String) {
    if is_on() {
        module::log(&format!("function_autoload: {}", line()));
    }
}

/// A name can come from a user, and must not forge a line. A backslash separates namespaces, so this is `%XX`.
pub fn quoted(text: &[u8]) -> String {
    let show = |&byte: &u8| match byte {
        b' '..=b'~' if !b"\"%".contains(&byte) => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    format!("\"{}\"", text.iter().map(show).collect::<String>())
}
