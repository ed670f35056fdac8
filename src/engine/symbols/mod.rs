//! What has a name in the engine's tables: functions, classes, constants and stream wrappers.

pub mod callback;
pub mod class;
pub mod constant;
pub mod function;
pub mod object;
pub mod stream;
pub mod switch;
