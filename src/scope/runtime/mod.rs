//! What scope functions do at run time.
//!
//! A scope function is an ordinary closure whose frame joins its parent's symbol table, as an included
//! file's does. So the compiler's own code runs on the shared variables, with no change in meaning.
//!
//! # Invariants
//!
//! The functions here take handles, and are safe because all of them keep these rules.
//!
//! 1. **Instances.** An `Instance` lives as long as its closure, and a call in progress holds the closure. It leaves
//!    its parent's lists as it is freed. One that is freed in a call, after a fatal error, lasts out the request.
//! 2. **Parents.** A `Parent` lives until the next one has ended after it, or out the request if it was abandoned. It
//!    lets go of every instance before its frame or its table is freed. Its frame is used only while it is open.
//! 3. **Frames.** A `Frame` that is passed or kept here is live, and runs PHP code. One that has joined a table keeps
//!    its pointer to it. The exception is a call whose Fiber a fatal error has freed, so a call's frame is read from
//!    outside only if it is a generator's.
//! 4. **Variables.** A variable's value is in one place: in its entry of the table, or in the slot of the one live
//!    frame that the entry points at. A frame takes all of its variables before it runs. Other frames' slots for them
//!    are undefined, or hold the stale copy that `zend_attach_symbol_table()` leaves behind; neither is ever read.
//! 5. **Guards.** Marked code has two guard slots. Each is undefined or holds a guard of the frame's own instance or
//!    parent, and is cleared before that record is freed.
//! 6. **Borrows.** PHP code can come back here, or never return. So records change only through cells, the body of a
//!    `Plain::with` runs no PHP code and does not reach the same cell, and a list is read anew after PHP code has run.
//!
//! # Files
//!
//! Each imports only those above it.
//!
//! | File | Job |
//! | --- | --- |
//! | [`handle`], [`frames`], [`site`], [`generator`], [`guard`] | Handles, and being told that a frame is unwound |
//! | [`links`], [`variables`] | Moving variables to the frame that runs |
//! | [`records`], [`instance`] | What the thread remembers, and the life of a closure |
//! | [`parking`], [`unwinding`] | Ending a call by force |
//! | [`escape`], [`parent`] | The end of the declaring function, and whether a closure outlives it |
//! | [`watching`], [`fibers`] | Learning that a generator is destroyed, or a Fiber stops |
//! | [`call`], [`unguarded`] | A call, and the frames that end with no guard called |
//! | [`general`], [`usual`], [`ticks`] | What each mark does, the same for the simplest call, and the way in |
//! | [`closure`] | Binding and Reflection |

mod call;
pub mod closure;
mod escape;
mod fibers;
mod frames;
mod general;
mod generator;
mod guard;
mod handle;
mod instance;
mod links;
mod parent;
mod parking;
mod records;
mod site;
mod ticks;
mod unguarded;
mod unwinding;
mod usual;
mod variables;
mod watching;

use records::state;

/// Only while the module starts.
pub fn install() {
    ticks::observe();
    fibers::observe();
    unguarded::observe();
}

/// Cuts loose what a fatal error left standing, once no more PHP code is due to run. The tables of parents that have
/// not ended are live until the executor shuts down.
#[inline]
pub fn after_request_shutdown() {
    let state = state();
    if state.is_used.get() {
        parent::abandon_all();
        while let Some(snapshot) = state.snapshots.with(Vec::pop).filter(|_| state.orphans.get() == 0) {
            snapshot.release();
        }
    }
}

/// Only once the engine has freed every object.
#[inline]
pub fn after_request() {
    if state().is_used.get() {
        // SAFETY: no frame or closure is left that could hold a handle.
        unsafe { records::free_all() }
    }
}
