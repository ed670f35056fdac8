//! What each mark does, in every case.

use super::{call, generators, guard, instance, links::Data, parent, parking, records::state};
use crate::{
    engine::{extension::boundary, sys},
    scope::syntax::marks::Mark,
};

#[inline(never)]
pub unsafe extern "C" fn on_any_mark(frame: Data, slot: *mut sys::zval, mark: Mark) {
    // SAFETY: `marks` put this mark in the frame's code, and gave the frame two slots from its first operand on.
    boundary::enter(|| unsafe {
        match mark {
            Mark::Enter => call::enter(frame, slot),
            Mark::Leave => call::leave(frame, slot),
            Mark::CallGenerator => call::store_arguments(frame),
            Mark::Pause | Mark::ParentPause if !generators::release_last_yield(frame) => {}
            Mark::Pause => call::pause(frame, slot.add(1)),
            Mark::Resume => call::resume(frame, slot.add(1)),
            Mark::Include => (*state()).epoch += 1,
            Mark::DeclareNested => {
                instance::declare(
                    frame,
                    instance::calling(frame).map_or(std::ptr::null_mut(), |outer| (*outer).parent),
                );
            }
            Mark::Begin => guard::clear(slot),
            Mark::Declare => instance::declare(frame, parent::find_or_begin(frame, slot, generators::watch)),
            Mark::End => parking::while_unblocked(|| parent::end(frame, slot)),
            Mark::ParentPause => parent::pause(frame, slot),
            Mark::ParentResume => parent::resume(slot),
        }
    });
}
