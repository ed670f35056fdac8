//! An ordered set of loaders that may change while passes run through it. No engine code is involved.

use std::collections::{BTreeMap, BTreeSet};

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
    loaders: BTreeMap<Place, L>,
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
    passed_over: BTreeSet<Place>,
    /// Loaders that ran and were then removed. Kept alive, since one may still be running, and so that
    /// no new loader can take the identity of one.
    removed: BTreeMap<L::Identity, L>,
}

impl<L: Loader> Default for Chain<L> {
    fn default() -> Self {
        Self {
            loaders: BTreeMap::new(),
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
        let from = place.map_or(Place::MIN, |place| place + 1);
        self.loaders.range(from..).next().map(|(&place, &loader)| (place, loader))
    }

    /// Hands back a duplicate. The loader that is there does not move.
    pub fn add(&mut self, loader: L, prepend: bool) -> Option<L> {
        let identity = loader.identity();
        if self.places.contains_key(&identity) {
            return Some(loader);
        }
        let place = if prepend {
            self.front -= 1;
            self.front
        } else {
            self.back += 1;
            self.back
        };
        self.places.insert(identity, place);
        self.loaders.insert(place, loader);
        None
    }

    /// Hands back the chain's own copy of the loader.
    pub fn remove(&mut self, identity: &L::Identity) -> Option<L> {
        let place = self.places.remove(identity)?;
        let loader = self.loaders.remove(&place)?;
        for pass in &mut self.passes {
            if pass.cursor.is_some_and(|cursor| (pass.start..=cursor).contains(&place))
                && !pass.passed_over.contains(&place)
            {
                pass.removed.entry(loader.identity()).or_insert_with(|| loader.retain());
            }
        }
        Some(loader)
    }

    pub fn begin_pass(&mut self) -> PassId {
        self.passes_begun += 1;
        let id = PassId(self.passes_begun);
        self.passes.push(Pass {
            id,
            start: self.front,
            cursor: None,
            passed_over: BTreeSet::new(),
            removed: BTreeMap::new(),
        });
        id
    }

    /// The next loader to run. It stays alive until the pass ends.
    pub fn next(&mut self, id: PassId) -> Option<L> {
        let pass = self.passes.iter_mut().rfind(|pass| pass.id == id)?;
        let mut rest = self.loaders.range(pass.cursor.map_or(pass.start, |cursor| cursor + 1)..);
        // SPL's hash table iteration does this to a class loader that unregisters itself.
        if pass.cursor.is_some_and(|cursor| !self.loaders.contains_key(&cursor)) {
            pass.passed_over.insert(*rest.next()?.0);
        }
        let (&place, &loader) =
            rest.find(|(_, loader)| pass.removed.is_empty() || !pass.removed.contains_key(&loader.identity()))?;
        pass.cursor = Some(place);
        Some(loader)
    }

    /// Ends the pass once it has handed back, one at each call, the loaders that it kept alive.
    pub fn end_pass(&mut self, id: PassId) -> Option<L> {
        let index = self.passes.iter().rposition(|pass| pass.id == id)?;
        let kept = self.passes[index].removed.pop_first().map(|(_, loader)| loader);
        if kept.is_none() {
            self.passes.remove(index);
        }
        kept
    }
}
