//! An ordered set of loaders that may change while passes run through it. No engine code is involved.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

pub trait Loader: Copy {
    /// Equal for loaders that count as the same.
    type Identity: Ord;

    fn identity(self) -> Self::Identity;

    /// The same loader, kept alive for one more owner.
    #[must_use]
    fn retain(self) -> Self;
}

/// Orders the loaders. A place is never used twice in a request.
type Place = i64;

/// The chain owns its loaders, and hands each one back when it is done with it.
pub struct Chain<L: Loader> {
    /// In order.
    loaders: VecDeque<(Place, L)>,
    places: BTreeMap<L::Identity, Place>,
    front: Place,
    back: Place,
    passes: Vec<Pass<L>>,
    passes_begun: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub struct PassId(u64);

struct Pass<L: Loader> {
    id: PassId,
    /// Loaders prepended since the pass began lie before this place, and do not run.
    start: Place,
    /// The place of the loader that ran last.
    cursor: Option<Place>,
    /// Only once a loader has been removed during the pass.
    changes: Option<Box<Changes<L>>>,
}

struct Changes<L: Loader> {
    passed_over: BTreeSet<Place>,
    /// Loaders that ran and were then removed. Kept alive, since one may still be running, and so that
    /// no new loader can take the identity of one.
    removed: BTreeMap<L::Identity, L>,
}

impl<L: Loader> Default for Chain<L> {
    fn default() -> Self {
        Self {
            loaders: VecDeque::new(),
            places: BTreeMap::new(),
            front: 0,
            back: 0,
            passes: Vec::new(),
            passes_begun: 0,
        }
    }
}

impl<L: Loader> Chain<L> {
    pub fn is_empty(&self) -> bool {
        self.loaders.is_empty()
    }

    /// The loader that follows `place`, or the first, with its own place.
    pub fn after(&self, place: Option<Place>) -> Option<(Place, L)> {
        self.loaders.get(self.index_of(place.map_or(Place::MIN, |place| place + 1))).copied()
    }

    /// The index of the first loader at or after a place.
    #[inline]
    fn index_of(&self, place: Place) -> usize {
        if self.loaders.front().is_none_or(|&(first, _)| first >= place) {
            return 0;
        }
        self.loaders.partition_point(|&(other, _)| other < place)
    }

    /// Hands back a duplicate. The loader that is there does not move.
    pub fn add(&mut self, loader: L, prepend: bool) -> Option<L> {
        let identity = loader.identity();
        if self.places.contains_key(&identity) {
            return Some(loader);
        }
        let place = if prepend {
            self.front -= 1;
            self.loaders.push_front((self.front, loader));
            self.front
        } else {
            self.back += 1;
            self.loaders.push_back((self.back, loader));
            self.back
        };
        self.places.insert(identity, place);
        None
    }

    /// Hands back the chain's own copy of the loader.
    pub fn remove(&mut self, identity: &L::Identity) -> Option<L> {
        let place = self.places.remove(identity)?;
        let (_, loader) = self.loaders.remove(self.index_of(place))?;
        for pass in &mut self.passes {
            let new = || Box::new(Changes { passed_over: BTreeSet::new(), removed: BTreeMap::new() });
            let changes = pass.changes.get_or_insert_with(new);
            if pass.cursor.is_some_and(|cursor| (pass.start..=cursor).contains(&place))
                && !changes.passed_over.contains(&place)
            {
                changes.removed.entry(loader.identity()).or_insert_with(|| loader.retain());
            }
        }
        Some(loader)
    }

    #[inline]
    pub fn begin_pass(&mut self) -> PassId {
        self.passes_begun += 1;
        let id = PassId(self.passes_begun);
        self.passes.push(Pass { id, start: self.front, cursor: None, changes: None });
        id
    }

    /// The next loader to run. It stays alive until the pass ends.
    #[inline]
    pub fn next(&mut self, id: PassId) -> Option<L> {
        let at = self.passes.iter().rposition(|pass| pass.id == id)?;
        let mut index = self.index_of(self.passes[at].cursor.map_or(self.passes[at].start, |cursor| cursor + 1));
        if self.passes[at].changes.is_some() {
            index = self.skip_after_changes(at, index)?;
        }
        let &(place, loader) = self.loaders.get(index)?;
        self.passes[at].cursor = Some(place);
        Some(loader)
    }

    #[cold]
    fn skip_after_changes(&mut self, pass: usize, mut index: usize) -> Option<usize> {
        let Pass { cursor, changes, .. } = &mut self.passes[pass];
        let changes = changes.as_mut()?;
        // SPL's hash table iteration does this to a class loader that unregisters itself.
        if cursor.is_some() && self.loaders.get(index.wrapping_sub(1)).map(|&(place, _)| place) != *cursor {
            changes.passed_over.insert(self.loaders.get(index)?.0);
            index += 1;
        }
        (index..self.loaders.len()).find(|&index| !changes.removed.contains_key(&self.loaders[index].1.identity()))
    }

    /// Ends the pass once it has handed back, one at each call, the loaders that it kept alive.
    #[inline]
    pub fn end_pass(&mut self, id: PassId) -> Option<L> {
        if self.passes.pop_if(|pass| pass.id == id && pass.changes.is_none()).is_some() {
            return None;
        }
        self.end_unusual_pass(id)
    }

    #[cold]
    fn end_unusual_pass(&mut self, id: PassId) -> Option<L> {
        let index = self.passes.iter().rposition(|pass| pass.id == id)?;
        let kept = self.passes[index].changes.as_mut().and_then(|changes| changes.removed.pop_first());
        if kept.is_none() {
            self.passes.remove(index);
        }
        kept.map(|(_, loader)| loader)
    }
}
