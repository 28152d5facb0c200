//! A test class that reads fixture files takes its data from one, if there is one with which the test passes.

use stub::{Expr, Program, Role, Slot};

use super::draft::Draft;
use crate::tuning::limit;
use crate::values::{ValueRequest, documents, from_fixture_files};

pub(super) fn prefer_fixture_files(draft: &mut Draft) {
    let variants = |draft: &Draft| {
        let slots = draft.program.slots().into_iter().filter(|slot| is_built_by_us(&draft.program, slot));
        let filled = |slot: Slot| {
            let values = from_fixture_files(draft.pool, &ValueRequest::new(&slot.ty, slot.site, &slot.label));
            values.iter().map(|it| draft.program.filled(&slot, &it.elements, &it.expr)).collect::<Vec<_>>()
        };
        slots.flat_map(filled).collect()
    };
    if !draft.pool.model.fixture_files.is_empty() && draft.run.micros <= limit::SLOW_RUN_MICROS {
        draft.improve(variants, |draft, program| {
            let caught = draft.run.caught;
            draft.attempt_if(program, |_, run| run.caught <= caught)
        });
    }
}

/// Whether a stub answers with a document that the search wrote, or with objects that it gave several properties.
fn is_built_by_us(program: &Program, slot: &Slot) -> bool {
    let built = Program::of(program.slice_of(&slot.expr));
    let properties = built.stubs().count() + built.definitions().map(|it| it.steps.len()).sum::<usize>();
    let is_wrapper = matches!(&slot.expr, Expr::Container { kind, .. } if kind.holds_one());
    slot.role == Role::Value
        && slot.element.is_some_and(|index| program.stub(index).is_some())
        && (documents::written_in(&slot.expr).is_some() || !is_wrapper && properties + built.definitions().count() > 1)
}
