//! A value that nothing needs is a sample that says what it is for, and that no other place has.

use std::collections::{BTreeMap, HashMap};

use stub::{Element, Expr, Literal, Program, Role, Slot};

use super::draft::Draft;
use crate::distance::{affinity, words};
use crate::tuning::limit;
use crate::values::{Choice, ValueRequest, documents, sample};

pub(super) fn prefer_samples(draft: &mut Draft) {
    if !draft.pool.model.repairing {
        draft.improve(with_a_sample, Draft::attempt_on_the_same_path);
        draft.improve(with_one_series, Draft::attempt_on_the_same_path);
        spell_false_flags(draft);
    }
}

/// What the slot is for: the key of a look-up, if all calls of its stub ask for one, or else its own label.
pub(super) fn label_of(draft: &Draft, slot: &Slot) -> String {
    asked_for(draft, slot).unwrap_or_else(|| slot.label.clone())
}

/// Samples of one word are numbered as they are read: `name` before `name2`.
pub(super) fn number_samples_in_order(draft: &mut Draft) {
    let mut by_word: BTreeMap<String, Vec<Expr>> = BTreeMap::new();
    for slot in
        draft.program.slots().iter().filter(|slot| slot.role == Role::Value && !draft.pool.model.spells(&slot.expr))
    {
        let (Expr::Literal(Literal::String(text)), word) = (&slot.expr, sample(&label_of(draft, slot))) else {
            continue;
        };
        if text.trim_end_matches(char::is_numeric) == word {
            let texts = by_word.entry(word).or_default();
            texts.extend((!texts.contains(&slot.expr)).then(|| slot.expr.clone()));
        }
    }
    let mut renamed = HashMap::new();
    for (word, texts) in by_word {
        let is_free = |it: &Expr| !draft.pool.model.spells(it);
        renamed.extend(texts.into_iter().zip(series(&word).filter(is_free)));
    }
    let mut program = draft.program.clone();
    program.rewrite(&mut |expr| *expr = renamed.get(expr).unwrap_or(expr).clone());
    if !draft.pool.model.repairing {
        draft.attempt_on_the_same_path(program);
    }
}

/// The ids that the search made up rise as they are read, in the stubs that match them too.
pub(super) fn number_ids_in_order(draft: &mut Draft) {
    let slots = draft.program.slots();
    let id = |slot: &Slot| match slot.expr {
        Expr::Literal(Literal::Integer(kind, number)) if slot.label == "id" => Some((kind, number)),
        _ => None,
    };
    let read: Vec<_> = slots.iter().filter_map(id).collect();
    let mut rising = read.clone();
    rising.sort_by_key(|(_, number)| *number);
    rising.dedup();
    let (mut program, is_distinct) = (draft.program.clone(), rising.len() == read.len());
    for slot in slots.iter().filter(|it| is_distinct && (it.label == "id" || it.role == Role::Matcher)) {
        let position = read.iter().position(|(kind, number)| slot.expr == Literal::Integer(*kind, *number).into());
        position.iter().for_each(|at| program.fill(slot.index, Literal::Integer(read[*at].0, rising[*at].1).into()));
    }
    if !draft.pool.model.repairing
        && !rising.last().is_some_and(|(_, id)| draft.pool.model.spells(&Literal::int(*id).into()))
    {
        draft.attempt_on_the_same_path(program);
    }
}

/// The texts of a list that is only counted may have come from anywhere. They become samples of one word.
fn with_one_series(draft: &Draft) -> Vec<Program> {
    let is_guess = |item: &Expr| !matches!(item, Expr::Named(_)) && !draft.pool.model.spells(item);
    let numbered = |slot: Slot| {
        let mut list = slot.expr.clone();
        let Expr::Container { element, items, .. } = &mut list else { return None };
        *items = one_series(items).filter(|_| element.is_string() && items.iter().all(is_guess))?;
        Some(draft.program.filled(&slot, &[], &list))
    };
    draft.program.slots().into_iter().filter(|slot| slot.role == Role::Value).filter_map(numbered).collect()
}

/// As many samples of the last item's word. Nothing, if they all have that word, or it is none.
fn one_series(items: &[Expr]) -> Option<Vec<Expr>> {
    let word_of = |item: &Expr| item.literal().map(|it| stem(&it.text()));
    let word = word_of(items.last()?).filter(|word| !word.is_empty() && word.chars().all(char::is_alphabetic))?;
    let is_mixed = items.iter().any(|item| word_of(item).as_ref() != Some(&word));
    is_mixed.then(|| series(&word).take(items.len()).collect())
}

fn series(word: &str) -> impl Iterator<Item = Expr> {
    std::iter::once(word.to_owned()).chain((2..).map(move |number| format!("{word}{number}"))).map(Expr::string)
}

/// Any word is parsed as false. A sample is such a flag if "false" does as well as it, and "true" does not.
fn spell_false_flags(draft: &mut Draft) {
    for slot in draft.program.slots().iter().filter(|slot| slot.role == Role::Value) {
        let with = |flag: &str| draft.program.filled(slot, &[], &Expr::string(flag));
        let (on, off) = (with("true"), with("false"));
        let is_sample = asked_for(draft, slot).is_some_and(|label| slot.expr == Expr::string(sample(&label)));
        if is_sample && !draft.passes_with(on) {
            let caught = draft.run.caught;
            draft.attempt_if(off, |_, run| run.caught <= caught);
        }
    }
}

/// What the calls of a stub ask for, if that is one thing and the slot is the whole answer.
fn asked_for(draft: &Draft, slot: &Slot) -> Option<String> {
    let index = slot.element.filter(|index| slot.outermost && draft.program.stub(*index).is_some())?;
    let mut labels = draft.run.answered_by(index).map(|call| ValueRequest::answering(call, call.site).label);
    labels.next().filter(|first| labels.all(|it| it == *first))
}

fn with_a_sample(draft: &Draft) -> Vec<Program> {
    let slots: Vec<_> = draft.program.slots().into_iter().filter(|slot| slot.role == Role::Value).collect();
    let borrowed: Vec<_> = draft.pool.model.neighbours.iter().flat_map(Program::slots).map(|slot| slot.expr).collect();
    let sampled = |slot: &Slot| {
        let is_alone = slots.iter().filter(|it| it.expr == slot.expr).count() == 1;
        let value = for_an_odd_text(draft, slot, is_alone)
            .or_else(|| for_an_item(draft, slot))
            .filter(|_| !borrowed.contains(&slot.expr))
            .or_else(|| for_anothers_id(draft, slot, is_alone))?;
        Some(draft.program.filled(slot, &[], &Choice::of(value).varied(&draft.program).expr))
    };
    slots.iter().filter_map(sampled).collect()
}

/// A text that was copied from an oracle, the code or another stub, and then not needed, could make the test pass for a
/// wrong reason. It becomes a sample, as does one that is named for a look-up and not for its key.
fn for_an_odd_text(draft: &Draft, slot: &Slot, is_alone: bool) -> Option<Expr> {
    let word = sample(&asked_for(draft, slot)?);
    let is_odd = match &slot.expr {
        Expr::Literal(Literal::String(text)) => {
            let is_checked = is_alone && draft.pool.model.spells(&slot.expr);
            let is_meant = is_checked || ["", "false"].contains(&text.as_str());
            !is_meant && documents::written_in(&slot.expr).is_none() && stem(text) != stem(&word)
        }
        Expr::Named(name) => slot.ty.is_string() && !is_alone && affinity(name, &word) == 0.0,
        Expr::Call { .. } => slot.ty.is_string() && !is_alone,
        _ => false,
    };
    is_odd.then(|| Expr::string(word))
}

/// The method that returns a list says less of its items than the parameter to which the code passes them.
fn for_an_item(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Expr::Literal(literal @ Literal::String(text)) = &slot.expr else { return None };
    let is_item = !slot.outermost && draft.program.stub(slot.element?).is_some();
    if !is_item || stem(text).trim_end_matches('s') != sample(&slot.label).trim_end_matches('s') {
        return None;
    }
    let parameter = draft.run.calls.iter().find_map(|call| {
        call.method.parameter_names.get(call.arguments.iter().position(|it| it.literal() == Some(literal))?)
    })?;
    let word = sample(parameter);
    (words(parameter).len() > 1 && stem(&word) != stem(text)).then(|| Expr::string(word))
}

/// A test in which the ids of two objects are equal cannot tell them apart.
fn for_anothers_id(draft: &Draft, slot: &Slot, is_alone: bool) -> Option<Expr> {
    let program = &draft.program;
    let is_anothers = |name: &str| program.definitions().any(|it| affinity(name, it.ty.simple_name()) > 0.0);
    let ids = draft.pool.model.variables(slot.site).filter(|it| is_of_something_else(program, slot, &it.name));
    let ids = ids.filter(|it| is_anothers(&it.name)).filter_map(|it| draft.pool.history.value_of(&it.name));
    let taken: Vec<_> = ids.filter_map(|value| Some(value.literal()?.text())).collect();
    let is_shared = match &slot.expr {
        Expr::Literal(own @ Literal::Integer(..)) => taken.contains(&own.text()),
        _ => !is_alone && id_of_something_else(program, slot).is_some_and(is_anothers),
    };
    let free = (1..limit::VARIED_NUMBER).find(|id| !taken.contains(&id.to_string()))?;
    let own = if slot.ty.is_string() { Literal::String(sample(&slot.label)) } else { Literal::int(free) };
    own.converted(&slot.ty).filter(|_| is_shared).map(Expr::from)
}

/// The variable that gives an object its id, if that is called after something else, as `ownerId` is for a `Pet`.
pub(super) fn id_of_something_else<'s>(program: &Program, slot: &'s Slot) -> Option<&'s str> {
    let Expr::Named(name) = &slot.expr else { return None };
    is_of_something_else(program, slot, name).then_some(name)
}

fn is_of_something_else(program: &Program, slot: &Slot, name: &str) -> bool {
    let Some(Element::Define(object)) = slot.element.map(|index| &program.elements[index]) else { return false };
    let is_called_after_something = matches!(&words(name)[..], [_, .., last] if last == "id");
    slot.label == "id" && is_called_after_something && affinity(name, object.ty.simple_name()) == 0.0
}

fn stem(text: &str) -> String {
    text.replace(char::is_numeric, "")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mixed_words_become_one_series_and_addresses_stay() {
        let series_for = |texts: [&str; 3]| one_series(&texts.map(Expr::string));
        assert_eq!(series_for(["flag", "mast", "mast7"]), Some(["mast", "mast2", "mast3"].map(Expr::string).into()));
        assert_eq!(series_for(["mast", "mast2", "mast3"]), None);
        assert_eq!(series_for(["mast", "10.0.0.1", "10.0.0.2"]), None);
    }
}
