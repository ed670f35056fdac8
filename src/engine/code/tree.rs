//! The syntax tree of a file, between the parser and the compiler.

use std::ptr::NonNull;

use super::ast;
use crate::engine::{
    extension::{
        boundary,
        hook::{self, Startup},
    },
    sys::{self, cg, elements},
    values::{
        string::Str,
        value::{Value, Zval},
    },
};

/// Has `body` see each tree, and its source, after the hooks of earlier extensions, which so see it as it was written.
pub fn before_compiler(body: fn(Node, &[u8])) {
    static BODY: Startup<fn(Node, &[u8])> = Startup::new();
    static PREVIOUS: Startup<unsafe extern "C" fn(ast::Node)> = Startup::new();

    unsafe extern "C" fn run(root: ast::Node) {
        // SAFETY: chaining, with the tree that `zend_compile()` owns.
        PREVIOUS.get().inspect(|previous| unsafe { previous(root) });
        if let (Some(body), Some(root)) = (BODY.get(), NonNull::new(root)) {
            let mut length = 0;
            // SAFETY: the scanner keeps its input until the file has been compiled.
            let source = unsafe { elements(sys::fa_source_being_compiled(&raw mut length).cast_mut().cast(), length) };
            boundary::enter(|| body(Node(root), source));
        }
    }

    BODY.set(Some(body));
    // SAFETY: a global of the engine.
    unsafe { hook::chain(&raw mut sys::zend_ast_process, run, &PREVIOUS) }
}

/// The name of the file that is being compiled.
#[inline]
pub fn compiled_file() -> Str {
    // SAFETY: the scanner has set it before it makes a tree.
    unsafe { Str::from_raw((*cg()).compiled_filename) }
}

/// Reports a problem of the file that is being compiled. `E_COMPILE_ERROR` does not return.
pub fn report(level: u32, line: u32, parts: &[&[u8]]) {
    let message = Str::concat(parts);
    // SAFETY: the message ends with a NUL. While it compiles, the engine takes the line from that field.
    unsafe {
        let previous = std::mem::replace(&mut (*cg()).zend_lineno, line as _);
        sys::zend_error(level as i32, c"%s".as_ptr(), message.bytes().as_ptr());
        (*cg()).zend_lineno = previous;
    }
    message.release();
}

/// A node, which lasts until the file has been compiled.
#[derive(Clone, Copy, PartialEq)]
pub struct Node(NonNull<sys::zend_ast>);

impl Node {
    /// One of the `ZEND_AST_*` kinds.
    #[inline]
    pub fn kind(self) -> u32 {
        // SAFETY: the handle is live.
        unsafe { ast::kind(self.0.as_ptr()) }
    }

    pub fn attribute(self) -> u32 {
        // SAFETY: every node has one.
        u32::from(unsafe { (*self.0.as_ptr()).attr })
    }

    pub fn set_attribute(self, attribute: u32) {
        // SAFETY: every node has one.
        unsafe { (*self.0.as_ptr()).attr = attribute as u16 }
    }

    pub fn line(self) -> u32 {
        // SAFETY: a value keeps its line in its zval, and all other nodes after their attribute.
        unsafe { self.value().map_or((*self.0.as_ptr()).lineno, |value| (*value.raw()).u2.lineno) }
    }

    /// The value of a literal or a name.
    pub fn value(self) -> Option<Value> {
        // SAFETY: the kind gives the layout.
        (self.kind() == sys::ZEND_AST_ZVAL)
            .then(|| unsafe { Value::at(&raw mut (*self.0.as_ptr().cast::<sys::zend_ast_zval>()).val) })
    }

    pub fn string(self) -> Option<Str> {
        self.value()?.string()
    }

    /// The code as the engine prints it, without white space.
    pub fn compact_text(self) -> Vec<u8> {
        // SAFETY: the handle is live, and the result is ours.
        let text = unsafe { Str::from_raw(sys::zend_ast_export(c"".as_ptr(), self.0.as_ptr(), c"".as_ptr())) };
        let compact = text.bytes().iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect();
        text.release();
        compact
    }

    /// Whether it is a function, a closure, a method or a class.
    pub fn is_declaration(self) -> bool {
        ast::is_declaration(self.kind())
    }

    fn declaration(self) -> Option<*mut sys::zend_ast_decl> {
        self.is_declaration().then_some(self.0.as_ptr().cast())
    }

    /// The name of a declared function.
    pub fn declared_name(self) -> Option<Str> {
        // SAFETY: the node owns its name.
        unsafe { self.declaration().map(|node| (*node).name).filter(|name| !name.is_null()).map(|n| Str::from_raw(n)) }
    }

    /// The `ZEND_ACC_*` flags that a declaration passes to its function.
    pub fn flags(self) -> u32 {
        // SAFETY: the node is a declaration.
        self.declaration().map_or(0, |node| unsafe { (*node).flags })
    }

    pub fn add_flags(self, flags: u32) {
        // SAFETY: the node is a declaration.
        self.declaration().inspect(|&node| unsafe { (*node).flags |= flags });
    }

    #[inline]
    fn slots<'a>(self) -> &'a mut [ast::Node] {
        // SAFETY: the handle is live, and callers do not keep the slice across a change.
        unsafe { ast::children(self.0.as_ptr()) }
    }

    pub fn child(self, index: usize) -> Option<Self> {
        NonNull::new(*self.slots().get(index)?).map(Self)
    }

    /// Each child, or None where the grammar leaves one out.
    pub fn children(self) -> impl Iterator<Item = Option<Self>> {
        (0..self.slots().len()).map(move |index| self.child(index))
    }

    /// Takes over `child`. The caller has put the old one elsewhere in the tree.
    pub fn set_child(self, index: usize, child: Self) {
        self.slots()[index] = child.0.as_ptr();
    }

    /// Takes over `child`, and destroys the old one.
    #[inline]
    pub fn replace_child(self, index: usize, child: Self) {
        // SAFETY: a node owns its children.
        unsafe { sys::zend_ast_destroy(std::mem::replace(&mut self.slots()[index], child.0.as_ptr())) }
    }

    /// Destroys an element of a list.
    pub fn remove_child(self, index: usize) {
        assert!(ast::is_list(self.kind()));
        let slots = self.slots();
        // SAFETY: the node is a list, which owns its elements.
        unsafe {
            sys::zend_ast_destroy(slots[index]);
            slots.copy_within(index + 1.., index);
            (*self.0.as_ptr().cast::<sys::zend_ast_list>()).children -= 1;
        }
    }

    /// Shows `visit` this node and those below it in source order, but for values and what lies below a
    /// node for which it says false. It uses no C stack, and `visit` must raise no error.
    #[inline]
    pub fn walk(self, mut visit: impl FnMut(Self) -> bool) {
        let mut pending = Vec::with_capacity(256);
        pending.push(self);
        while let Some(node) = pending.pop() {
            if visit(node) {
                let children = node.slots().iter().rev().filter_map(|&child| NonNull::new(child).map(Self));
                children.filter(|child| child.kind() != sys::ZEND_AST_ZVAL).for_each(|child| pending.push(child));
            }
        }
    }

    /// A new node or list at this one's line, which takes over the children.
    #[must_use]
    pub fn create(self, kind: u32, children: &[Option<Self>]) -> Self {
        let raw = |index: usize| children.get(index).copied().flatten().map_or(std::ptr::null_mut(), |n| n.0.as_ptr());
        // SAFETY: the constructors allocate in the arena of the file, and never return null.
        unsafe {
            let node = match (ast::is_list(kind), kind as u16, children.len()) {
                (true, kind, count) => (0..count)
                    .fold(sys::zend_ast_create_list_0(kind), |list, index| sys::zend_ast_list_add(list, raw(index))),
                (_, kind, 1) => sys::zend_ast_create_1(kind, raw(0)),
                (_, kind, 2) => sys::zend_ast_create_2(kind, raw(0), raw(1)),
                (_, kind, _) => sys::zend_ast_create_3(kind, raw(0), raw(1), raw(2)),
            };
            (*node).lineno = self.line();
            Self(NonNull::new_unchecked(node))
        }
    }

    /// A new literal at this node's line.
    #[must_use]
    pub fn create_literal(self, value: impl Into<Zval>) -> Self {
        // SAFETY: as for `create`. The node takes over the value.
        Self(unsafe {
            NonNull::new_unchecked(sys::zend_ast_create_zval_with_lineno(value.into().place().raw(), self.line()))
        })
    }
}
