//! What a thread remembers of its parents, their closures and its stopped Fibers.

use std::{
    cell::{Cell, UnsafeCell},
    collections::BTreeMap,
    mem::{self, ManuallyDrop},
};

use super::{
    generator::Generator,
    guard::Guard,
    handle::{Handle, Plain},
    links::Links,
};
use crate::engine::{
    exception::Aside,
    execution::{frame::Frame, include},
    sys::{self, cg},
    values::{array::Array, value::Zval},
};

pub const OUTLIVED: &[u8] = b"Scope function closure must not outlive the declaring scope";

/// A frame that has declared a scope function.
pub type Parent = Handle<ParentRecord>;

/// One closure object of a scope function.
pub type Instance = Handle<InstanceRecord>;

pub type Context = *mut sys::zend_fiber_context;

pub struct State {
    /// Whether anything else here may need clearing.
    pub is_used: Cell<bool>,
    epoch: Cell<usize>,
    pub parents_made: Cell<u64>,
    /// Those that have not ended, by [`ParentRecord::key`].
    pub parents: Plain<BTreeMap<(*mut sys::HashTable, u64), Parent>>,
    /// The engine still touches a guard after it has called it, so the last parent to end is freed later.
    pub ended: Cell<Option<Parent>>,
    /// Records that a frame may still point at after a fatal error.
    pub lost_parents: Plain<Vec<Parent>>,
    pub lost_instances: Plain<Vec<Instance>>,
    /// The copies of variables on which calls that outlived their parent finish.
    pub snapshots: Plain<Vec<Array>>,
    pub orphans: Cell<usize>,
    /// The generators that a parent which is ending has cut short, and its id. Each leaves as it is freed.
    pub cut_short: Plain<BTreeMap<Generator, u64>>,
    /// The frames with shared variables in each Fiber that is not running, from the bottom up.
    pub stopped: Plain<BTreeMap<Context, Vec<Stopped>>>,
    /// The instruction that threw, for each Fiber that stopped with an exception on its way.
    pub throwers: Plain<BTreeMap<Context, *const sys::zend_op>>,
    /// The exception that the next Fiber to run finds pending.
    pub handed_over: Cell<Option<*mut sys::zend_object>>,
}

impl State {
    const fn new() -> Self {
        Self {
            is_used: Cell::new(false),
            epoch: Cell::new(0),
            parents_made: Cell::new(0),
            parents: Plain::new(BTreeMap::new()),
            ended: Cell::new(None),
            lost_parents: Plain::new(Vec::new()),
            lost_instances: Plain::new(Vec::new()),
            snapshots: Plain::new(Vec::new()),
            orphans: Cell::new(0),
            cut_short: Plain::new(BTreeMap::new()),
            stopped: Plain::new(BTreeMap::new()),
            throwers: Plain::new(BTreeMap::new()),
            handed_over: Cell::new(None),
        }
    }

    /// Changes whenever variables move in any order but that of the call stack. `spl_autoload()` includes files with
    /// no instruction that we could mark.
    #[inline]
    pub fn epoch(&self) -> usize {
        self.epoch.get() + include::included_files().len()
    }

    pub fn begin_epoch(&self) {
        self.epoch.update(|epoch| epoch + 1);
    }
}

thread_local! {
    // With a destructor, the module could not be unloaded.
    static STATE: ManuallyDrop<UnsafeCell<State>> = const { ManuallyDrop::new(UnsafeCell::new(State::new())) };
}

#[inline]
pub fn state() -> &'static State {
    // SAFETY: it is never dropped, and a reference to it cannot leave the thread.
    STATE.with(|state| unsafe { &*state.get() })
}

/// # Safety
/// No handle, and no reference to the state, is used again.
pub unsafe fn free_all() {
    // SAFETY: the caller's promise. Each record is in one place.
    unsafe {
        let old = STATE.with(|state| state.get().replace(State::new()));
        let parents = old.parents.with(mem::take).into_values().chain(old.lost_parents.with(mem::take));
        parents.chain(old.ended.get()).for_each(|parent| parent.free());
        old.lost_instances.with(mem::take).into_iter().for_each(|instance| instance.free());
    }
}

/// A fatal error ends every frame without telling us, and sets this flag of the engine.
#[inline]
pub fn is_after_bailout() -> bool {
    // SAFETY: a plain read of this thread's globals.
    unsafe { (*cg()).unclean_shutdown }
}

pub struct ParentRecord {
    pub id: u64,
    pub frame: Frame,
    /// The table that it began with, and its id.
    pub key: (*mut sys::HashTable, u64),
    pub is_after_bailout: bool,
    /// The latest instance of each declaration.
    pub current: Plain<Vec<Instance>>,
    /// The instances with a call in progress, the oldest first.
    pub calls: Plain<Vec<Instance>>,
    pub is_open: Cell<bool>,
    pub has_orphans: Cell<bool>,
    /// What its destructors and `finally` blocks threw, for the caller.
    pub thrown: Cell<Option<Aside>>,
    pub on_unwind: Guard<Self>,
    pub on_resume: Guard<Self>,
    pub on_exit: Guard<Self>,
}

/// The closure's handlers are the first field, which leads from the closure to its record.
#[repr(C)]
pub struct InstanceRecord {
    pub handlers: sys::zend_object_handlers,
    pub original: *const sys::zend_object_handlers,
    pub closure: *mut sys::zend_object,
    /// Spares a call the look at a thread-local.
    pub state: &'static State,
    /// None once the parent has let go.
    pub parent: Cell<Option<Parent>>,
    pub parent_id: u64,
    /// False once the declaration has been evaluated again, or the parent has closed.
    pub is_current: Cell<bool>,

    /// The call in progress.
    pub frame: Cell<Option<Frame>>,
    pub is_paused: Cell<bool>,
    /// The Fiber of the call, while another one runs, and its object id.
    pub fiber: Cell<Option<(*mut sys::zend_fiber, u32)>>,
    /// Whether the call is being unwound because the parent ends.
    pub is_forced: Cell<bool>,
    /// How many Fibers wait at the end of a call that was unwound so.
    pub parked: Cell<u32>,
    pub is_orphan: Cell<bool>,
    /// How many of its generators have started and will hold the closure even when they are closed.
    pub generators: Cell<u32>,
    pub epoch: Cell<usize>,
    pub links: Plain<Links>,
    pub replaced: Plain<Vec<Zval>>,
    /// Closures that own its former run-time caches.
    pub retired: Plain<Vec<Zval>>,
    pub on_unwind: Guard<Self>,
    pub on_resume: Guard<Self>,
    pub on_exit: Guard<Self>,
}

/// A frame with shared variables, in a Fiber that is not running.
#[derive(Clone, Copy)]
pub struct Stopped {
    pub frame: Frame,
    /// Whether the table is not its own: it is a scope function, or an included file.
    pub is_guest: bool,
}
