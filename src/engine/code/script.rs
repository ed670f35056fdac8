//! Finding all the code and constant expressions that some functions and classes hold.

use std::cell::Cell;

use crate::engine::{
    Array, Function, Str, Value,
    op_array::{Op, OpArray, elements},
    sys,
};

/// By default, freshly compiled code that opcache has not stored yet.
#[derive(Default)]
pub struct Script {
    /// Whether it also takes code that is shared with other requests, which cannot be edited.
    takes_shared_code: bool,
    /// Set when classes may have inherited from other files, whose code can be running.
    file: Option<*mut sys::zend_string>,
    /// Inheritance and traits make copies that share their instructions.
    code: Vec<OpArray>,
    constant_expressions: Vec<Place>,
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
    /// For the code of this file alone.
    pub(in crate::engine) fn of_file(main: OpArray) -> Self {
        // SAFETY: the handle is live.
        Self { file: Some(unsafe { (*main.raw()).filename }), code: Vec::with_capacity(64), ..Self::default() }
    }

    pub(in crate::engine) fn with_shared_code() -> Self {
        Self { takes_shared_code: true, ..Self::default() }
    }

    pub(in crate::engine) fn add(&mut self, function: Function) {
        // SAFETY: the handle is live.
        unsafe { self.add_function(function.raw()) }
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
            functions.for_each(|entry| self.add_function(entry.pointer()));
            classes.for_each(|entry| self.add_class(entry.pointer()));
        }
    }

    pub fn code(&self) -> impl Iterator<Item = OpArray> {
        self.code.iter().copied()
    }

    /// Whether any of its instructions is of interest. Most scripts have none, and need no more work.
    #[inline]
    pub fn has_op(&self, wanted: impl Fn(Op) -> bool) -> bool {
        self.code.iter().any(|&code| code.has_op(&wanted))
    }

    #[inline]
    pub fn has_code(&self, wanted: fn(OpArray) -> bool) -> bool {
        self.code.iter().copied().any(wanted)
    }

    /// Has `edit` change each body once, and brings its copies up to date.
    pub fn edit_code(&mut self, edit: impl Fn(OpArray)) {
        // SAFETY: the handles are live.
        let body = |code: &OpArray| unsafe { (*code.raw()).opcodes };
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

    unsafe fn add_function(&mut self, function: *mut sys::zend_function) {
        // SAFETY: the function is null or live, and owns all that is visited here.
        unsafe {
            let Some(code) = Function::from_raw(function).and_then(Function::op_array) else { return };
            if (code.function().has_flag(sys::ZEND_ACC_IMMUTABLE) && !self.takes_shared_code)
                || self.file.is_some_and(|file| (*code.raw()).filename != file)
            {
                return;
            }
            self.code.push(code);
            let (handle, code) = (code, code.raw());
            if self.wants_expressions() && may_have_expressions(handle) {
                self.add_expressions_of(handle);
            }
            for &mut nested in elements((*code).dynamic_func_defs, (*code).num_dynamic_func_defs) {
                self.add_function(nested.cast());
            }
        }
    }

    /// Fresh code has no use for them, unless they can name functions.
    fn wants_expressions(&self) -> bool {
        self.takes_shared_code || cfg!(callables_in_constants)
    }

    #[inline(never)]
    unsafe fn add_expressions_of(&mut self, handle: OpArray) {
        // SAFETY: the code is live, and owns all that is visited here.
        unsafe {
            let code = handle.raw();
            for (index, literal) in elements((*code).literals, (*code).last_literal).iter_mut().enumerate() {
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
            values(&raw mut (*class).function_table).for_each(|method| self.add_function(method.pointer()));
            if !self.wants_expressions() && !cfg!(property_hooks) {
                return;
            }
            self.add_attributes((*class).attributes);
            for constant in values(&raw mut (*class).constants_table).map(Value::pointer::<sys::zend_class_constant>) {
                if (*constant).ce == class {
                    self.add_value(Value::at(&raw mut (*constant).value));
                    self.add_attributes((*constant).attributes);
                }
            }
            for property in values(&raw mut (*class).properties_info).map(Value::pointer::<sys::zend_property_info>) {
                if (*property).ce == class {
                    self.add_attributes((*property).attributes);
                }
                #[cfg(property_hooks)]
                if !(*property).hooks.is_null() {
                    for &mut hook in elements((*property).hooks, sys::ZEND_PROPERTY_HOOK_COUNT) {
                        self.add_function(hook);
                    }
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
            unsafe { self.add_function(closure.cast()) };
        }
    }
}

/// A function has them in defaults, statics and attributes alone. Other code has them in `const` statements too.
#[inline]
fn may_have_expressions(handle: OpArray) -> bool {
    // SAFETY: the handle is live.
    let code = unsafe { &*handle.raw() };
    let mut optional = handle.ops().take(code.num_args as usize).skip(code.required_num_args as usize);
    code.function_name.is_null()
        || !code.static_variables.is_null()
        || !code.attributes.is_null()
        || (code.num_args > code.required_num_args
            && optional
                .any(|op| op.opcode() == sys::ZEND_RECV_INIT && op.op2_literal(0).kind() == sys::IS_CONSTANT_AST))
}

/// # Safety
/// `table` is null or live.
unsafe fn values(table: *mut sys::HashTable) -> impl Iterator<Item = Value> {
    // SAFETY: the caller's promise.
    unsafe { Array::from_nullable(table) }.into_iter().flat_map(Array::values)
}
