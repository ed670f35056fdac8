//! The names of the functions that any worker has had outside opcache, in the order of their coming.
//!
//! The set only grows, so its [`Age`] says which names a search of some code has looked for. Names may share a slot,
//! which costs some other call its binding.

use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

/// At least the number of names so far.
pub type Age = u32;

const SLOTS: usize = 1 << 15;
const ARRIVING: Age = Age::MAX;

/// All zeroes is an empty set.
#[repr(C)]
pub struct UncachedNames {
    age: AtomicU32,
    /// As of which the preloaded code has been searched.
    pub preloaded: AtomicU32,
    /// From which each name is in the set.
    slots: [AtomicU32; SLOTS],
}

impl UncachedNames {
    /// A search that starts after this call finds every name that is no younger.
    pub fn age(&self) -> Age {
        self.age.load(SeqCst)
    }

    /// By the hash of a key of the function table.
    pub fn has(&self, hash: u64) -> bool {
        self.slots[hash as usize % SLOTS].load(SeqCst) != 0
    }

    /// Gives an age from which the set has had the name.
    pub fn add(&self, hash: u64) -> Age {
        let slot = &self.slots[hash as usize % SLOTS];
        match slot.compare_exchange(0, ARRIVING, SeqCst, SeqCst) {
            Ok(_) | Err(ARRIVING) => {
                let age = self.age.fetch_add(1, SeqCst) + 1;
                slot.store(age, SeqCst);
                age
            }
            Err(age) => age,
        }
    }
}
