//! Including what has been kept back.
//!
//! While a unit runs, only those before it can load. Its conditions so get the answers that they would have had in
//! their turn, and no unit ever waits for itself.

use super::{
    request::{self, Place, Request},
    symbol::{Kinds, Symbol},
};
use crate::{
    engine::{
        code::compiler,
        exception,
        execution::quiet,
        extension::boundary,
        symbols::{
            class::{Answer, Class},
            key::Kind,
        },
        values::{array::Array, string::Str},
    },
    loading::{
        log, maps,
        name::{self, Name},
    },
};

/// Includes, one after another, the first unit that may load among those that `next` gives, until `is_enough`.
#[inline(never)]
fn load_while(next: impl Fn(&Request) -> Option<Place>, is_enough: impl Fn() -> bool) -> bool {
    while !exception::is_pending()
        && !compiler::is_running()
        && let Some(place) = request::with(|request| next(request).filter(|&place| request.may_load(place)))
    {
        load(place);
        if is_enough() {
            log::answered_by(|| {
                format!("Composer's file {}", request::with(|request| log::quoted(path(request, place))))
            });
            return true;
        }
    }
    false
}

#[inline(always)]
fn is_waiting(symbol: Symbol) -> bool {
    request::with(|request| request.awaits(symbol))
}

/// Loads the units that have a name, until it `is_defined`.
#[inline]
pub fn load_symbol(symbol: Symbol, is_defined: impl Fn() -> bool) -> bool {
    is_waiting(symbol) && load_while(|request| request.places(|plan| plan.units_named(symbol)).min(), is_defined)
}

/// Loads every unit that has such a name.
pub fn load_all(kinds: Kinds) {
    request::with(|request| {
        if request.waiting > 0 && request.kinds & kinds != 0 {
            let places =
                request.places(|plan| (0..plan.units.len()).filter(move |&unit| plan.units[unit].kinds & kinds != 0));
            let places: Vec<_> = places.filter(|&place| request.may_load(place)).collect();
            request.wanted.extend(places);
        }
    });
    load_wanted();
}

/// Loads those of [`Request::wanted`] that may load now.
pub fn load_wanted() {
    let next = |request: &mut Request| {
        let place = request.wanted.first().copied().filter(|&place| request.may_load(place))?;
        request.wanted.take(&place)
    };
    while !exception::is_pending()
        && !compiler::is_running()
        && let Some(place) = request::with(next)
    {
        include(place, true);
    }
}

fn symbol_of(kind: name::Kind, key: Str) -> Symbol {
    Symbol::new(if kind == name::Kind::Function { Kind::Function } else { Kind::Constant }, key)
}

/// For [`crate::loading::loader::Deferred`].
pub fn may_answer(kind: name::Kind, key: Str) -> bool {
    is_waiting(symbol_of(kind, key))
}

/// For [`crate::loading::loader::Deferred`]. A unit's conditions ask no loader, since the application has had no chance to add one.
pub fn load_name(name: Name, falls_back: bool) -> Option<bool> {
    let load = |name: Name| load_symbol(symbol_of(name.kind, name.key), || name.is_defined()).then_some(());
    // A unit that has loaded for the first name may have brought the second.
    let is_loaded = load(name).is_some()
        || (falls_back
            && name.or_global(true, |name| name.is_defined().then_some(()).or_else(|| load(name))).is_some());
    (is_loaded || exception::is_pending() || request::with(|request| request.horizon.is_some())).then_some(is_loaded)
}

#[inline]
pub fn has_lazy_classes() -> bool {
    request::is_in_use() && request::with(|request| request.kinds & Kind::Class as Kinds != 0)
}

/// A class that counts as declared comes before every loader.
#[inline]
pub fn load_class(key: Str) -> Option<Answer> {
    let may_have = has_lazy_classes();
    let is_loaded = may_have && load_symbol(Symbol::new(Kind::Class, key), || Class::find(key).is_some());
    (is_loaded || (may_have && exception::is_pending())).then(|| Answer::Final(Class::find(key)))
}

/// Loads a unit, and then those that its code needs.
pub fn load(place: Place) {
    include(place, true);
    load_wanted();
}

fn path(request: &Request, place: Place) -> &[u8] {
    let plan = &request.vendor_of(place).plan;
    plan.paths.get(plan.units[place.unit].paths.start).map_or(&[], |(path, _)| path)
}

/// Includes a unit, unless that has happened. One that is not `is_late` has its turn now, and may be heard.
pub fn include(place: Place, is_late: bool) {
    let sizes = || request::tables().map(Array::slot_count);
    let Some((file, outer)) = request::with(|request| {
        let vendor = &mut request.vendors[request.runs[place.run].vendor];
        (std::mem::take(&mut vendor.waiting[place.unit]) != 0).then_some(())?;
        let horizon = Some(place).filter(|_| !vendor.plan.units[place.unit].is_immediate).or(request.horizon);
        request.waiting -= 1;
        Some((Str::new(path(request, place)), std::mem::replace(&mut request.horizon, horizon)))
    }) else {
        return;
    };
    let (before, body) = (sizes(), || _ = maps::require_once(file));
    let outcome = if is_late { quiet::run(body) } else { boundary::catch_bailout(body) };
    request::with(|request| {
        request.horizon = outer;
        request.loads.push((place, before, sizes()));
    });
    outcome.unwrap_or_else(|bailout| bailout.resume());
    file.release();
}
