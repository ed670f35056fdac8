//! A call to a scope function: from its first instruction to its last, across any `yield`.

#![expect(clippy::inline_always, reason = "saving and restoring registers would be a sixth of a call")]

use super::{
    frames,
    generator::is_generator,
    guard::Slots,
    parking,
    records::{self, Instance, InstanceRecord, Parent},
    site::Site,
    variables, watching,
};
use crate::engine::{
    exception::{self, Class},
    execution::frame::Frame,
    sys,
    values::value::Value,
};

const EXITED: &[u8] = b"Cannot call scope function: defining scope has exited";

pub fn enter(frame: Frame, slots: Slots<InstanceRecord>) {
    if let Some(instance) = begin(frame, !is_generator(frames::code(frame))) {
        arm(instance, slots);
        watching::watch(frame);
    }
}

/// Has the call finished if its frame is unwound.
#[inline]
pub fn arm(instance: Instance, slots: Slots<InstanceRecord>) {
    slots.of_body().arm(&instance.on_unwind, instance, finish);
}

/// A generator's body starts later, but its call is checked, and its parameters are stored, at once.
pub fn store_arguments(frame: Frame) {
    begin(frame, true).inspect(|&instance| finish(instance));
}

/// None after it has thrown.
fn begin(frame: Frame, has_arguments: bool) -> Option<Instance> {
    let (instance, parent) = callable(frame).inspect_err(|message| Class::Error.throw(&[message])).ok()?;
    link(instance, parent, frame);
    take(instance, frame, if has_arguments { frames::parameters(frame) } else { 0 });
    release_replaced(instance).then_some(instance)
}

/// The instance that the frame calls, or why it may not.
#[inline]
pub fn callable(frame: Frame) -> Result<(Instance, Parent), &'static [u8]> {
    let instance = Instance::of_frame(frame).ok_or(EXITED)?;
    let parent = instance.current_parent().filter(|parent| parent.is_after_bailout == records::is_after_bailout());
    match parent {
        None => Err(EXITED),
        Some(_) if instance.frame.get().is_some() => Err(b"Cannot recursively call scope function"),
        Some(parent) => Ok((instance, parent)),
    }
}

/// Makes the frame the instance's call, with no variables yet.
#[inline(always)]
pub fn link(instance: Instance, parent: Parent, frame: Frame) {
    parent.calls.with(|calls| calls.push(instance));
    instance.frame.set(Some(frame));
    frames::set_table(frame, frames::table(parent.frame));
}

/// False, with the call finished, if a destructor throws.
pub fn release_replaced(instance: Instance) -> bool {
    if instance.replaced.with(|replaced| replaced.is_empty()) {
        return true;
    }
    instance.replaced.with(|replaced| replaced.reverse());
    while let Some(value) = instance.replaced.with(Vec::pop) {
        parking::while_unblocked(|| value.release());
    }
    if exception::is_pending() {
        finish(instance);
    }
    !exception::is_pending()
}

fn take(instance: Instance, frame: Frame, arguments: usize) {
    if let Err(rest) = take_usual(instance, frame, arguments) {
        take_rest(instance, frame, rest, arguments);
    }
}

/// The first variable of a call that the quick loop has left.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Rest(*mut sys::zval);

/// Has the instance's call join the table, and start to take the variables.
#[inline(always)]
pub fn take_usual(instance: Instance, frame: Frame, arguments: usize) -> Result<(), Rest> {
    frames::set_has_table(frame, true);
    instance.epoch.set(instance.state.epoch());
    // SAFETY: the frame runs the code that the links were made for.
    instance
        .links
        .with(
            #[inline(always)]
            |links| unsafe { links.take(frame.raw(), arguments) },
        )
        .map_err(Rest)
}

#[inline]
pub fn take_rest(instance: Instance, frame: Frame, Rest(first): Rest, arguments: usize) {
    instance.links.with(|links| {
        // SAFETY: `take_usual` has stopped at that slot of the frame.
        instance.replaced.with(|replaced| unsafe { links.take_from(first, frame.raw(), arguments, replaced) });
    });
}

#[inline(always)]
fn give_back(instance: Instance, frame: Frame) {
    frames::set_has_table(frame, false);
    if !instance.is_in_order() {
        give_back_out_of_order(instance, frame);
    // SAFETY: the call is in order.
    } else if let Err(rest) = unsafe { give_back_usual(instance, frame) } {
        give_back_rest(instance, frame, rest);
    }
}

/// Starts to give each variable back to the frame that it came from.
///
/// # Safety
/// The frame is, or has just been, the instance's call, and [`Instance::is_in_order`] holds.
#[inline(always)]
pub unsafe fn give_back_usual(instance: Instance, frame: Frame) -> Result<(), Rest> {
    // SAFETY: the caller's promise.
    instance
        .links
        .with(
            #[inline(always)]
            |links| unsafe { links.give_back(frame.raw()) },
        )
        .map_err(Rest)
}

#[inline]
pub fn give_back_rest(instance: Instance, frame: Frame, Rest(first): Rest) {
    // SAFETY: `give_back_usual` has stopped at that slot of the frame.
    instance.links.with(|links| unsafe { links.give_back_from(first, frame.raw()) });
}

#[inline(never)]
fn give_back_out_of_order(instance: Instance, frame: Frame) {
    variables::give_to_table(frame);
    variables::settle(frames::table(frame), Frame::current());
    instance.state.begin_epoch();
}

/// The frame is about to return. A variable that it returns is copied, for the frame to free.
#[inline]
pub fn leave(site: Site, slots: Slots<InstanceRecord>) {
    let Some(instance) = slots.of_body().owner() else { return };
    slots.of_body().clear();
    let returned = site.returned().filter(|_| instance.frame.get() == Some(site.frame));
    let copy = returned.map(Value::copy);
    finish(instance);
    returned.zip(copy).inspect(|(place, copy)| place.set(*copy));
}

/// Ends the call, unless its parent has. It runs no PHP code.
#[inline(always)]
pub fn finish(instance: Instance) {
    let Some(frame) = instance.frame.get() else { return };
    if !instance.is_paused.get() {
        give_back(instance, frame);
    }
    let parks = instance.is_forced.get() && !instance.is_paused.get();
    instance.unlink();
    if parks {
        parking::park_after(frame, instance);
    }
}

/// The frame is about to yield.
pub fn pause(frame: Frame, slots: Slots<InstanceRecord>) {
    slots.of_yield().clear();
    let Some(instance) = Instance::calling(frame) else { return };
    give_back(instance, frame);
    instance.is_paused.set(true);
    slots.of_yield().arm(&instance.on_resume, instance, unpause);
}

pub fn resume(frame: Frame, slots: Slots<InstanceRecord>) {
    slots.of_yield().clear();
    Instance::calling(frame).map_or_else(|| Class::Error.throw(&[EXITED]), unpause);
}

/// Also when an exception is thrown into the generator, or its `finally` blocks are about to run.
fn unpause(instance: Instance) {
    if let Some(frame) = instance.frame.get().filter(|_| instance.is_paused.take()) {
        take(instance, frame, 0);
    }
}
