//! Gives a probe's program full data, in which no two values could be taken for each other.

use stub::{
    Call, Cause, Expr, FaultKind, Literal, Method, OriginId, Program, Reaction, SUBJECT, SiteId, Slot, Type, Value,
    Var, Variable,
};

use super::checks::is_a_statement;
use super::moves::Move;
use crate::facts::calls::is_open;
use crate::facts::draft::Draft;
use crate::facts::{parsed_text, path, written_literal};
use crate::goals::{Goal, is_nothing};
use crate::intent::vocabulary::Topic;
use crate::rules::assignment::{calls, mutators, supplied, with_step};
use crate::rules::matchers::{among_others, stub_for};
use crate::rules::reaction_choice::ReactionChoice;
use crate::rules::reactions::reactions;
use crate::solve::branches::with_item;
use crate::solve::proposals;
use crate::tuning::limit;
use crate::values::{Choice, SAMPLE_DAY, ValueRequest, reified, sample_text, setter_for};

/// A stock or a limit is best well above what is asked of it.
const AMPLE: i64 = 10;
/// The second row is for code that has a small bound.
const TELLING_NUMBERS: [[i64; 4]; 2] = [[12, 5, 30, 7], [4, 2, 5, 3]];

type IsNew<'a> = &'a dyn Fn(&str) -> bool;

/// For the next thing that the code read and that nothing has given a value; and at last for the values as a whole.
pub(super) fn next(draft: &Draft, is_new: IsNew) -> Option<Move> {
    let mut open = draft
        .run
        .calls
        .iter()
        .filter(|it| is_open(it) && is_nothing(it) && !it.is_on_other_thread && !is_a_statement(&draft.run, it));
    let computes = draft.run.faults.iter().any(|it| it.kind == FaultKind::Operator);
    let once = |key: &str, programs: &dyn Fn() -> Vec<Program>| is_new(key).then(|| Move::new(key.into(), programs()));
    open.find_map(|it| answer(draft, it, is_new))
        .or_else(|| draft.run.reads.iter().find_map(|it| property(draft, it, is_new)))
        .or_else(|| passed_nulls(draft).into_iter().find_map(|it| field(draft, it, is_new)))
        .or_else(|| draft.run.missed_keys.iter().find_map(|it| missed_key(draft, it, is_new)))
        .or_else(|| {
            draft.values().into_iter().find_map(|it| entry(draft, &it, is_new).or_else(|| item(draft, it, is_new)))
        })
        .or_else(|| once("numbers", &|| with_telling_numbers(draft)).filter(|_| computes))
        .or_else(|| once("samples", &|| Vec::from_iter(with_distinct_samples(draft))))
        .or_else(|| once("ranges", &|| Vec::from_iter(with_rising_ranges(draft))))
}

fn answer(draft: &Draft, call: &Call, is_new: IsNew) -> Option<Move> {
    let key = Some(format!("{} of {}", Goal::Find(call.clone()).key(), call.mock)).filter(|it| is_new(it))?;
    let mut choices = reactions(&draft.facts(), call, 1, limit::SOME);
    let gives = |it: &Reaction| !matches!(it, Reaction::Throw(_)) && !it.exprs().iter().any(Expr::is_blank);
    choices.retain(|it| gives(&it.reactions[0]));
    let best = choices.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost))?;
    let ample = Literal::int(AMPLE).converted(&call.method.returns).filter(|it| it.number().is_some());
    let ample = ample.map(|it| ReactionChoice::of(Choice::of(it).varied(&draft.program), Reaction::Return));
    let stub = stub_for(call, among_others(draft.pool, &draft.run, call));
    Some(Move::new(key, ample.iter().chain([&best]).map(|it| it.added(&draft.program, stub.clone())).collect()))
}

fn property(draft: &Draft, (var, getter): &(Var, String), is_new: IsNew) -> Option<Move> {
    let (program, property) = (&draft.program, Method::property_of(getter));
    let object = program.definition(*var)?;
    // A variable's number changes with each object before it.
    let nth = program.definitions().filter(|it| it.ty == object.ty && it.var < *var).count();
    let key = Some(format!("set {} {nth} {property}", object.ty)).filter(|it| is_new(it))?;
    let is_given = object.init.method().is_some_and(|it| it.parameter_names.contains(&property));
    let methods = mutators(draft.pool, object);
    let setter = setter_for(&methods, &property).filter(|it| !is_given && !calls(object, it))?;
    let values = draft.pool.values(&ValueRequest::new(&setter.parameters[0], act_site(draft), &property));
    let value = values.iter().find(|it| !it.expr.is_blank())?;
    let mut programs =
        Vec::from([value.varied(program), value.clone()].map(|it| with_step(program, object, setter, &[it])));
    programs.dedup();
    Some(Move::new(key, programs))
}

/// The origins of the nulls that the code passes to mocks, also inside the objects that it has made.
fn passed_nulls(draft: &Draft) -> Vec<OriginId> {
    let (mut open, mut nulls): (Vec<_>, _) =
        (draft.run.calls.iter().flat_map(|it| &it.arguments).collect(), Vec::new());
    while let Some(value) = open.pop() {
        nulls.extend(value.origin.filter(|_| value.is_null()));
        open.extend(value.parts().into_iter().filter(|_| value.names.is_empty()));
    }
    nulls
}

/// For a null that the code took from an object with no call of a getter.
fn field(draft: &Draft, origin: OriginId, is_new: IsNew) -> Option<Move> {
    let (call, path) = path::answer_of(&draft.run, origin).filter(|(_, path)| !path.is_empty())?;
    let key = Some(format!("give {} {path:?}", call.method.name)).filter(|it| is_new(it))?;
    Some(Move::new(key, Vec::from_iter(with_a_sample(draft, origin))))
}

/// With a value for the property whose null the run crashed on.
pub(super) fn past_a_crash(draft: &Draft) -> Option<Program> {
    let Some(Cause::Null { origin: Some(origin) }) = draft.run.failure.as_ref()?.cause else { return None };
    path::answer_of(&draft.run, origin).filter(|(_, path)| !path.is_empty())?;
    with_a_sample(draft, origin)
}

fn with_a_sample(draft: &Draft, origin: OriginId) -> Option<Program> {
    let sample = |request: &ValueRequest| {
        draft.pool.values(request).iter().find(|it| !it.expr.is_blank()).map(|it| it.varied(&draft.program))
    };
    supplied(&draft.facts(), &draft.program, origin, &sample)
}

/// A map of that size gets the key that the code looked for, in place of a sample or with a value of its own.
fn missed_key(draft: &Draft, (size, wanted): &(usize, Value), is_new: IsNew) -> Option<Move> {
    let name = Some(format!("find {:?}", wanted.shape)).filter(|it| is_new(it))?;
    let with_it = |map: &Slot| {
        let mut expr = map.expr.clone();
        let Expr::Map { key, entries, .. } = &mut expr else { return None };
        let own = reified(draft.pool, wanted, &ValueRequest::new(key, map.site, "key")).pop()?;
        (entries.len() == *size && own.elements.is_empty()).then_some(())?;
        let (first, value) = entries.first()?.clone();
        if first.literal().is_none_or(|it| it.text().starts_with("key") || it.number().is_some())
            && !matches!(first, Expr::Field { .. })
        {
            entries[0].0 = own.expr;
        } else {
            entries.push((own.expr, Choice::of(value).varied(&draft.program).expr));
        }
        Some(draft.with(map, &expr))
    };
    Some(Move::new(name, draft.values().iter().filter_map(with_it).collect()))
}

fn entry(draft: &Draft, map: &Slot, is_new: IsNew) -> Option<Move> {
    let Expr::Map { key, value, entries, .. } = &map.expr else { return None };
    let name = Some(format!("put into {} {value}", map.label)).filter(|it| entries.is_empty() && is_new(it))?;
    let ty = Type::Class("java.util.Map".into(), vec![key.clone(), value.clone()]);
    let values = draft.pool.values(&ValueRequest::new(&ty, map.site, &map.label));
    let full = values.iter().find(|it| !it.expr.is_blank())?.varied(&draft.program);
    Some(Move::new(name, vec![draft.program.filled(map, &full.elements, &full.expr)]))
}

fn item(draft: &Draft, list: Slot, is_new: IsNew) -> Option<Move> {
    let is_empty = matches!(&list.expr, Expr::Container { kind, items, .. } if items.is_empty() && !kind.holds_one());
    let key = Some(format!("add to {}", list.label)).filter(|it| is_empty && !list.outermost && is_new(it))?;
    let fits = |it: &&Variable| it.ty == list.ty.argument(0) && !it.ty.is_jdk();
    let own = draft.pool.model.variables(list.site).find(fits).map(|it| Expr::Named(it.name.clone()));
    let own = own.map(|it| vec![with_item(draft, &list, &Choice::of(it), 0)]);
    Some(Move::new(key, own.unwrap_or_else(|| proposals(&Goal::AddItem { list, items: 0 }, draft))))
}

/// Every zero and one gives way, unless it is an id.
pub(super) fn with_telling_numbers(draft: &Draft) -> Vec<Program> {
    let is_neutral =
        |it: &Slot| !it.label.to_lowercase().ends_with("id") && number(it).is_some_and(|it| it == 0.0 || it == 1.0);
    let with = |numbers: [i64; 4]| {
        let slots = draft.values().into_iter().filter(is_neutral).zip(numbers.into_iter().cycle());
        slots.fold(draft.program.clone(), |program, (slot, number)| {
            with_literal(&program, &slot, |old| Literal::int(number).converted(&old.ty()?))
        })
    };
    TELLING_NUMBERS.map(with).into()
}

/// Of several dates each is a day after the one before it, and each UUID is another. What ends a range comes last.
fn with_distinct_samples(draft: &Draft) -> Option<Program> {
    let is_sample = |it: &Slot| parsed_text(&it.expr).is_some_and(|text| sample_text(&it.ty) == Some(&text.text()));
    let (mut uuids, mut days): (Vec<_>, Vec<_>) =
        draft.values().into_iter().filter(is_sample).partition(|it| it.ty.is("java.util.UUID"));
    uuids.truncate(9);
    days.retain(|it| sample_text(&it.ty).is_some_and(|text| text.starts_with(SAMPLE_DAY)));
    days.sort_by_key(|it| Topic::UpperEnd.is_in(&it.label));
    let changed = |slot: &Slot, nth: usize, text: String| match slot.ty.is("java.util.UUID") {
        true => text.replace('1', &nth.to_string()),
        false => text.replace(SAMPLE_DAY, &format!("{}{:02}", &SAMPLE_DAY[..8], nth.min(28))),
    };
    let numbered = uuids.iter().zip(1..).chain(days.iter().zip(2..).filter(|_| days.len() > 1));
    let program = numbered.fold(draft.program.clone(), |program, (slot, nth)| {
        with_literal(&program, slot, |old| Some(Literal::String(changed(slot, nth, old.text()))))
    });
    (program != draft.program).then_some(program)
}

/// A minimum changes places with a maximum beside it that is less.
fn with_rising_ranges(draft: &Draft) -> Option<Program> {
    let slots = draft.values();
    let of = |topic: Topic| slots.iter().filter(move |it| topic.is_in(&it.label) && number(it).is_some());
    let pairs = of(Topic::LowerEnd).flat_map(|low| of(Topic::UpperEnd).map(move |high| (low, high)));
    let (low, high) = pairs.into_iter().find(|(low, high)| low.ty == high.ty && number(low) > number(high))?;
    Some(draft.with(low, &high.expr).filled(high, &[], &low.expr))
}

fn number(slot: &Slot) -> Option<f64> {
    written_literal(&slot.expr).filter(|_| !slot.ty.is_string())?.text().parse().ok()
}

fn with_literal(program: &Program, slot: &Slot, other: impl Fn(&Literal) -> Option<Literal>) -> Program {
    let mut expr = slot.expr.clone();
    expr.rewrite(&mut |part| *part = part.literal().and_then(&other).map_or(part.clone(), Expr::from));
    program.filled(slot, &[], &expr)
}

fn act_site(draft: &Draft) -> SiteId {
    let calls = draft.run.calls.iter();
    calls.filter(|it| it.method.name != SUBJECT).map(|it| it.site).min().unwrap_or_default()
}
