//! The search takes the first value that works, which may be an odd one. A plainer one stands in for it if the test
//! passes on the same path.

use std::collections::{BTreeMap, HashMap};

use stub::{Expr, Literal, Program, Reaction, Role, Slot};

use super::draft::Draft;
use crate::distance::affinity;
use crate::tuning::{cost, limit};
use crate::values::{Choice, ValueRequest, documents, sample};

pub(super) fn prefer_plain_values(draft: &mut Draft) {
    if !draft.pool.model.repairing {
        draft.improve(with_a_plainer_value, Draft::attempt_alike);
        draft.improve(with_a_sample, Draft::attempt_on_the_same_path);
        spell_false_flags(draft);
    }
}

/// Samples of one word are numbered as they are read: `name` before `name2`.
pub(super) fn number_samples_in_order(draft: &mut Draft) {
    let mut series: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for slot in draft.program.slots().iter().filter(|slot| slot.role == Role::Value) {
        let Expr::Literal(Literal::String(text)) = &slot.expr else { continue };
        let texts = series.entry(sample(&slot.label)).or_default();
        let is_sample = text.trim_end_matches(char::is_numeric) == sample(&slot.label);
        texts.extend((is_sample && !texts.contains(text)).then(|| text.clone()));
    }
    let mut renamed = HashMap::new();
    for texts in series.values() {
        let mut ordered = texts.clone();
        ordered.sort_by_key(|text| (text.len(), text.clone()));
        renamed.extend(texts.iter().map(Expr::string).zip(ordered.into_iter().map(Expr::string)));
    }
    let mut program = draft.program.clone();
    program.rewrite(&mut |expr| *expr = renamed.get(expr).unwrap_or(expr).clone());
    if !draft.pool.model.repairing {
        draft.attempt_on_the_same_path(program);
    }
}

fn with_a_plainer_value(draft: &Draft) -> Vec<Program> {
    let slots = draft.program.slots().into_iter().filter(|slot| slot.role == Role::Value);
    let plainer = |slot: Slot| {
        let value = plain_text(draft, &slot).or_else(|| namesake(draft, &slot)).or_else(|| message(draft, &slot))?;
        Some(draft.program.filled(&slot, &[], &value))
    };
    slots.filter_map(plainer).collect()
}

/// Any word is parsed as false. A sample is such a flag if "false" does as well as it, and "true" does not.
fn spell_false_flags(draft: &mut Draft) {
    for slot in draft.program.slots().iter().filter(|slot| slot.role == Role::Value) {
        let Some(word) = sample_for(draft, slot).filter(|word| slot.expr == Expr::string(word)) else { continue };
        let is_checked = |(_, property): &(_, String)| affinity(property, &word) > 0.0;
        let with = |flag: &str| draft.program.filled(slot, &[], &Expr::string(flag));
        let (on, off) = (with("true"), with("false"));
        if draft.pool.model.checked_properties.iter().any(is_checked) && !draft.clone().attempt(on) {
            draft.attempt_on_the_same_path(off);
        }
    }
}

/// The sample for what a stub returns, if all its calls ask for one thing.
fn sample_for(draft: &Draft, slot: &Slot) -> Option<String> {
    let index = slot.element.filter(|index| slot.outermost && draft.program.stub(*index).is_some())?;
    let mut labels = draft.run.answered_by(index).map(|call| ValueRequest::answering(call, call.site).label);
    Some(sample(&labels.next().filter(|first| labels.all(|it| it == *first))?))
}

/// A text that was copied from an oracle, the code or another stub, and then not needed, could make the test pass for a
/// wrong reason. It becomes a sample, as does one that is named for a look-up and not for its key.
fn with_a_sample(draft: &Draft) -> Vec<Program> {
    let (model, slots) = (draft.pool.model, draft.program.slots());
    let borrowed: Vec<_> = model.neighbours.iter().flat_map(Program::slots).map(|slot| slot.expr).collect();
    let sampled = |slot: &Slot| {
        let word = sample_for(draft, slot)?;
        let is_alone = slots.iter().filter(|it| it.role == Role::Value && it.expr == slot.expr).count() == 1;
        let stem = |text: &str| text.replace(char::is_numeric, "");
        let is_odd = match &slot.expr {
            Expr::Literal(Literal::String(text)) => {
                let is_checked = is_alone && model.expressions.iter().any(|own| own.expr == slot.expr);
                let is_meant = is_checked || ["", "false"].contains(&text.as_str());
                !is_meant && documents::written_in(&slot.expr).is_none() && stem(text) != stem(&word)
            }
            Expr::Named(name) => slot.ty.is_string() && !is_alone && affinity(name, &word) == 0.0,
            Expr::Call { .. } => slot.ty.is_string() && !is_alone,
            _ => false,
        };
        (is_odd && !borrowed.contains(&slot.expr))
            .then(|| draft.program.filled(slot, &[], &Choice::of(Expr::string(word)).varied(&draft.program).expr))
    };
    slots.iter().filter(|slot| slot.role == Role::Value).filter_map(sampled).collect()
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
    let message = text.split_once(" failed").map(|(_, rest)| rest.trim_start()).filter(|rest| !rest.is_empty());
    match text.strip_prefix(&word).or(message) {
        _ if word.strip_suffix('s') == Some(text.trim_end_matches(char::is_numeric)) => None,
        // Any word is parsed as false, and none says so.
        _ if text == "false" => None,
        _ if is_the_tests || is_parsed || text.ends_with(" failed") => None,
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

/// The variable that is named just like the getter, in place of one that another stub returns too.
fn namesake(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Expr::Named(present) = &slot.expr else { return None };
    let uses = draft.program.slots().iter().filter(|it| it.role == Role::Value && it.expr == slot.expr).count();
    let mut variables = draft.pool.model.variables(slot.site).filter(|it| draft.pool.types.fits(&it.ty, &slot.ty));
    let variable = variables.find(|it| affinity(&it.name, &slot.label) == 1.0)?;
    (uses > 1 && affinity(present, &slot.label) < 1.0).then(|| Expr::Named(variable.name.clone()))
}
