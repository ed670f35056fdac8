//! The key under which a name stands in the engine's table for its kind.

/// The discriminants are bits, so that a byte holds a set of kinds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Function = 1,
    Constant = 2,
    Class = 4,
}

/// The key of a name in the engine's table.
pub fn of(kind: Kind, name: &[u8]) -> Vec<u8> {
    let mut key = name.strip_prefix(b"\\").unwrap_or(name).to_vec();
    // Only a constant's namespace ignores case.
    let folded = if kind == Kind::Constant { key.len() - short(&key).len() } else { key.len() };
    key[..folded].make_ascii_lowercase();
    key
}

/// A name without its namespace.
pub fn short(name: &[u8]) -> &[u8] {
    name.rsplit(|&byte| byte == b'\\').next().unwrap_or(name)
}
