//! Hands one of the test's own values to the code.

use stub::{Expr, Literal, Program, Slot};

use super::branches::with_item;
use crate::facts::draft::Draft;
use crate::facts::items::{collections, items_of};
use crate::goals::uses;
use crate::intent::words::{affinity, words};
use crate::intent::{Fixture, Sign};
use crate::rules::{self, Reads};
use crate::values::Choice;

pub(super) fn using(draft: &Draft, fixture: &Fixture) -> Vec<Program> {
    if fixture.sign == Sign::Unwanted {
        return collections(&draft.program)
            .iter()
            .filter_map(|list| as_a_further_item(draft, list, &fixture.value))
            .collect();
    }
    let fits = |slot: &Slot| {
        let ty = draft.pool.type_of_name(&fixture.value, &draft.program, slot.site);
        ty.is_some_and(|it| {
            !it.is_jdk() && !slot.ty.is_object() && it.unboxed().is_none() && draft.pool.types.fits(&it, &slot.ty)
        })
    };
    let in_place = draft.values().into_iter().filter(fits).map(|slot| draft.with(&slot, &fixture.value));
    let proposed =
        rules::proposals(&draft.facts(), &|_| true, Reads::Path).into_iter().map(|(_, it)| it.program.normalised());
    let proposed =
        proposed.filter(|it| it.slots().iter().any(|slot| slot.expr == fixture.value && suits(draft, it, slot)));
    in_place.chain(proposed.filter(|it| uses(it, &fixture.value))).collect()
}

/// Any text or number fits many places, so it needs one of a like name, or one that has a value already. A variable such as
/// `ownerId` is not the id of a pet.
fn suits(draft: &Draft, program: &Program, slot: &Slot) -> bool {
    let Expr::Named(name) = &slot.expr else { return true };
    let is_vague = slot.ty.is_string() || slot.ty.is_object() || slot.ty.unboxed().is_some();
    let is_anothers_id = slot.label == "id" && words(name).len() > 1 && {
        let owners = slot.element.map(|index| Program::of(vec![program.elements[index].clone()]));
        owners.is_some_and(|it| it.definitions().any(|object| affinity(name, object.ty.simple_name()) == 0.0))
    };
    !is_anothers_id
        && (!is_vague || affinity(name, &slot.label) > 0.0 || program.elements.len() <= draft.program.elements.len())
}

/// A copy of the last item, with the value in place of the first of its kind.
fn as_a_further_item(draft: &Draft, list: &Slot, value: &Expr) -> Option<Program> {
    let mut item = Choice::copied(0.0, &draft.program, items_of(list).last()?, list.site);
    let type_of = |expr: &Expr| {
        expr.literal().and_then(Literal::ty).or_else(|| draft.pool.type_of_name(expr, &draft.program, list.site))
    };
    let parts = Program::of(item.elements.clone()).slots().into_iter().map(|slot| slot.expr);
    let old =
        parts.chain([item.expr.clone()]).find(|it| !matches!(it, Expr::Local(_)) && type_of(it) == type_of(value))?;
    item.rewrite(&mut |expr| *expr = if *expr == old { value.clone() } else { expr.clone() });
    Some(with_item(draft, list, &item.varied(&draft.program), items_of(list).len()))
}
