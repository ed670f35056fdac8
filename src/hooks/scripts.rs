//! What happens to each script as a request gets it.

use super::constant_expressions;
use crate::{
    composer,
    engine::{
        Str, jit,
        loaded::{Loaded, Observer},
        patch,
    },
    loading,
};

pub struct Scripts;

impl Observer for Scripts {
    #[inline(always)]
    fn skips(path: Str) -> bool {
        composer::before_include(path)
    }

    #[inline(always)]
    fn accepts(path: Str, record: Str) -> bool {
        composer::builtins::accepts(path, record)
    }

    #[inline(always)]
    fn after_load(loaded: Loaded) {
        if jit::is_possible() || constant_expressions::lacks_detours(loaded) {
            safeguard(loaded);
        }
        if composer::builtins::after_load(loaded) {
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
