//! Code that is running: its frames, its calls to built-ins and the files that it includes.

pub mod events;
pub mod frame;
pub mod include;
pub mod parameters;
pub mod quiet;
pub mod recovery;
pub mod stand_in;
pub mod stream;
pub mod tripwire;
