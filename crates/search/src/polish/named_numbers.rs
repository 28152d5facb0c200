//! A bare number is written as the constant that the code has for it, or in terms of the test's own variable.

use stub::{Element, Expr, Literal, Receiver, Role, Slot, Typed, Usage};

use super::draft::Draft;
use crate::distance::{affinity, words};
use crate::tuning::limit;

pub(super) fn name_numbers(draft: &mut Draft) {
    let variants = |draft: &Draft| {
        let named = |slot: Slot| {
            let Expr::Literal(Literal::Integer(_, number)) = slot.expr else { return None };
            let is_ours = draft.program.stub(slot.element?).is_none_or(|stub| stub.mends.is_none());
            let name = constant(draft, &slot, number).or_else(|| in_milliseconds(draft, &slot, number))?;
            (is_ours && (slot.role == Role::Matcher || !draft.pool.model.spells(&slot.expr)))
                .then(|| draft.program.filled(&slot, &[], &name))
        };
        draft.program.slots().into_iter().filter_map(named).collect()
    };
    if !draft.pool.model.repairing {
        draft.improve(variants, Draft::attempt_alike);
    }
}

/// Many numbers are equal by chance, so the constant or its class must be named for what the slot is for.
fn constant(draft: &Draft, slot: &Slot, number: i64) -> Option<Expr> {
    let purpose = match &draft.program.elements[slot.element?] {
        Element::Stub(stub) if slot.role == Role::Matcher => stub.method.property(),
        _ => slot.label.clone(),
    };
    let is_status = words(&purpose).iter().any(|it| it == "status" || it == "code") && (100..600).contains(&number);
    let is_it = |constant: &&Typed| {
        let Expr::Field { receiver: Receiver::Static(owner), name } = &constant.expr else { return false };
        let of_its_class = affinity(owner.simple_name(), &purpose);
        matches!(constant.constant, Some(Literal::Integer(_, value)) if value == number)
            && constant.ty.boxed() == slot.ty.boxed()
            && (of_its_class > 0.0
                || affinity(name, &purpose) >= limit::LIKE_NAME
                || is_status && owner.simple_name().starts_with("Http"))
    };
    let mut constants = draft.pool.model.constants.iter().filter(is_it);
    constants.next().filter(|_| constants.next().is_none()).map(|it| it.expr.clone())
}

/// A clock's time, where the test has that in seconds.
fn in_milliseconds(draft: &Draft, slot: &Slot, number: i64) -> Option<Expr> {
    let seconds = Some(number / 1000).filter(|it| it * 1000 == number && *it >= limit::ROUNDED_NUMBER)?;
    let holds_them = |name: &str| {
        let value = draft.pool.history.value_of(name);
        matches!(value.as_ref().and_then(|it| it.literal()), Some(Literal::Integer(_, value)) if *value == seconds)
    };
    let mut variables = draft.pool.model.variables(slot.site).filter(|it| it.usage != Usage::Unmentioned);
    let variable = variables.find(|it| it.ty == slot.ty && holds_them(&it.name))?;
    let (left, right) = (Box::new(Expr::Named(variable.name.clone())), Box::new(Literal::int(1000).into()));
    Some(Expr::Binary { operator: '*', ty: slot.ty.clone(), left, right })
}
