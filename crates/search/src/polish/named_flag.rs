//! A test may pass for another reason than its name gives, as when two branches throw one class of exception.

use stub::{Answerer, Call, Container, Element, Expr, Literal, Observation, Program, Reaction, Source, TestModel};

use super::draft::Draft;
use super::minimise::drop_unused_stubs;
use crate::distance::words;
use crate::facts::{Facts, calls};
use crate::rules::assignment::supplied;
use crate::rules::matchers::exact;
use crate::schedule::Directed;
use crate::tuning::limit;
use crate::values::{Choice, ValueRequest, exceptions, speaks_of_failure, with_properties};

const NEGATIONS: [&str; 9] = ["no", "not", "null", "missing", "unknown", "without", "non", "empty", "absent"];

/// Whether the test's name has all the words of this one, and denies nothing.
pub(super) fn affirms(model: &TestModel, name: &str) -> bool {
    let (title, name) = (words(&model.title), words(name));
    !name.is_empty() && name.iter().all(|word| title.contains(word)) && !denies(model)
}

pub(super) fn denies(model: &TestModel) -> bool {
    words(&model.title).iter().any(|word| NEGATIONS.contains(&word.as_str()))
}

/// A flag that the code found false and that the test's name affirms becomes true, if the test passes so too.
pub(super) fn set_a_named_flag(draft: &mut Draft) {
    let Ok(run) = draft.traced() else { return };
    let program = draft.program.clone();
    let facts = Facts::of(draft.pool, &program, &run);
    let flags = run.comparisons.iter().filter(|it| it.left.literal() == Some(&Literal::Boolean(false)));
    for leaf in flags.filter_map(|comparison| comparison.left.origin) {
        let Source::Answer { call, path } = facts.origins.source(leaf) else { continue };
        let Some(call) = run.calls.get(*call) else { continue };
        let property = stub::Method::property_of(path.last().unwrap_or(&call.method.name));
        let is_unset = !path.is_empty() || call.answer == Answerer::Default;
        if is_unset && affirms(draft.pool.model, &property) {
            let set = supplied(&facts, &program, leaf, &|_| Some(Choice::of(Literal::Boolean(true))));
            if set.or_else(|| with_flagged_object(draft, &run, call, &property)).is_some_and(|it| draft.attempt(it)) {
                return drop_unused_stubs(draft);
            }
        }
    }
}

/// The call returns a new object with the flag set, in place of one of the test's own, which is not ours to change.
fn with_flagged_object(draft: &Draft, run: &Observation, call: &Call, property: &str) -> Option<Program> {
    let Answerer::Program(index) = call.answer else { return None };
    let returns = call.method.returns.bound();
    let wrapper = Container::of(&returns);
    let ty = wrapper.as_ref().map_or(&returns, |(_, element)| element);
    let flag = [(property.to_owned(), Choice::of(Literal::Boolean(true)))];
    let object = with_properties(draft.pool, &ValueRequest::new(ty, call.site, property), ty, &flag)?;
    let value =
        wrapper.as_ref().map_or(object.clone(), |(kind, element)| Choice::container(0.0, *kind, element, &[&object]));
    let mut program = draft.program.clone();
    let value: Expr = value.add_to(&mut program);
    (run.answered_by(index).count() == 1)
        .then(|| program.with_stub(index, |stub| stub.reactions = vec![Reaction::Return(value)]))
}

/// A test whose name speaks of a failure, and in which nothing fails, gets a call that throws and is handled.
pub(super) fn fail_as_named(draft: &mut Draft) {
    let run = &draft.run;
    let throws = |program: &Program| {
        program.stubs().any(|(_, stub)| stub.reactions.iter().any(|it| matches!(it, Reaction::Throw(_))))
    };
    let model = draft.pool.model;
    if !speaks_of_failure(model)
        || denies(model)
        || !model.exceptions.is_empty()
        || run.caught > 0
        || throws(&draft.program)
    {
        return;
    }
    let has_stub = |call: &Call| matches!(call.answer, Answerer::Statement(_) | Answerer::Elsewhere);
    let mut calls = calls::distinct(run.calls.iter().rev().filter(|call| !call.is_act && !has_stub(call)));
    calls.retain(|call| !call.method.throws.is_empty() || call.method.property() == call.method.name);
    calls.sort_by_key(|call| call.method.throws.is_empty());
    let throwing = |call: &&Call| {
        let exception = exceptions(draft.pool, &call.method, call.site).into_iter().next()?;
        let mut root = if let Answerer::Program(index) = call.answer {
            draft.program.without(index)
        } else {
            draft.program.clone()
        };
        let reactions = vec![Reaction::Throw(exception.add_to(&mut root))];
        root.elements.push(Element::Stub(call.stub(exact(draft.pool, call, call.site), reactions)));
        Some(root.normalised())
    };
    let roots = calls.iter().take(limit::PART_VARIANTS).rev().filter_map(throwing).collect();
    // The name is evidence enough, and the handler may have fewer faults to catch than the code that it skips.
    let found = Directed::new(roots, &draft.run).find(draft.session, limit::RUNS_FOR_A_NAMED_FAILURE, &throws);
    if found.ok().flatten().is_some_and(|program| draft.attempt_if(program, |_, run| run.caught > 0)) {
        drop_unused_stubs(draft);
    }
}
