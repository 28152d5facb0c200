//! A value is written by the name that the test or the code has for it.

use stub::{
    Container, Definition, Element, Expr, Literal, Matcher, Program, Receiver, Role, Shape, Slot, StubCall, Type,
    Typed, Usage, Value, Variable,
};

use super::samples::label_of;
use super::spelling::joined_from_variables;
use crate::facts::draft::Draft;
use crate::facts::parsed_text;
use crate::intent::samples::sample;
use crate::intent::vocabulary::{Topic, kind_of_text};
use crate::intent::words::{LIKE_NAME, affinity};
use crate::values::{ValueRequest, name_for};

/// A shorter text reads as well as a local.
const REPEATED_TEXT: usize = 30;

pub(super) fn make_immutable(draft: &Draft) -> Vec<Program> {
    let mut fixed = draft.program.clone();
    fixed.rewrite(&mut |expr| match expr {
        Expr::Container { mutable, kind, .. } if *kind != Container::Array => *mutable = false,
        Expr::Map { mutable, .. } => *mutable = false,
        _ => {}
    });
    vec![fixed]
}

/// A literal of ours becomes the variable or the constant that equals it.
pub(super) fn name_values(draft: &Draft) -> Vec<Program> {
    let slots = draft
        .program
        .slots()
        .into_iter()
        .filter(|slot| is_ours(draft, slot) && (slot.role == Role::Value || parsed_text(&slot.expr).is_some()));
    let name =
        |slot: &Slot| equal_name(draft, slot).or_else(|| joined(draft, slot)).or_else(|| better_variable(draft, slot));
    slots.filter_map(|slot| Some(draft.with(&slot, &name(&slot)?))).collect()
}

fn is_ours(draft: &Draft, slot: &Slot) -> bool {
    slot.element.is_some_and(|index| draft.program.stub(index).is_none_or(|stub| stub.mends.is_none()))
}

/// A text that is little more than the test's variables, as in `firstUrl + "," + secondUrl`.
fn joined(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Expr::Literal(Literal::String(text)) = &slot.expr else { return None };
    let joined = joined_from_variables(draft, text, slot.site);
    let has_words = joined.contains(|it| it.literal().is_some_and(|it| it.text().contains(char::is_alphanumeric)));
    (slot.ty.is_string() && !has_words && joined != slot.expr && !text.contains('"')).then_some(joined)
}

fn equal_name(draft: &Draft, slot: &Slot) -> Option<Expr> {
    if let Expr::Field { receiver: stub::Receiver::Static(ty), name } = &slot.expr {
        let shape = Shape::Constant(ty.clone(), name.clone());
        let is_meant = |it: &&Variable| it.usage != Usage::Unmentioned && !it.is_reassigned && it.ty == *ty;
        let mut variables = draft.pool.model.variables(slot.site).filter(is_meant);
        let holder = variables.find(|it| draft.pool.history.value_of(&it.name).is_some_and(|it| it.shape == shape));
        return holder.map(|it| Expr::Named(it.name.clone()));
    }
    let shape = match (slot.expr.literal(), parsed_text(&slot.expr)) {
        (Some(Literal::Null | Literal::Boolean(_)), _) | (None, None) => return None,
        (Some(literal), _) => Shape::Literal(literal.clone()),
        (_, Some(text)) => Shape::Text(slot.ty.clone(), text.text()),
    };
    let holds_it = |name: &str| draft.pool.history.value_of(name).is_some_and(|value| value.shape == shape);
    let equal = draft.pool.model.variables(slot.site).filter(|it| holds_it(&it.name));
    let value = Value { names: equal.map(|it| Expr::Named(it.name.clone())).collect(), ..shape.clone().into() };
    let constant = || {
        let Shape::Text(ty, text) = &shape else { return None };
        let (_, name) = [("0", "ZERO"), ("1", "ONE"), ("10", "TEN")].into_iter().find(|(digits, _)| digits == text)?;
        ty.name()
            .starts_with("java.math.")
            .then(|| Expr::Field { receiver: stub::Receiver::Static(ty.clone()), name: name.into() })
    };
    // A word of our own equals a constant only by chance.
    let second = slot.expr.literal().map(|it| Expr::string(it.text() + "2"));
    let is_sample = slot.expr == Expr::string(sample(&slot.label))
        || draft.program.slots().iter().any(|other| Some(&other.expr) == second.as_ref());
    let name = name_for(draft.pool, &value, &ValueRequest::new(&slot.ty, slot.site, &slot.label));
    name.filter(|name| !is_sample || !matches!(name, Expr::Field { .. })).or_else(constant)
}

/// In place of a variable that another stub returns too, the one that is named just like the getter or its key. In place of
/// the one in which the test keeps the result of the act before, the value itself. In place of a getter's call, the
/// variable that holds that object.
fn better_variable(draft: &Draft, slot: &Slot) -> Option<Expr> {
    if let Expr::Call { receiver: Receiver::Value(_), .. } = &slot.expr {
        let call = draft.run.answered_by(slot.element.filter(|_| slot.outermost)?).next()?;
        let is_an_object = matches!(call.returned.shape, Shape::Object(..) | Shape::Mock(_));
        return call.returned.names.iter().find(|it| is_an_object && matches!(it, Expr::Named(_))).cloned();
    }
    let Expr::Named(present) = &slot.expr else { return None };
    if draft.pool.model.variable(slot.site, present)?.holds_results() && slot.outermost {
        return draft.run.answered_by(slot.element?).next()?.returned.literal()?.converted(&slot.ty).map(Expr::from);
    }
    let (uses, label) = (draft.values().iter().filter(|it| it.expr == slot.expr).count(), label_of(draft, slot));
    let mut variables = draft.pool.model.variables(slot.site).filter(|it| draft.pool.types.fits(&it.ty, &slot.ty));
    let namesake = variables.find(|it| affinity(&it.name, &label) == 1.0)?;
    (uses > 1 && affinity(present, &label) < 1.0).then(|| Expr::Named(namesake.name.clone()))
}

/// A bare number becomes the constant that the code has for it.
pub(super) fn name_numbers(draft: &Draft) -> Vec<Program> {
    let named = |slot: Slot| {
        let Expr::Literal(Literal::Integer(_, number)) = slot.expr else { return None };
        let is_free = is_ours(draft, &slot) && (slot.role == Role::Matcher || !draft.pool.model.spells(&slot.expr));
        Some(draft.with(&slot, &constant(draft, &slot, number).filter(|_| is_free)?))
    };
    draft.program.slots().into_iter().filter_map(named).collect()
}

/// Many numbers are equal by chance, so the constant or its class must be named for what the slot is for.
fn constant(draft: &Draft, slot: &Slot, number: i64) -> Option<Expr> {
    let purpose = match &draft.program.elements[slot.element?] {
        Element::Stub(stub) if slot.role == Role::Matcher => stub.method.property(),
        _ => slot.label.clone(),
    };
    let is_status = Topic::Status.is_in(&purpose) && (100..600).contains(&number);
    let is_it = |constant: &&Typed| {
        let Expr::Field { receiver: Receiver::Static(owner), name } = &constant.expr else { return false };
        let of_its_class = affinity(owner.simple_name(), &purpose);
        matches!(constant.constant, Some(Literal::Integer(_, value)) if value == number)
            && constant.ty.boxed() == slot.ty.boxed()
            && (of_its_class > 0.0
                || affinity(name, &purpose) >= LIKE_NAME
                || is_status && owner.simple_name().starts_with("Http"))
    };
    let mut constants = draft.pool.model.constants.iter().filter(is_it);
    constants.next().filter(|_| constants.next().is_none()).map(|it| it.expr.clone())
}

/// A long text that several stubs match, such as a query, stands once, in a local named for its parameter.
pub(super) fn name_repeated_texts(draft: &Draft) -> Vec<Program> {
    let named = |(stub, at): (&StubCall, usize)| {
        let Matcher::Eq(text @ Expr::Literal(Literal::String(letters))) = &stub.matchers[at] else { return None };
        let uses = draft.program.stubs().filter(|(_, it)| it.matchers.contains(&stub.matchers[at])).count();
        if letters.len() < REPEATED_TEXT || uses < 2 {
            return None;
        }
        let (mut program, var) = (draft.program.clone(), draft.program.fresh_var());
        program.rewrite(&mut |expr| *expr = if expr == text { Expr::Local(var) } else { expr.clone() });
        let name = stub.method.parameter_names.get(at).filter(|name| name.len() > 1);
        let name = Some(name.map_or(kind_of_text(letters), String::as_str).to_owned());
        program
            .elements
            .push(Element::Define(Definition { name, ..Definition::new(var, Type::string(), text.clone()) }));
        Some(program)
    };
    draft
        .program
        .stubs()
        .flat_map(|(_, stub)| (0..stub.matchers.len()).map(move |at| (stub, at)))
        .filter_map(named)
        .collect()
}
