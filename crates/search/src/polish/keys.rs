//! Calls that ask for different keys get a stub each, in place of one that answers by position or answers all alike.

use stub::{Call, Element, Expr, Literal, Matcher, Program, Reaction, StubCall};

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
    let has_key = |call: &&Call| match &call.arguments[..] {
        [key] => matches!(key.literal(), Some(Literal::String(_) | Literal::Integer(..))),
        _ => false,
    };
    // One text for every column or parameter would hide a mix-up of two.
    let is_one_text = matches!(&stub.reactions[..], [Reaction::Return(Expr::Literal(Literal::String(_)))])
        && keys
            .iter()
            .all(|call| matches!(call.arguments.first().and_then(|it| it.literal()), Some(Literal::String(_))));
    let reaction = |position: usize| stub.reactions.get(position).or(stub.reactions.last());
    let first_with = |call: &Call| calls.iter().position(|it| it.arguments == call.arguments).and_then(reaction);
    let is_by_position =
        stub.reactions.len() > 1 && calls.iter().enumerate().all(|(at, call)| reaction(at) == first_with(call));
    let is_keyed = stub.mends.is_none() && (2..=limit::ITEMS).contains(&keys.len()) && keys.iter().all(has_key);
    if !is_keyed || !is_one_text && !is_by_position {
        return None;
    }
    let mut program = draft.program.without(index);
    for call in keys {
        let matchers = exact(draft.pool, call, stub.site);
        let reactions = vec![first_with(call)?.clone()];
        if matchers.contains(&Matcher::Any) {
            return None;
        }
        program.elements.push(Element::Stub(StubCall { matchers, reactions, kind: call.kind, ..stub.clone() }));
    }
    Some(program)
}
