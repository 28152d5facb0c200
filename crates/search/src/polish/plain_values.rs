//! The search takes the first value that works, which may be an odd one. A plainer one stands in for it if the test
//! passes on the same path.

use stub::{Expr, Literal, Program, Reaction, Role, Slot};

use super::draft::Draft;
use crate::distance::affinity;
use crate::tuning::{cost, limit};
use crate::values::{Choice, exceptions, sample};

pub(super) fn prefer_plain_values(draft: &mut Draft) {
    if !draft.pool.model.repairing {
        draft.improve(with_a_plainer_value, Draft::attempt_alike);
        draft.improve(with_a_throw, Draft::attempt);
    }
}

fn with_a_plainer_value(draft: &Draft) -> Vec<Program> {
    let slots = draft.program.slots().into_iter().filter(|slot| slot.role == Role::Value);
    let plainer = |slot: Slot| {
        let value = plain_text(draft, &slot).or_else(|| namesake(draft, &slot))?;
        Some(draft.program.filled(&slot, &[], &value))
    };
    slots.filter_map(plainer).collect()
}

/// A word that says what it is for, in place of one that was only tried; or a text without the word that it was
/// appended to.
fn plain_text(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let (Expr::Literal(Literal::String(text)), word) = (&slot.expr, sample(&slot.label)) else { return None };
    let is_the_tests = draft.pool.model.expressions.iter().any(|own| own.expr == slot.expr);
    let is_parsed = draft
        .program
        .slots()
        .get(slot.index.wrapping_sub(1))
        .is_some_and(|it| !slot.outermost && it.ty.is_jdk() && it.expr.method().is_some());
    match text.strip_prefix(&word) {
        _ if word.strip_suffix('s') == Some(text.trim_end_matches(char::is_numeric)) => None,
        // Any word is parsed as false, and none says so.
        _ if text == "false" => None,
        _ if is_the_tests || is_parsed || text.ends_with(" failed") => None,
        Some(rest) => (!rest.chars().all(|it| it.is_ascii_digit())).then(|| Expr::string(rest)),
        None => (text.len() < limit::TELLING_TEXT || cost::STRINGS.iter().any(|(_, tried)| tried == text))
            .then(|| Choice::of(Expr::string(word)).varied(&draft.program).expr),
    }
}

/// The variable that is named just like the getter, in place of one that another stub returns too.
fn namesake(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Expr::Named(present) = &slot.expr else { return None };
    let uses = draft.program.slots().iter().filter(|it| it.role == Role::Value && it.expr == slot.expr).count();
    let mut variables = draft.pool.model.variables(slot.site).filter(|it| draft.pool.types.fits(&it.ty, &slot.ty));
    let variable = variables.find(|it| affinity(&it.name, &slot.label) == 1.0)?;
    (uses > 1 && affinity(present, &slot.label) < 1.0).then(|| Expr::Named(variable.name.clone()))
}

/// A real method of a mock runs without state, and may have served only to fail.
fn with_a_throw(draft: &Draft) -> Vec<Program> {
    let stubs =
        draft.program.stubs().filter(|(_, stub)| stub.reactions == [Reaction::RealMethod] && draft.run.caught > 0);
    let throwing = |(index, stub): (usize, &stub::StubCall)| {
        let exception =
            exceptions(draft.pool, &stub.method, stub.site).into_iter().find(|it| it.elements.is_empty())?;
        Some(draft.program.with_stub(index, |it| it.reactions = vec![Reaction::Throw(exception.expr)]))
    };
    stubs.filter_map(throwing).collect()
}
