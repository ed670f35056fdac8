//! What a thread keeps between requests, for as long as opcache would trust the files that it was made from.

use std::{
    rc::Rc,
    time::{Duration, Instant},
};

use super::files::{self, Status};
use crate::engine::{
    code::shared,
    extension::{ini, local::Local},
};

/// A file, as it was before it was read.
pub type Source = (Vec<u8>, Option<Status>);

pub struct Kept<T> {
    key: Vec<u8>,
    fingerprint: u64,
    generation: usize,
    checked: Instant,
    value: Rc<T>,
}

/// The one that was used last comes last.
pub type Cache<T> = Vec<Kept<T>>;

const MOST_KEPT: usize = 128;

/// A value that was made for another `fingerprint` is replaced too.
pub fn get<T>(
    cache: &Local<Cache<T>>,
    key: &[u8],
    fingerprint: u64,
    sources: fn(&T) -> &[Source],
    make: impl FnOnce() -> T,
) -> Rc<T> {
    let (generation, checked) = (shared::generation(), Instant::now());
    let old = cache.with(|kept| Some(kept.remove(kept.iter().rposition(|kept| kept.key == key)?)));
    let new = match old.filter(|old| old.fingerprint == fingerprint) {
        Some(old) if old.generation == generation && !is_due(checked - old.checked) => old,
        Some(old) if sources(&old.value).iter().all(|(path, status)| files::status(path) == *status) => {
            Kept { generation, checked, ..old }
        }
        _ => Kept { key: key.to_vec(), fingerprint, generation, checked, value: Rc::new(make()) },
    };
    let value = Rc::clone(&new.value);
    cache.with(|kept| {
        kept.drain(..kept.len().saturating_sub(MOST_KEPT));
        kept.push(new);
    });
    value
}

/// Whether opcache would look at a file again. If it has compiled one, or there is no opcache, the generation tells.
fn is_due(age: Duration) -> bool {
    let seconds = || ini::get("opcache.revalidate_freq")?.ascii()?.parse().ok();
    ini::get("opcache.blacklist_filename").is_some_and(|path| !path.bytes().is_empty())
        || (ini::is_on("opcache.validate_timestamps") && age.as_secs() >= seconds().unwrap_or(0))
}
