//! The Composer plugin's setting `builtins`: compiling unqualified built-ins as if they had a backslash.
//!
//! Each such use assumes that the namespace has no such name, no *hider*. A file's record holds its project, the dump
//! and the names that it assumes to be absent. Code whose record does not fit is compiled again before the request
//! gets it, and a hider that comes after code which assumes its absence is an `Error`.

use std::{
    rc::Rc,
    sync::atomic::{AtomicBool, Ordering},
};

use super::{
    assumptions::Record,
    declare,
    hiders::{self, Hider},
    lookup,
    project::Project,
};
use crate::{
    engine::{
        builtins::gate,
        code::{
            compiler,
            counts::Counts,
            loaded::{self, Loaded},
            record,
            script::Script,
            shared,
            tree::{self, Node},
        },
        exception,
        execution::parameters::Call,
        extension::local::local,
        symbols::key::Kind,
        values::string::Str,
    },
    loading::log,
};

struct State {
    /// Whether declarations are being followed, which `hiders` then has all of.
    is_following: bool,
    hiders: Vec<u64>,
    projects: Vec<Rc<Project>>,
    /// What the request's code assumes: the records that last as long as it does, and the names of the others.
    records: Vec<Str>,
    assumed: Vec<u64>,
    /// Each file's record between the compiler and the optimiser.
    unattached: Vec<(Vec<u8>, Vec<u8>)>,
    /// Files that were compiled for another project. As they are written, they fit both.
    foreign: Vec<Vec<u8>>,
    before_compile_file: Option<Counts>,
}

impl State {
    const NEW: Self = Self {
        is_following: false,
        hiders: Vec::new(),
        projects: Vec::new(),
        records: Vec::new(),
        assumed: Vec::new(),
        unattached: Vec::new(),
        foreign: Vec::new(),
        before_compile_file: None,
    };

    #[inline]
    fn rely_on(&mut self, record: Str) {
        if record.is_interned() && self.records.len() < self.records.capacity() {
            self.records.push(record);
        } else {
            self.make_room_for(record);
        }
    }

    #[cold]
    fn make_room_for(&mut self, record: Str) {
        if !record.is_interned() {
            return self.assumed.extend(Record::new(record.bytes()).names());
        }
        // A worker may include the same files for days.
        self.records.sort_unstable_by_key(|record| record.bytes().as_ptr());
        self.records.dedup_by_key(|record| record.bytes().as_ptr());
        self.records.reserve(self.records.len());
        self.records.push(record);
    }
}

local!(static STATE: State = State::NEW);

/// Whether this process may meet a record.
static IS_ALERT: AtomicBool = AtomicBool::new(false);

#[inline]
fn is_alert() -> bool {
    IS_ALERT.load(Ordering::Acquire)
}

#[cold]
fn be_alert() {
    loaded::watch();
    gate::begin_watching();
    IS_ALERT.store(true, Ordering::Release);
}

pub fn forget_process() {
    IS_ALERT.store(false, Ordering::Relaxed);
    hiders::forget_preloaded();
}

/// The file cache holds the work of other processes.
pub fn before_first_request() {
    if compiler::has_file_cache() {
        be_alert();
    }
}

#[inline]
pub fn before_request() {
    if shared::has_records() {
        if !is_alert() {
            be_alert();
        }
        if shared::preloaded_records().next().is_some() {
            STATE.with(|state| (state.is_following, state.hiders) = (true, hiders::preloaded()));
        }
    }
}

#[inline]
pub fn after_request() {
    if is_alert() {
        STATE.recover();
        STATE.with(|state| *state = State::NEW);
    }
}

/// A project's autoloader has been registered. `waiting` gives the numbers of the hiders whose files count as
/// included, but have not been.
pub fn begin(project: &Rc<Project>, waiting: impl FnOnce() -> Vec<u64>) {
    if compiler::has_opcache() {
        shared::expect_records();
        if !is_alert() {
            be_alert();
        }
        let so_far = STATE.with(|state| !state.is_following).then(|| [hiders::so_far(), waiting()].concat());
        STATE.with(|state| {
            state.is_following = true;
            state.hiders.extend(so_far.into_iter().flatten());
            state.projects.push(Rc::clone(project));
            state.records.reserve(512);
        });
    }
}

#[inline]
pub fn before_compiler(file: Node, source: &[u8]) {
    if is_alert() && compiler::is_for_opcache() {
        qualify(file, source);
    }
}

#[inline(never)]
fn qualify(file: Node, source: &[u8]) {
    let path = tree::compiled_file().bytes().to_vec();
    let project = STATE.with(|state| {
        state.unattached.retain(|(other, _)| *other != path);
        let has_file = |project: &&Rc<Project>| project.roots.iter().any(|root| path.starts_with(root));
        state.projects.iter().find(has_file).filter(|_| !state.foreign.contains(&path)).cloned()
    });
    // A file that may have a directive of its own is left alone.
    let Some(project) = project.filter(|_| !declare::may_be_in(source)) else { return };
    let mut assumed = Vec::new();
    lookup::qualify(file, |is_function, name| {
        let kind = if is_function { Kind::Function } else { Kind::Constant };
        // The compiler treats `assert()` by how it is written.
        let hider = Hider::new(kind, name).filter(|hider| !is_function || !hider.key.ends_with(br"\assert"));
        let absent = hider.filter(|hider| {
            !project.declares(kind, &hider.key) && !STATE.with(|state| state.hiders.contains(&hider.number))
        });
        absent.inspect(|hider| assumed.push(hider.number)).is_some()
    });
    assumed.sort_unstable();
    assumed.dedup();
    if assumed.is_empty() {
        return;
    }
    let text = Record::text(&project, &assumed);
    STATE.with(|state| state.assumed.extend(assumed));
    if !compiler::is_preloading() {
        STATE.with(|state| state.unattached.push((path, text)));
    } else if !shared::add_preloaded_record(&text) {
        exception::Class::Error.throw(&[b"The Composer setting builtins has no room for more preloaded files"]);
    }
}

pub fn may_follow_optimizer() -> bool {
    is_alert() && STATE.with(|state| !state.unattached.is_empty())
}

pub fn after_optimizer(script: &Script) {
    let Some(main) = script.code().find(|code| code.function().name().is_none()).filter(|_| is_alert()) else { return };
    let Some((file, _)) = main.function().declared_at() else { return };
    let text = STATE.with(|state| {
        Some(state.unattached.remove(state.unattached.iter().position(|(path, _)| path == file.bytes())?).1)
    });
    text.inspect(|text| record::attach(main, text));
}

/// Whether a file that has this record may be used, which the request then relies on.
#[inline(always)]
pub fn accepts(path: Str, text: Str) -> bool {
    let record = Record::new(text.bytes());
    let fits = STATE.with(|state| {
        let project = state.projects.iter().find(|project| record.is_for(project));
        let fits = project.is_some_and(|project| record.has_dump_of(project))
            && !state.hiders.iter().any(|&hider| record.assumes(hider));
        if fits {
            state.rely_on(text);
        }
        fits
    });
    if !fits {
        reject(path, record);
    }
    fits
}

#[cold]
fn reject(path: Str, record: Record) {
    STATE.with(|state| {
        if !state.projects.iter().any(|project| record.is_for(project)) {
            state.foreign.push(path.bytes().to_vec());
        }
    });
    log::note(|| {
        format!("{} is compiled again: its built-ins were resolved for another dump", log::quoted(path.bytes()))
    });
}

#[inline]
fn is_following() -> bool {
    is_alert() && STATE.with(|state| state.is_following)
}

/// False if the code must not run.
#[inline(always)]
pub fn after_load(loaded: Loaded) -> bool {
    loaded.notes.has_no_hiders() || !is_following() || follow(loaded)
}

#[cold]
fn follow(loaded: Loaded) -> bool {
    let script = loaded.script();
    let hiders = hiders::of(&script);
    if hiders.is_empty() && loaded.is_from_opcache() {
        loaded.notes.set_has_no_hiders();
    }
    let is_allowed = declare(&hiders);
    // Else a second attempt would find the function there, and be ignored in silence.
    if let Some((file, _)) = script.code().next().and_then(|code| code.function().declared_at()).filter(|_| !is_allowed)
    {
        record::withdraw(file, loaded.before);
    }
    is_allowed
}

/// Throws, and gives false, if some code would ignore one of these.
pub fn declare(hiders: &[Hider]) -> bool {
    if !is_following() {
        return true;
    }
    for hider in hiders {
        let number = hider.number;
        let is_ignored = STATE.with(|state| {
            let is_new = !state.hiders.contains(&number);
            let is_ignored = is_new
                && (state.assumed.contains(&number)
                    || state.records.iter().any(|record| Record::new(record.bytes()).assumes(number))
                    || shared::preloaded_records().any(|record| Record::new(record).assumes(number)));
            state.hiders.extend((is_new && !is_ignored).then_some(number));
            is_ignored
        });
        if is_ignored {
            hider.refuse();
            return false;
        }
    }
    true
}

#[inline]
pub fn before_define(call: Call) {
    if let Some(argument) = call.frame.argument(0).filter(|_| is_following()) {
        declare(argument.string().and_then(|name| Hider::new(Kind::Constant, name.bytes())).as_slice());
    }
}

pub fn before_compile_file(_: Call) {
    if is_alert() {
        STATE.with(|state| state.before_compile_file = Some(Counts::now()));
    }
}

/// `opcache_compile_file()` passes no hook.
pub fn after_compile_file(_: Call) {
    let Some(before) = is_alert().then(|| STATE.with(|state| state.before_compile_file.take())).flatten() else {
        return;
    };
    let loaded = Loaded::new(None, None, before);
    if compiler::is_preloading() {
        after_load(loaded);
    } else if let Some(file) = before.newest_file().filter(|_| !exception::is_pending()) {
        record::vet_declarations(file, before);
    }
}
