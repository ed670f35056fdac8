//! What scope functions do at run time.
//!
//! A scope function is an ordinary closure whose frame joins its parent's symbol table, as an included
//! file's does. So the compiler's own code runs on the shared variables, with no change in meaning.
//!
//! | File | Job |
//! | --- | --- |
//! | [`records`] | What the thread remembers |
//! | [`variables`], [`links`] | Moving variables to the frame that runs |
//! | [`parent`], [`instance`], [`call`] | The declaring function, a closure that it made, and a call to that |
//! | [`general`], [`usual`] | What each mark does, and the same for the call that needs the least work |
//! | [`guard`], [`generators`], [`fibers`], [`unguarded`] | Learning that a frame stops or ends |
//! | [`unwinding`], [`parking`] | Ending a call by force |
//! | [`closure`] | Binding and Reflection |
//! | [`escape`] | Whether a closure or its generator outlives its parent |
//!
//! Safety rests on one rule: a `Parent` lets go of every `Instance` before its frame or its table is freed.

mod call;
pub mod closure;
mod escape;
mod fibers;
mod general;
mod generators;
mod guard;
mod instance;
mod links;
mod parent;
mod parking;
mod records;
mod unguarded;
mod unwinding;
mod usual;
mod variables;

use std::ffi::c_int;

use super::syntax::marks::Mark;
use crate::engine::{
    execution::frame::Frame,
    extension::hook::{self, Startup},
    sys,
};
use general::on_any_mark;
use records::{State, state};

/// Only while the module starts.
pub fn install() {
    // SAFETY: a global of the engine.
    unsafe { hook::chain(&raw mut sys::zend_ticks_function, on_tick, &NEXT_TICK) };
    fibers::observe();
    unguarded::observe();
}

static NEXT_TICK: Startup<unsafe extern "C" fn(c_int)> = Startup::new();

unsafe extern "C" fn on_tick(interval: c_int) {
    // SAFETY: only `ZEND_TICKS` calls this, from the current frame and with its own interval.
    unsafe {
        if interval == 0
            && let frame = Frame::at(variables::current_frame())
            && let Some(mark) = Mark::read(&*(*frame.raw()).opline)
        {
            on_mark(frame, mark);
        } else if let Some(next) = NEXT_TICK.get() {
            next(interval);
        }
    }
}

/// Runs at a mark, with Fiber switches blocked by `ZEND_TICKS`.
#[inline]
fn on_mark(frame: Frame, mark: Mark) {
    // SAFETY: `marks` put this mark in the frame's code, and gave the frame two slots from its first operand on.
    unsafe {
        let (data, slot) = (frame.raw(), frame.variable((*(*frame.raw()).opline).op1.num).raw());
        match mark {
            Mark::Enter => usual::enter(data, slot),
            Mark::Leave => usual::leave(data, slot),
            _ => on_any_mark(data, slot, mark),
        }
    }
}

/// Cuts loose what a fatal error left standing, once no more PHP code is due to run.
#[inline]
pub fn after_request_shutdown() {
    // SAFETY: the tables of parents that have not ended are live until the executor shuts down.
    unsafe {
        if (*state()).is_used {
            parent::abandon_all();
            while let Some(snapshot) = (*state()).snapshots.pop().filter(|_| (*state()).orphans == 0) {
                snapshot.release();
            }
        }
    }
}

/// Frees the records, once the engine has freed every object.
#[inline]
pub fn after_request() {
    // SAFETY: each record came from a `Box`, and is in one place.
    unsafe {
        if (*state()).is_used {
            let old = state().replace(State::NEW);
            let parents = old.parents.into_iter().map(|(_, parent)| parent).chain(old.lost_parents).chain([old.ended]);
            parents.filter(|parent| !parent.is_null()).for_each(|parent| drop(Box::from_raw(parent)));
            old.lost_instances.into_iter().for_each(|instance| drop(Box::from_raw(instance)));
        }
    }
}
