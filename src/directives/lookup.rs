//! Carrying out a directive. Each unqualified name becomes the node that the parser would make of
//! `\name` or of `namespace\name`, so the compiler and the optimiser do the rest.

use std::collections::HashSet;

use super::declare::Lookup;
use crate::engine::{
    code::tree::{self, Node},
    sys,
    values::{array::Array, string::Str, value::Value},
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Symbol {
    Function,
    Constant,
}

impl Symbol {
    fn imported_by(node: Node) -> Option<Self> {
        match node.attribute() {
            sys::ZEND_SYMBOL_FUNCTION => Some(Self::Function),
            sys::ZEND_SYMBOL_CONST => Some(Self::Constant),
            _ => None,
        }
    }

    fn keyword(self) -> &'static [u8] {
        if self == Self::Function { b"function" } else { b"const" }
    }

    fn key(self, name: &[u8]) -> (Self, Vec<u8>) {
        (self, if self == Self::Function { name.to_ascii_lowercase() } else { name.to_vec() })
    }
}

/// What holds at one point of the file.
struct Resolver {
    lookup: Lookup,
    namespace: Option<Str>,
    imports: HashSet<(Symbol, Vec<u8>)>,
    directives: Option<Node>,
    /// Each line and then its message. Reporting one can run PHP code or bail out, so that waits until the end.
    warnings: Array,
    error: Option<(u32, Str)>,
    /// Under [`Lookup::Both`]: each unqualified use with the name that it tries first, and the keys that are declared.
    uses: Vec<(Symbol, Vec<u8>, Node)>,
    declared: HashSet<(Symbol, Vec<u8>)>,
}

/// Makes global each unqualified use that is `wanted`, by whether it is a function and by its name in the namespace.
/// What the file itself declares is left alone.
pub fn qualify(file: Node, mut wanted: impl FnMut(bool, &[u8]) -> bool) {
    let Resolver { uses, declared, warnings, .. } = Resolver::walk(file, Lookup::Both);
    warnings.release();
    for (symbol, name, node) in uses {
        if !declared.contains(&(symbol, name.to_ascii_lowercase())) && wanted(symbol == Symbol::Function, &name) {
            node.set_attribute(sys::ZEND_NAME_FQ);
        }
    }
}

pub fn apply(file: Node, lookup: Lookup) {
    if lookup == Lookup::Both {
        return;
    }
    let (warnings, error) = {
        let resolver = Resolver::walk(file, lookup);
        (resolver.warnings, resolver.error)
    };
    let messages = warnings.values().filter_map(Value::string);
    for (line, message) in warnings.values().step_by(2).filter_map(Value::to_int).zip(messages) {
        tree::report(sys::E_WARNING, line as u32, &[message.bytes()]);
    }
    warnings.release();
    if let Some((line, message)) = error {
        tree::report(sys::E_COMPILE_ERROR, line, &[message.bytes()]);
    }
}

impl Resolver {
    fn walk(file: Node, lookup: Lookup) -> Self {
        let mut resolver = Self {
            lookup,
            namespace: None,
            imports: HashSet::new(),
            directives: None,
            warnings: Array::new(),
            error: None,
            uses: Vec::new(),
            declared: HashSet::new(),
        };
        file.walk(|node| resolver.visit(node));
        resolver
    }

    fn in_namespace(&self, name: &[u8]) -> Vec<u8> {
        [self.namespace.as_ref().map_or(&[][..], Str::bytes), b"\\", name].concat()
    }

    fn visit(&mut self, node: Node) -> bool {
        match node.kind() {
            sys::ZEND_AST_NAMESPACE => {
                self.namespace = node.child(0).and_then(Node::string);
                self.imports.clear();
            }
            _ if self.namespace.is_none() => {}
            sys::ZEND_AST_GROUP_USE => {
                for element in node.child(1).into_iter().flat_map(Node::children).flatten() {
                    self.import(Symbol::imported_by(node).or(Symbol::imported_by(element)), element, true);
                }
                return false;
            }
            sys::ZEND_AST_USE => node.children().flatten().for_each(|element| {
                self.import(Symbol::imported_by(node), element, false);
            }),
            sys::ZEND_AST_CALL => self.resolve(Symbol::Function, node),
            sys::ZEND_AST_CONST => self.resolve(Symbol::Constant, node),
            sys::ZEND_AST_FUNC_DECL => self.declare(Symbol::Function, node.declared_name(), node.line()),
            // Its directives look like constants.
            sys::ZEND_AST_DECLARE => self.directives = node.child(0),
            sys::ZEND_AST_CONST_DECL if self.directives != Some(node) => {
                for element in node.children().flatten().filter(|child| child.kind() == sys::ZEND_AST_CONST_ELEM) {
                    self.declare(Symbol::Constant, element.child(0).and_then(Node::string), element.line());
                }
            }
            _ => {}
        }
        true
    }

    fn import(&mut self, symbol: Option<Symbol>, element: Node, has_prefix: bool) {
        let (Some(symbol), Some(name)) = (symbol, element.child(0).and_then(Node::string)) else { return };
        let alias = element.child(1).and_then(Node::string).unwrap_or(name);
        let key = symbol.key(alias.bytes().rsplit(|&byte| byte == b'\\').next().unwrap_or_default());
        if self.lookup == Lookup::Global && !has_prefix && key == symbol.key(name.bytes()) {
            let reason = br#";' is redundant due to 'declare(function_and_const_lookup="global")'"#;
            self.warnings.push(i64::from(element.line()));
            self.warnings.push(Str::concat(&[b"The 'use ", symbol.keyword(), b" ", name.bytes(), reason]));
        }
        self.imports.insert(key);
    }

    fn resolve(&mut self, symbol: Symbol, user: Node) {
        let Some(node) = user.child(0) else { return };
        let Some(name) = node.string().filter(|_| node.attribute() == sys::ZEND_NAME_NOT_FQ) else { return };
        let name = name.bytes();
        let is_special = symbol == Symbol::Constant
            && (name == b"__COMPILER_HALT_OFFSET__"
                || ["true", "false", "null"].iter().any(|special| name.eq_ignore_ascii_case(special.as_bytes())));
        if !name.contains(&b'\\') && !is_special && !self.imports.contains(&symbol.key(name)) {
            match self.lookup {
                Lookup::Global => node.set_attribute(sys::ZEND_NAME_FQ),
                Lookup::Namespace => node.set_attribute(sys::ZEND_NAME_RELATIVE),
                Lookup::Both => self.uses.push((symbol, self.in_namespace(name), node)),
            }
        }
    }

    /// Under `'global'` the name stands for the global one already, as if it had been imported.
    fn declare(&mut self, symbol: Symbol, name: Option<Str>, line: u32) {
        if let (Some(name), Lookup::Both) = (name, self.lookup) {
            self.declared.insert((symbol, self.in_namespace(name.bytes()).to_ascii_lowercase()));
        }
        let (Some(namespace), Some(name), Lookup::Global) = (self.namespace, name, self.lookup) else { return };
        if self.error.is_none() && !self.imports.contains(&symbol.key(name.bytes())) {
            let what = [symbol.keyword(), b" ", namespace.bytes(), b"\\", name.bytes()].concat();
            let reason =
                b" because the name is already in use due to declare(function_and_const_lookup='global'). Add 'use ";
            self.error =
                Some((line, Str::concat(&[b"Cannot declare ", &what, reason, &what, b";' above to fix that"])));
        }
    }
}
