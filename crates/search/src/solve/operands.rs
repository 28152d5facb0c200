//! Gives a computation operands on which a wrong one would show.

use stub::{
    Call, Element, Expr, FaultId, FaultKind, Literal, Operation, OriginId, Program, Reaction, Slot, Source, Value,
};

use super::branches::with_item;
use crate::facts::calls::is_open;
use crate::facts::draft::Draft;
use crate::facts::items::{collections, items_of};
use crate::facts::origins::Origins;
use crate::facts::written_literal;
use crate::rules::assignment::assigned;
use crate::rules::matchers::exact;
use crate::tuning::limit;
use crate::values::{Choice, round_share};

pub(super) fn exposing(draft: &Draft, id: FaultId) -> Vec<Program> {
    let Some(fault) = draft.run.faults.iter().find(|it| it.id == id) else { return Vec::new() };
    let (origins, facts) = (draft.origins(), draft.facts());
    let arguments = draft.run.calls.iter().flat_map(|call| &call.arguments);
    let seen =
        draft.run.oracles.iter().filter_map(|it| it.actual.as_ref()).chain(arguments).flat_map(Value::with_all_parts);
    let steps = seen.filter_map(|value| value.origin).flat_map(|origin| origins.ancestry(origin));
    let here = steps.filter(
        |it| matches!(origins.source(*it), Source::Computed { place: Some(place), .. } if *place == fault.place),
    );
    let changed = here.filter_map(|step| telling_operand(origins, step)).map(|change| assigned(&facts, &[change]));
    let mut all: Vec<_> = changed.take(limit::TWO).collect();
    if fault.kind == FaultKind::Sum {
        let among_items = collections(&draft.program).into_iter().flat_map(|list| sharing_a_total(draft, &list));
        all.splice(0..0, among_items.chain(draft.run.calls.iter().find_map(|call| sharing_with(draft, call))));
    }
    all
}

/// One call of a method has all of a sum, and this one none.
fn sharing_with(draft: &Draft, zero: &Call) -> Option<Program> {
    let (index, stub) = draft.new_stubs().find(|(_, it)| is_open(zero) && it.callee() == zero.callee())?;
    let [Reaction::Return(Expr::Literal(Literal::Integer(kind, total @ 3..)))] = stub.reactions[..] else {
        return None;
    };
    let (share, answer) =
        (round_share(total as f64) as i64, |number| vec![Reaction::Return(Literal::Integer(kind, number).into())]);
    let mut program = draft.program.with_stub(index, |it| it.reactions = answer(total - share));
    program.elements.push(Element::Stub(zero.stub(exact(draft.pool, zero, zero.site), answer(share))));
    Some(program)
}

/// A number for an answer that is a zero in a sum or a one in a product, if another answer can make up for it.
fn telling_operand(origins: Origins, step: OriginId) -> Option<(OriginId, String)> {
    let Source::Computed { operation, operands, .. } = origins.source(step) else { return None };
    let &[left, right] = &operands[..] else { return None };
    [(right, left), (left, right)].into_iter().find_map(|(operand, other)| {
        let (leaf, rest) = (origins.answer_behind(operand)?, origins.number(other)?.abs());
        let number = match (operation, origins.number(operand)?) {
            (Operation::Add | Operation::Subtract, 0.0) if rest > 1.0 => round_share(rest),
            (Operation::Multiply | Operation::Divide, 1.0) if operand == right && rest % 2.0 == 0.0 => 2.0,
            _ => return None,
        };
        origins.leaves(other).any(|it| it != leaf && origins.call_of(it).is_some()).then(|| (leaf, number.to_string()))
    })
}

/// One item has all of a sum. It gives a share to an item that has none, or else to a copy of itself.
fn sharing_a_total(draft: &Draft, list: &Slot) -> Vec<Program> {
    let number = |slot: &Slot| written_literal(&slot.expr).filter(|_| !slot.ty.is_string())?.text().parse::<f64>().ok();
    let is_in = |item: &Expr, slot: &Slot| {
        let needs = draft.program.slice_of(item);
        slot.expr == *item || slot.element.is_some_and(|index| needs.contains(&draft.program.elements[index]))
    };
    let (slots, mut shared) = (draft.values(), Vec::new());
    for item in items_of(list) {
        for (whole, total) in
            slots.iter().filter(|it| is_in(item, it)).filter_map(|it| Some((it, number(it).filter(|sum| *sum > 2.0)?)))
        {
            let share = round_share(total);
            let Some((part, rest)) = written_like(whole, share).zip(written_like(whole, total - share)) else {
                continue;
            };
            let lessened = Draft { program: draft.with(whole, &rest), ..draft.clone() };
            let zero = slots
                .iter()
                .find(|it| it.label == whole.label && it.element != whole.element && number(it) == Some(0.0));
            shared.extend(zero.map(|it| lessened.with(it, &part)));
            let mut copy = Choice::copied(0.0, &draft.program, item, list.site);
            copy.rewrite(&mut |expr| *expr = if *expr == whole.expr { part.clone() } else { expr.clone() });
            let list = lessened.program.slots().swap_remove(list.index);
            shared.push(with_item(&lessened, &list, &copy, items_of(&list).len()));
        }
    }
    shared
}

/// The number in the slot's form, with as many decimals.
fn written_like(slot: &Slot, number: f64) -> Option<Expr> {
    let mut expr = slot.expr.clone();
    let own = written_literal(&expr)?.clone();
    let decimals = own.text().split_once('.').map_or(0, |(_, digits)| digits.len());
    let new = Literal::String(format!("{number:.decimals$}")).converted(&own.ty()?)?;
    expr.rewrite(&mut |part| {
        if part.literal() == Some(&own) {
            *part = new.clone().into();
        }
    });
    Some(expr)
}
