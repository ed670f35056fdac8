//! Going through Composer's list with its loop, and keeping files back from that.

use std::{ops::Range, rc::Rc};

use super::{
    index::SETTING,
    mentions, pending, plan,
    request::{self, Place, Run, Vendor},
    symbol::{Kinds, Symbol},
};
use crate::{
    directives::builtins,
    engine::{
        builtins::gate,
        code::{compiler, loaded},
        exception,
        execution::{frame::Frame, parameters::Call, stream},
        extension::ini,
        symbols::{constant, function::Function, key::Kind},
        values::array::Array,
    },
    loading::{self, loader::Deferred, log, name},
};

/// Where Composer's loop, of any vendor folder, notes the identifier of each file that it has included.
const INCLUDED: &str = "__composer_autoload_files";

/// `next_files(mixed $files, bool $hasBegun): mixed` gives the files that Composer is to include now, and none at
/// the end. Where nothing can be lazy, it gives all of them at once.
pub fn next_files(call: Call) -> Option<()> {
    let (files, has_begun) = call.value_and_flag()?;
    let vendor = files.array().and_then(|list| {
        if has_begun {
            request::with(|request| request.vendors.iter().rposition(|vendor| vendor.list == list))
        } else {
            begin(call.frame.caller()?, list)
        }
    });
    match vendor {
        Some(vendor) => call.result.set(advance(vendor)),
        None if has_begun => call.result.set(false),
        None => call.result.set(files.copy()),
    }
    Some(())
}

/// The index of a new [`Vendor`], unless it would have nothing to do.
fn begin(caller: Frame, list: Array) -> Option<usize> {
    let script = caller.function().and_then(Function::declared_at)?.0;
    let obstacle = if !SETTING.to_str().is_ok_and(ini::is_on) {
        Some("function_autoload.composer is off")
    } else if compiler::is_preloading() {
        Some("opcache is preloading")
    } else if !["file", "phar"].into_iter().all(stream::has_original_wrapper) {
        Some("the application has replaced the wrapper of file:// or phar://")
    } else {
        None
    };
    let plan = obstacle.map_or_else(|| plan::of(script.bytes(), list).ok_or("its list is not one of paths"), Err);
    let plan = plan
        .inspect_err(|why| log::note(|| format!("no file of {} is lazy: {why}", log::quoted(script.bytes()))))
        .ok()?;
    plan.remarks.iter().for_each(|remark| log::note(|| remark.clone()));
    plan.runs.first()?;
    builtins::declare(&plan.hiders).then_some(())?;

    loaded::watch();
    gate::begin_watching();
    request::begin_use();
    let vendor = request::with(|request| {
        request.sieve.add_all(&plan.sieve);
        request.vendors.push(Vendor { waiting: vec![0; plan.units.len()], plan, list, slot: 0 });
        request.vendors.len() - 1
    });
    loading::request::keep(|request| request.arrays.push(list.retain()));
    Some(vendor)
}

/// Keeps back the run that the loop has come to, if any, and gives the files up to the next one.
fn advance(vendor: usize) -> Array {
    let next_run = |from: usize| {
        request::with(|request| {
            request.vendors[vendor].plan.runs.iter().find(|(slots, _)| slots.start >= from).cloned()
        })
    };
    let (list, mut start) = request::with(|request| (request.vendors[vendor].list, request.vendors[vendor].slot));
    if let Some((slots, units)) = next_run(start).filter(|(slots, _)| slots.start == start)
        && let Some(included) = Array::global(INCLUDED)
    {
        start = slots.end;
        keep_back(vendor, included, slots, units);
    }
    let end = next_run(start + 1).map_or(list.slot_count(), |(slots, _)| slots.start);
    request::with(|request| request.vendors[vendor].slot = end);
    let batch = Array::new();
    list.strings(start..end).flatten().for_each(|(identifier, path)| batch.insert(identifier, path.retain()));
    batch
}

fn keep_back(vendor: usize, included: Array, slots: Range<usize>, units: Range<usize>) {
    let (run, kinds) = request::with(|request| {
        request.runs.push(Run { vendor, sizes: request::tables().map(Array::slot_count) });
        let (run, Vendor { plan, list, waiting, .. }) = (request.runs.len(), &mut request.vendors[vendor]);
        waiting[units.clone()].fill(run as u32);
        request.waiting += units.len();
        request.kinds |= plan.kinds[plan.runs.partition_point(|(others, _)| others.start < slots.start)];
        if included.len() == slots.start
            && list.strings(0..slots.start).flatten().all(|(name, _)| included.find(name).is_some())
        {
            included.add_flags(*list, slots);
        } else {
            // Another vendor folder has been there, and may have included the same files.
            for (slot, (identifier, _)) in slots.clone().zip(list.strings(slots).flatten()) {
                if included.find(identifier).is_none_or(|flag| flag.dereference().to_bool() == Some(false)) {
                    included.insert(identifier, true);
                    continue;
                }
                let own = units.clone().filter(|&unit| plan.units[unit].slot == slot);
                request.waiting -= own.map(|unit| waiting[unit] = 0).count();
            }
        }
        (run - 1, request.kinds)
    });
    for (ours, kind) in [(Kind::Function, name::Kind::Function), (Kind::Constant, name::Kind::Constant)] {
        if kinds & ours as Kinds != 0 {
            loading::add_deferred(kind, Deferred { may_answer: pending::may_answer, load: pending::load_name });
        }
    }
    mentions::catch_up();
    let mut from = units.start;
    while let Some(unit) = next_audible(vendor, run, from..units.end).filter(|_| !exception::is_pending()) {
        pending::include(Place { run, unit }, false);
        from = unit + 1;
    }
    pending::load_wanted();
}

/// The first of some units that cannot wait, since it has effects or would warn that a constant is defined already.
fn next_audible(vendor: usize, run: usize, units: Range<usize>) -> Option<usize> {
    request::with(|request| {
        let plan = Rc::clone(&request.vendors[vendor].plan);
        let is_taken = |unit, key: &[u8]| {
            let symbol = Symbol::from_key(Kind::Constant, key);
            constant::table().get(key).is_some()
                || request.places(|plan| plan.units_of(symbol)).any(|other| other < Place { run, unit })
        };
        let clashing = plan.unguarded.iter().find(|(unit, key)| units.contains(unit) && is_taken(*unit, key));
        let immediate = plan.immediate.iter().copied().find(|unit| units.contains(unit));
        clashing.map(|&(unit, _)| unit).into_iter().chain(immediate).min()
    })
}
