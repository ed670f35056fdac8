//! `include`, and the built-ins that take a URL. The engine only warns of an unknown scheme, and goes on
//! with it as a file name, so the wrapper is loaded before the operation starts.

use crate::{
    engine::{
        Function, Str,
        builtins::{Gate, Original, Wrapper},
        exception,
        parameters::Call,
        stream, sys,
    },
    loading::{self, Kind},
};

/// Parameters that take a URL under a name other than `$filename` or `$directory`: class, function, position.
const OTHER_NAMES: &[(&str, &str, u32)] = &[
    ("", "copy", 0),
    ("", "copy", 1),
    ("", "rename", 0),
    ("", "rename", 1),
    ("", "link", 0),
    ("", "link", 1),
    ("", "symlink", 0),
    ("", "symlink", 1),
    ("", "move_uploaded_file", 1),
    ("", "error_log", 2),
    ("", "get_headers", 0),
    ("", "stream_is_local", 0),
    ("", "exif_read_data", 0),
    ("", "exif_thumbnail", 0),
    ("", "bzopen", 0),
    ("", "xmlwriter_open_uri", 0),
    ("XMLWriter", "openUri", 0),
    ("XMLWriter", "toUri", 0),
    ("XMLReader", "open", 0),
    ("XMLReader", "fromUri", 0),
    ("XSLTProcessor", "transformToUri", 1),
    ("SimpleXMLElement", "__construct", 0),
    (r"Dom\HTMLDocument", "createFromFile", 0),
    (r"Dom\XMLDocument", "createFromFile", 0),
    ("SoapClient", "__construct", 0),
    ("SoapServer", "__construct", 0),
];

pub fn install() {
    stream::before_include(|path| {
        if loading::is_active(Kind::Stream) {
            load(path.bytes());
        }
    });
}

fn takes_url(function: Function, position: u32) -> bool {
    let (class, name) = (function.class_name(), function.name());
    let [class, name] = [&class, &name].map(|text| text.as_ref().map_or(&b""[..], Str::bytes));
    if matches!(function.parameter_name(position), b"filename" | b"directory") {
        return class != b"ErrorException";
    }
    OTHER_NAMES.iter().any(|other| (other.1.as_bytes(), other.0.as_bytes(), other.2) == (name, class, position))
}

pub fn wrapper(function: Function) -> Option<Wrapper> {
    let positions = (0..function.fixed_parameters().min(u32::BITS)).filter(|&position| takes_url(function, position));
    let mask = positions.fold(0, |mask, position| mask | 1 << position);
    (mask != 0).then_some(Wrapper { gate: Gate::IfUrl(mask), body: load_then_run })
}

fn load_then_run(call: Call, original: Original) {
    load_arguments(call);
    if !exception::is_pending() {
        original.run(call);
    }
}

pub fn load_arguments(call: Call) {
    let Some(function) = call.frame.function().filter(|_| loading::is_active(Kind::Stream)) else { return };
    let mut previous = None::<Str>;
    for position in 0..call.frame.argument_count().min(function.fixed_parameters()) {
        let Some(argument) = call.frame.argument(position) else { continue };
        let is_candidate =
            argument.string().map_or(argument.kind() == sys::IS_OBJECT, |url| scheme(url.bytes()).is_some());
        if is_candidate && takes_url(function, position) && !exception::is_pending() {
            call.coerce_stringable(position);
            // Two URLs with one scheme are one miss.
            if let Some(url) = argument.string()
                && previous
                    .replace(url)
                    .is_none_or(|first| scheme(first.bytes()) != scheme(url.bytes()) || inner(url.bytes()).is_some())
            {
                load(url.bytes());
            }
        }
    }
}

fn load(mut url: &[u8]) {
    while let Some(scheme) = scheme(url) {
        let scheme = Str::new(scheme);
        loading::find_or_load(Kind::Stream, scheme);
        scheme.release();
        url = inner(url).unwrap_or_default();
    }
}

/// As `php_stream_locate_url_wrapper()` finds it. One letter is a drive.
fn scheme(url: &[u8]) -> Option<&[u8]> {
    let length = url.iter().position(|&byte| !byte.is_ascii_alphanumeric() && !b"+-.".contains(&byte))?;
    (length > 1 && url[length..].starts_with(b"://")).then(|| &url[..length])
}

/// The URL that one of PHP's own wrappers opens in turn.
fn inner(url: &[u8]) -> Option<&[u8]> {
    let after = |prefix: &[u8]| {
        url.split_at_checked(prefix.len()).filter(|(start, _)| start.eq_ignore_ascii_case(prefix)).map(|(_, rest)| rest)
    };
    after(b"compress.zlib://").or_else(|| after(b"compress.bzip2://")).or_else(|| {
        const MARK: &[u8] = b"/resource=";
        let filters = after(b"php://filter")?;
        Some(&filters[filters.windows(MARK.len()).position(|window| window == MARK)? + MARK.len()..])
    })
}
