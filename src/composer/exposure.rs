//! Where laziness would show although no name is missed. What could be seen there loads first.

use super::{
    listings, pending,
    request::{self, Place},
    sieve,
    symbol::{ALL, Kinds, Symbol},
};
use crate::{
    directives::builtins,
    engine::{
        builtins::wrapped::Watcher,
        code::shared,
        exception,
        execution::{include, parameters::Call, stream},
        symbols::{function::Function, key::Kind},
        sys,
        values::{string::Str, value::Value},
    },
};

const FUNCTIONS: Kinds = Kind::Function as Kinds;
const CONSTANTS: Kinds = Kind::Constant as Kinds;
const CLASSES: Kinds = Kind::Class as Kinds;

pub fn watcher(class: &str, name: &str) -> Option<Watcher> {
    let listing = |before, after| Some(Watcher { before, after });
    let before: fn(Call) = match (class, name) {
        ("", "get_defined_functions") => return listing(all::<FUNCTIONS>, listings::sort_functions),
        ("", "get_defined_constants") => return listing(all::<CONSTANTS>, listings::sort_constants),
        ("", "get_declared_classes" | "get_declared_interfaces" | "get_declared_traits") => {
            return listing(all::<CLASSES>, listings::sort_classes);
        }
        // These can look a class up with no loader.
        ("", "class_exists" | "interface_exists" | "trait_exists" | "enum_exists" | "class_implements" | "class_parents" | "class_uses") => |call| named(call, Kind::Class, 0),
        ("", "class_alias") => |call| [0, 1].into_iter().for_each(|position| named(call, Kind::Class, position)),
        ("", "define") => |call| { builtins::before_define(call); named(call, Kind::Constant, 0); },
("", "opcache_compile_file") => return listing(builtins::before_compile_file, builtins::after_compile_file),
        ("", "parse_ini_string" | "parse_ini_file") => all::<CONSTANTS>,
        // These look functions up from C, later and with no hook.
        ("DOMXPath" | r"Dom\XPath", "registerPhpFunctions")
        | ("XSLTProcessor", "registerPHPFunctions")
        | ("SoapServer", "addFunction" | "getFunctions" | "handle")
        | ("FFI", "cdef" | "load" | "scope" | "new")
        // The first has a callback that may run while the compiler does, when nothing can load. The others change
        // what a file's conditions say, or whether it can be read.
        | ("", "header_register_callback" | "dl" | "chroot" | "pcntl_unshare" | "posix_setuid" | "posix_seteuid" | "posix_setgid" | "posix_setegid") => all::<ALL>,
        ("", "ob_start") => |call| all_if(call.frame.argument(1).is_some_and(|size| size.to_int() != Some(0))),
        ("", "ini_set" | "ini_alter") => |call| all_if(first_is(call, &["open_basedir", "precision", "zend.script_encoding"])),
        ("", "stream_wrapper_unregister") => |call| all_if(first_is(call, &["file", "phar"])),
        ("", "opcache_reset" | "opcache_invalidate") => |_| shared::begin_generation(),
        ("", _) if name.starts_with("uopz_") || name.starts_with("runkit") => all::<ALL>,
        _ => return None,
    };
    Some(Watcher { before, after: |_| {} })
}

fn all<const KINDS: Kinds>(_: Call) {
    pending::load_all(KINDS);
}

fn all_if(condition: bool) {
    if condition {
        pending::load_all(ALL);
    }
}

/// An argument that is no string may yet be converted to one.
fn first_is(call: Call, names: &[&str]) -> bool {
    let is_one = |text: Str| names.iter().any(|name| name.as_bytes() == text.bytes());
    call.frame.argument(0).is_some_and(|argument| argument.string().is_none_or(is_one))
}

#[inline]
fn named(call: Call, kind: Kind, position: u32) {
    if request::with(|request| request.kinds & kind as Kinds != 0) {
        match call.frame.argument(position).map(Value::string) {
            Some(Some(name)) => _ = pending::load_symbol(Symbol::from_name(kind, name.bytes()), || false),
            Some(None) => pending::load_all(kind as Kinds),
            None => {}
        }
    }
}

/// A file is about to be included, which may be one that counts as included already. True if there is nothing more
/// to do: the `include` is one that runs a file once, or it would declare a function again.
#[inline]
pub fn before_include(path: Str) -> bool {
    let may_be_one = |request: &mut request::Request| {
        request.sieve.may_have_path(path.bytes()) && request.waiting > 0 && request.horizon.is_none()
    };
    request::is_in_use() && request::with(may_be_one) && load_first(path)
}

#[cold]
fn load_first(path: Str) -> bool {
    let Some((real, (_, is_once))) = stream::including().and_then(|how| Some((include::resolve(path)?, how))) else {
        return false;
    };
    let (mut after, mut is_done) = (None, false);
    while let Some((place, candidate)) = next_candidate(real, after).filter(|_| !is_done && !exception::is_pending()) {
        after = Some(place);
        let resolved = include::resolve(candidate);
        if resolved == Some(real) {
            // The engine has noted the file already, if the `include` is one that runs it once.
            let was_noted = is_once && include::included_files().remove(real);
            let count = Function::count();
            pending::load(place.0);
            let mut added = Function::newest_first().take(Function::count() - count);
            let is_hoisted = |function: Function| {
                function.has_flag(sys::ZEND_ACC_TOP_LEVEL)
                    && function.declared_at().is_some_and(|(file, _)| file == real)
            };
            is_done = include::included_files().find(real).is_some() && (is_once || added.any(is_hoisted));
            if was_noted {
                include::included_files().insert(real, true);
            }
        }
        resolved.into_iter().chain([candidate]).for_each(Str::release);
    }
    real.release();
    is_done
}

/// The next file of a waiting unit whose name ends like `real`. The caller owns its path.
fn next_candidate(real: Str, after: Option<(Place, usize)>) -> Option<((Place, usize), Str)> {
    request::with(|request| {
        let files = request.places(|plan| 0..plan.units.len()).flat_map(|place| {
            let plan = &request.vendor_of(place).plan;
            plan.units[place.unit].paths.clone().map(move |index| ((place, index), &plan.paths[index].0))
        });
        let ending = sieve::ending(real.bytes());
        let (key, path) = files.filter(|&(key, path)| Some(key) > after && sieve::ending(path) == ending).min()?;
        Some((key, Str::new(path)))
    })
}
