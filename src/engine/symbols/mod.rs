//! What has a name in the engine's tables: functions, classes and constants.

pub mod callback;
pub mod class;
pub mod constant;
pub mod function;
pub mod key;
pub mod object;
pub mod switch;
