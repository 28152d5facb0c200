//! A constructor's arguments that nothing asked for are null, zero or a sample. An author fills them with data that
//! agrees with the test.

use stub::{Definition, Element, Expr, Literal, Program, Receiver, Role, Shape, Slot};

use super::draft::Draft;
use crate::distance::words;
use crate::facts::parsed_text;
use crate::times;
use crate::tuning::limit;
use crate::values::{Choice, ValueRequest, is_sample_value, sample};

pub(super) fn fill_blanks(draft: &mut Draft) {
    if draft.pool.model.repairing || draft.run.micros > limit::SLOW_RUN_MICROS {
        return;
    }
    for value in [own_time, sample_for_a_blank, no_reason_for_success, own_address, usual_port, class_of_its_method] {
        let variants = |draft: &Draft| {
            let slots = draft.program.slots().into_iter().filter(|slot| slot.role == Role::Value);
            slots.filter_map(|slot| Some(draft.program.filled(&slot, &[], &value(draft, &slot)?))).collect()
        };
        draft.improve(variants, Draft::attempt_on_the_same_path);
    }
}

/// The object, of a class that is not the JDK's, to whose constructor the slot is an argument.
fn constructed<'p>(program: &'p Program, slot: &Slot) -> Option<&'p Definition> {
    let Element::Define(definition) = &program.elements[slot.element?] else { return None };
    let Expr::New { method, arguments, .. } = &definition.init else { return None };
    let position = method.parameter_names.iter().position(|name| *name == slot.label)?;
    (!slot.outermost && !definition.ty.is_jdk() && arguments.get(position) == Some(&slot.expr)).then_some(definition)
}

/// A date or time of the test's own, in place of a null or of a sample that may be years from it.
fn own_time(draft: &Draft, slot: &Slot) -> Option<Expr> {
    times::print(slot.ty.name(), 0.0)?;
    let is_sample = parsed_text(&slot.expr).is_some_and(|it| is_sample_value(&Shape::Text(slot.ty.clone(), it.text())));
    let is_blank = slot.expr == Expr::NULL && constructed(&draft.program, slot).is_some();
    if !is_sample && !is_blank {
        return None;
    }
    let (model, history) = (draft.pool.model, &draft.pool.history);
    let variables = model.variables(slot.site).filter(|it| it.ty == slot.ty);
    let variable = variables
        .filter(|it| history.value_of(&it.name).is_some_and(|value| !value.is_null()))
        .min_by_key(|it| it.usage);
    let expression = || model.expressions.iter().find(|it| it.ty == slot.ty && model.can_name(slot.site, &it.expr));
    let own = variable.map(|it| Expr::Named(it.name.clone())).or_else(|| Some(expression()?.expr.clone()));
    own.filter(|own| *own != slot.expr)
}

/// A number, an enum's constant or a value class of the JDK. Objects with parts of their own would drown the test.
fn sample_for_a_blank(draft: &Draft, slot: &Slot) -> Option<Expr> {
    constructed(&draft.program, slot)?;
    let literal = slot.expr.literal().filter(|it| **it == Literal::Null || it.number() == Some(0.0))?;
    if slot.ty.unboxed().is_some() {
        let one = Literal::int(1).converted(&slot.ty).filter(|one| one.number().is_some())?;
        return Some(Choice::of(one).varied(&draft.program).expr);
    }
    let is_sample = |it: &&Choice| {
        it.elements.is_empty() && (parsed_text(&it.expr).is_some() || matches!(it.expr, Expr::Field { .. }))
    };
    let values = draft.pool.values(&ValueRequest::new(&slot.ty, slot.site, &slot.label));
    values.iter().find(is_sample).filter(|_| *literal == Literal::Null).map(|it| it.expr.clone())
}

/// The other arguments of the constructor in which the slot has the sample that its label gives, each with its name.
fn beside_a_sample<'p>(program: &'p Program, slot: &Slot) -> Option<impl Iterator<Item = (&'p String, &'p Expr)>> {
    let Expr::New { method, arguments, .. } = &constructed(program, slot)?.init else { return None };
    (slot.expr == Expr::string(sample(&slot.label))).then(|| method.parameter_names.iter().zip(arguments))
}

/// A result that reports success has no text for why it failed.
fn no_reason_for_success(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let has_any = |name: &str, wanted: &[&str]| words(name).iter().any(|word| wanted.contains(&word.as_str()));
    let is_success = |(name, value): (&String, &Expr)| {
        *value == Literal::Boolean(true).into()
            && has_any(name, &["success", "successful", "ok", "approved", "accepted", "valid"])
    };
    let is_good = beside_a_sample(&draft.program, slot)?.any(is_success);
    (is_good && has_any(&slot.label, &["reason", "error", "failure"])).then_some(Expr::NULL)
}

/// A person whom the test names has the mail address that the test has for that name.
fn own_address(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let texts = beside_a_sample(&draft.program, slot)?.filter_map(|(_, value)| value.literal());
    let starts: Vec<_> = texts.map(|name| name.text().to_lowercase() + "@").collect();
    let is_theirs = |it: &&Expr| it.literal().is_some_and(|it| starts.iter().any(|start| it.text().starts_with(start)));
    let mut own = draft.pool.model.expressions.iter().map(|it| &it.expr);
    own.find(is_theirs).filter(|_| sample(&slot.label).contains('@')).cloned()
}

/// A port that nothing needs is one that a server would have, and that no other place has.
fn usual_port(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Expr::Literal(Literal::Integer(kind, 1..limit::VARIED_NUMBER)) = slot.expr else { return None };
    words(&slot.label).last().filter(|word| *word == "port")?;
    let taken = draft.program.slots();
    let mut ports = (8080..).take(taken.len()).map(|port| Expr::from(Literal::Integer(kind, port)));
    ports.find(|port| taken.iter().all(|it| it.expr != *port))
}

/// A class beside a `Method` is the one that has it.
fn class_of_its_method(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Expr::Literal(Literal::Class(_)) = slot.expr else { return None };
    let Expr::New { arguments, .. } = &constructed(&draft.program, slot)?.init else { return None };
    arguments.iter().find_map(|argument| match argument {
        Expr::Call { receiver: Receiver::Value(class), method, .. } if method.returns.is_reflected_member() => {
            Some((**class).clone()).filter(|class| *class != slot.expr)
        }
        _ => None,
    })
}
