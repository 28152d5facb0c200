//! Calls that return null or nothing for want of a stub, where the test seems to be about their answer.

use stub::{Answerer, Call, Container, Expr, Observation, Shape, Type};

use super::draft::Draft;
use super::title::{affirms, denies};
use crate::distance::words;
use crate::facts::origins::{Origins, number_of};
use crate::values::{Choice, ValueRequest};

/// A test of an expired coupon should not pass for a missing one.
pub(super) fn named_null<'r>(draft: &Draft, run: &'r Observation) -> Option<(&'r Call, Choice)> {
    let call = unanswered(run).find(|call| call.returned.is_null() && is_named(draft, &call.method.returns))?;
    Some((call, draft.pool.first_value(&ValueRequest::returned_by(&call.method, call.site))?))
}

/// An empty list leaves its loop untested. It gets an item if the test's name speaks of one, or if an oracle checks a
/// stub's own number, to which the loop may have been meant to add.
pub(super) fn empty_list<'r>(draft: &Draft, run: &'r Observation) -> Option<(&'r Call, Choice)> {
    let checks_an_answer = run.oracles.iter().filter_map(|it| it.actual.as_ref()).any(|actual| {
        let call = actual.origin.and_then(|origin| run.calls.get(Origins(&run.origins).call_of(origin)?));
        number_of(&actual.shape).is_some() && call.is_some_and(|it| matches!(it.answer, Answerer::Program(_)))
    });
    unanswered(run).filter(|call| matches!(&call.returned.shape, Shape::Items(_, items) if items.is_empty())).find_map(
        |call| {
            let (kind, element) = Container::of(&call.method.returns.bound()).filter(|(kind, _)| !kind.holds_one())?;
            let is_meant = is_named(draft, &element) || checks_an_answer && !denies(draft.pool.model);
            let values = is_meant
                .then(|| draft.pool.values(&ValueRequest::new(&element, call.site, &call.method.property())))?;
            let item = values.iter().find(|it| !matches!(it.expr, Expr::Named(_)) && it.expr != Expr::NULL)?;
            Some((call, Choice::container(0.0, kind, &element, &[item])))
        },
    )
}

fn unanswered(run: &Observation) -> impl Iterator<Item = &Call> {
    run.calls.iter().filter(|call| call.answer == Answerer::Default && !call.is_act)
}

/// Whether the test's name has the last word of the class's, or its plural.
fn is_named(draft: &Draft, ty: &Type) -> bool {
    let is_affirmed = |noun: String| affirms(draft.pool.model, &noun) || affirms(draft.pool.model, &(noun + "s"));
    !ty.is_jdk() && words(ty.simple_name()).pop().is_some_and(is_affirmed)
}
