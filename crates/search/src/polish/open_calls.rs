//! Answers the calls that return null, nothing or zero for want of a stub, where the test is about their answer.

use stub::{
    Answerer, Call, Container, Detail, Expr, FaultKind, Literal, MockKind, Observation, Program, Reaction, Type,
};

use super::challenge::{Challenge, nulls, root_stubs};
use super::draft::Draft;
use crate::distance::words;
use crate::evaluator::Stop;
use crate::facts::calls::{decides, distinct};
use crate::facts::origins::{Origins, number_of};
use crate::facts::title::Title;
use crate::schedule::Directed;
use crate::strength::Strength;
use crate::tuning::limit;
use crate::values::{Choice, ValueRequest, sample};

/// A test of an expired coupon should not pass for a missing one.
pub(super) fn answer_a_named_null(draft: &mut Draft, run: &Observation, strength: &mut Strength) -> Result<bool, Stop> {
    let call = unanswered(run).find(|call| call.returned.is_null() && is_named(draft, &call.method.returns));
    let value = call.and_then(|call| draft.pool.first_value(&ValueRequest::returned_by(&call.method, call.site)));
    let Some((call, value)) = call.zip(value) else { return Ok(false) };
    challenge(draft, call, draft.answering(run, call, &value), None, strength)
}

/// An empty list leaves its loop untested. It gets an item if the test's name speaks of one, or if an oracle checks a
/// stub's own number, to which the loop may have been meant to add. So does an array that is null, as few real ones are.
pub(super) fn fill_an_empty_list(draft: &mut Draft, run: &Observation, strength: &mut Strength) -> Result<bool, Stop> {
    let checks_an_answer = run.oracles.iter().filter_map(|it| it.actual.as_ref()).any(|actual| {
        let call = actual.origin.and_then(|origin| run.calls.get(Origins(&run.origins).call_of(origin)?));
        number_of(&actual.shape).is_some() && call.is_some_and(|it| matches!(it.answer, Answerer::Program(_)))
    });
    let is_null_array = |call: &Call| call.returned.is_null() && matches!(call.method.returns, Type::Array(_));
    let mut empty = unanswered(run).filter(|call| call.returned.has_no_items() || is_null_array(call));
    let filled = empty.find_map(|call| {
        let (kind, element) = Container::of(&call.method.returns.bound()).filter(|(kind, _)| !kind.holds_one())?;
        let is_meant = is_named(draft, &element)
            || (checks_an_answer || is_null_array(call) && !element.is_primitive())
                && !Title::of(draft.pool.model).denies();
        let values =
            is_meant.then(|| draft.pool.values(&ValueRequest::new(&element, call.site, &call.method.property())))?;
        let item = values.iter().find(|it| !matches!(it.expr, Expr::Named(_)) && it.expr != Expr::NULL)?;
        Some((call, Choice::container(0.0, kind, &element, &[item])))
    });
    let Some((call, value)) = filled else { return Ok(false) };
    challenge(draft, call, draft.answering(run, call, &value), None, strength)
}

/// A test of a wrong password should not pass for a missing one. A text that the code looks for is given, if the test
/// then depends on a decision that the code makes about it.
pub(super) fn answer_a_missing_text(draft: &mut Draft, run: &Observation, strength: &mut Strength) -> Result<(), Stop> {
    if Title::of(draft.pool.model).denies() || draft.run.micros > limit::SLOW_RUN_MICROS {
        return Ok(());
    }
    let is_missing = |call: &&Call| {
        call.returned.is_null() && call.method.returns.is_string() && matches!(call.mock, Expr::Named(_))
    };
    for call in distinct(unanswered(run).filter(is_missing)).into_iter().rev().take(limit::PART_VARIANTS) {
        let text =
            Choice::of(Expr::string(sample(&ValueRequest::answering(call, call.site).label))).varied(&draft.program);
        let root = draft.answering(run, call, &text);
        let opens_code =
            draft.session.run(&root, Detail::Brief)?.coverage.iter().any(|it| !draft.run.coverage.contains(it));
        if opens_code && challenge(draft, call, root, Some(FaultKind::Condition), strength)? {
            break;
        }
    }
    Ok(())
}

/// Everything exceeds a limit of zero, so the test would pass whatever the code measures against it.
pub(super) fn answer_a_zero_limit(draft: &mut Draft, run: &Observation, strength: &mut Strength) -> Result<(), Stop> {
    const LIMITS: [&str; 7] = ["limit", "max", "maximum", "threshold", "tolerance", "quota", "capacity"];
    if Title::of(draft.pool.model).tells_of_a_short_path() || draft.run.micros > limit::SLOW_RUN_MICROS {
        return Ok(());
    }
    let is_limit = |call: &Call| {
        call.answer == Answerer::Default
            && call.kind != MockKind::Live
            && call.returned.literal().and_then(Literal::number) == Some(0.0)
            && words(&call.method.name).iter().any(|word| LIMITS.contains(&word.as_str()))
    };
    let Some(at) = (0..run.calls.len()).find(|at| is_limit(&run.calls[*at]) && decides(run, *at)) else {
        return Ok(());
    };
    let call = &run.calls[at];
    let Some(value) = Literal::int(limit::SAMPLE_LIMIT).converted(&call.method.returns) else { return Ok(()) };
    let root = draft.answering(run, call, &Choice::of(value.clone()));
    let (stubs, kept) = (root_stubs(&root), [Reaction::Return(value.into())]);
    let allows = |program: &Program| {
        root_stubs(program) <= stubs + 1
            && program.throws() <= draft.program.throws()
            && program.stubs().any(|(_, it)| it.method == call.method && it.reactions == kept)
    };
    let found = Directed::new(vec![root], &draft.run).find(draft.session, limit::RUNS_FOR_A_NAMED_CALL, &allows)?;
    let mut rival = draft.clone();
    if found.is_some_and(|program| rival.attempt_if(program, |_, run| run.caught <= draft.run.caught)) {
        let mut own = rival.strength()?;
        if own.compare(draft.session, &rival.program, (strength, &draft.program))?.is_ge() {
            (*draft, *strength) = (rival, own);
        }
    }
    Ok(())
}

fn unanswered(run: &Observation) -> impl Iterator<Item = &Call> {
    run.calls.iter().filter(|call| call.answer == Answerer::Default && !call.is_act)
}

/// Whether the test's name has the last word of the class's, or its plural.
fn is_named(draft: &Draft, ty: &Type) -> bool {
    !ty.is_jdk() && words(ty.simple_name()).pop().is_some_and(|noun| Title::of(draft.pool.model).affirms(&noun))
}

/// The call keeps an answer that is neither null nor empty, and no other loses its own. A search with an `aim` may answer
/// one more call, as the other side of a comparison.
fn challenge(
    draft: &mut Draft,
    call: &Call,
    root: Program,
    aim: Option<FaultKind>,
    strength: &mut Strength,
) -> Result<bool, Stop> {
    let stubs = root_stubs(&root)..=root_stubs(&root) + usize::from(aim.is_some());
    let most_nulls = nulls(&root);
    let allows = |program: &Program| {
        stubs.contains(&root_stubs(program))
            && nulls(program) <= most_nulls
            && program.stubs().any(|(_, it)| {
                it.method == call.method && matches!(&it.reactions[..], [Reaction::Return(it)] if !it.is_empty())
            })
    };
    Challenge { roots: vec![root], allows: &allows, runs: limit::RUNS_FOR_A_NAMED_CALL, aim }
        .adopt_if_stronger(draft, strength)
}
