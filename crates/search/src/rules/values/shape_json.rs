//! A JSON document gets the members that the code looked up, and the values and sizes that were wanted of it.

use serde_json::{Value as Json, json};
use stub::{Comparison, Expr, FailureKind, Literal, Relation, Shape, Type};

use crate::facts::origins::{number_of, text_of};
use crate::facts::{Constraint, Facts, Trail, templates};
use crate::rules::Proposal;
use crate::tuning::{cost, limit};
use crate::values::Choice;
use crate::values::documents::{self, NAMINGS, parts, replaced};

/// A changed document, and its cost.
type Variant = (f64, Json);

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for input in &facts.inputs {
        let Some(document) = documents::written_in(&input.slot.expr) else { continue };
        let constraints: Vec<_> =
            facts.constraints.iter().filter(|it| facts.trail_from(input, it) != Trail::Unrelated).collect();
        let lookups = facts.run.comparisons.iter().rev().filter(|it| it.test == Relation::Member);
        let by_lookups = lookups.take(limit::SOME).enumerate().flat_map(|(age, lookup)| {
            with_member(facts, &document, lookup).into_iter().map(move |(cost, it)| (cost + cost::by_rank(age), it))
        });
        let variants = by_lookups
            .chain(with_wanted_values(&document, &constraints))
            .chain(constraints.iter().filter_map(|it| with_wanted_pieces(&document, it)))
            .chain(with_wanted_sizes(&document, &constraints))
            .chain(constraints.iter().filter_map(|it| with_fewer_members(&document, it)));
        proposals.extend(variants.filter_map(|(cost, it)| {
            Proposal::filling(facts.program, &input.slot, &Choice::new(cost, Expr::string(it.to_string())))
        }));
    }
    proposals
}

/// The member that was looked up gets a value of each kind, since nothing says which the code will ask for.
fn with_member(facts: &Facts, document: &Json, lookup: &Comparison) -> Vec<Variant> {
    let (Some(key), all) = (text_of(&lookup.right.shape), parts(document)) else { return Vec::new() };
    let Some((pointer, holder)) = all.iter().rfind(|(_, part)| is_shown_by(part, &lookup.left.shape)) else {
        return Vec::new();
    };
    let number = all.iter().filter_map(|(_, part)| part.as_i64()).max().unwrap_or(0).saturating_add(1);
    let kinds = [json!(key), json!({}), json!(number), json!([{}]), json!([key]), json!(true)];
    let ranked = |base: f64| kinds.iter().enumerate().map(move |(rank, it)| (base + cost::by_rank(rank), it.clone()));
    let values: Vec<_> = match holder.get(&key) {
        None => ranked(cost::SLIGHT).collect(),
        Some(_) if facts.run.failure_kind() == Some(FailureKind::Exception) => ranked(cost::FAIR).collect(),
        Some(Json::Object(_) | Json::Array(_)) => Vec::new(),
        // A lenient parser reads a value of the wrong kind as zero or false, which leaves no trace of it.
        Some(_) => {
            let expected = facts.constraints.first().filter(|it| it.is_oracle() && it.wanted.literal().is_some());
            Vec::from_iter(expected.map(|it| (cost::FAIR, documents::of_value(&it.wanted, NAMINGS[0]))))
        }
    };
    let setting = |(cost, value): Variant| {
        let mut members = holder.as_object().cloned().unwrap_or_default();
        members.insert(key.clone(), value);
        (cost, replaced(document, pointer, members.into()))
    };
    values.into_iter().map(setting).collect()
}

/// A parser's node is shown as its JSON text, and a map as its keys.
fn is_shown_by(part: &Json, shape: &Shape) -> bool {
    match (shape, part) {
        (Shape::Literal(Literal::String(text)), _) => serde_json::from_str::<Json>(text).is_ok_and(|it| it == *part),
        (Shape::Items(_, keys), Json::Object(members)) => {
            keys.len() == members.len()
                && keys.iter().all(|key| text_of(&key.shape).is_some_and(|key| members.contains_key(&key)))
        }
        // A lenient parser reads an empty array as an empty map.
        (Shape::Items(_, keys), Json::Array(items)) => keys.is_empty() && items.is_empty(),
        _ => false,
    }
}

/// Each value alone, all that the oracle wants at once, and the whole of an expected object.
fn with_wanted_values(document: &Json, constraints: &[&Constraint]) -> Vec<Variant> {
    let (mut variants, mut all) = (Vec::new(), document.clone());
    for constraint in constraints.iter().filter(|it| matches!(it.relation, Relation::Equal | Relation::Order)) {
        let holders = parts(document).into_iter().filter(|(_, part)| holds(part, &constraint.actual.shape));
        for (pointer, part) in holders.take(limit::TWO) {
            let ty = constraint.actual.ty().unwrap_or_else(Type::object);
            for (extra, target) in constraint.targets(&ty) {
                let value = documents::of_value(&target, NAMINGS[0]);
                if constraint.is_oracle() && constraint.cost < cost::LIKELY && all.pointer(&pointer) == Some(part) {
                    all = replaced(&all, &pointer, value.clone());
                }
                variants.push((constraint.cost + extra + cost::TIE_BREAK, replaced(document, &pointer, value)));
            }
        }
    }
    variants.push((0.0, all));
    if let Some(whole) = constraints.first().filter(|it| it.is_oracle() && !it.wanted.parts().is_empty()) {
        variants.extend(NAMINGS.map(|naming| (cost::LIKELY, documents::of_value(&whole.wanted, naming))));
        // An envelope holds it as one member, beside a status.
        let members = parts(document).into_iter().skip(1).filter(|(_, part)| part.is_object() || part.is_array());
        for (pointer, _) in members.take(limit::TWO) {
            let wanted = documents::of_value(&whole.wanted, NAMINGS[0]);
            variants.push((cost::LIKELY, replaced(document, &pointer, wanted)));
        }
    }
    variants
}

/// The code joined values of the document into a text, and each becomes its part of the wanted one.
fn with_wanted_pieces(document: &Json, constraint: &Constraint) -> Option<Variant> {
    let (Literal::String(actual), Literal::String(wanted)) =
        (constraint.actual.literal()?, constraint.wanted.literal()?)
    else {
        return None;
    };
    let mut values = parts(document);
    values.retain(|(_, part)| part.is_string() || part.is_number());
    let texts: Vec<_> =
        values.iter().map(|(_, part)| part.as_str().map_or_else(|| part.to_string(), str::to_owned)).collect();
    let mut changed = document.clone();
    for (index, solved) in templates::solve_markers(actual, wanted, &texts) {
        let (pointer, old) = &values[index];
        let new = if old.is_number() { Json::Number(solved.parse().ok()?) } else { solved.into() };
        changed = replaced(&changed, pointer, new);
    }
    Some((constraint.cost, changed))
}

fn holds(part: &Json, shape: &Shape) -> bool {
    match part {
        Json::String(own) => text_of(shape).is_some_and(|text| text.eq_ignore_ascii_case(own)),
        Json::Number(own) => number_of(shape) == own.as_f64(),
        Json::Bool(own) => *shape == Shape::Literal(Literal::Boolean(*own)),
        _ => false,
    }
}

/// An array whose length was compared gets the other one, and an empty one an item.
fn with_wanted_sizes(document: &Json, constraints: &[&Constraint]) -> Vec<Variant> {
    let mut variants = Vec::new();
    for (pointer, items) in parts(document).into_iter().filter_map(|(pointer, it)| Some((pointer, it.as_array()?))) {
        let Some(last) = items.last() else {
            variants.extend([json!([{}]), json!(["value"])].map(|it| (cost::GUESS, replaced(document, &pointer, it))));
            continue;
        };
        for constraint in constraints.iter().filter(|it| number_of(&it.actual.shape) == Some(items.len() as f64)) {
            let size = number_of(&constraint.wanted.shape).filter(|size| (0.0..=limit::ITEMS as f64).contains(size));
            let more = (1..).map(|step| varied(last, step));
            let resized = size.map(|size| items.iter().cloned().chain(more).take(size as usize).collect());
            variants.extend(resized.map(|it| (constraint.cost + cost::TIE_BREAK, replaced(document, &pointer, it))));
        }
    }
    variants
}

/// An object whose members were counted keeps as many of its last ones as are wanted.
fn with_fewer_members(document: &Json, constraint: &Constraint) -> Option<Variant> {
    let members = document.as_object().filter(|it| number_of(&constraint.actual.shape) == Some(it.len() as f64))?;
    let size = number_of(&constraint.wanted.shape).filter(|size| (0.0..members.len() as f64).contains(size))?;
    let kept = members.clone().into_iter().skip(members.len() - size as usize).collect();
    Some((constraint.cost + cost::TIE_BREAK, Json::Object(kept)))
}

/// A copy whose every text and number differs, so that each can be told where it turns up.
fn varied(part: &Json, step: i64) -> Json {
    match part {
        Json::String(text) => format!("{text}{}", step + 1).into(),
        Json::Number(number) => number.as_i64().map_or_else(|| part.clone(), |it| it.saturating_add(10 * step).into()),
        Json::Array(items) => items.iter().map(|item| varied(item, step)).collect(),
        Json::Object(members) => members.iter().map(|(key, value)| (key.clone(), varied(value, step))).collect(),
        Json::Null | Json::Bool(_) => part.clone(),
    }
}
