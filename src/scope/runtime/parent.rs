//! A frame that has declared a scope function, and what happens when it ends.

use std::{cell::Cell, mem};

use super::{
    escape, frames,
    guard::{Guard, Slots},
    handle::Plain,
    records::{self, Instance, OUTLIVED, Parent, ParentRecord, state},
    site::Site,
    unwinding::{orphan_calls, unwind_calls},
    variables,
};
use crate::engine::{
    exception::{self, Aside, Class},
    execution::frame::Frame,
    sys::{self, eg},
    values::{array::Array, value::Value},
};

/// The current frame declares its first scope function.
pub fn begin(frame: Frame, slots: Slots<ParentRecord>) -> Parent {
    let (table, state) = (frames::table_of_current(frame), state());
    state.is_used.set(true);
    state.parents_made.update(|count| count + 1);
    let id = state.parents_made.get();
    let parent = Parent::new(ParentRecord {
        id,
        frame,
        key: (table.raw(), id),
        is_after_bailout: records::is_after_bailout(),
        current: Plain::new(Vec::new()),
        calls: Plain::new(Vec::new()),
        is_open: Cell::new(true),
        has_orphans: Cell::new(false),
        thrown: Cell::new(None),
        on_unwind: Guard::new(),
        on_resume: Guard::new(),
        on_exit: Guard::new(),
    });
    state.parents.with(|parents| parents.insert(parent.key, parent));
    slots.of_body().arm(&parent.on_unwind, parent, unwind);
    parent
}

/// The open parent whose frame this is, for where its guard slot may not be set.
pub fn of_frame(frame: Frame) -> Option<Parent> {
    // One from before a fatal error may have had the same address.
    let is_it = |parent: &Parent| {
        parent.frame == frame && parent.is_open.get() && parent.is_after_bailout == records::is_after_bailout()
    };
    state().parents.with(|parents| parents.values().copied().find(is_it))
}

/// Whether some parent's variables are in this table.
pub fn shares(table: Array) -> bool {
    state().parents.with(|parents| parents.range((table.raw(), 0)..=(table.raw(), u64::MAX)).next().is_some())
}

/// A generator is about to yield. It may have been resumed by its own scope function.
pub fn pause(frame: Frame, slots: Slots<ParentRecord>) {
    slots.of_yield().clear();
    let Some(parent) = slots.of_body().owner() else { return };
    if parent.calls.with(|calls| !calls.is_empty()) {
        variables::settle(frames::table(frame), frame.caller());
    }
    slots.of_yield().arm(&parent.on_resume, parent, take_variables);
}

pub fn resume(slots: Slots<ParentRecord>) {
    slots.of_yield().clear();
    slots.of_body().owner().inspect(|&parent| take_variables(parent));
}

fn take_variables(parent: Parent) {
    if parent.is_open.get() {
        state().begin_epoch();
        variables::take(parent.frame);
    }
}

/// The current frame is about to return.
pub fn end(site: Site, slots: Slots<ParentRecord>) {
    let Some(parent) = slots.of_body().owner().filter(|parent| parent.is_open.get()) else { return };
    let frame = site.frame;
    slots.of_body().clear();
    site.forget_loop_subjects();
    close(parent, site.returned());
    if frames::is_function(frame) {
        parent.thrown.set(Some(Aside::take()));
        site.come_back();
        return parent.on_exit.plant(frames::table(frame), parent, report);
    }

    // A file's table outlives it. So it throws by itself, from its last instruction, which no `try` covers.
    let (id, is_main) = (parent.id, frame.caller().is_none());
    finish(parent, is_main.then(|| frames::table(frame)));
    if exception::is_pending() {
        unset_instances(frames::table(frame), id, None);
        site.release_operands();
        let code = frames::code(frame);
        // SAFETY: the code has that many instructions, and the frame is on its way to its handler.
        unsafe { (*eg()).opline_before_exception = code.opcodes.add(code.last as usize - 1) };
    }
}

/// An exception, `exit` or the end of a generator's `finally` blocks ends the frame. `cleanup_live_vars()` runs before
/// its variables and its table are freed.
fn unwind(parent: Parent) {
    if !parent.is_open.get() {
        return;
    }
    take_variables(parent);
    close(parent, None);
    if frames::is_function(parent.frame) {
        parent.on_exit.plant(frames::table(parent.frame), parent, report);
    } else {
        finish(parent, None);
    }
}

/// Ends a generator that is being destroyed where it stands. `free_frame` lets the engine do its part.
pub fn destroy(parent: Parent, free_frame: impl FnOnce()) {
    take_variables(parent);
    close(parent, None);
    free_frame();
    finish(parent, None);
}

/// Unwinds the calls in progress, frees the variables but for the one that is `returned`, and stops new calls.
fn close(parent: Parent, returned: Option<Value>) {
    unwind_calls(parent);
    let table = frames::table(parent.frame);
    if frames::is_function(parent.frame) {
        // Values that can have no destructor stay for those that run.
        variables::unset_where(table, |place| place.dereference().kind() >= sys::IS_ARRAY && !is_at(returned, place));
    } else {
        unset_instances(table, parent.id, returned);
    }
    // Destructors may have made new calls.
    unwind_calls(parent);
    parent.is_open.set(false);
    parent.current.with(|current| current.iter().for_each(|instance| instance.is_current.set(false)));
}

fn is_at(kept: Option<Value>, place: Value) -> bool {
    kept.is_some_and(|kept| kept.raw() == place.raw())
}

fn unset_instances(table: Array, id: u64, kept: Option<Value>) {
    variables::unset_where(table, |place| {
        Instance::in_value(place.dereference()).is_some_and(|instance| instance.parent_id == id) && !is_at(kept, place)
    });
}

/// The function's frame has been freed, and its caller is the current frame.
fn report(parent: Parent) {
    parent.thrown.take().inspect(|thrown| thrown.restore());
    finish(parent, None);
}

/// Lets go of a closed parent's instances, and throws if one is still in use. References from `locals` do not count.
fn finish(parent: Parent, locals: Option<Array>) {
    // A generator's table can outlast the request's shutdown, which abandons its parent.
    if !is_listed(parent) {
        return;
    }
    let has_escaped = || !exception::is_pending() && (parent.has_orphans.get() || escape::any(parent, locals));
    let is_error = has_escaped() && {
        // A cycle among the variables is no escape.
        // SAFETY: PHP code may run here, and so may the collector.
        unsafe { sys::gc_collect_cycles.inspect(|collect| _ = collect()) };
        has_escaped()
    };
    let_go(parent);
    if is_error {
        Class::Error.throw(&[OUTLIVED]);
    }
    if let Some(older) = state().ended.replace(Some(parent)) {
        // SAFETY: it has let go of its instances, and the engine has done with its guards.
        unsafe { older.free() }
    }
}

/// Whether the thread's list still owns it.
fn is_listed(parent: Parent) -> bool {
    state().parents.with(|parents| parents.contains_key(&parent.key))
}

fn let_go(parent: Parent) {
    parent.is_open.set(false);
    parent.current.with(mem::take).into_iter().for_each(Instance::disown);
    state().cut_short.with(|all| all.retain(|_, id| *id != parent.id));
    state().parents.with(|parents| parents.remove(&parent.key));
}

/// Ends a parent after a fatal error, with no PHP code run and no variable freed. Only before its frame is freed.
pub fn abandon(parent: Parent) {
    if is_listed(parent) {
        if parent.is_open.get() {
            orphan_calls(parent);
        }
        let_go(parent);
        state().lost_parents.with(|lost| lost.push(parent));
    }
}

pub fn abandon_all() {
    while let Some(parent) = state().parents.with(|parents| parents.values().next().copied()) {
        abandon(parent);
    }
}
