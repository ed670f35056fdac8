//! The first and the last mark of the usual call: no generator, no error, and the order of the call stack.
//!
//! Each does what [`call`] would, or jumps to a general function for the rest. Neither calls anything, so they save
//! no registers and cannot panic. The general functions are `extern "C"` because a call that may unwind is no jump.

use super::{
    call::{self, Rest},
    frames, general,
    generator::is_generator,
    guard::Slots,
    records::{Instance, Parent},
    site::Site,
};
use crate::{
    engine::{execution::frame::Frame, extension::boundary, values::value::Value},
    scope::syntax::marks::Mark,
};

/// # Safety
/// As for [`general::on_mark`], with [`Mark::Enter`].
#[inline(never)]
pub unsafe extern "C" fn enter(frame: Frame, slot: Value) {
    let is_usual = |(_, parent): &(Instance, Parent)| {
        !is_generator(frames::code(frame)) && parent.calls.with(|calls| calls.len() != calls.capacity())
    };
    let arguments = frames::parameters(frame);
    let Some((instance, parent)) = call::callable(frame).ok().filter(is_usual) else {
        // SAFETY: the caller's promise.
        return unsafe { general::on_mark(frame, slot, Mark::Enter) };
    };
    call::link(instance, parent, frame);
    // SAFETY: the frame is a scope function's. The guard's live range starts after this mark.
    call::arm(instance, unsafe { Slots::at(slot) });
    if let Err(rest) = call::take_usual(instance, frame, arguments) {
        take_rest(frame, rest);
    }
}

#[inline(never)]
extern "C" fn take_rest(frame: Frame, rest: Rest) {
    boundary::enter(|| {
        if let Some(instance) = Instance::of_frame(frame) {
            call::take_rest(instance, frame, rest, frames::parameters(frame));
            call::release_replaced(instance);
        }
    });
}

/// # Safety
/// As for [`general::on_mark`], with [`Mark::Leave`].
#[inline(never)]
pub unsafe extern "C" fn leave(frame: Frame, slot: Value) {
    // SAFETY: the caller's promise. The frame is a scope function's.
    let (site, slots) = unsafe { (Site::of(frame), Slots::at(slot)) };
    // It also takes the call off its parent's list.
    let if_usual = |instance: Instance| {
        let parent = instance.current_parent().filter(|_| instance.frame.get() == Some(frame))?;
        let is_usual = !instance.is_paused.get()
            && !instance.is_forced.get()
            && instance.is_in_order()
            && site.returned().is_none()
            && parent.calls.with(|calls| calls.pop_if(|last| *last == instance)).is_some();
        is_usual.then_some(instance)
    };
    let Some(instance) = slots.of_body().owner().and_then(if_usual) else {
        // SAFETY: the caller's promise.
        return unsafe { general::on_mark(frame, slot, Mark::Leave) };
    };
    instance.frame.set(None);
    slots.of_body().clear();
    frames::set_has_table(frame, false);
    // SAFETY: the call is in order.
    if let Err(rest) = unsafe { call::give_back_usual(instance, frame) } {
        give_back_rest(frame, rest);
    }
}

#[inline(never)]
extern "C" fn give_back_rest(frame: Frame, rest: Rest) {
    boundary::enter(|| Instance::of_frame(frame).inspect(|&instance| call::give_back_rest(instance, frame, rest)));
}
