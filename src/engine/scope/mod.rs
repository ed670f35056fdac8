//! What scope functions do at run time.
//!
//! A scope function is an ordinary closure whose frame joins its parent's symbol table, as an included
//! file's does. So the compiler's own code runs on the shared variables, with no change in meaning.
//!
//! | File | Job |
//! | --- | --- |
//! | [`marks`], [`finishing`] | The instructions that call this module |
//! | [`variables`], [`links`] | Moving variables to the frame that runs |
//! | [`parent`], [`instance`], [`call`] | The declaring function, a closure that it made, and a call to that |
//! | [`usual`] | The same call, where it needs the least work |
//! | [`guard`], [`generators`], [`fibers`], [`unguarded`] | Learning that a frame stops or ends |
//! | [`unwinding`] | Ending a call by force |
//! | [`closure`] | Binding and Reflection |
//! | [`escape`] | Whether a closure or its generator outlives its parent |
//!
//! Safety rests on one rule: a `Parent` lets go of every `Instance` before its frame or its table is freed.

mod call;
pub mod closure;
mod escape;
mod fibers;
pub mod finishing;
mod generators;
mod guard;
mod instance;
mod links;
pub mod marks;
mod parent;
mod unguarded;
mod unwinding;
mod usual;
mod variables;

use std::{
    cell::UnsafeCell,
    collections::{BTreeMap, BTreeSet},
    ffi::c_int,
    mem::ManuallyDrop,
};

use marks::Mark;

use super::{
    Frame, boundary,
    hook::{self, Startup},
    include, sys,
};

type Data = *mut sys::zend_execute_data;

const OUTLIVED: &[u8] = b"Scope function closure must not outlive the declaring scope";

/// One thread's scope functions. Nothing borrows it across a call into PHP.
struct State {
    /// Whether anything else here may need clearing.
    is_used: bool,
    /// Changes whenever variables move in any order but that of the call stack.
    epoch: usize,
    parents_made: u64,
    /// Those that have not ended, after their symbol tables.
    parents: BTreeSet<(*mut sys::HashTable, *mut parent::Parent)>,
    /// The engine still touches a guard after it has called it, so the last parent to end is freed later.
    ended: *mut parent::Parent,
    /// Records that a frame may still point at after a fatal error.
    lost_parents: Vec<*mut parent::Parent>,
    lost_instances: Vec<*mut instance::Instance>,
    /// The copies of variables on which calls that outlived their parent finish.
    snapshots: Vec<super::Array>,
    orphans: usize,
    /// The generators that a parent which is ending has cut short, and its id. Each leaves as it is freed.
    cut_short: BTreeMap<*mut sys::zend_object, u64>,
    /// The frames with shared variables in each Fiber that is not running, from the bottom up.
    stopped: BTreeMap<*mut sys::zend_fiber_context, Vec<fibers::Stopped>>,
    /// The instruction that threw, for each Fiber that stopped with an exception on its way.
    throwers: BTreeMap<*mut sys::zend_fiber_context, *const sys::zend_op>,
    /// The exception that the next Fiber to run finds pending.
    handed_over: *mut sys::zend_object,
}

impl State {
    const NEW: Self = Self {
        is_used: false,
        epoch: 0,
        parents_made: 0,
        parents: BTreeSet::new(),
        ended: std::ptr::null_mut(),
        lost_parents: Vec::new(),
        lost_instances: Vec::new(),
        snapshots: Vec::new(),
        orphans: 0,
        cut_short: BTreeMap::new(),
        stopped: BTreeMap::new(),
        throwers: BTreeMap::new(),
        handed_over: std::ptr::null_mut(),
    };

    /// `spl_autoload()` includes files with no instruction that we could mark.
    #[inline]
    fn epoch(&self) -> usize {
        self.epoch + include::included_files().len()
    }
}

thread_local! {
    // With a destructor, the module could not be unloaded.
    static STATE: ManuallyDrop<UnsafeCell<State>> = const { ManuallyDrop::new(UnsafeCell::new(State::NEW)) };
}

#[inline]
fn state() -> *mut State {
    STATE.with(|state| state.get())
}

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

#[inline(never)]
unsafe extern "C" fn on_any_mark(frame: Data, slot: *mut sys::zval, mark: Mark) {
    // SAFETY: as for `on_mark`.
    boundary::enter(|| unsafe {
        match mark {
            Mark::Enter => call::enter(frame, slot),
            Mark::Leave => call::leave(frame, slot),
            Mark::CallGenerator => call::store_arguments(frame),
            Mark::Pause | Mark::ParentPause if !generators::release_last_yield(frame) => {}
            Mark::Pause => call::pause(frame, slot.add(1)),
            Mark::Resume => call::resume(frame, slot.add(1)),
            Mark::Include => (*state()).epoch += 1,
            Mark::DeclareNested => {
                instance::declare(
                    frame,
                    instance::calling(frame).map_or(std::ptr::null_mut(), |outer| (*outer).parent),
                );
            }
            Mark::Begin => guard::clear(slot),
            Mark::Declare => instance::declare(frame, parent::find_or_begin(frame, slot)),
            Mark::End => fibers::while_unblocked(|| parent::end(frame, slot)),
            Mark::ParentPause => parent::pause(frame, slot),
            Mark::ParentResume => parent::resume(slot),
        }
    });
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
