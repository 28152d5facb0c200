//! Variants of a program whose collections have more items, for code that filters, chooses or switches.

use std::sync::Arc;

use stub::{Call, Element, Expr, Kind, Literal, Matcher, Method, Program, Reaction, Role, Slot, StubCall};

use super::draft::Draft;
use crate::tuning::limit;
use crate::values::{Choice, ValueRequest, with_siblings};

/// The lists and the like that new stubs answer with.
pub(super) fn collections(program: &Program) -> Vec<Slot> {
    let is_ours =
        |slot: &Slot| slot.element.is_some_and(|index| program.stub(index).is_none_or(|it| it.mends.is_none()));
    let has_items = |slot: &Slot| matches!(&slot.expr, Expr::Container { kind, items, .. } if !kind.holds_one() && !items.is_empty());
    let slots = program.slots().into_iter().filter(|slot| slot.role == Role::Value && is_ours(slot) && has_items(slot));
    slots.take(limit::PART_VARIANTS).collect()
}

/// The program with other items in the collection, which may use what `grown` defines beyond the draft.
fn with_items(draft: &Draft, grown: &Program, slot: &Slot, change: impl FnOnce(&mut Vec<Expr>)) -> Program {
    let mut collection = slot.expr.clone();
    if let Expr::Container { items, .. } = &mut collection {
        change(items);
    }
    draft.program.filled_from(grown, slot, collection).normalised()
}

/// With one more item at its end.
fn with_item(draft: &Draft, slot: &Slot, item: &Choice) -> Program {
    let mut grown = draft.program.clone();
    let item = item.add_to(&mut grown);
    with_items(draft, &grown, slot, |items| items.push(item))
}

fn last_item(draft: &Draft, slot: &Slot) -> Option<Choice> {
    let Expr::Container { items, .. } = &slot.expr else { return None };
    Some(Choice::copied(0.0, &draft.program, items.last()?, slot.site))
}

/// With the new item last, and first: taking the first is a fault as likely as taking the last.
pub(super) fn with_one_more(draft: &Draft, slot: &Slot) -> Vec<Program> {
    let Expr::Container { element, items, .. } = &slot.expr else { return Vec::new() };
    let is_new = |expr: &Expr| !matches!(expr, Expr::Named(_)) && *expr != Expr::NULL;
    let copy = last_item(draft, slot).filter(|it| is_new(&it.expr)).or_else(|| like_the_tests_mock(draft, slot));
    let pooled = || {
        draft
            .pool
            .values(&ValueRequest::new(element, slot.site, &slot.label))
            .iter()
            .find(|it| is_new(&it.expr))
            .cloned()
    };
    let Some(choice) = copy.or_else(pooled) else { return Vec::new() };
    let mut grown = draft.program.clone();
    let item = choice.varied(&grown).add_to(&mut grown);
    [items.len(), 0].map(|at| with_items(draft, &grown, slot, |items| items.insert(at, item.clone()))).into()
}

/// A new mock whose getters are stubbed like those of the last item, if that is a mock of the test's.
fn like_the_tests_mock(draft: &Draft, slot: &Slot) -> Option<Choice> {
    let Expr::Container { element, items, .. } = &slot.expr else { return None };
    let mut mock = Choice::of(Expr::Mock(element.erased())).defined(element);
    for (_, stub) in draft.program.stubs().filter(|(_, it)| Some(&it.mock) == items.last() && it.matchers.is_empty()) {
        if matches!(stub.reactions[..], [Reaction::Return(Expr::Literal(_))]) {
            mock.elements.push(Element::Stub(StubCall { mock: mock.expr.clone(), site: slot.site, ..stub.clone() }));
        }
    }
    (mock.elements.len() > 1).then_some(mock)
}

/// With an item for the test's next variable, if only a `verify` of a call that is never made speaks of that. Without
/// the item, that check cannot fail.
pub(super) fn with_an_unwanted_sibling(draft: &Draft, slot: &Slot) -> Option<Program> {
    let model = draft.pool.model;
    let last = last_item(draft, slot).filter(|it| !it.elements.is_empty())?;
    let sibling = with_siblings(draft.pool, &last, &draft.program, slot.site)?;
    let names = |calls: &[(Arc<Method>, Vec<Matcher>)], name: &Expr| {
        let mut matched = calls.iter().flat_map(|(_, matchers)| matchers).flat_map(Matcher::exprs);
        matched.any(|expr| expr.contains(|it| it == name))
    };
    let is_unwanted =
        |it: &Expr| matches!(it, Expr::Named(_)) && names(&model.verified, it) && !names(&model.awaited, it);
    let has_it = sibling.elements.iter().flat_map(Element::exprs).any(|expr| expr.contains(is_unwanted));
    has_it.then(|| with_item(draft, slot, &sibling.varied(&draft.program)))
}

/// With a copy of the last item for each other constant of a small enum in it.
pub(super) fn with_the_other_kinds(draft: &Draft, slot: &Slot) -> Vec<Program> {
    let is_few = |others: &Vec<Expr>| (1..=limit::OTHER_KINDS).contains(&others.len());
    Vec::from_iter(with_kinds(draft, slot, |others| Some(others).filter(is_few)))
}

/// With one such copy, for a filter to drop. Enums tend to end in the state that does not count, as `CANCELLED`.
pub(super) fn with_an_odd_one(draft: &Draft, slot: &Slot) -> Vec<Program> {
    Vec::from_iter(with_kinds(draft, slot, |mut others| Some(vec![others.pop()?])))
}

/// The texts that the test verifies a call is never made with, and that no stub supplies. Such a check cannot fail.
pub(super) fn unwanted_texts(draft: &Draft) -> Vec<Expr> {
    let slots = draft.program.slots();
    let first_texts = draft.pool.model.verified.iter().filter_map(|(method, matchers)| {
        let Matcher::Eq(text @ Expr::Literal(literal @ Literal::String(_))) = matchers.first()? else { return None };
        let is_passed = |call: &Call| call.arguments.iter().any(|it| it.literal() == Some(literal));
        let is_made = draft.run.calls.iter().any(|call| call.method == *method && is_passed(call));
        (!is_made && slots.iter().all(|slot| slot.expr != *text)).then(|| text.clone())
    });
    first_texts.take(limit::FEW_VALUES).collect()
}

/// With a copy of the last item that has this text for its first, once for each constant of a small enum in it.
pub(super) fn with_a_text(draft: &Draft, slot: &Slot, text: &Expr) -> Vec<Program> {
    let Some(last) = last_item(draft, slot) else { return Vec::new() };
    let parts = Program::of(last.elements.clone()).slots();
    let Some(own) = parts.iter().find(|it| matches!(it.expr, Expr::Literal(Literal::String(_)))) else {
        return Vec::new();
    };
    let named = replaced(&last, &own.expr, text);
    let kinds = constant_in(draft, &last).map(|own| {
        let constants = draft.pool.types.describe(&own.ty).constants.clone();
        constants.iter().take(limit::FEW_VALUES).map(|it| replaced(&named, &own.expr, &it.expr)).collect()
    });
    kinds.unwrap_or_else(|| vec![named.clone()]).iter().map(|item| with_item(draft, slot, item)).collect()
}

fn constant_in(draft: &Draft, item: &Choice) -> Option<Slot> {
    let is_constant =
        |it: &Slot| matches!(it.expr, Expr::Field { .. }) && draft.pool.types.supertypes(&it.ty).kind == Kind::Enum;
    Program::of(item.elements.clone()).slots().into_iter().find(is_constant)
}

fn replaced(item: &Choice, old: &Expr, new: &Expr) -> Choice {
    let mut copy = item.clone();
    copy.rewrite(&mut |expr| {
        if expr == old {
            *expr = new.clone();
        }
    });
    copy
}

/// `pick` chooses among the constants that the program does not have yet.
fn with_kinds(draft: &Draft, slot: &Slot, pick: impl Fn(Vec<Expr>) -> Option<Vec<Expr>>) -> Option<Program> {
    let last = last_item(draft, slot)?;
    let own = constant_in(draft, &last)?;
    let (info, present) = (draft.pool.types.describe(&own.ty), draft.program.slots());
    let others =
        info.constants.iter().map(|it| it.expr.clone()).filter(|it| present.iter().all(|slot| slot.expr != *it));
    let (mut grown, mut added) = (draft.program.clone(), Vec::new());
    for other in pick(others.collect())? {
        added.push(replaced(&last.varied(&grown), &own.expr, &other).add_to(&mut grown));
    }
    Some(with_items(draft, &grown, slot, |items| items.extend(added)))
}
