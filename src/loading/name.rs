//! The rules for names that reach a loader.

use crate::engine::{Function, Str};

/// A function's name as loaders get it, with its key in the function table. It owns both strings.
#[derive(Clone, Copy)]
pub struct Name {
    pub text: Str,
    pub key: Str,
}

impl Name {
    /// A name from the compiler, which has resolved it and put it in lower case.
    pub fn compiled(text: Str, key: Str) -> Self {
        Self { text: text.retain(), key: key.retain() }
    }

    /// A name given at run time, less one leading backslash.
    pub fn given(text: Str) -> Self {
        let text = text.bytes().strip_prefix(b"\\").map_or_else(|| text.retain(), Str::new);
        Self { text, key: text.to_lowercase() }
    }

    pub fn function(self) -> Option<Function> {
        Function::find(self.key)
    }

    /// Loaders build paths from names, so they never see an empty one, or `.`, `/`, `:` or NUL.
    pub fn is_loadable(self) -> bool {
        let bytes = self.text.bytes();
        !bytes.is_empty() && bytes.iter().all(|&byte| NAME_BYTES[usize::from(byte)])
    }

    pub fn release(self) {
        self.text.release();
        self.key.release();
    }
}

const NAME_BYTES: [bool; 256] = {
    let (mut table, mut byte) = ([true; 256], 0_u8);
    while byte < 0x80 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\\';
        byte += 1;
    }
    table
};
