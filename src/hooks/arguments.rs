//! Loading the functions that values name, ahead of a check that we cannot retry.

use crate::{
    engine::{
        execution::frame::Frame,
        values::{
            array::{Array, Key},
            string::Str,
            value::Value,
        },
    },
    loading::{
        self,
        name::{Kind, Name},
    },
};

pub fn is_missing(text: Str) -> bool {
    let name = Name::given(Kind::Function, text);
    let missing = !name.is_defined() && name.is_loadable();
    name.release();
    missing
}

/// The missing functions among some values. They are collected first and loaded afterwards, since a
/// loader may change the values.
#[derive(Default)]
pub struct Missing(Option<Array>);

impl Missing {
    pub fn add(&mut self, value: Value) {
        if let Some(text) = value.dereference().string() {
            self.add_name(text);
        }
    }

    pub fn add_name(&mut self, text: Str) {
        let name = Name::given(Kind::Function, text);
        let is_wanted = !name.is_defined() && loading::may_load(name) && name.is_loadable();
        name.release();
        if is_wanted {
            self.0.get_or_insert_with(Array::new).insert(text, true);
        }
    }

    /// The arguments for the `callable` parameters of a built-in, or of a call that has not started.
    pub fn add_callable_arguments(&mut self, call: Frame) {
        let Some(function) = call.function() else { return };
        let is_callable = |&position: &u32| function.parameter_type(position).resolves_names();
        let checked = if is_callable(&u32::MAX) { call.argument_count() } else { function.fixed_parameters() };
        self.extend((0..checked).filter(is_callable).filter_map(|position| call.argument(position)));
        self.extend(call.extra_named_arguments().filter(|_| is_callable(&u32::MAX)));
    }

    /// One pass for each name. Nothing more loads once a loader has thrown.
    pub fn load(self) {
        let Some(names) = self.0 else { return };
        for (key, _) in names.entries() {
            if let Key::Name(text) = key {
                loading::find_or_load(Kind::Function, text);
            }
        }
        names.release();
    }
}

impl Extend<Value> for Missing {
    fn extend<I: IntoIterator<Item = Value>>(&mut self, values: I) {
        values.into_iter().for_each(|value| self.add(value));
    }
}

pub fn load_all(values: impl IntoIterator<Item = Value>) {
    let mut missing = Missing::default();
    missing.extend(values);
    missing.load();
}
