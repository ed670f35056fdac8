//! What PHP code sees. `stubs/` declares the same, and a test holds the two together.

#![forbid(unsafe_code)]

pub mod function_exists;
pub mod function_loaders;
