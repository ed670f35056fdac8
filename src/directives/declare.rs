//! Reading `declare(function_and_const_lookup=…)` and `declare(strict_namespace=…)`.

use crate::engine::{
    code::tree::{self, Node},
    sys,
    values::{search, string::Str, value::Value},
};

/// Where an unqualified function or constant in a namespace is looked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Lookup {
    Both,
    Global,
    Namespace,
}

#[derive(Clone, Copy)]
enum Directive {
    Lookup,
    StrictNamespace,
}

impl Directive {
    /// What an element of a `declare` sets, if it is one of ours.
    fn of(element: Option<Node>) -> Option<Self> {
        let name = element?.child(0)?.string()?;
        [Self::Lookup, Self::StrictNamespace].into_iter().find(|known| name.bytes().eq_ignore_ascii_case(known.name()))
    }

    fn name(self) -> &'static [u8] {
        match self {
            Self::Lookup => b"function_and_const_lookup",
            Self::StrictNamespace => b"strict_namespace",
        }
    }

    fn read(self, value: Value) -> Result<Lookup, &'static [u8]> {
        let number = value.to_int().filter(|_| value.kind() == sys::IS_LONG);
        match (self, value.string().as_ref().map(Str::bytes), number) {
            (Self::Lookup, Some(b"global"), _) => Ok(Lookup::Global),
            (Self::StrictNamespace, _, Some(1)) => Ok(Lookup::Namespace),
            (Self::Lookup, Some(b"default"), _) | (Self::StrictNamespace, _, Some(0)) => Ok(Lookup::Both),
            (Self::Lookup, ..) => {
                Err(b"declare(function_and_const_lookup) value must be the string 'global' or 'default'")
            }
            (Self::StrictNamespace, ..) => Err(b"strict_namespace declaration must have 0 or 1 as its value"),
        }
    }
}

/// Whether the text has the name of one.
pub fn may_be_in(source: &[u8]) -> bool {
    // Each has a `p` six places after its last underscore, and few other words do.
    search::has_pair(source, b'_', 6, b'p', |at| {
        [(Directive::Lookup, b"function_and_const".len()), (Directive::StrictNamespace, b"strict".len())].iter().any(
            |&(directive, before)| {
                let text = source.get(at.wrapping_sub(before)..).and_then(|rest| rest.get(..directive.name().len()));
                text.is_some_and(|text| text.eq_ignore_ascii_case(directive.name()))
            },
        )
    })
}

fn names_one(statement: Node) -> bool {
    statement.child(0).is_some_and(|list| list.children().any(|element| Directive::of(element).is_some()))
}

/// Checks the directives at the start of the file, and takes them out before the compiler warns of them.
pub fn take(file: Node) -> Lookup {
    // As `zend_is_first_statement()` has it.
    let first = file.children().map_while(|node| node.filter(|node| node.kind() == sys::ZEND_AST_DECLARE));
    let lookup = first.fold(Lookup::Both, |lookup, statement| take_from(statement, true, lookup));
    let mut misplaced = None;
    file.walk(|node| {
        misplaced = misplaced.or((node.kind() == sys::ZEND_AST_DECLARE && names_one(node)).then_some(node));
        misplaced.is_none()
    });
    misplaced.map_or(lookup, |statement| take_from(statement, false, lookup))
}

fn take_from(statement: Node, is_first: bool, mut lookup: Lookup) -> Lookup {
    let Some(list) = statement.child(0) else { return lookup };
    while let Some((index, directive)) =
        list.children().enumerate().find_map(|(index, element)| Some((index, Directive::of(element)?)))
    {
        let value = list.child(index).and_then(|element| element.child(1)?.value());
        lookup = combine(lookup, check(statement, directive, value, is_first), statement.line());
        list.remove_child(index);
    }
    lookup
}

fn check(statement: Node, directive: Directive, value: Option<Value>, is_first: bool) -> Lookup {
    let name = directive.name();
    let problem: [&[u8]; 3] = match value.map(|value| directive.read(value)) {
        None => [b"declare(", name, b") value must be a literal"],
        _ if !is_first => [name, b" declaration must be the very first statement in the script", b""],
        _ if statement.child(1).is_some() => [name, b" declaration must not use block mode", b""],
        Some(Err(message)) => [message, b"", b""],
        Some(Ok(lookup)) => return lookup,
    };
    tree::report(sys::E_COMPILE_ERROR, statement.line(), &problem);
    Lookup::Both
}

/// As with `strict_types`, a directive that is turned on stays on.
fn combine(earlier: Lookup, later: Lookup, line: u32) -> Lookup {
    if earlier != Lookup::Both && later != Lookup::Both && earlier != later {
        let message = b"Cannot declare both function_and_const_lookup='global' and strict_namespace=1";
        tree::report(sys::E_COMPILE_ERROR, line, &[message]);
    }
    if earlier == Lookup::Both { later } else { earlier }
}
