//! PHP's values.

pub mod array;
pub mod string;
pub mod value;
