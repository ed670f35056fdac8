//! An engine with `php-src-patch/` asks us by itself, at every site that misses a function or a constant.

use crate::{
    engine::{
        builtins,
        execution::frame::Frame,
        patch::{self, Autoloader},
        symbols::{
            constant::{self, Constant},
            function::Function,
        },
        values::string::Str,
    },
    loading::{
        self,
        name::{Kind, Name},
    },
};

pub fn install() {
    patch::install::<Loaders>();
}

struct Loaders;

impl Autoloader for Loaders {
    fn function(text: Str, key: Str, falls_back: bool) -> Option<Function> {
        // A wrapper has made this miss's one pass already.
        if Frame::current().and_then(Frame::function).is_some_and(builtins::is_wrapped) {
            return None;
        }
        let name = Name::borrowed(Kind::Function, text, key);
        (loading::is_active(name.kind) && loading::load(name, falls_back)).then(|| name.function(falls_back))?
    }

    fn constant(text: Str, falls_back: bool) -> Option<Constant> {
        let name = loading::is_active(Kind::Constant).then(|| Name::given(Kind::Constant, text))?;
        let found =
            loading::load(name, falls_back).then(|| name.or_global(falls_back, |name| constant::find(name.key)));
        name.release();
        found?
    }
}
