//! A value that nothing needs is a sample that says what it is for, agrees with the test, and stands in no other place.

use std::collections::{BTreeMap, HashMap};

use stub::{Answerer, Definition, Element, Expr, Literal, Matcher, OriginId, Program, Shape, Slot, Value};

use crate::facts::draft::Draft;
use crate::facts::origins::text_of;
use crate::facts::{parsed_text, path};
use crate::intent::samples::sample;
use crate::intent::words::{affinity, words};
use crate::rules::assignment::supplied;
use crate::times;
use crate::values::{Choice, ValueRequest, documents, is_sample_value};

/// What the slot is for: the key of a look-up, if all calls of its stub ask for one, or else its own label.
pub(super) fn label_of(draft: &Draft, slot: &Slot) -> String {
    asked_for(draft, slot).unwrap_or_else(|| slot.label.clone())
}

/// What the calls of a stub ask for, if that is one thing and the slot is the whole answer.
fn asked_for(draft: &Draft, slot: &Slot) -> Option<String> {
    let index = slot.element.filter(|index| slot.outermost && draft.program.stub(*index).is_some())?;
    let mut labels = draft.run.answered_by(index).map(|call| ValueRequest::answering(call, call.site).label);
    labels.next().filter(|first| labels.all(|it| it == *first))
}

/// A null, a zero or an empty list that the code passes on to a stubbed call could be any other, so what nothing set gets a value. The
/// search may have told that call from others by its null.
pub(super) fn fill_null_arguments(draft: &Draft) -> Vec<Program> {
    let has_objects = draft.program.definitions().next().is_some();
    let is_blank = |value: &&Value| {
        let is_zero = has_objects && matches!(value.literal(), Some(Literal::Integer(_, 0)));
        value.is_null()
            || value.has_no_items()
            || is_zero
            || text_of(&value.shape).is_some_and(|text| text.contains("null"))
    };
    let (origins, stubbed) =
        (draft.origins(), draft.run.calls.iter().filter(|it| matches!(it.answer, Answerer::Program(_))));
    let is_null = |leaf: &OriginId| origins.shape(*leaf).is_none_or(|it| *it == Shape::Literal(Literal::Null));
    let arguments = || stubbed.clone().flat_map(|call| &call.arguments);
    // Of an object's parts only a text counts, since nobody means a null to be printed.
    let texts =
        arguments().flat_map(Value::parts).filter(|it| text_of(&it.shape).is_some_and(|it| it.contains("null")));
    let blanks = arguments().filter(is_blank).chain(texts).filter_map(|it| it.origin);
    let leaves = blanks.flat_map(|origin| origins.leaves(origin).filter(move |leaf| *leaf == origin || is_null(leaf)));
    let sample = |request: &ValueRequest| {
        let values = draft.pool.values(request);
        let is_plain_object = |it: &&Choice| matches!(&it.elements[..], [Element::Define(Definition { init: Expr::New { arguments, .. }, .. })] if arguments.is_empty());
        let is_one_statement = |it: &&Choice| matches!(&it.elements[..], [Element::Define(it)] if it.steps.is_empty());
        let ready = values.iter().find(|it| it.elements.is_empty() && !it.expr.is_blank());
        let object = || values.iter().find(is_plain_object).or_else(|| values.iter().find(is_one_statement));
        ready.or_else(object).map(|it| it.varied(&draft.program))
    };
    let is_unset = |leaf: &OriginId| {
        path::answer_of(&draft.run, *leaf)
            .is_some_and(|(call, path)| !path.is_empty() || call.answer == Answerer::Default)
    };
    let filled = leaves.filter(is_unset).filter_map(|leaf| supplied(&draft.facts(), &draft.program, leaf, &sample));
    let loosened = |program: Program| {
        let mut loose = program.clone();
        let matchers = loose.stubs_mut().flat_map(|stub| &mut stub.matchers);
        matchers
            .filter(|it| matches!(it, Matcher::Eq(Expr::Literal(Literal::Null | Literal::Integer(_, 0)))))
            .for_each(|it| *it = Matcher::Any);
        [program, loose]
    };
    filled.flat_map(loosened).collect()
}

/// A text that was copied from an oracle, the code or another stub, and then not needed, could make the test pass for a
/// wrong reason. It becomes a sample, as does one that is named for a look-up and not for its key.
pub(super) fn sample_for_an_odd_text(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let (model, word) = (draft.pool.model, sample(&asked_for(draft, slot)?));
    let is_alone = draft.values().iter().filter(|it| it.expr == slot.expr).count() == 1;
    let stem = |text: &str| text.replace(char::is_numeric, "");
    let is_odd = match &slot.expr {
        Expr::Literal(Literal::String(text)) => {
            let verified = model.verified.iter().flat_map(|(_, matchers)| matchers).flat_map(Matcher::exprs);
            let is_expected = verified.into_iter().any(|it| *it == slot.expr)
                || draft.run.oracles.iter().flat_map(|it| &it.expected).any(|it| it.literal() == slot.expr.literal());
            let is_meant =
                is_alone && model.spells(&slot.expr) && !is_expected || ["", "false"].contains(&text.as_str());
            !is_meant && documents::written_in(&slot.expr).is_none() && stem(text) != stem(&word)
        }
        Expr::Named(name) => slot.ty.is_string() && !is_alone && affinity(name, &word) == 0.0,
        Expr::Call { .. } => slot.ty.is_string() && !is_alone,
        _ => false,
    };
    let is_borrowed = || model.neighbours.iter().flat_map(Program::slots).any(|it| it.expr == slot.expr);
    (is_odd && !is_borrowed()).then(|| Choice::of(Expr::string(word)).varied(&draft.program).expr)
}

/// A test in which the ids of two objects are equal cannot tell them apart. So a pet does not have the `ownerId`.
pub(super) fn id_of_its_own(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Element::Define(object) = &draft.program.elements[slot.element.filter(|_| slot.label == "id")?] else {
        return None;
    };
    let is_for = |name: &str, it: &Definition| affinity(name, it.ty.simple_name()) > 0.0;
    let is_anothers = |name: &str| {
        words(name).last().is_some_and(|it| it == "id")
            && !is_for(name, object)
            && draft.program.definitions().any(|it| is_for(name, it))
    };
    let ids = draft.pool.model.variables(slot.site).filter(|it| is_anothers(&it.name));
    let taken: Vec<_> = ids.filter_map(|it| Some(draft.pool.history.value_of(&it.name)?.literal()?.text())).collect();
    let is_shared = match &slot.expr {
        Expr::Named(name) => is_anothers(name),
        other => other.literal().is_some_and(|own| taken.contains(&own.text())),
    };
    let free = (1..).find(|id: &i64| !taken.contains(&id.to_string()))?;
    let own = if slot.ty.is_string() { Literal::String(sample(&slot.label)) } else { Literal::int(free) };
    own.converted(&slot.ty).filter(|_| is_shared).map(|it| Choice::of(it).varied(&draft.program).expr)
}

/// A constructor's argument that nothing asked for is null, zero or a sample. It gets the test's own date, or else a plain
/// value. Objects with parts of their own would drown the test.
pub(super) fn fill_blank(draft: &Draft, slot: &Slot) -> Option<Expr> {
    own_time(draft, slot).or_else(|| sample_for_a_blank(draft, slot))
}

/// The object, of a class that is not the JDK's, to whose constructor the slot is an argument.
fn constructed<'p>(program: &'p Program, slot: &Slot) -> Option<&'p Definition> {
    let Element::Define(definition) = &program.elements[slot.element?] else { return None };
    let Expr::New { method, arguments, .. } = &definition.init else { return None };
    let position = method.parameter_names.iter().position(|name| *name == slot.label)?;
    (!slot.outermost && !definition.ty.is_jdk() && arguments.get(position) == Some(&slot.expr)).then_some(definition)
}

/// In place of a null or of a sample that may be years from it: a date or time of the test's own, or else one that the
/// search has found for the same object, so that nothing ends before it begins.
fn own_time(draft: &Draft, slot: &Slot) -> Option<Expr> {
    times::print(slot.ty.name(), 0.0)?;
    let is_sample = |slot: &Slot| {
        parsed_text(&slot.expr).is_some_and(|it| is_sample_value(&Shape::Text(slot.ty.clone(), it.text())))
    };
    let is_blank = slot.expr == Expr::NULL && constructed(&draft.program, slot).is_some();
    if !is_sample(slot) && !is_blank {
        return None;
    }
    let (model, history) = (draft.pool.model, &draft.pool.history);
    let variables = model.variables(slot.site).filter(|it| it.ty == slot.ty);
    let variable = variables
        .filter(|it| history.value_of(&it.name).is_some_and(|value| !value.is_null()))
        .min_by_key(|it| it.usage);
    let expression = || model.expressions.iter().find(|it| it.ty == slot.ty && model.can_name(slot.site, &it.expr));
    let own = variable.map(|it| Expr::Named(it.name.clone())).or_else(|| Some(expression()?.expr.clone()));
    let is_beside = |it: &Slot| it.element == slot.element && it.ty == slot.ty && it.expr != Expr::NULL;
    let found = || draft.values().into_iter().find(|it| is_beside(it) && !is_sample(it)).map(|it| it.expr);
    own.or_else(found).filter(|own| *own != slot.expr)
}

/// A number, an enum's constant or a value class of the JDK.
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

/// Samples of one word are numbered as they are read: `name` before `name2`.
pub(super) fn number_samples_in_order(draft: &Draft) -> Vec<Program> {
    let mut by_word: BTreeMap<String, Vec<Expr>> = BTreeMap::new();
    for slot in draft.values().iter().filter(|slot| !draft.pool.model.spells(&slot.expr)) {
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
        let series = [word.clone()].into_iter().chain((2..).map(|number| format!("{word}{number}"))).map(Expr::string);
        renamed.extend(texts.into_iter().zip(series.filter(|it| !draft.pool.model.spells(it))));
    }
    let mut program = draft.program.clone();
    program.rewrite(&mut |expr| *expr = renamed.get(expr).unwrap_or(expr).clone());
    vec![program]
}
