//! What one request has been spared so far.

use std::{
    collections::BTreeSet,
    rc::Rc,
    sync::atomic::{AtomicBool, Ordering},
};

use super::{
    plan::{self, Plan},
    sieve::Sieve,
    symbol::{Kinds, Symbol},
};
use crate::engine::{
    code::{op_array::OpArray, shared},
    extension::local::local,
    symbols::{class::Class, constant, function::Function},
    values::array::Array,
};

/// A unit that Composer's loop has passed. They compare as eager loading would have included them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// An index into [`Request::runs`].
    pub run: usize,
    pub unit: usize,
}

/// The number of slots in the tables of functions, constants and classes.
pub type Sizes = [usize; 3];

pub fn tables() -> [Array; 3] {
    [Function::table(), constant::table(), Class::table()]
}

/// One pass of Composer's loop.
pub struct Vendor {
    pub plan: Rc<Plan>,
    pub list: Array,
    /// The first slot that the loop has not come to.
    pub slot: usize,
    /// For each unit that waits, its run plus one. Otherwise 0.
    pub waiting: Vec<u32>,
}

/// Files that were kept back one after another.
pub struct Run {
    pub vendor: usize,
    pub sizes: Sizes,
}

pub struct Request {
    pub vendors: Vec<Vendor>,
    /// For all their plans.
    pub sieve: Sieve,
    pub runs: Vec<Run>,
    /// How many units wait, and the kinds of name that any has had.
    pub waiting: usize,
    pub kinds: Kinds,
    /// The unit that is being included. Only earlier ones may load meanwhile.
    pub horizon: Option<Place>,
    /// Those to load once that has ended.
    pub wanted: BTreeSet<Place>,
    /// Each unit that has loaded, with the tables before and after. One that ended first comes first.
    pub loads: Vec<(Place, Sizes, Sizes)>,
    /// What the request's scripts mention: those in opcache, and the others.
    pub summaries: Vec<shared::Id>,
    pub symbols: BTreeSet<Symbol>,
    /// Whether those two cover all of its code.
    pub knows_all_code: bool,
    /// The script that has been read as it left the compiler, until the request gets it.
    pub just_read: Option<OpArray>,
}

impl Request {
    const NEW: Self = Self {
        vendors: Vec::new(),
        sieve: Sieve::EMPTY,
        runs: Vec::new(),
        waiting: 0,
        kinds: 0,
        horizon: None,
        wanted: BTreeSet::new(),
        loads: Vec::new(),
        summaries: Vec::new(),
        symbols: BTreeSet::new(),
        knows_all_code: false,
        just_read: None,
    };

    pub fn vendor_of(&self, place: Place) -> &Vendor {
        &self.vendors[self.runs[place.run].vendor]
    }

    /// The units that wait, among those that `units` picks from each plan.
    pub fn places<'a, I: Iterator<Item = usize> + 'a>(
        &'a self,
        units: impl Fn(&'a Plan) -> I + 'a,
    ) -> impl Iterator<Item = Place> + 'a {
        self.vendors.iter().flat_map(move |vendor| units(&vendor.plan).filter_map(|unit| vendor.place(unit)))
    }

    /// Whether some unit has this name and waits.
    #[inline(always)]
    pub fn awaits(&self, symbol: Symbol) -> bool {
        #[inline(never)]
        fn search(vendors: &[Vendor], symbol: Symbol) -> bool {
            vendors.iter().any(|vendor| vendor.plan.units_named(symbol).any(|unit| vendor.place(unit).is_some()))
        }
        self.sieve.may_have_symbol(symbol) && search(&self.vendors, symbol)
    }

    pub fn may_load(&self, place: Place) -> bool {
        self.horizon.is_none_or(|horizon| place < horizon)
    }
}

impl Vendor {
    pub fn place(&self, unit: usize) -> Option<Place> {
        Some(Place { run: (self.waiting[unit] as usize).checked_sub(1)?, unit })
    }
}

local!(static REQUEST: Request = Request::NEW);

/// Until this process has kept some file back, no hook looks at the request.
static IS_IN_USE: AtomicBool = AtomicBool::new(false);

#[inline]
pub fn is_in_use() -> bool {
    IS_IN_USE.load(Ordering::Acquire)
}

/// Only once every script that is loaded is shown to us.
pub fn begin_use() {
    IS_IN_USE.store(true, Ordering::Release);
}

pub fn forget_process() {
    IS_IN_USE.store(false, Ordering::Relaxed);
    plan::forget_all();
}

/// The body must not run PHP code or release a value.
#[inline(always)]
pub fn with<T>(body: impl FnOnce(&mut Request) -> T) -> T {
    REQUEST.with(body)
}

#[inline]
pub fn before_request() {
    if is_in_use() {
        with(|request| request.knows_all_code = true);
    }
}

#[inline]
pub fn after_request() {
    if is_in_use() {
        REQUEST.recover();
        with(|request| {
            let mut summaries = std::mem::replace(request, Request::NEW).summaries;
            summaries.clear();
            request.summaries = summaries;
        });
    }
}

/// The numbers of the hiders that the files of Composer's loops declare.
pub fn waiting_hiders() -> Vec<u64> {
    with(|request| request.vendors.iter().flat_map(|vendor| &vendor.plan.hiders).map(|hider| hider.number).collect())
}
