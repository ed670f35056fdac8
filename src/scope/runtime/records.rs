//! What a thread remembers of its parents, their closures and its stopped Fibers.

use std::{
    cell::UnsafeCell,
    collections::{BTreeMap, BTreeSet},
    mem::ManuallyDrop,
};

use super::links::{Data, Links};
use crate::engine::{
    exception::Aside,
    execution::{include, tripwire::Tripwire},
    sys,
    values::{array::Array, value::Zval},
};

pub const OUTLIVED: &[u8] = b"Scope function closure must not outlive the declaring scope";

/// One thread's scope functions. Nothing borrows it across a call into PHP.
pub struct State {
    /// Whether anything else here may need clearing.
    pub is_used: bool,
    /// Changes whenever variables move in any order but that of the call stack.
    pub epoch: usize,
    pub parents_made: u64,
    /// Those that have not ended, after their symbol tables.
    pub parents: BTreeSet<(*mut sys::HashTable, *mut Parent)>,
    /// The engine still touches a guard after it has called it, so the last parent to end is freed later.
    pub ended: *mut Parent,
    /// Records that a frame may still point at after a fatal error.
    pub lost_parents: Vec<*mut Parent>,
    pub lost_instances: Vec<*mut Instance>,
    /// The copies of variables on which calls that outlived their parent finish.
    pub snapshots: Vec<Array>,
    pub orphans: usize,
    /// The generators that a parent which is ending has cut short, and its id. Each leaves as it is freed.
    pub cut_short: BTreeMap<*mut sys::zend_object, u64>,
    /// The frames with shared variables in each Fiber that is not running, from the bottom up.
    pub stopped: BTreeMap<*mut sys::zend_fiber_context, Vec<Stopped>>,
    /// The instruction that threw, for each Fiber that stopped with an exception on its way.
    pub throwers: BTreeMap<*mut sys::zend_fiber_context, *const sys::zend_op>,
    /// The exception that the next Fiber to run finds pending.
    pub handed_over: *mut sys::zend_object,
}

impl State {
    pub const NEW: Self = Self {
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
    pub fn epoch(&self) -> usize {
        self.epoch + include::included_files().len()
    }
}

thread_local! {
    // With a destructor, the module could not be unloaded.
    static STATE: ManuallyDrop<UnsafeCell<State>> = const { ManuallyDrop::new(UnsafeCell::new(State::NEW)) };
}

#[inline]
pub fn state() -> *mut State {
    STATE.with(|state| state.get())
}

pub struct Parent {
    pub id: u64,
    pub frame: Data,
    /// Its key in the thread's list.
    pub table: *mut sys::HashTable,
    /// A fatal error ends every frame without telling us, and sets this flag of the engine.
    pub is_after_bailout: bool,
    /// The latest instance of each declaration.
    pub current: Vec<*mut Instance>,
    /// The instances with a call in progress, the oldest first.
    pub calls: Vec<*mut Instance>,
    pub is_open: bool,
    pub has_orphans: bool,
    /// What its destructors and `finally` blocks threw, for the caller.
    pub thrown: Option<Aside>,
    pub on_unwind: Tripwire<Self>,
    pub on_resume: Tripwire<Self>,
    pub on_exit: Tripwire<Self>,
}

/// Lives as long as its closure, whose handlers are the first field.
#[repr(C)]
pub struct Instance {
    pub handlers: sys::zend_object_handlers,
    pub original: *const sys::zend_object_handlers,
    pub closure: *mut sys::zend_object,
    pub state: *mut State,
    /// Null once the parent has let go.
    pub parent: *mut Parent,
    pub parent_id: u64,
    /// False once the declaration has been evaluated again.
    pub is_current: bool,

    /// The call in progress, or null. It holds a reference to the closure.
    pub frame: Data,
    pub is_paused: bool,
    /// The Fiber of the call, while another one runs, and its object id.
    pub fiber: Option<(*mut sys::zend_fiber, u32)>,
    /// Whether the call is being unwound because the parent ends.
    pub is_forced: bool,
    /// Whether that has happened, and the Fiber waits at the end of the call.
    pub is_parked: bool,
    pub is_orphan: bool,
    /// How many of its generators have started and will hold the closure even when they are closed.
    pub generators: u32,
    pub epoch: usize,
    pub links: Links,
    pub replaced: Vec<Zval>,
    /// Closures that own its former run-time caches.
    pub retired: Vec<Zval>,
    pub on_unwind: Tripwire<Self>,
    pub on_resume: Tripwire<Self>,
    pub on_exit: Tripwire<Self>,
}

impl Instance {
    /// Whether each variable of the call came from a frame that is still waiting for it.
    #[inline]
    pub fn is_in_order(&self) -> bool {
        // SAFETY: the state outlives the thread's instances.
        self.epoch == unsafe { (*self.state).epoch() }
    }
}

/// A frame with shared variables, in a Fiber that is not running.
pub struct Stopped {
    pub frame: Data,
    /// Whether the table is not its own: it is a scope function, or an included file.
    pub is_guest: bool,
}
