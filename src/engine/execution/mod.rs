//! Code that is running: its frames, its exceptions and the files that it includes.

pub mod exception;
pub mod frame;
pub mod include;
pub mod quiet;
pub mod recovery;
pub(super) mod tripwire;
