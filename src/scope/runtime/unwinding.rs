//! Ending the calls that are in progress when their parent ends.

#![forbid(unsafe_code)]

use std::mem;

use super::{
    frames,
    generator::Generator,
    parking,
    records::{Parent, state},
    variables,
};
use crate::engine::{exception::Aside, execution::frame::Frame};

pub fn unwind_calls(parent: Parent) {
    let call = |index: usize| parent.calls.with(|calls| calls.get(index).copied());
    let mut index = 0;
    while let Some(instance) = call(index) {
        let generator = instance.generator_frame().and_then(Generator::of);
        // One that is being destroyed anyway is no escape.
        if let Some(generator) = generator.filter(|generator| !generator.has_met_destructor()) {
            state().cut_short.with(|all| all.insert(generator, parent.id));
        }
        let thrown = Aside::take();
        generator.filter(|_| instance.is_paused.get()).map_or_else(|| parking::unwind(instance), Generator::close);
        thrown.restore();
        index += usize::from(call(index) == Some(instance));
    }
    if orphan_calls(parent) {
        variables::settle(frames::table(parent.frame), Frame::current());
        variables::take(parent.frame);
    }
}

/// Cuts loose the calls that could not be unwound. A paused one throws if it is resumed. One that is running
/// further down the stack finishes on a copy of the variables. True if those are now all in the table.
/// A bailout leaves intact the frames that the table points at.
pub fn orphan_calls(parent: Parent) -> bool {
    while let Some(paused) = parent.calls.with(|calls| calls.iter().copied().find(|call| call.is_paused.get())) {
        paused.forget_call();
    }
    if parent.calls.with(|calls| calls.is_empty()) {
        return false;
    }
    let (root, state) = (parent.frame, state());
    let table = frames::table(root);
    variables::gather(table);
    let snapshot = table.duplicate();
    state.snapshots.with(|all| all.push(snapshot));
    state.begin_epoch();
    let mut loose = Vec::new();
    for instance in parent.calls.with(mem::take) {
        parent.current.with(|current| current.retain(|&other| other != instance));
        parent.has_orphans.update(|has_orphans| has_orphans || instance.is_current.get());
        instance.disown();
        instance.is_orphan.set(true);
        state.orphans.update(|count| count + 1);
        // A generator that is being destroyed has its variables before it is on the stack.
        loose.extend(instance.generator_frame().inspect(|&frame| frames::set_table(frame, snapshot)));
    }
    // A file is below its own scope functions, and the frames below it are not theirs.
    let running =
        frames::with_tables(Frame::current(), None).filter(|&frame| frame != root && frames::is_function(root));
    state.stopped.with(|stopped| {
        let guests = stopped.values().flatten().filter(|stopped| stopped.is_guest).map(|stopped| stopped.frame);
        for frame in running.chain(guests).filter(|&frame| frames::table(frame) == table) {
            frames::set_table(frame, snapshot);
        }
    });
    loose.into_iter().filter(|&frame| frames::has_table(frame)).for_each(variables::take);
    variables::settle(snapshot, Frame::current());
    true
}
