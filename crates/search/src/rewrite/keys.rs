//! A look-up is stubbed for each of its keys, and what it finds has the key that found it.

use stub::{Call, Element, Expr, Literal, Matcher, Program, Reaction, Slot, StubCall, Value};

use super::spelling::{joined_from_variables, written};
use crate::facts::calls::distinct;
use crate::facts::draft::Draft;
use crate::intent::vocabulary::criterion;
use crate::rules::matchers::exact;
use crate::tuning::limit;
use crate::values::{ValueRequest, name_for, rebuilt};

/// In place of one stub that answers by position, or answers all keys alike.
pub(super) fn stub_each_key(draft: &Draft) -> Vec<Program> {
    draft.program.stubs().filter_map(|(index, stub)| split(draft, index, stub)).collect()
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

/// For a property of ours, in an object that one call returns: that call's argument of the same name.
pub(super) fn key_that_found_it(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Element::Define(row) = &draft.program.elements[slot.element?] else { return None };
    slot.expr.literal().filter(|it| **it != Literal::Null && !draft.pool.model.spells(&slot.expr))?;
    let is_joined = |it: &Slot| matches!(it.expr, Expr::Binary { .. }) && it.expr.contains(|part| *part == slot.expr);
    if draft.program.slots().iter().any(|it| it.element == slot.element && is_joined(it)) {
        return None;
    }
    let (index, _) = draft.program.stubs().find(|(index, _)| returns(&draft.program, *index, &Expr::Local(row.var)))?;
    let [call] = distinct(draft.run.answered_by(index))[..] else { return None };
    let key = call.arguments.get(criterion(&call.method, &slot.label)?).filter(|it| !it.is_null())?;
    let request = ValueRequest::new(&slot.ty, slot.site, &slot.label);
    let spelled = match rebuilt(draft.pool, key, &request)?.expr {
        Expr::Literal(Literal::String(text)) => joined_from_variables(draft, &text, slot.site),
        literal @ Expr::Literal(_) => literal,
        _ => return None,
    };
    Some(name_for(draft.pool, key, &request).unwrap_or(spelled)).filter(|it| *it != slot.expr)
}

/// A part of what a call returns is that call's argument of the same class, as a page has the request for it.
pub(super) fn request_that_found_it(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let (Element::Define(whole), Expr::Local(_)) = (&draft.program.elements[slot.element?], &slot.expr) else {
        return None;
    };
    let call = draft.run.calls.iter().find(|it| it.returned.names.contains(&Expr::Local(whole.var)))?;
    let is_it = |it: &&Value| it.ty().is_some_and(|ty| !slot.ty.is_jdk() && draft.pool.types.fits(&ty, &slot.ty));
    written(draft, call.arguments.iter().find(is_it)?, &ValueRequest::new(&slot.ty, slot.site, &slot.label))
}

/// Whether the stub returns the object, alone or among the items of a collection or a page.
fn returns(program: &Program, stub: usize, row: &Expr) -> bool {
    let lists_it = |expr: &Expr| expr.contains(|it| matches!(it, Expr::Container { items, .. } if items.contains(row)));
    let holds_it = |value: &Expr| match value {
        Expr::Local(var) if value != row => program.definition(*var).is_some_and(|page| lists_it(&page.init)),
        _ => value == row || lists_it(value),
    };
    program.stub(stub).is_some_and(|it| it.reactions.iter().flat_map(|it| it.exprs()).any(holds_it))
}
