//! A time that the code compares with its clock is written from the present, and one that it reads in its zone is
//! written in that zone. As a fixed value it would pass here and today, and fail elsewhere or some day soon.

use std::sync::Arc;

use stub::{
    Elsewhere, Expr, Literal, Method, Observation, Primitive, Program, Receiver, Role, Shape, Slot, Source, Type, Value,
};

use crate::facts::draft::Draft;
use crate::times::{self, DAY};
use crate::values::SAMPLE_DAY;

const YEAR: f64 = 365.2425 * DAY;
const HOUR: f64 = 3_600_000.0;
const UNITS: [(&str, f64); 5] =
    [("Years", YEAR), ("Days", DAY), ("Hours", HOUR), ("Minutes", 60_000.0), ("Seconds", 1000.0)];
/// The classes whose texts a stub may answer with, the most exact first.
const PRINTED: [&str; 3] = ["java.time.Instant", "java.time.LocalDateTime", "java.time.LocalDate"];
/// A number this near to the present year may be a year.
const LIFETIME: i64 = 130;

/// A bound that code counts from its clock is at most a year off, or whole years.
const NEAR_THE_PRESENT: f64 = 400.0 * DAY;

/// Where a run weighed a stub's value against the clock, years and times in texts are counted too.
pub(crate) fn weighed_against_the_clock(draft: &Draft) -> Vec<Program> {
    let reads_year = reads_the_year(draft, &draft.run);
    let forms = |slot: &Slot| {
        let year = reads_year.then(|| from_this_year(draft, slot)).flatten();
        relative_forms(draft, slot, NEAR_THE_PRESENT).into_iter().chain(year).collect()
    };
    if names_a_current_year(draft) { Vec::new() } else { each_filled(&draft.program, forms) }
}

/// The program with one time, or all, written so that it moves with what differs in that place.
pub(crate) fn portable_variants(draft: &Draft, place: &Elsewhere) -> Vec<Program> {
    let forms = |slot: &Slot| match place {
        Elsewhere { zone: Some(_), .. } => local_forms(draft, slot),
        Elsewhere { hours_later: 1.., .. } => relative_forms(draft, slot, f64::INFINITY),
        _ => Vec::new(),
    };
    // From the last, since a new form has slots of its own.
    let slots = value_slots(&draft.program).into_iter().rev();
    let all = slots.fold(draft.program.clone(), |all, slot| match forms(&slot).first() {
        Some(form) => all.filled(&slot, &[], form),
        None => all,
    });
    let mut variants = each_filled(&draft.program, forms);
    variants.extend((!variants.contains(&all) && all != draft.program).then_some(all));
    variants
}

/// Those of ours. The text inside a time changes only with the whole, which is the slot before it.
fn value_slots(program: &Program) -> Vec<Slot> {
    let slots = program.slots();
    let is_inner = |slot: &Slot| !slot.outermost && slot.index > 0 && time_in(&slots[slot.index - 1]).is_some();
    slots.iter().filter(|slot| slot.role == Role::Value && !is_inner(slot)).cloned().collect()
}

fn each_filled(program: &Program, forms: impl Fn(&Slot) -> Vec<Expr>) -> Vec<Program> {
    let filled = |slot: Slot| forms(&slot).into_iter().map(move |expr| program.filled(&slot, &[], &expr));
    value_slots(program).into_iter().flat_map(filled).collect()
}

/// The class and the milliseconds of a time that is parsed from a text, is that text, or is a `Date`.
fn time_in(slot: &Slot) -> Option<(Type, f64)> {
    match &slot.expr {
        Expr::Call { receiver: Receiver::Static(ty), arguments, .. } => {
            let [Expr::Literal(Literal::String(text))] = &arguments[..] else { return None };
            Some((ty.clone(), times::parse(ty.name(), text).filter(|_| !ty.is("java.time.Duration"))?))
        }
        Expr::New { ty, arguments, .. } if ty.is("java.util.Date") => {
            let [Expr::Literal(Literal::Integer(_, millis))] = &arguments[..] else { return None };
            Some((ty.clone(), *millis as f64))
        }
        Expr::Literal(Literal::String(text)) => {
            let is_its = |class: &&str| class.ends_with("Date") != text.contains('T') && text.get(4..5) == Some("-");
            PRINTED.into_iter().filter(is_its).find_map(|it| Some((Type::class(it), times::parse(it, text)?)))
        }
        _ => None,
    }
}

/// Then the time may have come from the test's own dates, and must stay with them.
fn names_a_current_year(draft: &Draft) -> bool {
    let model = draft.pool.model;
    let year = this_year(draft);
    let is_current = |text: String| (year - 1..=year + 1).any(|it| text.split('-').next() == Some(&it.to_string()));
    model.expressions.iter().filter_map(|own| own.expr.literal()).map(Literal::text).any(is_current)
}

/// `reach` is how many milliseconds off a time may be, unless it is an anniversary.
fn relative_forms(draft: &Draft, slot: &Slot, reach: f64) -> Vec<Expr> {
    let sample = times::parse("java.time.LocalDate", SAMPLE_DAY).map(|day| day..day + DAY);
    let is_ours = |(_, time): &(Type, f64)| {
        !draft.pool.model.spells(&slot.expr) && (reach.is_infinite() || sample.is_none_or(|it| !it.contains(time)))
    };
    let Some((ty, time)) = time_in(slot).filter(is_ours) else { return Vec::new() };
    let forms = distances(&ty, time, draft.pool.model.clock as f64, reach).into_iter();
    let forms = forms.filter_map(|(unit, amount)| from_now(draft, &ty, unit, amount));
    if slot.expr.literal().is_none() {
        return forms.collect();
    }
    let print = Arc::new(Method::new(ty.clone(), "toString", Vec::new(), Type::string()));
    forms.map(|form| Expr::call(Receiver::Value(Box::new(form)), &print, Vec::new())).collect()
}

fn reads_the_year(draft: &Draft, run: &Observation) -> bool {
    let year = Shape::Literal(Literal::int(this_year(draft)));
    let is_year = |value: &Value| {
        value.provenance.is_some() && matches!(value.literal(), Some(Literal::Integer(Primitive::Int, _)))
    };
    run.origins.iter().any(|origin| origin.source == Source::Constant && origin.shape.as_ref() == Some(&year))
        || run.comparisons.iter().any(|it| is_year(&it.left) || is_year(&it.right))
}

/// As in `Year.now().getValue() - 30`.
fn from_this_year(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Some(Literal::Integer(Primitive::Int, number)) = slot.expr.literal() else { return None };
    let (year, offset) = (Type::class("java.time.Year"), number - this_year(draft));
    let now = call(draft, Receiver::Static(year.clone()), &year, "now", [])
        .filter(|_| offset.abs() <= LIFETIME && !draft.pool.model.spells(&slot.expr))?;
    let left = call(draft, Receiver::Value(Box::new(now)), &year, "getValue", [])?;
    let (ty, right) = (Type::Primitive(Primitive::Int), Box::new(Literal::int(offset.abs()).into()));
    let operator = if offset < 0 { '-' } else { '+' };
    Some(if offset == 0 { left } else { Expr::Binary { operator, ty, left: Box::new(left), right } })
}

/// As in `LocalDateTime.parse("2020-01-01T09:00").atZone(ZoneId.systemDefault()).toInstant()`. Summer time may have
/// moved the zone by an hour since.
fn local_forms(draft: &Draft, slot: &Slot) -> Vec<Expr> {
    let is_instant = |(ty, _): &(Type, f64)| ty.is("java.time.Instant") || ty.is("java.util.Date");
    let Some((ty, time)) = time_in(slot).filter(is_instant).filter(|_| slot.expr.literal().is_none()) else {
        return Vec::new();
    };
    let [local, zoned, zone] =
        ["LocalDateTime", "ZonedDateTime", "ZoneId"].map(|it| Type::class(&format!("java.time.{it}")));
    let form = |summer: f64| {
        let text = times::print(local.name(), time + draft.run.zone_offset as f64 + summer)?;
        let parsed = call(draft, Receiver::Static(local.clone()), &local, "parse", [Expr::string(text)])?;
        let here = call(draft, Receiver::Static(zone.clone()), &zone, "systemDefault", [])?;
        let placed = call(draft, Receiver::Value(Box::new(parsed)), &local, "atZone", [here])?;
        let instant = call(draft, Receiver::Value(Box::new(placed)), &zoned, "toInstant", [])?;
        if ty.is("java.util.Date") {
            call(draft, Receiver::Static(ty.clone()), &ty, "from", [instant])
        } else {
            Some(instant)
        }
    };
    [0.0, HOUR, -HOUR].into_iter().filter_map(form).collect()
}

/// Of a method that has no overload with as many parameters.
fn call<const N: usize>(
    draft: &Draft,
    receiver: Receiver,
    ty: &Type,
    name: &str,
    arguments: [Expr; N],
) -> Option<Expr> {
    let info = draft.pool.types.describe(ty);
    let method = info.statics.iter().chain(&info.methods).find(|it| it.name == name && it.parameters.len() == N)?;
    Some(Expr::call(receiver, method, arguments.into()))
}

fn this_year(draft: &Draft) -> i64 {
    let today = times::print("java.time.LocalDate", draft.pool.model.clock as f64).unwrap_or_default();
    today.split('-').next().and_then(|year| year.parse().ok()).unwrap_or_default()
}

/// How far the time may be from the present, the roundest first. Nothing, if it is too far off to have come from there.
fn distances(ty: &Type, time: f64, now: f64, reach: f64) -> Vec<(&'static str, i64)> {
    let is_date = ty.is("java.time.LocalDate");
    let span = time - if is_date { (now / DAY).floor() * DAY } else { now };
    let years = (span / YEAR).round();
    let is_anniversary = years != 0.0 && (span - years * YEAR).abs() < 2.5 * DAY;
    if span.abs() > reach && !is_anniversary {
        return Vec::new();
    }
    let units = &UNITS[usize::from(!is_anniversary)..if is_date { 2 } else { UNITS.len() }];
    let mut found = Vec::new();
    for (unit, length) in units {
        // The nearest may be on the wrong side of a bound, or in another time zone.
        let nearest = (span / length).round() as i64;
        let amounts = if *unit == "Years" { vec![nearest] } else { vec![nearest, nearest + 1, nearest - 1] };
        found.extend(amounts.into_iter().filter(|it| is_date || *it != 0).map(|it| (*unit, it)));
    }
    found
}

fn from_now(draft: &Draft, ty: &Type, unit: &str, amount: i64) -> Option<Expr> {
    let (info, verb) = (draft.pool.types.describe(ty), if amount < 0 { "minus" } else { "plus" });
    let now = info.statics.iter().find(|it| it.name == "now" && it.parameters.is_empty())?;
    let (now, size) = (Expr::call(Receiver::Static(ty.clone()), now, Vec::new()), Literal::int(amount.abs()).into());
    if amount == 0 {
        return Some(now);
    }
    let named = |name: &str| info.methods.iter().find(|it| it.name == name && it.parameters.len() == 1);
    let (method, argument) = match named(&format!("{verb}{unit}")) {
        Some(method) => (method, size),
        None => {
            let duration = Type::class("java.time.Duration");
            let factories = draft.pool.types.describe(&duration);
            let factory = factories.statics.iter().find(|it| it.name == format!("of{unit}"))?;
            (named(verb)?, Expr::call(Receiver::Static(duration), factory, vec![size]))
        }
    };
    Some(Expr::call(Receiver::Value(Box::new(now)), method, vec![argument]))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn from_noon_on_first_of_march_2030(date: &str) -> Vec<(&'static str, i64)> {
        let now = times::parse("java.time.Instant", "2030-03-01T12:00:00Z").unwrap();
        distances(
            &Type::class("java.time.LocalDate"),
            times::parse("java.time.LocalDate", date).unwrap(),
            now,
            NEAR_THE_PRESENT,
        )
    }

    #[test]
    fn a_near_date_is_so_many_days_off_and_a_birthday_so_many_years() {
        assert_eq!(from_noon_on_first_of_march_2030("2030-02-26"), [("Days", -3), ("Days", -2), ("Days", -4)]);
        assert_eq!(from_noon_on_first_of_march_2030("2012-03-01")[0], ("Years", -18));
    }

    #[test]
    fn a_far_date_did_not_come_from_the_clock() {
        assert_eq!(from_noon_on_first_of_march_2030("2020-01-01"), []);
    }
}
