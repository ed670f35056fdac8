//! Joining the paths in `autoload_static.php` ahead of the compiler.
//!
//! Each of its thousands of entries is `__DIR__ . '/..' . '/file.php'`. The compiler works out the folder anew for each,
//! and copies it twice. Without opcache a request pays for that, and what this saves covers our look at its other files.

use crate::engine::{
    code::tree::{self, Node},
    sys,
    values::string::Str,
};

#[inline]
pub fn before_compiler(file: Node) {
    let path = tree::compiled_file();
    // For any other path, `__DIR__` is more than a cut.
    if let Some(folder) = path.bytes().strip_suffix(b"/autoload_static.php")
        && folder.starts_with(b"/")
        && !folder.ends_with(b"/")
    {
        join_all(file, folder);
    }
}

#[inline(never)]
fn join_all(file: Node, folder: &[u8]) {
    file.walk(|node| {
        if node.kind() != sys::ZEND_AST_PROP_ELEM {
            return true;
        }
        let list = node.child(1).filter(|default| default.kind() == sys::ZEND_AST_ARRAY);
        for entry in list.into_iter().flat_map(Node::children).flatten() {
            if let Some(path) = entry.child(0).and_then(|value| join(value, folder)) {
                entry.replace_child(0, entry.create_literal(path));
            }
        }
        false
    });
}

/// The value of `__DIR__ . 'a' . 'b'`, which the caller owns.
#[inline]
fn join(value: Node, folder: &[u8]) -> Option<Str> {
    let operands = |node: Node| {
        (node.kind() == sys::ZEND_AST_BINARY_OP && node.attribute() == sys::ZEND_CONCAT).then_some(())?;
        Some((node.child(0)?, node.child(1)?))
    };
    let (start, last) = operands(value)?;
    let (first, middle) = operands(start)?;
    (first.kind() == sys::ZEND_AST_MAGIC_CONST && first.attribute() == sys::T_DIR as u32).then_some(())?;
    Some(Str::concat(&[folder, middle.string()?.bytes(), last.string()?.bytes()]))
}
