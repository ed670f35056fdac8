//! What happens to each script as a request gets it.

use super::constant_expressions;
use crate::{
    composer, directives,
    engine::{
        code::{
            jit,
            loaded::{Loaded, Observer},
            record::Judge,
        },
        patch,
        values::string::Str,
    },
    loading,
};

pub struct Scripts;

impl Judge for Scripts {
    #[inline(always)]
    fn accepts(path: Str, record: Str) -> bool {
        directives::builtins::accepts(path, record)
    }
}

impl Observer for Scripts {
    #[inline(always)]
    fn skips(path: Str) -> bool {
        composer::before_include(path)
    }

    #[inline(always)]
    fn after_load(loaded: Loaded) {
        if jit::is_possible() || constant_expressions::lacks_detours(loaded) {
            safeguard(loaded);
        }
        if directives::builtins::after_load(loaded) {
            composer::after_load(loaded);
            loaded.path.inspect(|&path| loading::dependencies::on_file(path));
        }
    }
}

#[inline(never)]
fn safeguard(loaded: Loaded) {
    if !patch::is_applied() {
        if jit::is_possible() {
            super::jit::after_load(loaded);
        }
        constant_expressions::after_load(loaded);
    }
}
