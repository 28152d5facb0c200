//! Variants of a program whose collections have more items, for code that filters, chooses or switches.

use stub::{Call, Expr, Kind, Literal, Matcher, Program, Role, Slot};

use super::draft::Draft;
use crate::tuning::limit;
use crate::values::{Choice, ValueRequest};

/// The lists and the like that new stubs answer with.
pub(super) fn collections(program: &Program) -> Vec<Slot> {
    let is_ours =
        |slot: &Slot| slot.element.is_some_and(|index| program.stub(index).is_none_or(|it| it.mends.is_none()));
    let has_items = |slot: &Slot| matches!(&slot.expr, Expr::Container { kind, items, .. } if !kind.holds_one() && !items.is_empty());
    let slots = program.slots().into_iter().filter(|slot| slot.role == Role::Value && is_ours(slot) && has_items(slot));
    slots.take(limit::PART_VARIANTS).collect()
}

/// With the new item last, and first: taking the first is a fault as likely as taking the last.
pub(super) fn with_one_more(draft: &Draft, slot: &Slot) -> Vec<Program> {
    let Expr::Container { kind, element, items, mutable } = &slot.expr else { return Vec::new() };
    let is_new = |expr: &Expr| !matches!(expr, Expr::Named(_)) && *expr != Expr::NULL;
    let copy = items.last().filter(|it| is_new(it)).map(|it| Choice::copied(0.0, &draft.program, it, slot.site));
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
    let with_item_at = |at: usize| {
        let mut items = items.clone();
        items.insert(at, item.clone());
        let container = Expr::Container { kind: *kind, element: element.clone(), items, mutable: *mutable };
        draft.program.filled_from(&grown, slot, container).normalised()
    };
    vec![with_item_at(items.len()), with_item_at(0)]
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
    let Expr::Container { kind, element, items, mutable } = &slot.expr else { return Vec::new() };
    let Some(last) = items.last().map(|it| Choice::copied(0.0, &draft.program, it, slot.site)) else {
        return Vec::new();
    };
    let parts = Program::of(last.elements.clone()).slots();
    let Some(own) = parts.iter().find(|it| matches!(it.expr, Expr::Literal(Literal::String(_)))) else {
        return Vec::new();
    };
    let named = replaced(&last, &own.expr, text);
    let kinds = constant_in(draft, &last).map(|own| {
        let constants = draft.pool.types.describe(&own.ty).constants.clone();
        constants.iter().take(limit::FEW_VALUES).map(|it| replaced(&named, &own.expr, &it.expr)).collect()
    });
    let with_item = |item: Choice| {
        let mut grown = draft.program.clone();
        let items = items.iter().cloned().chain([item.add_to(&mut grown)]).collect();
        let container = Expr::Container { kind: *kind, element: element.clone(), items, mutable: *mutable };
        draft.program.filled_from(&grown, slot, container).normalised()
    };
    kinds.unwrap_or_else(|| vec![named.clone()]).into_iter().map(with_item).collect()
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
    let Expr::Container { kind, element, items, mutable } = &slot.expr else { return None };
    let last = Choice::copied(0.0, &draft.program, items.last()?, slot.site);
    let own = constant_in(draft, &last)?;
    let (info, present) = (draft.pool.types.describe(&own.ty), draft.program.slots());
    let others =
        info.constants.iter().map(|it| it.expr.clone()).filter(|it| present.iter().all(|slot| slot.expr != *it));
    let (mut grown, mut items) = (draft.program.clone(), items.clone());
    for other in pick(others.collect())? {
        items.push(replaced(&last.varied(&grown), &own.expr, &other).add_to(&mut grown));
    }
    let container = Expr::Container { kind: *kind, element: element.clone(), items, mutable: *mutable };
    Some(draft.program.filled_from(&grown, slot, container).normalised())
}
