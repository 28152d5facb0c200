//! The search takes the first value that works, which may be an odd one. A plainer one stands in for it if the test
//! passes on the same path.

use stub::{Expr, Literal, Method, Primitive, Program, Reaction, Role, Slot, Type, Usage};

use super::draft::Draft;
use super::samples::label_of;
use crate::distance::{affinity, words};
use crate::tuning::{cost, limit};
use crate::values::{Choice, sample};

pub(super) fn prefer_plain_values(draft: &mut Draft) {
    if !draft.pool.model.repairing {
        draft.improve(with_a_plainer_value, Draft::attempt_alike);
        draft.improve(with_one_piece, Draft::attempt);
        draft.improve(with_more_than_a_prefix, Draft::attempt_alike);
        draft.improve(with_a_plain_one, Draft::attempt_on_the_same_path);
        draft.improve(with_a_rounder_number, Draft::attempt_on_the_same_path);
    }
}

fn with_a_plainer_value(draft: &Draft) -> Vec<Program> {
    let slots = draft.program.slots().into_iter().filter(|slot| slot.role == Role::Value);
    let plainer = |slot: Slot| {
        let plainer =
            [plain_text, namesake, message, usual_status, value_of_a_result, filler, own_mock, any_object, any_value];
        let value = plainer.into_iter().find_map(|plainer| plainer(draft, &slot))?;
        Some(draft.program.filled(&slot, &[], &value))
    };
    slots.filter_map(plainer).collect()
}

/// A word that the search joined from two, each of which some check wanted, may need only one of them.
fn with_one_piece(draft: &Draft) -> Vec<Program> {
    let (own, constants) = (&draft.pool.model.expressions, draft.pool.history.constants());
    let is_known = |text: &str| own.iter().chain(constants.iter()).any(|it| it.expr == Expr::string(text));
    let mut variants = Vec::new();
    for slot in draft.program.slots().iter().filter(|slot| slot.role == Role::Value) {
        let Expr::Literal(Literal::String(text)) = &slot.expr else { continue };
        let mut halves = text.char_indices().skip(1).map(|(at, _)| text.split_at(at));
        if text.chars().all(char::is_alphabetic)
            && !is_known(text)
            && let Some((first, second)) = halves.find(|(first, second)| is_known(first) && is_known(second))
        {
            variants.extend([second, first].map(|piece| draft.program.filled(slot, &[], &Expr::string(piece))));
        }
    }
    variants
}

/// A text that the code tests for a prefix goes on after that.
fn with_more_than_a_prefix(draft: &Draft) -> Vec<Program> {
    let completed = |slot: Slot| {
        let Expr::Literal(Literal::String(text)) = &slot.expr else { return None };
        let is_prefix = text.trim_end_matches(['-', '_', ':', '.', ' ']).len() + 1 == text.len()
            && text.starts_with(char::is_alphabetic)
            && !text.trim_end().contains(' ');
        let whole = Expr::string(text.clone() + &sample(&label_of(draft, &slot)));
        (is_prefix && slot.role == Role::Value && !draft.pool.model.spells(&slot.expr))
            .then(|| draft.program.filled(&slot, &[], &whole))
    };
    draft.program.slots().into_iter().filter_map(completed).collect()
}

/// The only number of its type, which had to be positive and no more.
fn with_a_plain_one(draft: &Draft) -> Vec<Program> {
    let slots = draft.program.slots();
    let is_borrowed = |slot: &&Slot| {
        matches!(slot.expr, Expr::Literal(Literal::Integer(_, 2..limit::VARIED_NUMBER)))
            && slot.role == Role::Value
            && slot.outermost
            && slots.iter().all(|it| it.index == slot.index || it.ty != slot.ty || it.role != Role::Value)
    };
    let one = |slot: &Slot| Some(draft.program.filled(slot, &[], &Literal::int(1).converted(&slot.ty)?.into()));
    slots.iter().filter(is_borrowed).filter_map(one).collect()
}

/// A large number that only has to lie beyond a bound has one digit that is not zero.
fn with_a_rounder_number(draft: &Draft) -> Vec<Program> {
    let mut variants = Vec::new();
    for slot in draft.program.slots().iter().filter(|it| it.role == Role::Value && !draft.pool.model.spells(&it.expr)) {
        let Expr::Literal(Literal::Integer(_, number @ limit::ROUNDED_NUMBER..)) = slot.expr else { continue };
        let unit = 10_i64.pow(number.ilog10());
        let (below, is_round) = (number - number % unit, number % (unit / 10) == 0);
        let rounder = [below.checked_add(unit), Some(below)].into_iter().flatten().filter(|_| !is_round);
        let is_spelled =
            draft.run.calls.iter().flat_map(|it| &it.arguments).any(|it| it.literal() == slot.expr.literal());
        let ty = slot.expr.literal().and_then(Literal::ty).filter(|_| !is_spelled);
        let rounder = rounder.filter_map(|it| Literal::Integer(Primitive::Long, it).converted(ty.as_ref()?));
        variants.extend(rounder.map(|it| draft.program.filled(slot, &[], &it.into())));
    }
    variants
}

/// Where any object will do, one that the test has for something else misleads.
fn any_object(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Expr::Named(name) = &slot.expr else { return None };
    let stub = draft.program.stub(slot.element?).filter(|it| it.method.returns.is_object() && slot.outermost)?;
    let has_another_use = draft.program.slots().iter().filter(|it| it.expr == slot.expr).count() > 1
        || draft.pool.model.variable(slot.site, name)?.usage != Usage::Idle;
    let constructor = Method::new(Type::object(), Method::CONSTRUCTOR, Vec::new(), Type::object());
    (has_another_use && stub.matchers.is_empty() && affinity(name, &slot.label) == 0.0)
        .then(|| Expr::new(&Type::object(), &constructor.into(), Vec::new()))
}

/// The `true` of an oracle is no value for a call that returns any object.
fn any_value(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let is_flag = matches!(slot.expr, Expr::Literal(Literal::Boolean(_))) && slot.ty.is_object() && slot.outermost;
    is_flag.then(|| Expr::string(sample(&label_of(draft, slot))))
}

/// A listener that is told which object it hears from is told the mock that it was handed to.
fn own_mock(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let (Expr::Local(var), stub) = (&slot.expr, draft.program.stub(slot.element?)?) else { return None };
    let is_idle = draft.program.is_idle_mock(draft.program.definition(*var)?);
    let is_told = matches!(stub.reactions[..], [Reaction::Invoke { .. }]) && slot.ty.erased() == stub.method.owner;
    (is_idle && is_told).then(|| stub.mock.clone())
}

/// A word that says what it is for, in place of one that was only tried; or a text without the word that it was
/// joined to.
fn plain_text(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let (Expr::Literal(Literal::String(text)), word) = (&slot.expr, sample(&slot.label)) else { return None };
    let is_the_tests = draft.pool.model.spells(&slot.expr);
    let is_parsed = draft
        .program
        .slots()
        .get(slot.index.wrapping_sub(1))
        .is_some_and(|it| !slot.outermost && it.ty.is_jdk() && it.expr.method().is_some());
    let message = text.split_once(" failed").map(|(_, rest)| rest.trim_start()).filter(|rest| !rest.is_empty());
    let before = text.strip_suffix(&word).filter(|rest| !rest.ends_with(|it: char| !it.is_alphanumeric()));
    match text.strip_prefix(&word).or(message).or(before) {
        _ if word.strip_suffix('s') == Some(text.trim_end_matches(char::is_numeric)) => None,
        // Any word is parsed as false, and none says so.
        _ if text == "false" => None,
        _ if is_the_tests || is_parsed || text.ends_with(" failed") => None,
        // A separator needs its word.
        Some(rest) if !rest.starts_with(|it: char| it.is_alphanumeric() || "/{[".contains(it)) => None,
        Some(rest) => (!rest.chars().all(|it| it.is_ascii_digit())).then(|| Expr::string(rest)),
        None => (text.len() < limit::TELLING_TEXT || cost::STRINGS.iter().any(|(_, tried)| tried == text))
            .then(|| Choice::of(Expr::string(word)).varied(&draft.program).expr),
    }
}

/// An exception says which call failed, in place of a null.
fn message(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let stub = draft.program.stub(slot.element?).filter(|it| matches!(it.reactions[..], [Reaction::Throw(_)]))?;
    (slot.expr == Expr::NULL && slot.ty.is_string()).then(|| Expr::string(format!("{} failed", stub.method.name)))
}

/// The variable that is named just like the getter or its key, in place of one that another stub returns too.
fn namesake(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Expr::Named(present) = &slot.expr else { return None };
    let uses = draft.program.slots().iter().filter(|it| it.role == Role::Value && it.expr == slot.expr).count();
    let mut variables = draft.pool.model.variables(slot.site).filter(|it| draft.pool.types.fits(&it.ty, &slot.ty));
    let label = label_of(draft, slot);
    let variable = variables.find(|it| affinity(&it.name, &label) == 1.0)?;
    (uses > 1 && affinity(present, &label) < 1.0).then(|| Expr::Named(variable.name.clone()))
}

/// No server sends the last number of a range of HTTP statuses, such as 299, which is where a comparison leads.
fn usual_status(_: &Draft, slot: &Slot) -> Option<Expr> {
    let Expr::Literal(Literal::Integer(kind, status @ (299 | 399 | 499 | 599))) = slot.expr else { return None };
    let is_status = words(&slot.label).iter().any(|word| word == "status" || word == "code");
    is_status.then(|| Literal::Integer(kind, status - 99).into())
}

/// The value itself, in place of the variable in which the test keeps the result of the act before.
fn value_of_a_result(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Expr::Named(name) = &slot.expr else { return None };
    draft.pool.model.variable(slot.site, name).filter(|it| it.holds_results() && slot.outermost)?;
    let value = draft.run.answered_by(slot.element?).next()?.returned.literal()?;
    value.converted(&slot.ty).map(Expr::from)
}

/// An item of an `Object[]` that only takes up a place need not be a second mock of the item before it.
fn filler(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let mock_in = |item: &Expr| {
        let Expr::Local(var) = item else { return None };
        draft.program.definition(*var).filter(|it| draft.program.is_idle_mock(it)).map(|it| &it.init)
    };
    let own = mock_in(&slot.expr).filter(|_| slot.ty.is_object())?;
    let repeats = |other: &Slot| matches!(&other.expr, Expr::Container { items, .. } if items.windows(2).any(|it| it[1] == slot.expr && mock_in(&it[0]) == Some(own)));
    let word = sample(slot.label.trim_end_matches('s'));
    draft.program.slots().iter().any(repeats).then(|| Choice::of(Expr::string(word)).varied(&draft.program).expr)
}
