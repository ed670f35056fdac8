//! Keeping a trace from binding a call by name to a function that opcache does not hold: see [`traces`].
//!
//! Where such a function cannot be hidden, a request that has one unbinds the calls to it in all of its scripts. Each
//! script keeps a note of that, so a function that is uncached in every request costs one search.

use std::sync::atomic::Ordering;

use crate::engine::{
    code::{
        counts::Counts,
        jit,
        loaded::{self, Loaded},
        op_array::OpArray,
        script::Script,
        shared,
        traces::{self, Known},
        uncached_names::{Age, UncachedNames},
    },
    extension::local::local,
    values::string,
};

struct Request {
    /// That of the youngest name among its uncached functions, or 0.
    age: Age,
    scripts: Vec<Known>,
    /// Whether it has code from `opcache_compile_file()`, which does not show its script.
    has_other_code: bool,
}

local!(static REQUEST: Request = Request { age: 0, scripts: Vec::new(), has_other_code: false });

#[inline]
pub fn after_request() {
    if !traces::CAN_HIDE {
        REQUEST.with(|request| {
            request.scripts.clear();
            (request.age, request.has_other_code) = (0, false);
        });
    }
}

pub fn forget_process() {
    REQUEST.with(|request| request.scripts = Vec::new());
}

#[inline]
pub fn after_load(loaded: Loaded) {
    let known = loaded.main.and_then(Known::of);
    if !traces::CAN_HIDE {
        follow(loaded, known);
    }
    // Only a script in opcache's shared memory is known to a JIT.
    if known.is_none() && jit::may_meet_uncached(loaded) {
        take_note(&loaded.script());
    }
}

#[inline]
fn follow(loaded: Loaded, known: Option<Known>) {
    /// A worker may include the same files for days.
    #[cold]
    fn make_room(scripts: &mut Vec<Known>) {
        scripts.sort_unstable();
        scripts.dedup();
        scripts.reserve(scripts.len() + 1024);
    }

    let age = REQUEST.with(|request| {
        if let Some(known) = known {
            if request.scripts.len() == request.scripts.capacity() {
                make_room(&mut request.scripts);
            }
            request.scripts.push(known);
        }
        request.has_other_code |= loaded.main.is_none();
        request.age
    });
    if age > loaded.notes.unbound_as_of()
        && let Some(names) = shared::uncached_names()
    {
        match known {
            Some(known) => update(known, age, names),
            None if loaded.main.is_none() => _ = unbind_calls(&loaded.script(), names),
            None => {}
        }
    }
}

#[cold]
fn take_note(script: &Script) {
    if traces::CAN_HIDE {
        return script.code().for_each(traces::hide);
    }
    let Some(names) = shared::uncached_names() else { return };
    let uncached = script.code().map(OpArray::function).filter(|&function| traces::is_uncached(function));
    let ages =
        uncached.filter_map(|function| Some(names.add(string::hash(&function.name()?.bytes().to_ascii_lowercase()))));
    let age = ages.max().unwrap_or(0);
    REQUEST.with(|request| {
        if age > request.age {
            request.age = age;
            request.scripts.iter().for_each(|&known| update(known, age, names));
            if request.has_other_code {
                unbind_calls(&loaded::everything(Counts::persistent()), names);
            }
            if age > names.preloaded.load(Ordering::SeqCst) {
                names.preloaded.store(unbind_calls(&loaded::preloaded(), names), Ordering::SeqCst);
            }
        }
    });
}

fn update(known: Known, age: Age, names: &UncachedNames) {
    if let Some(traced) = known.traced().filter(|traced| age > traced.notes().unbound_as_of()) {
        traced.notes().set_unbound_as_of(unbind_calls(&traced.script(), names));
    }
}

/// Gives the age as of which that is done.
#[cold]
fn unbind_calls(script: &Script, names: &UncachedNames) -> Age {
    let age = names.age();
    for code in script.code().filter(|&code| traces::is_traced(code)) {
        let calls = code.ops().filter(|op| op.calls_by_name());
        calls.filter(|call| call.callee_keys().any(|key| names.has(key.hash()))).for_each(traces::unbind_at_once);
    }
    age
}
