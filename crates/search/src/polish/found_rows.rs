//! What a look-up finds has the keys by which it was looked up.

use stub::{Call, Element, Expr, Literal, Program, Role, Slot};

use super::draft::Draft;
use crate::facts::calls::distinct;
use crate::values::{ValueRequest, name_for, rebuilt};

pub(super) fn give_rows_their_keys(draft: &mut Draft) {
    let variants = |draft: &Draft| {
        let slots = draft.program.slots().into_iter().filter(|slot| slot.role == Role::Value);
        slots.filter_map(|slot| Some(draft.program.filled(&slot, &[], &key_for(draft, &slot)?))).collect()
    };
    if !draft.pool.model.repairing {
        draft.improve(variants, Draft::attempt_on_the_same_path);
    }
}

/// For a property of ours, in an object that one call returns: that call's argument of the same name.
fn key_for(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Element::Define(row) = &draft.program.elements[slot.element?] else { return None };
    let own = slot.expr.literal().filter(|it| **it != Literal::Null && !draft.pool.model.spells(&slot.expr))?;
    let (index, _) = draft.program.stubs().find(|(index, _)| returns(&draft.program, *index, &Expr::Local(row.var)))?;
    let [call] = distinct(draft.run.answered_by(index))[..] else { return None };
    let key = call.arguments.get(position_of(call, &slot.label)?).filter(|it| !it.is_null())?;
    let request = ValueRequest::new(&slot.ty, slot.site, &slot.label);
    let value = rebuilt(draft.pool, key, &request).filter(|it| it.expr.literal().is_some_and(|it| it != own))?;
    Some(name_for(draft.pool, key, &request).unwrap_or(value.expr))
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

/// By the criteria in a name such as `findByOwnerAndColour`, or else by the parameters of a method that finds something.
fn position_of(call: &Call, property: &str) -> Option<usize> {
    let method = &call.method;
    if let Some((_, criteria)) = method.name.split_once("By") {
        let criteria = criteria.split("OrderBy").next().unwrap_or(criteria);
        // After one such as `DateBetween` or `ActiveTrue`, a criterion's position is not that of its argument.
        let plain: Vec<_> = criteria.split("And").collect();
        let at = plain.iter().position(|it| it.eq_ignore_ascii_case(property))?;
        return (at == 0 || plain.len() == call.arguments.len()).then_some(at);
    }
    let finds = ["find", "load", "get", "select"].iter().any(|verb| method.name.starts_with(verb));
    method.parameter_names.iter().position(|name| finds && name == property)
}
