//! What each mark does, in every case.

use super::{
    call,
    generator::Generator,
    guard::Slots,
    instance, parent, parking,
    records::{Instance, InstanceRecord, ParentRecord, state},
    site::Site,
    watching,
};
use crate::{
    engine::{exception, execution::frame::Frame, extension::boundary, sys, values::value::Value},
    scope::syntax::marks::Mark,
};

/// # Safety
/// The frame is the current one and is at this mark, whose operand names that slot.
#[inline(never)]
pub unsafe extern "C" fn on_mark(frame: Frame, slot: Value, mark: Mark) {
    // SAFETY: the caller's promise. Each kind of mark uses only the slots of its own kind of frame.
    let (site, of_call, of_parent) =
        unsafe { (Site::of(frame), Slots::<InstanceRecord>::at(slot), Slots::<ParentRecord>::at(slot)) };
    boundary::enter(|| match mark {
        Mark::Enter => call::enter(frame, of_call),
        Mark::Leave => call::leave(site, of_call),
        Mark::CallGenerator => call::store_arguments(frame),
        Mark::Pause | Mark::ParentPause if !release_last_yield(site) => {}
        Mark::Pause => call::pause(frame, of_call),
        Mark::Resume => call::resume(frame, of_call),
        Mark::Include => state().begin_epoch(),
        Mark::DeclareNested => {
            instance::declare(site.declared(), Instance::calling(frame).and_then(|outer| outer.parent.get()));
        }
        Mark::Begin => of_parent.of_body().clear(),
        Mark::Declare => {
            let parent = of_parent.of_body().owner().unwrap_or_else(|| {
                let parent = parent::begin(frame, of_parent);
                watching::watch(frame);
                parent
            });
            instance::declare(site.declared(), Some(parent));
        }
        Mark::End => parking::while_unblocked(|| parent::end(site, of_parent)),
        Mark::ParentPause => parent::pause(frame, of_parent),
        Mark::ParentResume => parent::resume(of_parent),
    });
}

/// Releases what the frame yielded last, which `ZEND_YIELD` is about to do. An exception in there would close
/// the generator with no handler and no guard called. False if a destructor has thrown.
fn release_last_yield(site: Site) -> bool {
    if let Some(generator) = Generator::of(site.frame).filter(|_| site.next_opcode() == sys::ZEND_YIELD) {
        generator.take_last_yield(|old| parking::while_unblocked(|| old.release()));
    }
    if exception::is_pending() {
        site.release_operands();
    }
    !exception::is_pending()
}
