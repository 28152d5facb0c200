//! The collections that a program answers with, and which of them an answer came out of.

use stub::{Answerer, Expr, Method, OriginId, Program, Role, Slot};

use super::draft::Draft;
use super::path::answer_of;

/// The lists and the like, with items, that new stubs answer with.
pub(crate) fn collections(program: &Program) -> Vec<Slot> {
    let is_ours =
        |slot: &Slot| slot.element.is_some_and(|index| program.stub(index).is_none_or(|it| it.mends.is_none()));
    let slots = program.slots().into_iter();
    slots.filter(|slot| slot.role == Role::Value && is_ours(slot) && !items_of(slot).is_empty()).collect()
}

pub(crate) fn count(program: &Program) -> usize {
    collections(program).iter().map(|it| items_of(it).len()).sum()
}

pub(crate) fn items_of(slot: &Slot) -> &[Expr] {
    match &slot.expr {
        Expr::Container { kind, items, .. } if !kind.holds_one() => items,
        _ => &[],
    }
}

/// The position among the collections of the one that has this answer as an item, as a part of one, or from a mock that
/// is one.
pub(crate) fn collection_behind(draft: &Draft, leaf: OriginId) -> Option<usize> {
    let (call, path) = answer_of(&draft.run, leaf)?;
    let is_in_an_item = path.iter().any(|step| step.parse::<usize>().is_ok());
    let is_answered_with = |slot: &Slot| match (call.answer, slot.element) {
        (Answerer::Program(index), Some(element)) => {
            draft.program.slice(index).contains(&draft.program.elements[element])
        }
        _ => false,
    };
    // An answer may have several, of which the path names one.
    let named = path.windows(2).rfind(|it| it[1].parse::<usize>().is_ok()).map(|it| Method::property_of(&it[0]));
    let all = collections(&draft.program);
    let holds_it =
        |at: &usize| items_of(&all[*at]).contains(&call.mock) || is_in_an_item && is_answered_with(&all[*at]);
    (0..all.len()).filter(holds_it).min_by_key(|at| Some(&all[*at].label) != named.as_ref())
}
