//! Values with which a test can tell right from wrong, in place of nulls and far-off samples.

use stub::{Answerer, Expr, Literal, Matcher, Observation, OriginId, Relation, Shape, Slot, Source, Value};

use super::draft::Draft;
use crate::facts::Facts;
use crate::facts::origins::text_of;
use crate::rules::assignment::{assigned, supplied};
use crate::times;
use crate::values::{Choice, ValueRequest, is_sample_value};

/// A null or a zero that the code passes on to a stubbed call could be any other, so a property that nothing set gets a
/// value.
pub(super) fn replace_null_arguments(draft: &mut Draft) {
    let has_objects = draft.program.definitions().next().is_some();
    let is_zero = |value: &Value| has_objects && matches!(value.literal(), Some(Literal::Integer(_, 0)));
    let holds_null = |value: &Value| {
        value.is_null() || is_zero(value) || text_of(&value.shape).is_some_and(|text| text.contains("null"))
    };
    let is_stubbed_null = |run: &Observation| {
        run.calls
            .iter()
            .any(|call| matches!(call.answer, Answerer::Program(_)) && call.arguments.iter().any(holds_null))
    };
    let Some(run) = is_stubbed_null(&draft.run).then(|| draft.traced().ok()).flatten() else { return };
    let facts = Facts::of(draft.pool, &draft.program, &run);
    let (mut program, mut given) = (draft.program.clone(), Vec::new());
    for call in run.calls.iter().filter(|call| matches!(call.answer, Answerer::Program(_))) {
        let origins = call.arguments.iter().filter(|it| holds_null(it)).filter_map(|it| it.origin);
        let is_null =
            |leaf: &OriginId| facts.origins.shape(*leaf).is_none_or(|it| *it == Shape::Literal(Literal::Null));
        let nulls = origins
            .flat_map(|origin| facts.origins.leaves(origin).filter(move |leaf| *leaf == origin || is_null(leaf)));
        for leaf in nulls {
            // A call that is made again gets the same answer.
            let Source::Answer { call, path } = facts.origins.source(leaf) else { continue };
            let place = (run.calls.get(*call).map(|it| (it.callee(), &it.arguments)), path);
            if given.contains(&place) {
                continue;
            }
            given.push(place);
            let sample = |request: &ValueRequest| {
                let is_plain = |it: &&Choice| it.elements.is_empty() && it.expr != Expr::NULL;
                draft.pool.values(request).iter().find(is_plain).map(|it| it.varied(&program))
            };
            program = supplied(&facts, &program, leaf, &sample).unwrap_or(program);
        }
    }
    // The search may have told a call from others by its null.
    if program != draft.program && !draft.attempt_alike(program.clone()) {
        let is_blank =
            |matcher: &Matcher| matches!(matcher, Matcher::Eq(Expr::Literal(Literal::Null | Literal::Integer(_, 0))));
        let matchers = program.stubs_mut().flat_map(|stub| &mut stub.matchers);
        matchers.filter(|it| is_blank(it)).for_each(|it| *it = Matcher::Any);
        draft.attempt_alike(program);
    }
}

/// A sample date that the code compares with another moves to the day beside that one, where the comparison matters.
pub(super) fn move_dates_to_their_bounds(draft: &mut Draft) {
    let is_time = |slot: &Slot| times::print(slot.ty.name(), 0.0).is_some() && matches!(slot.expr, Expr::Call { .. });
    let Some(run) = draft.program.slots().iter().any(is_time).then(|| draft.traced().ok()).flatten() else { return };
    let program = draft.program.clone();
    let facts = Facts::of(draft.pool, &program, &run);
    for constraint in facts.constraints.iter().filter(|it| it.relation == Relation::Order) {
        let (actual, bound) = (&constraint.actual, &constraint.wanted.shape);
        let Some((leaf, gap)) =
            actual.origin.zip(times::millis(&actual.shape).zip(times::millis(bound)).map(|(a, b)| a - b))
        else {
            continue;
        };
        let is_sample = facts.inputs_behind(leaf).iter().any(|it| is_time(&it.slot)) && is_sample_value(&actual.shape);
        let beside = times::plus_days(bound, gap.signum() as i64).as_ref().and_then(text_of).filter(|_| is_sample);
        if beside.is_some_and(|text| draft.attempt_alike(assigned(&facts, &[(leaf, text)]))) {
            return;
        }
    }
}
