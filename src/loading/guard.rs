//! The names that are being loaded.

use super::{
    chain::PassId,
    name::{Kind, Name},
};
use crate::engine::execution::frame::{self, Frame};

#[derive(Default)]
pub struct Guard(Vec<Load>);

struct Load {
    pass: PassId,
    name: Name,
    frame: Option<Frame>,
    stack: Option<usize>,
}

impl Guard {
    /// Whether a load would be for a name that is being loaded, or from a frame that is waiting for a
    /// load. An Error made in such a frame is about that load, and is no new miss.
    pub fn forbids(&self, name: Name) -> bool {
        let frame = Frame::current();
        self.0.iter().any(|load| {
            (load.name.kind == name.kind && load.name.key == name.key) || (frame.is_some() && load.frame == frame)
        })
    }

    /// The name is borrowed until [`Self::leave`].
    pub fn enter(&mut self, pass: PassId, name: Name) {
        self.0.push(Load { pass, name, frame: Frame::current(), stack: frame::unchecked_stack() });
    }

    pub fn leave(&mut self, kind: Kind, pass: PassId) {
        if let Some(index) = self.0.iter().rposition(|load| load.name.kind == kind && load.pass == pass) {
            self.0.swap_remove(index);
        }
    }

    /// Whether an engine that does not check its C stack could crash. This many loads fit in the 2 MB of a Fiber.
    #[inline]
    pub fn is_too_deep(&self) -> bool {
        const LIMIT: usize = 512;
        let is_full = |stack| self.0.iter().filter(|load| load.stack == Some(stack)).count() > LIMIT;
        self.0.len() > LIMIT && frame::unchecked_stack().is_some_and(is_full)
    }
}
