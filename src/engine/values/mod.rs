//! PHP's values.

pub mod array;
pub mod search;
pub mod string;
pub mod value;
