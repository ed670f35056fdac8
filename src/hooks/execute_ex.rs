//! The opt-in hook for `callable|bool` parameters. In weak mode they turn the name of an undefined
//! function into `true`, so the error path never hears of it.

use super::arguments;
use crate::{
    engine::{
        execution::{events, frame::Frame},
        extension::{hook, ini},
        patch,
    },
    loading::{self, name::Kind},
};

static IS_ENABLED: hook::Startup<()> = hook::Startup::new();

pub fn is_enabled() -> bool {
    IS_ENABLED.get().is_some()
}

pub fn install() {
    let is_needed = ini::is_on("function_autoload.hook_execute_ex") && !patch::is_applied();
    IS_ENABLED.set(is_needed.then(|| events::on_execute(on_entry)));
}

fn on_entry(frame: Frame) {
    let (Some(function), Some(op)) = (frame.function(), frame.op()) else { return };
    // Anywhere else the frame is a generator that resumes, or has no parameter to check.
    if !op.receives_argument() || !loading::is_active(Kind::Function) || frame.has_strict_caller() {
        return;
    }
    let hides_misses = |&position: &u32| function.parameter_type(position).hides_misses();
    let positional =
        (0..frame.argument_count()).filter(hides_misses).filter_map(|position| frame.received_argument(position));
    let named = frame.extra_named_arguments().filter(|_| hides_misses(&u32::MAX));
    arguments::load_all(positional.chain(named));
}
