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

use super::{Str, Value, cg, hook, op_array::elements, sys, value::Zval};

type Node = *mut sys::zend_ast;

const CLASS: &str = r"FunctionAutoload\Lookup";
const KEY: &[u8] = b"function_autoload:lookup";

/// Declares the class that rewritten expressions instantiate.
pub fn register_class(constructor: FunctionBuilder<'static>) -> anyhow::Result<()> {
    let (mut entry, arguments) = constructor.build()?;
    entry.flags = Into::into(sys::ZEND_ACC_PUBLIC as u16);
    let methods = Box::new([entry, ext_php_rs::zend::FunctionEntry::end()]);
    let name = std::ffi::CString::new(CLASS)?;
    // SAFETY: ext-php-rs's entry is the engine's own type. The engine interns the name.
    unsafe { sys::fa_register_final_class(name.as_ptr(), methods.as_ptr().cast()) };
    hook::on_uninstall(move || drop((methods, arguments)));
    Ok(())
}

unsafe fn root(expression: Value) -> Node {
    // SAFETY: `GC_AST()`: the tree follows the header.
    unsafe { (*expression.raw()).value.ast.add(1).cast() }
}

unsafe fn kind(node: Node) -> u32 {
    // SAFETY: every node starts with its kind.
    u32::from(unsafe { (*node).kind })
}

unsafe fn children<'a>(node: Node) -> &'a mut [Node] {
    // SAFETY: the kind gives the layout, as in `zend_ast_apply()`. Special kinds have no children.
    unsafe {
        #[cfg(partial_application)]
        if kind(node) == sys::ZEND_AST_CALLABLE_CONVERT {
            return elements(&raw mut (*node.cast::<sys::zend_ast_fcc>()).args, 1);
        }
        if (kind(node) >> sys::ZEND_AST_IS_LIST_SHIFT) & 1 != 0 {
            let list = node.cast::<sys::zend_ast_list>();
            return elements((&raw mut (*list).child).cast(), (*list).children);
        }
        elements((&raw mut (*node).child).cast(), kind(node) >> sys::ZEND_AST_NUM_CHILDREN_SHIFT)
    }
}

unsafe fn string_of(node: Node) -> Option<Str> {
    // SAFETY: the kind gives the layout.
    unsafe {
        (!node.is_null() && kind(node) == sys::ZEND_AST_ZVAL)
            .then(|| Value::at(&raw mut (*node.cast::<sys::zend_ast_zval>()).val).string())?
    }
}

/// The places, from `slot` down and parents first, that hold a node of the kind. Those that have
/// been rewritten are left out if `fresh` is set.
unsafe fn find(slot: *mut Node, wanted: u32, fresh: bool) -> Vec<*mut Node> {
    let (mut found, mut pending) = (Vec::new(), vec![slot]);
    while let Some(slot) = pending.pop() {
        // SAFETY: each slot is part of a live tree.
        unsafe {
            let node = *slot;
            if node.is_null() {
                continue;
            }
            if fresh
                && kind(node) == sys::ZEND_AST_DIM
                && string_of(children(node)[1]).is_some_and(|key| key.bytes() == KEY)
            {
                continue;
            }
            if kind(node) == wanted {
                found.push(slot);
            }
            pending.extend(children(node).iter_mut().map(ptr::from_mut));
        }
    }
    found
}

/// The code of the closures in an expression.
pub(super) fn closures(expression: Value) -> Vec<*mut sys::zend_op_array> {
    // SAFETY: the value is a constant expression.
    unsafe {
        let mut root = root(expression);
        let slots = find(&raw mut root, sys::ZEND_AST_OP_ARRAY, false);
        slots.into_iter().map(|slot| (*(*slot).cast::<sys::zend_ast_op_array>()).op_array).collect()
    }
}

/// Rewrites a freshly compiled expression, if it names a function.
pub fn add_lookup_calls(expression: Value) {
    // SAFETY: the tree is private to this compilation. It is patched to point into a scratch arena,
    // copied, and put back as it was before it is released.
    unsafe {
        let mut root = root(expression);
        let slots = find(&raw mut root, sys::ZEND_AST_CALL, true);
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
