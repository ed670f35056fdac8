//! Built-ins that take a callback although their arginfo does not say so, and where each one has it.
//!
//! The list comes from php-src's uses of `zend_is_callable*()`, `zend_fcall_info_init()`, `Z_PARAM_FUNC`
//! and `call_user_function()`. A callback that PHP only stores is loaded when it is given.

use super::callbacks::load_then_run;
use crate::{
    engine::{
        builtins::{self, Wrapper, gate::Gate},
        execution::frame::Frame,
        extension::ini,
        values::{array::Array, value::Value},
    },
    hooks::{arguments::Missing, streams},
};

const FILTER_CALLBACK: i64 = 1024;
const ASSERT_CALLBACK: i64 = 2;
const PDO_FETCH_FUNC: i64 = 10;
/// Every version keeps its fetch flags above these bits.
const PDO_FETCH_MODE: i64 = 0xf;
/// libcurl numbers the options that take a function from `CURLOPTTYPE_FUNCTIONPOINT`.
const CURL_CALLBACKS: std::ops::Range<i64> = 20_000..30_000;

/// A wrapper that loads the values which the expression gives for the frame.
macro_rules! loads {
    (if string at $position:literal, $($rest:tt)*) => {
        Wrapper { gate: Gate::IfString($position), ..loads!($($rest)*) }
    };
    (|$frame:ident| $values:expr) => {
        loads!(|$frame, missing| missing.extend($values))
    };
    (|$frame:pat_param, $missing:ident| $find:expr) => {
        Wrapper {
            gate: Gate::Always,
            body: |call, original| load_then_run(call, original, |$frame: Frame, $missing: &mut Missing| $find),
        }
    };
}

pub fn wrapper(class: &str, name: &str) -> Option<Wrapper> {
    if class.is_empty() { function(name) } else { method(class, name) }
}

fn function(name: &str) -> Option<Wrapper> {
    Some(match name {
        "is_callable" => loads!(if string at 0, |f| f.argument(0).filter(|_| flag(f, 1) != Some(true))),
        "array_diff_uassoc"
        | "array_diff_ukey"
        | "array_intersect_uassoc"
        | "array_intersect_ukey"
        | "array_udiff"
        | "array_udiff_assoc"
        | "array_uintersect"
        | "array_uintersect_assoc" => loads!(|f| last(f, 1)),
        "array_udiff_uassoc" | "array_uintersect_uassoc" => loads!(|f| last(f, 2)),
        "ob_start" => loads!(if string at 0, |f| f.argument(0).filter(|&name| !is_output_alias(name))),
        "preg_replace_callback_array" => loads!(|f| each(f.argument(0))),
        "pcntl_signal" => loads!(if string at 1, |f| f.argument(1)),
        "session_set_save_handler" | "xml_set_element_handler" => loads!(|f| last(f, f.argument_count())),
        _ if name.starts_with("xml_set_") && name.ends_with("_handler") => loads!(if string at 1, |f| f.argument(1)),

        "filter_var" => loads!(|f| filter_callback(f.argument(1), f.argument(2))),
        "filter_input" => loads!(|f| filter_callback(f.argument(2), f.argument(3))),
        "filter_var_array" | "filter_input_array" => {
            loads!(|f| each(f.argument(1)).filter_map(|options| filter_callback(None, Some(options))))
        }

        "curl_setopt" | "curl_multi_setopt" => {
            loads!(if string at 2, |f| f.argument(2).filter(|_| int(f, 1).is_some_and(|n| CURL_CALLBACKS.contains(&n))))
        }
        "curl_setopt_array" => loads!(|f| curl_callbacks(f.argument(1))),

        "stream_context_create" => {
            loads!(|f| [tls_callback(f.argument(0)), key(f.argument(1), "notification")].into_iter().flatten())
        }
        "stream_context_set_params" => {
            loads!(|f| [tls_callback(key(f.argument(1), "options")), key(f.argument(1), "notification")]
                .into_iter()
                .flatten())
        }
        "stream_context_set_option" | "stream_context_set_options" => loads!(|f| {
            let is_named =
                f.argument(2).and_then(Value::string).is_some_and(|name| name.bytes() == TLS_CALLBACK.as_bytes());
            tls_callback(f.argument(1)).or(f.argument(3).filter(|_| is_named))
        }),

        "assert_options" => loads!(if string at 1, |f| f.argument(1).filter(|_| int(f, 0) == Some(ASSERT_CALLBACK))),
        "assert" => loads!(|f, missing| {
            if flag(f, 0) == Some(false) {
                add_setting(missing, "assert.callback");
            }
        }),
        "unserialize" => loads!(|_, missing| add_setting(missing, "unserialize_callback_func")),
        _ => return None,
    })
}

fn method(class: &str, name: &str) -> Option<Wrapper> {
    Some(match (class, name) {
        ("PDOStatement", "fetchAll") => {
            loads!(if string at 1, |f| f.argument(1).filter(|_| int(f, 0).is_some_and(|n| n & PDO_FETCH_MODE == PDO_FETCH_FUNC)))
        }
        ("DOMXPath" | r"Dom\XPath", "registerPhpFunctions")
        | ("XSLTProcessor", "registerPHPFunctions")
        | ("SoapServer", "addFunction") => loads!(|f| each(f.argument(0)).chain(f.argument(0))),
        ("SoapClient" | "SoapServer", "__construct") => Wrapper {
            gate: Gate::Always,
            body: |call, original| {
                streams::load_arguments(call);
                load_then_run(call, original, |f, missing| {
                    let maps = each(key(f.argument(1), "typemap"));
                    missing
                        .extend(maps.flat_map(|map| ["from_xml", "to_xml"].map(|way| key(Some(map), way))).flatten());
                });
            },
        },
        _ => return None,
    })
}

fn int(frame: Frame, position: u32) -> Option<i64> {
    frame.argument(position)?.to_int()
}

fn flag(frame: Frame, position: u32) -> Option<bool> {
    frame.argument(position)?.to_bool()
}

fn last(frame: Frame, count: u32) -> impl Iterator<Item = Value> {
    (frame.argument_count().saturating_sub(count)..frame.argument_count())
        .filter_map(move |position| frame.argument(position))
}

fn array(value: Option<Value>) -> Option<Array> {
    value?.dereference().array()
}

fn each(value: Option<Value>) -> impl Iterator<Item = Value> {
    array(value).into_iter().flat_map(Array::values)
}

fn key(value: Option<Value>, key: &str) -> Option<Value> {
    array(value)?.get(key).map(Value::dereference)
}

fn is_output_alias(name: Value) -> bool {
    name.string().is_some_and(builtins::is_output_handler_alias)
}

/// A `filter` among the options overrides the argument.
fn filter_callback(filter: Option<Value>, options: Option<Value>) -> Option<Value> {
    key(options, "options")
        .filter(|_| key(options, "filter").or(filter).and_then(Value::to_int) == Some(FILTER_CALLBACK))
}

fn curl_callbacks(options: Option<Value>) -> impl Iterator<Item = Value> {
    use crate::engine::values::array::Key;

    let entries = array(options).into_iter().flat_map(Array::entries);
    entries
        .filter(|(key, _)| matches!(key, Key::Index(option) if CURL_CALLBACKS.contains(option)))
        .map(|(_, value)| value)
}

const TLS_CALLBACK: &str = "reneg_limit_callback";

fn tls_callback(options: Option<Value>) -> Option<Value> {
    key(key(options, "ssl"), TLS_CALLBACK)
}

fn add_setting(missing: &mut Missing, setting: &str) {
    if let Some(name) = ini::get(setting) {
        missing.add_name(name);
    }
}
