//! What a look-up finds has the keys by which it was looked up, and comes in the order that was asked for.

use stub::{Call, Element, Expr, Literal, Program, Role, Slot};

use super::draft::Draft;
use super::spelling::joined_from_variables;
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

pub(super) fn order_rows(draft: &mut Draft) {
    let variants = |draft: &Draft| {
        let slots = draft.program.slots();
        slots
            .iter()
            .filter_map(|list| Some(draft.program.filled(list, &[], &in_order(&draft.program, &slots, list)?)))
            .collect()
    };
    if !draft.pool.model.repairing {
        draft.improve(variants, Draft::attempt_alike);
    }
}

/// The list that a method such as `findAllOrderByAgeDesc` returns, if its rows have numbers there that are out of order.
fn in_order(program: &Program, slots: &[Slot], list: &Slot) -> Option<Expr> {
    let (_, order) = program.stub(list.element?)?.method.name.split_once("OrderBy")?;
    let (property, sign) = order.strip_suffix("Desc").map_or((order.trim_end_matches("Asc"), 1.0), |it| (it, -1.0));
    let key = |row: &Expr| {
        let is_of_the_row = |slot: &&Slot| matches!(slot.element.map(|at| &program.elements[at]), Some(Element::Define(it)) if Expr::Local(it.var) == *row);
        let slot = slots.iter().filter(is_of_the_row).find(|it| it.label.eq_ignore_ascii_case(property))?;
        Some((sign * slot.expr.literal()?.number()?, row.clone()))
    };
    let mut ordered = list.expr.clone();
    let Expr::Container { items, .. } = &mut ordered else { return None };
    let mut rows = items.iter().map(key).collect::<Option<Vec<_>>>()?;
    rows.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    *items = rows.into_iter().map(|(_, row)| row).collect();
    (ordered != list.expr).then_some(ordered)
}

/// For a property of ours, in an object that one call returns: that call's argument of the same name.
fn key_for(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Element::Define(row) = &draft.program.elements[slot.element?] else { return None };
    slot.expr.literal().filter(|it| **it != Literal::Null && !draft.pool.model.spells(&slot.expr))?;
    let is_joined = |it: &Slot| matches!(it.expr, Expr::Binary { .. }) && it.expr.contains(|part| *part == slot.expr);
    if draft.program.slots().iter().any(|it| it.element == slot.element && is_joined(it)) {
        return None;
    }
    let (index, _) = draft.program.stubs().find(|(index, _)| returns(&draft.program, *index, &Expr::Local(row.var)))?;
    let [call] = distinct(draft.run.answered_by(index))[..] else { return None };
    let key = call.arguments.get(position_of(call, &slot.label)?).filter(|it| !it.is_null())?;
    let request = ValueRequest::new(&slot.ty, slot.site, &slot.label);
    let spelled = match rebuilt(draft.pool, key, &request)?.expr {
        Expr::Literal(Literal::String(text)) => joined_from_variables(draft, &text, slot.site),
        literal @ Expr::Literal(_) => literal,
        _ => return None,
    };
    Some(name_for(draft.pool, key, &request).unwrap_or(spelled)).filter(|it| *it != slot.expr)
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
