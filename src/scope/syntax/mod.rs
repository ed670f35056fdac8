//! From `fn() { … }` to marked code: [`rewriter`], then [`compilation`], which adds [`marks`] and their [`finishing`].

pub mod compilation;
mod finishing;
pub mod marks;
pub mod rewriter;
