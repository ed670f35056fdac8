//! Finding all the code and constant expressions that some functions and classes hold.

use std::cell::{Cell, OnceCell};

use super::op_array::{Op, OpArray};
use crate::engine::{
    symbols::function::Function,
    sys::{self, elements},
    values::{array::Array, string::Str, value::Value},
};

/// By default, freshly compiled code that opcache has not stored yet.
#[derive(Default)]
pub struct Script {
    /// Whether it also takes code that is shared with other requests, which cannot be edited.
    takes_shared_code: bool,
    takes_expressions: bool,
    /// Set when classes may have inherited from other files, whose code can be running.
    file: Option<*mut sys::zend_string>,
    /// Known for a file or an `eval` that has just been compiled.
    pub main: Option<OpArray>,
    /// Inheritance and traits make copies that share their instructions.
    code: Vec<OpArray>,
    constant_expressions: Vec<Place>,
    /// Until an edit moves them.
    notable_ops: OnceCell<Vec<Op>>,
    pub declared: Declared,
}

#[derive(Clone, Copy)]
enum Place {
    Fixed(Value),
    /// An edit moves the literals, and keeps their order.
    Literal(OpArray, usize),
}

impl Place {
    fn value(self) -> Value {
        match self {
            Self::Fixed(value) => value,
            // SAFETY: the code is live, and an edit only adds literals.
            Self::Literal(code, index) => unsafe { Value::at((*code.raw()).literals.add(index)) },
        }
    }
}

/// The functions that are declared whenever a script is loaded. Known once opcache has gathered them.
#[derive(Clone, Copy, Default)]
pub struct Declared(pub(in crate::engine) Option<Array>);

impl Declared {
    pub fn find(self, key: Str) -> Option<Function> {
        Function::find_in(self.0?, key)
    }
}

impl Script {
    /// For the code of this file alone. Its constant expressions are left out, unless they are wanted or can name
    /// functions.
    pub(in crate::engine) fn of_file(main: OpArray, takes_expressions: bool) -> Self {
        // SAFETY: the handle is live.
        let file = Some(unsafe { (*main.raw()).filename });
        Self { file, main: Some(main), takes_expressions, code: Vec::with_capacity(64), ..Self::default() }
    }

    pub(in crate::engine) fn with_shared_code() -> Self {
        Self { takes_shared_code: true, takes_expressions: true, code: Vec::with_capacity(64), ..Self::default() }
    }

    pub(in crate::engine) fn add(&mut self, function: Function) {
        // SAFETY: the handle is live.
        unsafe { self.add_all(&[function.raw()]) }
    }

    /// # Safety
    /// These are entries of a function table and of a class table.
    pub(in crate::engine) unsafe fn add_declarations(
        &mut self,
        functions: impl Iterator<Item = Value>,
        classes: impl Iterator<Item = Value>,
    ) {
        // SAFETY: the caller's promise.
        unsafe {
            functions.for_each(|entry| self.add_all(&[entry.pointer()]));
            classes.for_each(|entry| self.add_class(entry.pointer()));
        }
    }

    pub fn code(&self) -> impl Iterator<Item = OpArray> {
        self.code.iter().copied()
    }

    #[inline]
    pub fn has_op(&self, wanted: impl Fn(Op) -> bool) -> bool {
        self.code.iter().any(|&code| code.ops().any(&wanted))
    }

    /// The instructions that checkpoints and mentions of names are found among. One search serves both.
    pub fn notable_ops(&self) -> &[Op] {
        self.notable_ops.get_or_init(|| {
            let mut found = Vec::with_capacity(64);
            for code in &self.code {
                code.add_notable_ops(&mut found);
            }
            found
        })
    }

    #[inline]
    pub fn has_code(&self, wanted: fn(OpArray) -> bool) -> bool {
        self.code.iter().copied().any(wanted)
    }

    /// Has `edit` change each body once, and brings its copies up to date.
    pub fn edit_code(&mut self, edit: impl Fn(OpArray)) {
        // SAFETY: the handles are live.
        let body = |code: &OpArray| unsafe { (*code.raw()).opcodes };
        self.notable_ops.take();
        self.code.sort_by_key(|code| (body(code), code.raw()));
        self.code.dedup_by_key(|code| code.raw());
        // Editing frees bodies, whose addresses may then be used again.
        let groups: Vec<_> = self.code.chunk_by(|a, b| body(a) == body(b)).collect();
        for group in groups {
            edit(group[0]);
            group[1..].iter().for_each(|copy| copy.adopt_code(group[0]));
        }
    }

    /// As [`Self::edit_code`], for an `edit` that says whether it has added a temporary.
    pub fn edit_frames(&mut self, edit: impl Fn(OpArray) -> bool) {
        let has_grown = Cell::new(false);
        self.edit_code(|code| has_grown.set(edit(code) || has_grown.get()));
        if has_grown.get() {
            self.edit_code(|code| code.widen_known_calls(1));
        }
    }

    pub fn constant_expressions(&self) -> impl Iterator<Item = Value> {
        self.constant_expressions.iter().map(|place| place.value())
    }

    #[inline(always)]
    unsafe fn add_function(&mut self, function: *mut sys::zend_function) {
        // SAFETY: the function is null or live, and owns all that is visited here.
        unsafe {
            let Some(code) = Function::from_raw(function).and_then(Function::op_array) else { return };
            if self.file.is_some_and(|file| (*code.raw()).filename != file)
                || (code.function().has_flag(sys::ZEND_ACC_IMMUTABLE) && !self.takes_shared_code)
            {
                return;
            }
            self.code.push(code);
            if self.wants_expressions() && may_have_expressions(code) {
                self.add_expressions_of(code);
            }
            if (*code.raw()).num_dynamic_func_defs != 0 {
                self.add_all(elements((*code.raw()).dynamic_func_defs.cast(), (*code.raw()).num_dynamic_func_defs));
            }
        }
    }

    #[inline(never)]
    unsafe fn add_all(&mut self, functions: &[*mut sys::zend_function]) {
        // SAFETY: each is null or live.
        functions.iter().for_each(|&function| unsafe { self.add_function(function) });
    }

    fn wants_expressions(&self) -> bool {
        self.takes_expressions || cfg!(callables_in_constants)
    }

    #[inline(never)]
    unsafe fn add_expressions_of(&mut self, handle: OpArray) {
        // SAFETY: the code is live, and owns all that is visited here.
        unsafe {
            let code = handle.raw();
            let has_literals = (*code).function_name.is_null() || has_default_expression(handle);
            let literals = elements((*code).literals, if has_literals { (*code).last_literal } else { 0 });
            for (index, literal) in literals.iter_mut().enumerate() {
                let literal = Value::at(literal);
                if literal.kind() == sys::IS_PTR {
                    // The attributes of a `const` statement.
                    self.add_attributes(literal.pointer());
                } else if literal.kind() == sys::IS_CONSTANT_AST {
                    self.add_expression(Place::Literal(handle, index));
                }
            }
            values((*code).static_variables).for_each(|value| self.add_value(value));
            self.add_attributes((*code).attributes);
        }
    }

    unsafe fn add_class(&mut self, class: *mut sys::zend_class_entry) {
        // SAFETY: the class is live, and owns all that is visited here.
        unsafe {
            if i64::from((*class).type_) != i64::from(sys::FA_USER_CLASS)
                || ((*class).ce_flags & sys::ZEND_ACC_IMMUTABLE != 0 && !self.takes_shared_code)
                || self.file.is_some_and(|file| (*class).info.user.filename != file)
            {
                return;
            }
            for method in members(&(*class).function_table) {
                self.add_function(method);
            }
            #[cfg(property_hooks)]
            for property in members::<sys::zend_property_info>(&(*class).properties_info) {
                if !(*property).hooks.is_null() {
                    self.add_all(elements((*property).hooks, sys::ZEND_PROPERTY_HOOK_COUNT));
                }
            }
            if !self.wants_expressions() {
                return;
            }
            self.add_attributes((*class).attributes);
            for constant in members::<sys::zend_class_constant>(&(*class).constants_table) {
                if (*constant).ce == class {
                    self.add_value(Value::at(&raw mut (*constant).value));
                    self.add_attributes((*constant).attributes);
                }
            }
            for property in members::<sys::zend_property_info>(&(*class).properties_info) {
                if !(*property).attributes.is_null() && (*property).ce == class {
                    self.add_attributes((*property).attributes);
                }
            }
            let defaults = elements((*class).default_properties_table, (*class).default_properties_count);
            let statics = elements((*class).default_static_members_table, (*class).default_static_members_count);
            defaults.iter_mut().chain(statics).for_each(|value| self.add_value(Value::at(value)));
        }
    }

    pub(in crate::engine) unsafe fn add_attributes(&mut self, attributes: *mut sys::HashTable) {
        // SAFETY: the table is null or holds attributes, each with `argc` arguments.
        unsafe {
            for attribute in values(attributes).map(Value::pointer::<sys::zend_attribute>) {
                let first = (&raw mut (*attribute).args).cast::<sys::zend_attribute_arg>();
                for argument in elements(first, (*attribute).argc) {
                    self.add_value(Value::at(&raw mut argument.value));
                }
            }
        }
    }

    #[inline]
    fn add_value(&mut self, value: Value) {
        if value.kind() == sys::IS_CONSTANT_AST {
            self.add_expression(Place::Fixed(value));
        }
    }

    fn add_expression(&mut self, place: Place) {
        self.constant_expressions.push(place);
        #[cfg(callables_in_constants)]
        for closure in super::ast::closures(place.value()) {
            // SAFETY: the expression owns the closure's code.
            unsafe { self.add_all(&[closure.cast()]) };
        }
    }
}

/// A function has them in defaults, statics and attributes alone. Other code has them in `const` statements too.
#[inline]
fn may_have_expressions(handle: OpArray) -> bool {
    // SAFETY: the handle is live.
    let code = unsafe { &*handle.raw() };
    code.function_name.is_null()
        || !code.static_variables.is_null()
        || !code.attributes.is_null()
        || has_default_expression(handle)
}

#[inline]
fn has_default_expression(handle: OpArray) -> bool {
    // SAFETY: the handle is live, and has `last` instructions.
    unsafe {
        let code = &*handle.raw();
        code.num_args > code.required_num_args
            && (code.required_num_args..code.num_args.min(code.last))
                .map(|position| Op::from_raw(code.opcodes.add(position as usize)))
                .any(|op| op.opcode() == sys::ZEND_RECV_INIT && op.op2_literal(0).kind() == sys::IS_CONSTANT_AST)
    }
}

/// # Safety
/// `table` is one of a class's tables, which have pointers under names.
#[inline]
unsafe fn members<T>(table: &sys::HashTable) -> impl Iterator<Item = *mut T> {
    // SAFETY: such a table is never packed, so its slots below `nNumUsed` are buckets.
    unsafe {
        let buckets = elements(table.__bindgen_anon_1.arData, table.nNumUsed).iter();
        buckets
            .filter(|bucket| u32::from(bucket.val.u1.v.type_) != sys::IS_UNDEF)
            .map(|bucket| bucket.val.value.ptr.cast())
    }
}

/// # Safety
/// `table` is null or live.
unsafe fn values(table: *mut sys::HashTable) -> impl Iterator<Item = Value> {
    // SAFETY: the caller's promise.
    unsafe { Array::from_nullable(table) }.into_iter().flat_map(Array::values)
}
