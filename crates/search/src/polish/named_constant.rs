//! A test may pass without the outcome that its name speaks of, as `registersOnSuccess` does if no call says "success".

use stub::{Literal, Relation, Shape, Value};

use super::draft::Draft;
use super::minimise::drop_unused_stubs;
use crate::facts::Facts;
use crate::facts::title::Title;
use crate::rules::assignment::supplied;
use crate::tuning::limit;
use crate::values::{ValueRequest, reified};

/// A default that the code compared with a text or an enum's constant which the name affirms becomes that, if the test
/// passes so too and runs no less code.
pub(super) fn answer_the_named_constant(draft: &mut Draft) {
    let title = Title::of(draft.pool.model);
    if title.denies() {
        return;
    }
    let Ok(run) = draft.traced() else { return };
    let program = draft.program.clone();
    let facts = Facts::of(draft.pool, &program, &run);
    let is_named = |value: &Value| {
        let (Shape::Literal(Literal::String(word)) | Shape::Constant(_, word)) = &value.shape else { return false };
        let is_the_codes = value.origin.is_none_or(|origin| facts.origins.leaves(origin).next().is_none());
        is_the_codes && word.len() > limit::TELLING_TEXT && title.affirms(word)
    };
    let equalities = || facts.constraints.iter().filter(|it| it.relation == Relation::Equal && is_named(&it.wanted));
    // Some call has that outcome already, and the others may be meant to differ.
    if equalities().any(|it| it.actual.shape == it.wanted.shape) {
        return;
    }
    let mut named = program.clone();
    for constraint in equalities().filter(|it| it.actual.is_null()).take(limit::FEW_VALUES) {
        let value = |request: &ValueRequest| reified(draft.pool, &constraint.wanted, request).into_iter().next();
        named = constraint.actual.origin.and_then(|leaf| supplied(&facts, &named, leaf, &value)).unwrap_or(named);
    }
    if draft.attempt_alike(named) {
        drop_unused_stubs(draft);
    }
}
