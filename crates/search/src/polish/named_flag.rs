//! A test may pass with a flag unset that its name speaks of.

use stub::{Answerer, Call, Container, Expr, Literal, Observation, Program, Reaction, Source};

use super::draft::Draft;
use super::minimise::drop_unused_stubs;
use crate::facts::Facts;
use crate::facts::title::Title;
use crate::rules::assignment::supplied;
use crate::values::{Choice, ValueRequest, with_properties};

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
        if is_unset && Title::of(draft.pool.model).affirms(&property) {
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
