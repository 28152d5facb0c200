//! A mock's default often turns the code away early, to an end that the oracles accept as well: a filter with no rules
//! lets every request through. Unless the test's name says that this is meant, the call is answered.

use stub::{Answerer, Call, Detail, FailureKind, FaultKind, Observation, Program, Reaction};

use super::challenge::{nulls, root_stubs};
use super::draft::Draft;
use super::fuller_path::use_idle_variables;
use super::keys::stub_each_key;
use super::minimise::minimise;
use crate::evaluator::Stop;
use crate::facts::calls::{decides, distinct, is_logging};
use crate::facts::title::Title;
use crate::schedule::Directed;
use crate::strength::Strength;
use crate::tuning::limit;
use crate::values::{ValueRequest, speaks_of_failure};

pub(super) fn reach_skipped_code(draft: &mut Draft) -> Result<(), Stop> {
    let model = draft.pool.model;
    let is_meant = Title::of(model).tells_of_a_short_path() || speaks_of_failure(model) || !model.exceptions.is_empty();
    if is_meant || draft.run.micros > limit::SLOW_RUN_MICROS || !draft.run.calls.iter().any(is_open) {
        return Ok(());
    }
    let run = draft.traced()?;
    let turned = (0..run.calls.len()).filter(|at| run.calls[*at].returned.has_no_items() || decides(&run, *at));
    let mut searches = 0;
    for call in distinct(turned.map(|at| &run.calls[at]).filter(|call| is_open(call))) {
        let Some(root) = opening(draft, &run, call)? else { continue };
        if let Some(rival) = passing_from(draft, call, root)?
            && checks_more(&rival, draft, call)?
        {
            *draft = rival;
            stub_each_key(draft);
            use_idle_variables(draft);
            break;
        }
        searches += 1;
        if searches == limit::SKIPPED_PLACES {
            break;
        }
    }
    Ok(())
}

fn is_open(call: &Call) -> bool {
    call.answer == Answerer::Default
        && !call.is_act
        && call.kind != stub::MockKind::Live
        && !call.method.returns.is_void()
        && !is_logging(&call.method)
}

/// The program with the call's likeliest answer, if that leads to code which did not run.
fn opening(draft: &Draft, run: &Observation, call: &Call) -> Result<Option<Program>, Stop> {
    let values = draft.pool.values(&ValueRequest::answering(call, call.site));
    let Some(value) = values.iter().find(|it| !it.expr.is_blank()) else { return Ok(None) };
    let root = draft.answering(run, call, value);
    let blocks = draft.session.run(&root, Detail::Brief)?.coverage;
    let new = blocks.iter().filter(|block| !draft.run.coverage.contains(block)).count();
    Ok((new >= limit::SKIPPED_BLOCKS).then_some(root))
}

/// The least program that passes with an answer for the call, and that needs no null, throw or sequence for it.
fn passing_from<'a, 'p>(draft: &Draft<'a, 'p>, call: &Call, root: Program) -> Result<Option<Draft<'a, 'p>>, Stop> {
    let answers = |program: &Program| {
        let own = program.stubs().filter(|(_, it)| it.callee() == call.callee());
        own.filter(|(_, it)| matches!(&it.reactions[..], [Reaction::Return(value)] if !value.is_blank())).count()
    };
    let sequences = |program: &Program| program.stubs().filter(|(_, it)| it.reactions.len() > 1).count();
    let (present, most_nulls) = (&draft.program, nulls(&root));
    let allows = |program: &Program| {
        answers(program) > answers(present)
            && (root_stubs(present) + 1..=root_stubs(present) + limit::STUBS_FOR_SKIPPED_CODE)
                .contains(&root_stubs(program))
            && program.throws() <= present.throws()
            && sequences(program) <= sequences(present)
            && nulls(program) <= most_nulls
    };
    let found = Directed::new(vec![root], &draft.run).find(draft.session, limit::RUNS_FOR_SKIPPED_CODE, &allows)?;
    let mut rival = draft.clone();
    if !found.is_some_and(|program| rival.attempt_if(program, |_, run| run.caught <= draft.run.caught)) {
        return Ok(None);
    }
    minimise(&mut rival);
    Ok((answers(&rival.program) > answers(present)).then_some(rival))
}

/// Whether the oracles depend on decisions in the new code, or on what it does with the items of a list that was empty.
/// Faults that only crash the code would speak for any stub at all.
fn checks_more(rival: &Draft, draft: &Draft, call: &Call) -> Result<bool, Stop> {
    let (session, run) = (draft.session, draft.traced()?);
    let mut strength = Strength::unmeasured(&rival.traced()?);
    let beyond = strength.beyond(&Strength::unmeasured(&run));
    let telling = beyond.iter().filter(|fault| call.returned.has_no_items() || fault.kind == FaultKind::Condition);
    let mut noticed = 0;
    for fault in telling.take(limit::CONDITIONS_AIMED_AT) {
        noticed +=
            usize::from(session.runner.run_with_fault(&rival.program, fault.id)? == Some(FailureKind::Assertion));
    }
    if noticed < limit::NOTICED_FAULTS {
        return Ok(false);
    }
    let sample: Vec<_> = beyond.iter().map(|fault| fault.id).take(limit::FAULTS).collect();
    strength.plant(session, &rival.program, &sample)?;
    let mut present = Strength::measure(session, &draft.program, &run)?;
    Ok(strength.compare(session, &rival.program, (&mut present, &draft.program))?.is_gt())
}
