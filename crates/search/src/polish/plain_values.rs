//! The search takes the first value that works, which may be an odd one. A plainer one stands in for it if the test
//! passes on the same path.

use stub::{Expr, Literal, Program, Reaction, Role, Slot};

use super::draft::Draft;
use super::samples::label_of;
use crate::distance::{affinity, words};
use crate::tuning::{cost, limit};
use crate::values::{Choice, sample};

pub(super) fn prefer_plain_values(draft: &mut Draft) {
    if !draft.pool.model.repairing {
        draft.improve(with_a_plainer_value, Draft::attempt_alike);
        draft.improve(with_one_piece, Draft::attempt);
    }
}

fn with_a_plainer_value(draft: &Draft) -> Vec<Program> {
    let slots = draft.program.slots().into_iter().filter(|slot| slot.role == Role::Value);
    let plainer = |slot: Slot| {
        let plainer = [plain_text, namesake, message, usual_status, value_of_a_result, filler];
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
