//! Keeping a trace from binding a call by name to a function that opcache does not hold: see [`traces`].

use crate::{
    engine::{
        code::{
            counts::Counts,
            jit,
            loaded::{self, Loaded},
            op_array::OpArray,
            script::Script,
            traces,
        },
        symbols::function::Function,
    },
    loading::request,
};

#[inline]
pub fn after_load(loaded: Loaded) {
    if jit::may_meet_uncached(loaded) {
        take_note(&loaded.script());
    }
    if !traces::CAN_HIDE
        && let Some(hides) = request::peek(|request| request.uncached_hides)
    {
        unbind_calls(&loaded.script(), hides);
    }
}

#[cold]
fn take_note(script: &Script) {
    if traces::CAN_HIDE {
        return script.code().for_each(traces::hide);
    }
    let uncached = script.code().map(OpArray::function).filter(|&function| traces::is_uncached(function));
    let hides = uncached.map(may_hide_global).max();
    let before = request::with(|request| request.uncached_hides);
    if let Some(hides) = hides.filter(|_| hides > before) {
        request::with(|request| request.uncached_hides = Some(hides));
        unbind_calls(&loaded::everything(Counts::default()), hides);
    }
}

fn may_hide_global(function: Function) -> bool {
    function.name().is_some_and(|name| {
        let short = name.bytes().rsplit(|&byte| byte == b'\\').next().unwrap_or_default();
        short.len() < name.bytes().len() && Function::named(&short.to_ascii_lowercase()).is_some()
    })
}

/// A function that the request has already is the one that it keeps, so calls to cached ones can stay as they are.
#[cold]
fn unbind_calls(script: &Script, hides: bool) {
    for code in script.code().filter(|&code| traces::is_traced(code)) {
        for call in code.ops().filter(|op| op.calls_by_name()) {
            let callee = call.callee_keys().take(if hides { 1 } else { 2 }).find_map(Function::find);
            if callee.is_none_or(traces::is_uncached) {
                traces::unbind_at_once(call);
            }
        }
    }
}
