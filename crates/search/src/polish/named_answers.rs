//! A test's name says which calls are meant to get something, and which nothing.

use stub::{Answerer, Call, Expr, FaultKind, Literal, Observation, Program, Reaction, Shape, StubCall};

use super::challenge::Challenge;
use super::draft::Draft;
use super::fuller_path::use_idle_variables;
use super::minimise::{drop_unused_stubs, minimise};
use crate::evaluator::Stop;
use crate::facts::calls::{decides, distinct};
use crate::facts::shortcuts::refused_early;
use crate::facts::title::Title;
use crate::rules::matchers::exact;
use crate::rules::reactions::LOOP_CONDITIONS;
use crate::schedule::Directed;
use crate::tuning::limit;
use crate::values::{Choice, ValueRequest};

/// What the name calls null, missing or empty is so, if the test can pass that way.
pub(super) fn leave_out_what_is_denied(draft: &mut Draft) {
    let title = Title::of(draft.pool.model);
    let without_it = |call: &Call| {
        let has_rows = LOOP_CONDITIONS.contains(&call.method.name.as_str())
            && call.returned.literal() == Some(&Literal::Boolean(true))
            && title.calls_absent(call.method.owner.simple_name());
        let has_value = matches!(call.returned.shape, Shape::Mock(_) | Shape::Object(..))
            || matches!(call.returned.literal(), Some(Literal::String(text)) if !text.is_empty());
        match call.answer {
            Answerer::Program(index) if has_rows || has_value && title.calls_answer_absent(call) => {
                Some(draft.program.without(index).normalised())
            }
            Answerer::Statement(_) | Answerer::Elsewhere if has_rows => {
                Some(draft.answering(&draft.run, call, &Choice::of(Literal::Boolean(false))))
            }
            _ => None,
        }
    };
    let Some((call, root)) = draft.run.calls.iter().find_map(|call| Some((call, without_it(call)?))) else { return };
    let is_blank = |reaction: &Reaction| matches!(reaction, Reaction::Return(value) if value.is_blank());
    let allows = |program: &Program| {
        let mut own = program.stubs().filter(|(_, stub)| stub.method == call.method);
        let throws = program.stubs().any(|(_, stub)| matches!(stub.reactions[..], [Reaction::Throw(_)]));
        own.all(|(_, stub)| stub.reactions.iter().all(is_blank)) && !throws
    };
    let found = Directed::new(vec![root], &draft.run).find(draft.session, limit::RUNS_FOR_A_NAMED_CALL, &allows);
    let caught = draft.run.caught;
    if found.ok().flatten().is_some_and(|program| draft.attempt_if(program, |_, run| run.caught <= caught)) {
        drop_unused_stubs(draft);
    }
}

/// Of the keys that the code looks up, the one with the most words of the name is the one that is found.
pub(super) fn answer_the_named_key(draft: &mut Draft) {
    let title = Title::of(draft.pool.model);
    let moved = |draft: &Draft, index: usize, stub: &StubCall| {
        let own = title.words_of(draft.run.answered_by(index).next()?).len();
        let others = draft.run.calls.iter().filter(|it| it.callee() == stub.callee() && it.answer == Answerer::Default);
        let named = others.filter(|call| title.words_of(call).len() > own).max_by_key(|it| title.words_of(it).len())?;
        Some(draft.program.with_stub(index, |it| it.matchers = exact(draft.pool, named, stub.site)))
    };
    let variants = |draft: &Draft| draft.program.stubs().filter_map(|(index, it)| moved(draft, index, it)).collect();
    if !title.denies() {
        draft.improve(variants, Draft::attempt);
    }
}

/// Where a mock's default turns the code away from what the name speaks of, that call is answered. The new stubs stay
/// if they answer calls with more of the name's words, and the test depends on a decision that did not run before.
pub(super) fn answer_what_is_named(draft: &mut Draft) -> Result<(), Stop> {
    let title = Title::of(draft.pool.model);
    let is_slow = draft.run.micros > limit::SLOW_RUN_MICROS;
    if is_slow || !draft.run.calls.iter().any(|call| is_suspect(draft, &title, &draft.run, call)) {
        return Ok(());
    }
    let run = draft.traced()?;
    let suspects = (0..run.calls.len()).rev().filter(|at| decides(&run, *at)).map(|at| &run.calls[at]);
    let suspects = distinct(suspects.filter(|call| is_suspect(draft, &title, &run, call)));
    let mut strength = None;
    for call in suspects.into_iter().take(limit::PART_VARIANTS) {
        let values = draft.pool.values(&ValueRequest::returned_by(&call.method, call.site));
        let Some(value) = values.iter().find(|it| it.expr != Expr::NULL) else { continue };
        let roots = vec![draft.answering(&run, call, value)];
        let default = [Reaction::Return(Literal::default_of(&call.method.returns).into())];
        let stubs_it = |program: &Program| {
            program.stubs().filter(|(_, it)| it.callee() == call.callee() && it.reactions != default).count()
        };
        let allows = |program: &Program| {
            stubs_it(program) > stubs_it(&draft.program) && program.throws() <= draft.program.throws()
        };
        let challenge =
            Challenge { roots, allows: &allows, runs: limit::RUNS_FOR_A_NAMED_ANSWER, aim: Some(FaultKind::Condition) };
        let present = strength.take().map_or_else(|| draft.strength(), Ok)?;
        let mut rival = draft.clone();
        if challenge.adopt_if_stronger(&mut rival, &mut present.clone())? {
            minimise(&mut rival);
            if !title.answered_words(&rival.traced()?).is_subset(&title.answered_words(&run)) {
                *draft = rival;
                use_idle_variables(draft);
                return Ok(());
            }
        }
        strength = Some(present);
    }
    Ok(())
}

/// Whether the call got its default although the name speaks of it, or that default set off the expected exception.
fn is_suspect(draft: &Draft, title: &Title, run: &Observation, call: &Call) -> bool {
    if call.answer != Answerer::Default
        || call.is_act
        || call.method.returns.is_void()
        || title.calls_answer_absent(call)
    {
        return false;
    }
    !title.words_of(call).is_subset(&title.answered_words(run))
        || refused_early(draft.pool, run).is_some_and(|last| std::ptr::eq(last, call))
}
