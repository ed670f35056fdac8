//! Being a module: the entries from C, the hooks, and the state that the engine keeps for us.

pub mod boundary;
pub mod globals;
pub mod hook;
pub mod ini;
pub mod local;
pub mod module;
