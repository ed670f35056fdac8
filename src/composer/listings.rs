//! Putting the lists of functions, constants and classes in the order that eager loading gives.

use super::request::{self, Place};
use crate::engine::{
    execution::parameters::Call,
    symbols::key::{self, Kind},
    values::{
        array::{Array, Key},
        string::Str,
        value::Value,
    },
};

/// Indexes into [`request::tables`].
const FUNCTIONS: usize = 0;
const CONSTANTS: usize = 1;
const CLASSES: usize = 2;

pub fn sort_functions(call: Call) {
    call.result.array().and_then(|lists| lists.get("user")).inspect(|&list| sort(list, FUNCTIONS));
}

pub fn sort_constants(call: Call) {
    let has_groups = call.frame.argument(0).and_then(Value::to_bool) == Some(true);
    let list = if has_groups { call.result.array().and_then(|groups| groups.get("user")) } else { Some(call.result) };
    list.inspect(|&list| sort(list, CONSTANTS));
}

pub fn sort_classes(call: Call) {
    sort(call.result, CLASSES);
}

/// The names are the keys of a list of constants, and the values of the others.
fn sort(place: Value, table: usize) {
    let Some(list) = place.array().filter(|_| request::with(|request| !request.loads.is_empty())) else { return };
    let (ranks, sorted) = (ranks(table), Array::new());
    let rank = |name: Str| {
        let key = key::of(if table == CONSTANTS { Kind::Constant } else { Kind::Function }, name.bytes());
        let slot = request::tables()[table].slot_of_text(&key);
        slot.and_then(|slot| ranks.get(slot).copied()).unwrap_or((usize::MAX, true, None))
    };
    let mut entries: Vec<_> = list.entries().collect();
    entries.sort_by_cached_key(|&(key, value)| match key {
        Key::Name(name) => Some(rank(name)),
        Key::Index(_) => value.string().filter(|_| table != CONSTANTS).map(rank),
    });
    // A constant whose name is a number has no place of its own here.
    if table != CONSTANTS || entries.iter().all(|(key, _)| matches!(key, Key::Name(_))) {
        for (key, value) in entries {
            match key {
                Key::Name(name) => sorted.insert(name, value.copy()),
                Key::Index(_) => sorted.push(value.copy()),
            }
        }
        place.set(sorted);
        list.release();
    } else {
        sorted.release();
    }
}

/// For each slot of a table: how many slots there were at its turn, whether that was its own, and else its unit.
fn ranks(table: usize) -> Vec<(usize, bool, Option<Place>)> {
    let mut ranks: Vec<_> = (0..request::tables()[table].slot_count()).map(|slot| (slot, true, None)).collect();
    request::with(|request| {
        for &(place, before, after) in &request.loads {
            let added = ranks.iter_mut().take(after[table]).skip(before[table]).filter(|rank| rank.2.is_none());
            added.for_each(|rank| *rank = (request.runs[place.run].sizes[table], false, Some(place)));
        }
    });
    ranks
}
