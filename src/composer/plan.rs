//! Which files of one list can wait, as the index and the files themselves show it. A thread keeps its plans.

use std::{cell::RefCell, collections::BTreeMap, ops::Range, rc::Rc};

use super::{
    cache::{self, Cache, Source},
    files,
    index::{self, Field},
    sieve::Sieve,
    symbol::{Kinds, ODD, Symbol},
};
use crate::{
    directives::hiders::Hider,
    engine::{
        code::{compiler, shared},
        extension::local::local,
        symbols::key::Kind,
        values::{array::Array, string},
    },
    loading::log::quoted,
};

/// A file to include when one of its names is needed.
pub struct Unit {
    /// The slot of its entry in the list.
    pub slot: usize,
    /// Its own path is first, and then those of the files that it requires. Indexes into [`Plan::paths`].
    pub paths: Range<usize>,
    pub kinds: Kinds,
    /// It has effects, and is a unit only because a scan found it.
    pub is_immediate: bool,
}

#[derive(Default)]
pub struct Plan {
    /// The runs of slots whose files are kept back, each with its units.
    pub runs: Vec<(Range<usize>, Range<usize>)>,
    /// For each run, the kinds of all its units.
    pub kinds: Vec<Kinds>,
    /// The units that are immediate, in order.
    pub immediate: Vec<usize>,
    /// In the order of the list.
    pub units: Vec<Unit>,
    /// Sorted, each with a unit that declares it or asks about it.
    symbols: Vec<(Symbol, u32)>,
    /// Where those with each value of the highest bits start.
    starts: Vec<u32>,
    /// The constants that would warn if they were there already, each with its unit.
    pub unguarded: Vec<(usize, Vec<u8>)>,
    /// Every file that the plan rests on, as it was then.
    pub paths: Vec<Source>,
    pub sieve: Sieve,
    /// For the log.
    pub remarks: Vec<String>,
    /// The units that a script's summary leads to, and a bit for each summary that leads to none.
    pub mentioned: RefCell<BTreeMap<shared::Id, Box<[u32]>>>,
    pub unrelated: RefCell<Vec<u64>>,
    /// Those of its names that hide a built-in.
    pub hiders: Vec<Hider>,
}

const BITS: u32 = 10;

local!(static KEPT: Cache<Plan> = Cache::new());
// With the generation in which it had that fingerprint.
local!(static LAST_LIST: Option<((Array, usize), u64)> = None);

pub fn forget_all() {
    KEPT.with(std::mem::take);
    LAST_LIST.with(Option::take);
}

/// The plan for a list beside `autoload_real.php`. None if the list is not names with paths.
pub fn of(script: &[u8], list: Array) -> Option<Rc<Plan>> {
    let make = || Plan::new(&files::beside(script, index::FILE), list);
    Some(cache::get(&KEPT, script, fingerprint(list)?, |plan| &plan.paths, make))
}

/// Opcache puts another list at one address only after it has restarted, and then has compiled that list or taken it
/// from its file cache.
fn fingerprint(list: Array) -> Option<u64> {
    let identity = (list, shared::generation());
    if let Some((_, known)) = LAST_LIST.with(|last| *last).filter(|&(last, _)| last == identity) {
        return Some(known);
    }
    // The strings know their hashes.
    let fingerprint = list.strings(0..usize::MAX).try_fold(0_u64, |sum, entry| {
        entry.map(|(name, path)| (sum.rotate_left(5) ^ name.hash()).wrapping_mul(ODD) ^ path.hash())
    })?;
    if list.is_immutable() && !compiler::has_file_cache() {
        LAST_LIST.with(|last| *last = Some((identity, fingerprint)));
    }
    Some(fingerprint)
}

/// The fields of an entry of the index, and the slot that its file has in the list.
struct Entry<'a> {
    slot: usize,
    fields: &'a [Field<'a>],
    /// Where its sources start in [`Plan::paths`].
    first_path: usize,
}

impl Plan {
    fn new(index: &[u8], list: Array) -> Self {
        let status = files::status(index);
        let mut plan = Self { paths: vec![(index.to_vec(), status)], ..Self::default() };
        let content = files::read(index);
        match content.as_deref().ok_or("missing").and_then(|content| index::parse(content, true)) {
            Ok(fields) => plan.fill(&fields, list),
            Err(problem) => plan.remarks.push(format!("no file is lazy: the index {} is {problem}", quoted(index))),
        }
        plan
    }

    fn fill(&mut self, fields: &[Field], list: Array) {
        let listed = |slot: usize| list.strings(slot..slot + 1).flatten().next().map(|(_, path)| path);
        let mut entries: Vec<Option<Entry>> = (0..list.slot_count()).map(|_| None).collect();
        for fields in fields.chunk_by(|_, next| !matches!(next, Field::Entry(_))) {
            let Field::Entry(identifier) = fields[0] else {
                continue;
            };
            let Some((slot, file)) = list.slot_of_text(identifier).and_then(|slot| Some((slot, listed(slot)?))) else {
                continue;
            };
            entries[slot] = Some(Entry { slot, fields, first_path: self.paths.len() });
            for field in fields {
                if let Field::Source { path, .. } = field {
                    let path = files::beside(file.bytes(), path);
                    let status = files::status(&path);
                    self.paths.push((path, status));
                }
            }
        }
        let times = self.paths[1..].iter().map(|(_, status)| status.map_or(0, |status| status.modified.0));
        let dumped = self.paths[0].1.filter(|index| index.modified.0 == index::stamp(times)).map(|index| index.changed);
        for (slot, entry) in entries.iter().enumerate() {
            match entry
                .as_ref()
                .ok_or_else(|| "it is not in the index".to_owned())
                .and_then(|entry| self.check(entry, dumped))
            {
                Ok(entry) => self.add(entry),
                Err(reason) => {
                    self.remarks
                        .extend(listed(slot).map(|file| format!("{} is eager: {reason}", quoted(file.bytes()))));
                }
            }
        }
        let kinds_of = |units: &[Unit]| units.iter().fold(0, |kinds, unit| kinds | unit.kinds);
        self.kinds = self.runs.iter().map(|(_, units)| kinds_of(&self.units[units.clone()])).collect();
        self.immediate = (0..self.units.len()).filter(|&unit| self.units[unit].is_immediate).collect();
        self.symbols.sort_unstable();
        let mut start = 0;
        for bits in 0..=1 << BITS {
            start += self.symbols[start..].iter().take_while(|(symbol, _)| symbol.0 >> (32 - BITS) < bits).count();
            self.starts.push(start as u32);
        }
    }

    /// The error is why the entry is eager. A source that is older than a dump whose stamp fits need not be read.
    fn check<'a>(&self, entry: &'a Entry<'a>, dumped: Option<(i64, i64)>) -> Result<&'a Entry<'a>, String> {
        let mut paths = self.paths[entry.first_path..].iter();
        for field in entry.fields {
            match *field {
                Field::Reason(reason) => return Err(quoted(reason)),
                Field::Source { size, checksum, .. } => {
                    let Some((path, status)) = paths.next() else { continue };
                    let is_untouched = status.is_some_and(|status| {
                        size.is_none_or(|size| size == status.size)
                            && dumped.is_some_and(|dumped| status.modified < dumped)
                    });
                    let content = || if size.is_some() { files::read(path) } else { files::list(path) };
                    // An archive's folders cannot change by themselves.
                    let is_same = || {
                        is_untouched
                            || (size.is_none() && files::is_packed(path))
                            || content().is_some_and(|content| string::checksum(&content) == checksum)
                    };
                    if !files::is_fixed(path) {
                        return Err("its path is not absolute".to_owned());
                    } else if !is_same() {
                        return Err(format!("{} has changed since the dump", quoted(path)));
                    }
                }
                _ => {}
            }
        }
        Ok(entry)
    }

    fn add(&mut self, entry: &Entry) {
        let (first, mut path) = (self.units.len(), entry.first_path);
        for field in entry.fields {
            let number = self.units.len().wrapping_sub(1);
            match (field, self.units[first..].last_mut()) {
                (&Field::Unit { is_immediate, .. }, _) => {
                    self.units.push(Unit { slot: entry.slot, paths: path..path, kinds: 0x80, is_immediate });
                }
                (Field::Source { .. }, unit) => {
                    if let Some(unit) = unit {
                        self.sieve.add_path(&self.paths[path].0);
                        unit.paths.end = path + 1;
                    }
                    path += 1;
                }
                (&Field::Name { kind, key, is_unguarded }, Some(unit)) => {
                    unit.kinds |= kind as Kinds;
                    self.hiders.extend(Hider::new(kind, key));
                    let symbol = Symbol::from_key(kind, key);
                    self.symbols.push((symbol, number as u32));
                    self.sieve.add_symbol(symbol);
                    self.unguarded.extend(is_unguarded.then(|| (number, key.to_vec())));
                }
                _ => {}
            }
        }
        match self.runs.last_mut() {
            Some((slots, units)) if slots.end == entry.slot => {
                (slots.end, units.end) = (entry.slot + 1, self.units.len());
            }
            _ => self.runs.push((entry.slot..entry.slot + 1, first..self.units.len())),
        }
    }

    /// The units that have a name, in order.
    #[inline]
    pub fn units_named(&self, symbol: Symbol) -> impl Iterator<Item = usize> {
        let bits = (symbol.0 >> (32 - BITS)) as usize;
        let near = self.starts.get(bits..bits + 2).map_or(&[][..], |at| &self.symbols[at[0] as usize..at[1] as usize]);
        near.iter().filter(move |&&(other, _)| other == symbol).map(|&(_, unit)| unit as usize)
    }

    /// Likewise, for a symbol that may stand for a whole kind.
    pub fn units_of(&self, symbol: Symbol) -> impl Iterator<Item = usize> {
        let kind = [Kind::Function, Kind::Class].into_iter().find(|&kind| symbol == Symbol::any(kind));
        let all = (0..kind.map_or(0, |_| self.units.len()))
            .filter(move |&unit| kind.is_some_and(|kind| self.units[unit].kinds & kind as Kinds != 0));
        self.units_named(symbol).chain(all)
    }
}
