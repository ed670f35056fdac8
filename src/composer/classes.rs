//! Loading the classes of Composer's classmap with none of its PHP code.
//!
//! When a `ClassLoader` registers its `loadClass()`, SPL is given a built-in method of that name on the same object.
//! That reads the object's own map, as it is at the time, and leaves all else to the real method. So the loader keeps
//! its place and its looks, and a subclass or a wrapper, which calls the real method, sees no difference.
//! While it is known to lead SPL's list, a mapped class does not even pass through SPL.

use super::{project, request, shape};
use crate::{
    directives::builtins,
    engine::{
        exception,
        execution::{
            include::{self, Including},
            parameters::{Call, handler},
            stand_in::{self, StandIn},
        },
        extension::{boundary, local::local},
        symbols::{
            callback::Callback,
            class::{self, Answer, Class},
            function::Function,
            object::{Object, Property},
        },
        values::{
            array::{Array, Key},
            string::Str,
            value::Value,
        },
    },
    loading::{self, log},
};

/// The parts of the request's class `ClassLoader`.
#[derive(Clone, Copy)]
struct Parts {
    load_class: Function,
    map: Property,
    including: Including,
}

struct Loaders {
    parts: Option<Parts>,
    /// Each that is registered, and whether with the built-in method.
    registered: Vec<(Object, bool)>,
    /// Those whose map is asked before all loaders, in their order.
    first: Vec<Object>,
    /// The one that SPL would call first, if that is certain and with the built-in method.
    leader: Option<(Object, StandIn)>,
    /// Each map whose file has just failed to declare a class, and must not be included again for it.
    tried: Vec<(Object, Str)>,
}

impl Loaders {
    const NEW: Self = Self { parts: None, registered: Vec::new(), first: Vec::new(), leader: None, tried: Vec::new() };

    #[inline]
    fn has_tried(&self, loader: Object, name: Str) -> bool {
        #[cold]
        fn search(tried: &[(Object, Str)], loader: Object, name: Str) -> bool {
            tried.contains(&(loader, name))
        }
        !self.tried.is_empty() && search(&self.tried, loader, name)
    }
}

local!(static LOADERS: Loaders = Loaders::NEW);

/// SPL has dropped its loaders.
#[inline]
pub fn forget_all() {
    LOADERS.with(|loaders| {
        if loaders.registered.capacity() > 0 || loaders.parts.is_some() {
            *loaders = Loaders::NEW;
        }
    });
}

/// The loader in the first argument of a call, if that is `[$loader, 'loadClass']` for Composer's own class.
#[inline]
pub fn loader_in(call: Call) -> Option<Object> {
    let argument = call.frame.argument(0)?;
    if Callback::CLOSURES_EQUAL_METHODS && Object::in_value(argument).is_some() {
        return registered_as(argument);
    }
    let callable = argument.array().filter(|callable| callable.len() == 2)?;
    let loader = Object::in_value(callable.at(0)?)?;
    (loader.class_name().bytes() == br"Composer\Autoload\ClassLoader"
        && callable.at(1)?.dereference().string()?.bytes().eq_ignore_ascii_case(b"loadClass"))
    .then_some(loader)
}

/// The loader with the built-in method for which a closure stands.
fn registered_as(closure: Value) -> Option<Object> {
    let callback = Callback::resolve(closure)?;
    let method = callback.stands_for_method().filter(|(_, name)| name.bytes().eq_ignore_ascii_case(b"loadClass"));
    callback.release();
    method.map(|(loader, _)| loader).filter(|&loader| LOADERS.with(|all| all.registered.contains(&(loader, true))))
}

/// Around `spl_autoload_register()`.
pub fn register(call: Call, loader: Object, run: impl FnOnce()) {
    let known = LOADERS.with(|loaders| loaders.registered.iter().find(|&&(other, _)| other == loader).copied());
    let (is_native, is_first) = known.map_or_else(|| choose(loader), |(_, is_native)| (is_native, false));
    if exception::is_pending() {
        return;
    }
    let stand_in = run_spl(call, loader, is_native, run);
    if known.is_none() {
        after_register(call);
    }
    if known.is_none() && !exception::is_pending() {
        let prepends = call.frame.argument(2).and_then(Value::to_bool) == Some(true);
        LOADERS.with(|loaders| {
            loaders.registered.push((loader, is_native));
            if let Some(stand_in) = stand_in.filter(|_| prepends && class::passes_to_spl_alone()) {
                loaders.leader = Some((loader, stand_in));
            }
            if is_first {
                loaders.first.insert(if prepends { 0 } else { loaders.first.len() }, loader);
            }
        });
    }
}

/// Another loader may have been put first.
#[inline]
pub fn after_register(call: Call) {
    if call.frame.argument(2).is_some_and(|prepends| prepends.to_bool() != Some(false)) {
        LOADERS.with(|loaders| loaders.leader = None);
    }
}

/// Around `spl_autoload_unregister()`.
pub fn unregister(call: Call, loader: Object, run: impl FnOnce()) {
    LOADERS.with(|loaders| loaders.leader.take_if(|&mut (leader, _)| leader == loader));
    run_spl(call, loader, LOADERS.with(|loaders| loaders.registered.contains(&(loader, true))), run);
    if !exception::is_pending() {
        LOADERS.with(|loaders| {
            loaders.registered.retain(|&(other, _)| other != loader);
            loaders.first.retain(|&other| other != loader);
        });
    }
}

fn run_spl(call: Call, loader: Object, is_native: bool, run: impl FnOnce()) -> Option<StandIn> {
    let Some(parts) = LOADERS.with(|loaders| loaders.parts).filter(|_| is_native) else {
        run();
        return None;
    };
    stand_in::with_stand_in(call, loader, parts.load_class, handler!(load_class), run)
}

/// Whether a loader gets the built-in method, and whether its map comes first.
fn choose(loader: Object) -> (bool, bool) {
    let vendor = loader.property("vendorDir").and_then(|property| loader.read(property).string());
    let Some((vendor, project)) = vendor.and_then(|vendor| Some((vendor, project::of(vendor.bytes())?))) else {
        return (false, false);
    };
    let asks_map_first = project.asks_map_first;
    project.builtins.as_ref().inspect(|project| builtins::begin(project, request::waiting_hiders));
    let parts = LOADERS.with(|loaders| loaders.parts).or_else(|| parts_of(loader));
    let obstacle = match parts {
        None => Some("its ClassLoader has an unknown shape"),
        Some(_) if include::is_observed() => Some("another extension observes calls"),
        Some(_) => None,
    };
    obstacle.inspect(|why| log::note(|| format!("no class of {} loads natively: {why}", log::quoted(vendor.bytes()))));
    LOADERS.with(|loaders| loaders.parts = parts);
    (obstacle.is_none(), obstacle.is_none() && asks_map_first)
}

/// Up to release 2.4 a function includes each file, and then a closure.
fn parts_of(loader: Object) -> Option<Parts> {
    let load_class = loader.method("loadclass").filter(|&method| shape::is_known_loader(method))?;
    let closure = loader.static_closure("includeFile").map(|(closure, code)| {
        let holder = Array::new();
        holder.push(closure);
        loading::request::keep(|request| request.arrays.push(holder));
        code
    });
    let includer = closure.or_else(|| Function::named(br"composer\autoload\includefile"))?;
    Some(Parts { load_class, map: loader.property("classMap")?, including: Including::of(includer)? })
}

/// The file that `findFile()` would take from the map.
#[inline(always)]
fn mapped(loader: Object, parts: Parts, name: Str) -> Option<Str> {
    let path = loader.read(parts.map).array()?.find(name)?.string()?;
    (path.bytes().len() > 1 && !path.has_nul()).then_some(path)
}

fn load_class(call: Call) -> Option<()> {
    let (loader, name) = (Object::in_value(call.frame.this())?, call.frame.argument(0)?.string()?);
    let parts = LOADERS.with(|loaders| loaders.parts.filter(|_| !loaders.has_tried(loader, name)))?;
    match mapped(loader, parts, name) {
        Some(path) => parts.including.run(path),
        None => call_method(loader, parts.load_class, name),
    }
    Some(())
}

#[inline(never)]
fn call_method(loader: Object, method: Function, name: Str) {
    loader.call(method, name);
}

/// Serves a class from the maps that come first, by the setting `classmap` or by their loader's place.
#[inline(always)]
pub fn load_first(name: Str, key: Str) -> Answer {
    let Some((loader, stand_in, including, path)) = LOADERS.with(
        #[inline(always)]
        |loaders| {
            let parts = loaders.parts?;
            let (loader, stand_in) = match *loaders.first {
                [] => loaders
                    .leader
                    .filter(|_| !exception::is_pending())
                    .map(|(loader, method)| (loader, Some(method)))?,
                [only] => (only, None),
                ref several => (first_with(several, parts, name)?, None),
            };
            Some((loader, stand_in, parts.including, mapped(loader, parts, name)?))
        },
    ) else {
        return Answer::Pass;
    };
    match stand_in {
        Some(method) => including.run_in(path, method, loader, name),
        None => including.run(path),
    }
    match Class::find_named(name, key) {
        _ if exception::is_pending() => Answer::Final(None),
        None => ask_others(loader, name, key),
        class => Answer::Final(class),
    }
}

#[inline(never)]
fn first_with(loaders: &[Object], parts: Parts, name: Str) -> Option<Object> {
    loaders.iter().copied().find(|&loader| mapped(loader, parts, name).is_some())
}

/// The file may declare its class only under a condition.
#[cold]
fn ask_others(loader: Object, name: Str, key: Str) -> Answer {
    LOADERS.with(|loaders| loaders.tried.push((loader, name)));
    let mut class = None;
    let outcome = boundary::catch_bailout(|| class = class::ask_loaders(name, key));
    LOADERS.with(|loaders| loaders.tried.retain(|&tried| tried != (loader, name)));
    outcome.map_or_else(|bailout| bailout.resume(), |()| Answer::Final(class))
}

/// The maps that come first, as one with lower-case keys, which the caller owns.
pub fn first_maps() -> Array {
    let all = Array::new();
    let (first, parts) = LOADERS.with(|loaders| (loaders.first.clone(), loaders.parts));
    for map in first.iter().rev().filter_map(|loader| loader.read(parts?.map).array()) {
        for (name, path) in map.entries() {
            if let Key::Name(name) = name {
                let key = name.to_lowercase();
                all.insert(key, path.dereference().copy());
                key.release();
            }
        }
    }
    all
}
