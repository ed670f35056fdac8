//! Making a constant expression call us before it looks a name up.
//!
//! `zend_ast_evaluate()` has no hook, fails deep inside C code, and runs on behalf of dozens of
//! instructions and built-ins, so its failures cannot be retried. Instead each `name(...)` in it becomes
//!
//! ```text
//! [!new \FunctionAutoload\Lookup('name', $fallsBack, [bound arguments]), KEY => name(...)][KEY]
//! ```
//!
//! `new` is an error only to the compiler, which has finished by then. The `!` frees the object at
//! once, so that later objects get the ids that they would have had.

use std::ptr;

use ext_php_rs::builders::FunctionBuilder;

use super::ast::{Node, children, find, kind, root, string_of};
use crate::engine::{
    symbols::{class::Class, function::Function},
    sys::{self, cg},
    values::{
        string::Str,
        value::{Value, Zval},
    },
};

const CLASS: &str = r"FunctionAutoload\Lookup";
const KEY: &[u8] = b"function_autoload:lookup";

/// Declares the class whose constructor the expressions call, on a PHP where they can name a function. Only while
/// the module starts.
pub fn declare_lookup(constructor: FunctionBuilder<'static>) -> anyhow::Result<()> {
    if cfg!(callables_in_constants) { Class::declare(CLASS, constructor).map(drop) } else { Ok(()) }
}

/// Rewrites a freshly compiled expression, if it names a function.
#[inline]
pub fn add_lookup_calls(expression: Value) {
    if !cfg!(callables_in_constants) {
        return;
    }
    // SAFETY: the tree is private to this compilation. It is patched to point into a scratch arena,
    // copied, and put back as it was before it is released.
    unsafe {
        let mut root = root(expression);
        let is_done = |node| {
            kind(node) == sys::ZEND_AST_DIM && string_of(children(node)[1]).is_some_and(|key| key.bytes() == KEY)
        };
        let mut slots = find(&raw mut root, sys::ZEND_AST_CALL, is_done);
        slots.retain(|&slot| !bound_arguments(*slot).is_empty() || !names_builtin(*slot));
        if slots.is_empty() {
            return;
        }
        let arena = ptr::replace(&raw mut (*cg()).ast_arena, sys::fa_arena_new());
        let key = Str::new(KEY);
        let class = Str::new(CLASS.as_bytes());
        let originals: Vec<Node> = slots.iter().map(|&slot| slot.replace(with_lookup(*slot, class, key))).collect();
        let copy = sys::zend_ast_copy(root);
        slots.iter().zip(originals).for_each(|(&slot, original)| slot.write(original));
        sys::fa_arena_free(ptr::replace(&raw mut (*cg()).ast_arena, arena));
        key.release();
        class.release();

        let old = Zval(*expression.raw());
        (*expression.raw()).value.ast = copy;
        old.release();
    }
}

unsafe fn names_builtin(call: Node) -> bool {
    // SAFETY: as for `with_lookup`.
    let Some((text, flags)) = (unsafe { string_of(children(call)[0]).zip(Some((*children(call)[0]).attr)) }) else {
        return false;
    };
    let parts = if u32::from(flags) == sys::ZEND_NAME_FQ { 1 } else { 2 };
    let name = text.bytes().rsplitn(parts, |&byte| byte == b'\\').next().unwrap_or_default();
    Function::named(&name.to_ascii_lowercase()).is_some_and(Function::is_builtin)
}

/// The nodes borrow their strings: only the copy of the tree is ever destroyed.
unsafe fn with_lookup(call: Node, class: Str, key: Str) -> Node {
    // SAFETY: `call` is a `ZEND_AST_CALL` as `zend_compile_const_expr_fcc()` leaves it, with a resolved name.
    unsafe {
        let line = (*call).lineno;
        let literal = |mut value: Zval| sys::zend_ast_create_zval_with_lineno(value.place().raw(), line);
        let node = |kind: u32, first, second| sys::zend_ast_create_2(kind as u16, first, second);
        let list = |kind: u32, items: &[Node]| {
            let empty = sys::zend_ast_create_list_0(kind as u16);
            items.iter().fold(empty, |list, &item| sys::zend_ast_list_add(list, item))
        };
        let element = |key, value| node(sys::ZEND_AST_ARRAY_ELEM, value, key);

        let name = children(call)[0];
        let falls_back = u32::from((*name).attr) != sys::ZEND_NAME_FQ;
        let bound: Vec<Node> =
            bound_arguments(call).into_iter().map(|(key, value)| element(literal(key), value)).collect();
        let arguments = [name, literal(falls_back.into()), list(sys::ZEND_AST_ARRAY, &bound)];
        let lookup = node(sys::ZEND_AST_NEW, literal(class.into()), list(sys::ZEND_AST_ARG_LIST, &arguments));
        let lookup = sys::zend_ast_create_1(sys::ZEND_AST_UNARY_OP as u16, lookup);
        (*lookup).attr = sys::ZEND_BOOL_NOT as u16;
        let pair = [element(ptr::null_mut(), lookup), element(literal(key.into()), call)];
        node(sys::ZEND_AST_DIM, list(sys::ZEND_AST_ARRAY, &pair), literal(key.into()))
    }
}

/// The arguments of a partial application that may be a function's name, by position or name.
/// Evaluating these twice has no effect.
#[cfg(partial_application)]
unsafe fn bound_arguments(call: Node) -> Vec<(Zval, Node)> {
    // SAFETY: the call's second child holds its argument list.
    unsafe {
        let arguments = children(children(children(call)[1])[0]).iter().zip(0_i64..);
        arguments
            .filter_map(|(&argument, position)| match (kind(argument), &*children(argument)) {
                (sys::ZEND_AST_NAMED_ARG, &[name, value]) => Some((string_of(name)?.into(), value)),
                _ => Some((position.into(), argument)),
            })
            .filter(|&(_, value)| {
                string_of(value).is_some() || matches!(kind(value), sys::ZEND_AST_CONSTANT | sys::ZEND_AST_CLASS_CONST)
            })
            .collect()
    }
}

#[cfg(not(partial_application))]
unsafe fn bound_arguments(_: Node) -> Vec<(Zval, Node)> {
    Vec::new()
}

/// Text in which Reflection has printed expressions, as it would be had they not been rewritten.
pub fn without_lookup_calls(mut text: &[u8]) -> Vec<u8> {
    let (start, mut plain) = ([b"[!new \\", CLASS.as_bytes()].concat(), Vec::new());
    let find = |text: &[u8], part: &[u8]| text.windows(part.len()).position(|window| window == part);
    // The key is in quotes, of a kind that depends on the version: `[!new ..., 'KEY' => ` or `]['KEY']`.
    while let Some(key) = find(text, KEY) {
        let (before, after) = (&text[..key], &text[key + KEY.len()..]);
        let (kept, rest) = match (find(before, &start), before, after) {
            (Some(start), _, [_, b' ', b'=', b'>', b' ', rest @ ..]) => (&before[..start], rest),
            (None, [kept @ .., b']', b'[', _], [_, b']', rest @ ..]) => (kept, rest),
            _ => text.split_at(key + KEY.len()),
        };
        plain.extend_from_slice(kept);
        text = rest;
    }
    plain.extend_from_slice(text);
    plain
}

/// Shows `visit` each name in an expression as it was compiled: whether it is a function's and not a constant's, the
/// name, and whether that falls back to a global one.
pub fn for_each_name(expression: Value, mut visit: impl FnMut(bool, &[u8], bool)) {
    // SAFETY: the kind gives the layout. A call's name is resolved.
    unsafe {
        let mut root = root(expression);
        for slot in find(&raw mut root, sys::ZEND_AST_CONSTANT, |_| false) {
            let node = (*slot).cast::<sys::zend_ast_zval>();
            let falls_back = u32::from((*node).attr) & sys::IS_CONSTANT_UNQUALIFIED_IN_NAMESPACE != 0;
            // A detour ends with the name.
            let name = Str::from_raw((*node).val.value.str_);
            visit(false, name.bytes().rsplit(|&byte| byte == b':').next().unwrap_or_default(), falls_back);
        }
        let calls = cfg!(callables_in_constants).then(|| find(&raw mut root, sys::ZEND_AST_CALL, |_| false));
        for name in calls.into_iter().flatten().map(|slot| children(*slot)[0]) {
            string_of(name).inspect(|text| visit(true, text.bytes(), u32::from((*name).attr) != sys::ZEND_NAME_FQ));
        }
    }
}
