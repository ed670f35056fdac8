//! PHP's headers and `shim.h`, as bindgen sees them.

#![allow(warnings, clippy::all, clippy::pedantic, clippy::restriction)]

include!(concat!(env!("OUT_DIR"), "/bindings.rs"));
