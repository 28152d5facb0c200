//! Questions about where the values of traced runs came from and went.

use std::collections::BTreeSet;

use search::Origins;
use stub::{Answerer, Call, Literal, Observation, Operation, OriginId, Place, Shape, Source, Value};

/// The origins that a value and its parts come from, however indirectly, the earliest first.
fn ancestry(run: &Observation, value: &Value) -> BTreeSet<OriginId> {
    let own = value.origin.into_iter().flat_map(|id| Origins(&run.origins).ancestry(id));
    own.chain(value.parts().into_iter().flat_map(|part| ancestry(run, part))).collect()
}

/// The call whose answer a value is, or is a part of, with no computation in between.
pub(super) fn answering_call<'o>(run: &'o Observation, value: &Value) -> Option<&'o Call> {
    run.calls.get(Origins(&run.origins).call_of(value.origin?)?)
}

/// Whether the code made the value, and it says more than yes or no.
pub(super) fn is_made_by_code(run: &Observation, value: &Value) -> bool {
    let source = value.origin.map(|id| Origins(&run.origins).source(id));
    !matches!(value.literal(), Some(Literal::Null | Literal::Boolean(_)))
        && matches!(source, None | Some(Source::Computed { .. } | Source::Constant))
}

/// Whether an oracle or a mock gets the result of arithmetic on an answer that a stub gave otherwise in the earlier run.
pub(super) fn calculates_with_changed_answer(run: &Observation, earlier: &Observation) -> bool {
    let origins = Origins(&run.origins);
    let is_changed = |id: &OriginId| {
        let Some(origin) = run.origins.get(id.0) else { return false };
        let Source::Answer { call, .. } = origin.source else { return false };
        let is_same_method = |other: &Call| run.calls.get(call).is_some_and(|it| it.method == other.method);
        let was_so = |old: &stub::Origin| {
            old.shape == origin.shape
                && matches!(old.source, Source::Answer { call, .. } if earlier.calls.get(call).is_some_and(is_same_method))
        };
        origin.shape.is_some()
            && earlier.calls.iter().any(|old| is_same_method(old) && old.answer != Answerer::Default)
            && !earlier.origins.iter().any(was_so)
    };
    let checked = run.oracles.iter().filter_map(|oracle| oracle.actual.as_ref());
    let outputs = checked.chain(run.calls.iter().flat_map(|call| &call.arguments));
    let reached: BTreeSet<_> = outputs.flat_map(|value| ancestry(run, value)).collect();
    let results = reached.into_iter().filter(|id| is_arithmetic(origins.source(*id)));
    results.flat_map(|id| origins.leaves(id)).any(|id| is_changed(&id))
}

/// A value that a mock or an oracle got in the earlier run too, and that is now made from the answer of the program's
/// stub at `index`. An answer that was a constant of the code, or that leaves a sum or a product as it is, makes none.
pub(super) fn taken_from_answer<'o>(run: &'o Observation, index: usize, earlier: &Observation) -> Option<&'o Value> {
    let origins = Origins(&run.origins);
    let is_constant = |id: OriginId| {
        let mut constants = earlier.constants.iter().filter_map(|it| it.constant.as_ref().or(it.expr.literal()));
        constants.any(|it| {
            origins.text(id) == Some(it.text()) || it.number().is_some_and(|it| origins.number(id) == Some(it))
        })
    };
    let is_made_by = |value: OriginId, answer: OriginId| {
        let call = origins.call_of(answer).and_then(|call| run.calls.get(call));
        let is_neutral = matches!(origins.number(answer), Some(0.0 | 1.0));
        call.is_some_and(|call| call.answer == Answerer::Program(index))
            && if is_neutral { !has_arithmetic(origins, value) } else { !is_constant(answer) }
    };
    let before = outputs(earlier);
    outputs(run).into_iter().find(|value| {
        value.origin.is_some_and(|id| origins.leaves(id).any(|leaf| is_made_by(id, leaf)))
            && before.iter().any(|it| it.shape == value.shape)
    })
}

fn has_arithmetic(origins: Origins, value: OriginId) -> bool {
    origins.ancestry(value).into_iter().any(|id| is_arithmetic(origins.source(id)))
}

/// The plain values, other than flags, in what the oracles checked and the mocks were given.
fn outputs(run: &Observation) -> Vec<&Value> {
    let checked = run.oracles.iter().filter_map(|oracle| oracle.actual.as_ref());
    let mut open: Vec<_> = checked.chain(run.calls.iter().flat_map(|call| &call.arguments)).collect();
    let mut plain = Vec::new();
    while let Some(value) = open.pop() {
        match value.shape {
            Shape::Literal(Literal::Null | Literal::Boolean(_)) => {}
            Shape::Literal(_) | Shape::Text(..) | Shape::Constant(..) => plain.push(value),
            _ => open.extend(value.parts()),
        }
    }
    plain
}

/// The first line of production code that computed, on the way to a value, what the earlier run never had.
pub(super) fn first_new_result<'o>(run: &'o Observation, value: &Value, earlier: &Observation) -> Option<&'o Place> {
    let origins = ancestry(run, value).into_iter().filter_map(|id| run.origins.get(id.0));
    let mut new = origins.filter(|origin| earlier.origins.iter().all(|old| old.shape != origin.shape));
    new.find_map(|origin| if let Source::Computed { place, .. } = &origin.source { place.as_ref() } else { None })
}

fn is_arithmetic(source: &Source) -> bool {
    use Operation::{Add, Divide, Multiply, Negate, Subtract};
    matches!(source, Source::Computed { operation: Add | Subtract | Multiply | Divide | Negate, .. })
}
