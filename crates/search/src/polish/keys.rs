//! Calls that ask for different keys get a stub each, in place of one that answers by position or answers all alike.

use stub::{Call, Element, Literal, Matcher, Program, Reaction, StubCall};

use super::draft::Draft;
use super::minimise::minimise;
use crate::facts::calls::distinct;
use crate::rules::matchers::exact;
use crate::tuning::limit;

pub(super) fn stub_each_key(draft: &mut Draft) {
    let before = draft.program.clone();
    let variants =
        |draft: &Draft| draft.program.stubs().filter_map(|(index, stub)| split(draft, index, stub)).collect();
    draft.improve(variants, Draft::attempt_alike);
    if draft.program != before {
        minimise(draft);
    }
}

fn split(draft: &Draft, index: usize, stub: &StubCall) -> Option<Program> {
    let calls: Vec<&Call> = draft.run.answered_by(index).collect();
    let keys = distinct(calls.iter().copied());
    let is_key = |at: &usize| keys.iter().any(|call| call.arguments[*at] != keys[0].arguments[*at]);
    let places: Vec<_> = (0..stub.matchers.len()).filter(is_key).collect();
    let has_key = |call: &&Call| {
        places.iter().all(|at| matches!(call.arguments[*at].literal(), Some(Literal::String(_) | Literal::Integer(..))))
    };
    // One text or number for every column or parameter would hide a mix-up of two.
    let is_one_value = matches!(&stub.reactions[..], [Reaction::Return(_)])
        && calls.iter().all(|call| matches!(call.returned.literal(), Some(Literal::String(_) | Literal::Integer(..))))
        && keys.iter().all(|call| matches!(&call.arguments[..], [key] if key.ty().is_some_and(|ty| ty.is_string())));
    let reaction = |position: usize| stub.reactions.get(position).or(stub.reactions.last());
    let first_with = |call: &Call| calls.iter().position(|it| it.arguments == call.arguments).and_then(reaction);
    let is_by_position =
        stub.reactions.len() > 1 && calls.iter().enumerate().all(|(at, call)| reaction(at) == first_with(call));
    let is_keyed = stub.mends.is_none() && (2..=limit::ITEMS).contains(&keys.len()) && keys.iter().all(has_key);
    if !is_keyed || !is_one_value && !is_by_position {
        return None;
    }
    let mut program = draft.program.without(index);
    for call in keys {
        let (exact, mut matchers) = (exact(draft.pool, call, stub.site), stub.matchers.clone());
        places.iter().for_each(|at| matchers[*at] = exact[*at].clone());
        let reactions = vec![first_with(call)?.clone()];
        if places.iter().any(|at| matchers[*at] == Matcher::Any) {
            return None;
        }
        program.elements.push(Element::Stub(StubCall { matchers, reactions, kind: call.kind, ..stub.clone() }));
    }
    Some(program)
}
