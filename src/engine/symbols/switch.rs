//! What tells edited code that this request has loaders: a hidden constant, which one instruction can test.

use super::constant;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Switch {
    Functions,
    Constants,
}

impl Switch {
    pub(in crate::engine) fn key(self) -> &'static [u8] {
        match self {
            Self::Functions => b"::function loaders",
            Self::Constants => b"::constant loaders",
        }
    }

    /// For the rest of the request.
    pub fn turn_on(self) {
        constant::add_hidden(self.key(), true.into());
    }
}
