//! Finding the functions and constants in namespaces that have the name of a built-in.

use crate::engine::{
    code::{compiler, counts::Counts, loaded, script::Script},
    exception,
    extension::{ini, local::local},
    symbols::{
        constant,
        function::Function,
        key::{self, Kind},
    },
    values::{
        array::Key,
        string::{self, Str},
    },
};

pub struct Hider {
    kind: Kind,
    name: Vec<u8>,
    pub key: Vec<u8>,
    pub number: u64,
}

impl Hider {
    /// None if the name hides no built-in.
    pub fn new(kind: Kind, name: &[u8]) -> Option<Self> {
        let key = name.contains(&b'\\').then(|| key::of(kind, name))?;
        hides_builtin(kind, &key).then(|| Self {
            kind,
            name: name.to_vec(),
            number: string::checksum(&key).wrapping_add(kind as u64),
            key,
        })
    }

    pub fn refuse(&self) {
        let (what, call): (&[u8], &[u8]) =
            if self.kind == Kind::Function { (b"function", b"()") } else { (b"constant", b"") };
        exception::Class::Error.throw(&[
            b"Cannot declare ",
            what,
            b" ",
            &self.name,
            call,
            b", because the Composer setting function-autoload.builtins has bound code in its namespace to \\",
            key::short(&self.name),
            call,
            b". If the project declares it, run composer dump-autoload, and restart PHP if it preloads. \
              If it is a mock, set builtins to \"no-dev\"",
        ]);
    }
}

/// Those that the code declares, whether or not it ever gets there.
pub fn of(script: &Script) -> Vec<Hider> {
    let mut hiders = Vec::new();
    for code in script.code() {
        let function = code.function().name().filter(|_| code.function().class_name().is_none());
        hiders.extend(function.and_then(|name| Hider::new(Kind::Function, name.bytes())));
        // Only main code has `const` statements.
        if code.function().name().is_none() {
            let names = code.ops().filter(|op| op.declares_constant()).filter_map(|op| op.op1_literal().string());
            hiders.extend(names.filter_map(|name: Str| Hider::new(Kind::Constant, name.bytes())));
        }
    }
    hiders
}

/// The numbers of all that the request has, or may yet declare with the code that it has.
pub fn so_far() -> Vec<u64> {
    let mut hiders = of(&loaded::everything(Counts::persistent()));
    let defined = constant::table().entries().rev().take(constant::count_of_request());
    hiders.extend(defined.filter_map(|(key, _)| match key {
        Key::Name(key) => Hider::new(Kind::Constant, key.bytes()),
        Key::Index(_) => None,
    }));
    hiders.iter().map(|hider| hider.number).chain(preloaded()).collect()
}

local!(static PRELOADED: Option<Vec<u64>> = None);

pub fn forget_preloaded() {
    PRELOADED.with(Option::take);
}

/// The numbers of those in preloaded code.
pub fn preloaded() -> Vec<u64> {
    if ini::get("opcache.preload").is_none_or(|script| script.bytes().is_empty()) || compiler::is_preloading() {
        return Vec::new();
    }
    PRELOADED.with(|kept| {
        kept.get_or_insert_with(|| of(&loaded::preloaded()).iter().map(|hider| hider.number).collect()).clone()
    })
}

/// Whether a key is in a namespace, and would be a built-in's without it.
pub fn hides_builtin(kind: Kind, key: &[u8]) -> bool {
    let short = key::short(key);
    short.len() < key.len()
        && match kind {
            Kind::Function => Function::named(short).is_some_and(Function::is_builtin),
            Kind::Constant => constant::named(short).is_some_and(constant::Constant::is_builtin),
            Kind::Class => false,
        }
}
