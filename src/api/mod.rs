//! What PHP code sees. `stubs/` declares the same, and a test holds the two together.

#![forbid(unsafe_code)]

pub mod checks;
pub mod function_loaders;
pub mod maps;
pub mod unified;
