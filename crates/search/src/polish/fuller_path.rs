//! A test may pass on a shorter path than its author meant. Its idle variables, what it verifies and what its
//! neighbours stub all point to the fuller one.

use std::collections::HashSet;

use stub::{Answerer, Call, Expr, Matcher, Observation, Program, Reaction};

use super::draft::Draft;
use super::minimise::{drop_unused_stubs, without_a_part};
use super::samples::id_of_something_else;
use crate::context::hash_of;
use crate::facts::Facts;
use crate::facts::shortcuts::{idle_locals, idle_names};
use crate::facts::title::Title;
use crate::rules::{Reads, matchers};
use crate::schedule::candidates::candidates;
use crate::tuning::{cost, limit};
use crate::values::{Choice, ValueRequest, ranked};

/// Returns whether the path changed, which the oracles then did not notice.
pub(super) fn take_the_fuller_path(draft: &mut Draft) -> bool {
    answer_the_first_choice(draft);
    let blocks = draft.run.coverage.clone();
    if !draft.pool.model.repairing {
        use_idle_variables(draft);
        follow_habits(draft);
    }
    let changed = blocks != draft.run.coverage;
    if changed {
        drop_unused_stubs(draft);
        draft.improve(without_a_part, Draft::attempt_alike);
    }
    changed
}

/// A variable that the test declares and never uses is meant for a stub.
pub(super) fn use_idle_variables(draft: &mut Draft) {
    while use_an_idle_variable(draft) {}
}

fn use_an_idle_variable(draft: &mut Draft) -> bool {
    let (used, blocks, size) =
        (idle_names(draft.pool.model, &draft.program), draft.run.coverage.len(), draft.program.elements.len());
    if used.len() == idle_locals(draft.pool.model).len() {
        return false;
    }
    let uses_more = |program: &Program| {
        let names = idle_names(draft.pool.model, program);
        names.is_superset(&used)
            && names.len() > used.len()
            && program
                .slots()
                .iter()
                .filter_map(|slot| id_of_something_else(program, slot))
                .all(|name| used.contains(name))
    };
    let options = candidates(&Facts::of(draft.pool, &draft.program, &draft.run), draft.session.rules, Reads::Path)
        .into_iter()
        .map(|candidate| candidate.program.normalised());
    let options: Vec<_> = options.filter(uses_more).take(limit::IDLE_VARIABLE_RUNS).collect();
    let is_fuller = |program: &Program, run: &Observation| {
        run.coverage.len() > blocks || run.coverage.len() == blocks && program.elements.len() <= size
    };
    options.into_iter().any(|option| draft.attempt_if(option, is_fuller))
}

/// Code that asks one method and, on a null, another, is meant to get its answer from the first.
pub(super) fn answer_the_first_choice(draft: &mut Draft) {
    if !draft.pool.model.repairing && !Title::of(draft.pool.model).denies() {
        draft.improve(with_the_first_choice, Draft::attempt);
    }
}

fn with_the_first_choice(draft: &Draft) -> Vec<Program> {
    let fallbacks = draft.run.calls.iter().zip(draft.run.calls.iter().skip(1)).filter(|(first, second)| {
        first.answer == Answerer::Default
            && first.returned.is_null()
            && !first.is_act
            && (&first.mock, &first.arguments, &first.method.returns)
                == (&second.mock, &second.arguments, &second.method.returns)
            && !first.arguments.is_empty()
            && first.method != second.method
            && first.method.erased == second.method.erased
    });
    let moved = |(first, second): (&Call, &Call)| {
        let Answerer::Program(index) = second.answer else { return None };
        let own = &draft.program.stub(index)?.matchers;
        let is_keyed = own.iter().any(|it| *it != Matcher::Any);
        let matchers = if is_keyed { own.clone() } else { matchers::among_others(draft.pool, &draft.run, first) };
        Some(draft.program.with_stub(index, |stub| (stub.method, stub.matchers) = (first.method.clone(), matchers)))
    };
    fallbacks.filter_map(moved).collect()
}

fn follow_habits(draft: &mut Draft) {
    let mut tried = HashSet::new();
    while tried.len() < limit::HABIT_RUNS {
        let calls = draft.run.calls.iter().filter(|call| call.answer == Answerer::Default && !call.is_act);
        let mut options = calls.flat_map(|call| habits(draft, call).into_iter().map(move |choice| (call, choice)));
        let key =
            |call: &Call, choice: &Choice| hash_of(&(&call.method, &call.arguments, &choice.expr, &choice.elements));
        let Some((call, choice)) = options.find(|(call, choice)| tried.insert(key(call, choice))) else { return };
        let program = draft.answering(&draft.run, call, &choice);
        drop(options);
        let (blocks, caught) = (draft.run.coverage.len(), draft.run.caught);
        draft.attempt_if(program, |_, run| run.caught < caught || run.caught == caught && run.coverage.len() > blocks);
    }
}

/// What half or more of the most alike neighbours have the call return; or any likely value, if the test verifies the
/// call or the run swallowed an exception.
fn habits(draft: &Draft, call: &Call) -> Vec<Choice> {
    let (model, mut choices) = (draft.pool.model, Vec::new());
    for neighbour in model.neighbours.iter().take(limit::NEIGHBOURS_ASKED) {
        for (_, stub) in neighbour.stubs().filter(|(_, stub)| stub.callee() == call.callee()) {
            let values =
                stub.reactions.iter().filter(|it| matches!(it, Reaction::Return(value) if *value != Expr::NULL));
            choices.extend(values.map(|it| Choice::copied(0.0, neighbour, &it.exprs()[0], call.site)));
        }
    }
    let is_stubbed_in = |neighbour: &&Program| neighbour.stubs().any(|(_, stub)| stub.callee() == call.callee());
    let asked = || model.neighbours.iter().filter(|it| it.stubs().next().is_some()).take(limit::NEIGHBOURS_ASKED);
    if 2 * asked().filter(is_stubbed_in).count() < asked().count() {
        choices.clear();
    }
    let throws = draft.program.throws() > 0;
    let swallows = draft.run.caught > 0 && !throws && model.exceptions.is_empty() && call.returned.is_null();
    if swallows
        || call.returned.is_null()
            && model.verified.iter().any(|(method, _)| *method == call.method)
            && call.method.returns.is_string()
    {
        choices.extend(draft.pool.first_value(&ValueRequest::answering(call, call.site)));
        // A text that the code fails to parse is most often meant to be a number.
        choices.extend(
            (swallows && call.method.returns.is_string()).then(|| Choice::new(cost::SAMPLE, Expr::string("1"))),
        );
    }
    ranked(choices, limit::PART_VARIANTS)
}
