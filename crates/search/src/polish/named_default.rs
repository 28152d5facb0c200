//! A test of defaults also passes if a stub hands the code those very values, and then never sees it fall back on them.

use stub::{Literal, Observation, Role, Slot};

use super::draft::Draft;
use crate::facts::title::Title;

/// If the name speaks of a default, each number becomes zero where the test then runs more code and still passes.
pub(super) fn leave_numbers_to_their_defaults(draft: &mut Draft) {
    let variants = |draft: &Draft| {
        let is_set = |slot: &Slot| slot.expr.literal().and_then(Literal::number).is_some_and(|it| it != 0.0);
        let numbers = draft.program.slots().into_iter().filter(|slot| slot.role == Role::Value && is_set(slot));
        let zeroed = |slot: Slot| Some(draft.program.filled(&slot, &[], &Literal::int(0).converted(&slot.ty)?.into()));
        numbers.filter_map(zeroed).collect()
    };
    if Title::of(draft.pool.model).affirms("default") {
        let blocks = draft.run.coverage.clone();
        draft.improve(variants, |draft, program| {
            let present = draft.run.coverage.len();
            let falls_back = |run: &Observation| run.coverage.iter().any(|it| !blocks.contains(it));
            draft.attempt_if(program, |_, run| run.coverage.len() >= present && falls_back(run))
        });
    }
}
