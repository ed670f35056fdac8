//! `include`, and the built-ins that take a URL. The engine only warns of an unknown scheme, and goes on
//! with it as a file name, so the wrapper is loaded before the operation starts.

use crate::{
    engine::{
        builtins::{Wrapper, gate::Gate, wrapped::Original},
        exception,
        execution::{parameters::Call, stream},
        symbols::function::Function,
        sys,
        values::string::Str,
    },
    loading::{self, name::Kind},
};

pub fn install() {
    stream::before_include(|path| {
        if loading::is_active(Kind::Stream) {
            load(path.bytes());
        }
    });
}

/// A bit for each position that takes a URL.
fn url_positions(function: Function, class: &str, name: &str) -> u32 {
    let is_path = |&position: &u32| {
        function.parameter_type(position).may_take_string()
            && matches!(function.parameter_name(position), b"filename" | b"directory")
    };
    let paths =
        (0..function.fixed_parameters().min(u32::BITS)).filter(is_path).fold(0, |all, position| all | 1 << position);
    paths
        | match (class, name) {
            ("ErrorException", _) => return 0,
            (
                "",
                "get_headers" | "stream_is_local" | "exif_read_data" | "exif_thumbnail" | "bzopen"
                | "xmlwriter_open_uri",
            )
            | ("XMLWriter", "openUri" | "toUri")
            | ("XMLReader", "open" | "fromUri")
            | ("SimpleXMLElement" | "SoapClient" | "SoapServer", "__construct")
            | (r"Dom\HTMLDocument" | r"Dom\XMLDocument", "createFromFile") => 0b1,
            ("", "move_uploaded_file") | ("XSLTProcessor", "transformToUri") => 0b10,
            ("", "copy" | "rename" | "link" | "symlink") => 0b11,
            ("", "error_log") => 0b100,
            _ => 0,
        }
}

pub fn wrapper(function: Function, class: &str, name: &str) -> Option<Wrapper> {
    let positions = url_positions(function, class, name);
    (positions != 0).then_some(Wrapper { gate: Gate::IfUrl(positions), body: load_then_run })
}

fn load_then_run(call: Call, original: Original) {
    load_arguments(call);
    if !exception::is_pending() {
        original.run(call);
    }
}

pub fn load_arguments(call: Call) {
    let Some(function) = call.frame.function().filter(|_| loading::is_active(Kind::Stream)) else { return };
    let positions = function.with_names(|class, name| Some(url_positions(function, class, name))).unwrap_or(0);
    let mut previous = None::<Str>;
    for position in (0..call.frame.argument_count().min(u32::BITS)).filter(|position| positions >> position & 1 != 0) {
        let Some(argument) = call.frame.argument(position) else { continue };
        let is_candidate =
            argument.string().map_or(argument.kind() == sys::IS_OBJECT, |url| scheme(url.bytes()).is_some());
        if is_candidate && !exception::is_pending() {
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
