//! A time that the code compares with its clock is written from the present. As a fixed date it would pass today, and
//! fail some day soon.

use stub::{Expr, Literal, Receiver, Slot, Type};

use super::draft::Draft;
use crate::facts::parsed_text;
use crate::times::{self, DAY};
use crate::tuning::limit;
use crate::values::SAMPLE_DAY;

const YEAR: f64 = 365.2425 * DAY;
const UNITS: [(&str, f64); 5] =
    [("Years", YEAR), ("Days", DAY), ("Hours", 3_600_000.0), ("Minutes", 60_000.0), ("Seconds", 1000.0)];

/// Returns the text of a time that had to stay as it is.
pub(super) fn count_from_the_present(draft: &mut Draft) -> Option<String> {
    if !draft.run.reads_clock || names_a_current_year(draft) {
        return None;
    }
    let variants = |draft: &Draft| {
        let forms = |slot: Slot| {
            let forms = relative_forms(draft, &slot).into_iter();
            forms.map(move |expr| draft.program.filled(&slot, &[], &expr))
        };
        draft.program.slots().into_iter().flat_map(forms).collect()
    };
    draft.improve(variants, Draft::attempt_alike);
    let fixed = draft.program.slots().into_iter().find(|slot| !relative_forms(draft, slot).is_empty())?;
    parsed_text(&fixed.expr).filter(|_| !draft.pool.model.repairing).map(Literal::text)
}

/// Then the time may have come from the test's own dates, and must stay with them.
fn names_a_current_year(draft: &Draft) -> bool {
    let model = draft.pool.model;
    let year = 1970 + (model.clock as f64 / YEAR) as i64;
    let is_current = |text: String| (year - 1..=year + 1).any(|it| text.split('-').next() == Some(&it.to_string()));
    model.expressions.iter().filter_map(|own| own.expr.literal()).map(Literal::text).any(is_current)
}

fn relative_forms(draft: &Draft, slot: &Slot) -> Vec<Expr> {
    let Expr::Call { receiver: Receiver::Static(ty), arguments, .. } = &slot.expr else { return Vec::new() };
    let [Expr::Literal(Literal::String(text))] = &arguments[..] else { return Vec::new() };
    let time = times::parse(ty.name(), text).filter(|_| !text.starts_with(SAMPLE_DAY));
    let distances = time.into_iter().flat_map(|time| distances(ty, time, draft.pool.model.clock as f64));
    distances.filter_map(|(unit, amount)| from_now(draft, ty, unit, amount)).collect()
}

/// How far the time may be from the present, the roundest first. Nothing, if it is too far off to have come from there.
fn distances(ty: &Type, time: f64, now: f64) -> Vec<(&'static str, i64)> {
    let is_date = ty.is("java.time.LocalDate");
    let span = time - if is_date { (now / DAY).floor() * DAY } else { now };
    let years = (span / YEAR).round();
    let is_anniversary = years != 0.0 && (span - years * YEAR).abs() < 2.5 * DAY;
    if span.abs() > limit::DAYS_NEAR_THE_PRESENT as f64 * DAY && !is_anniversary {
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
        distances(&Type::class("java.time.LocalDate"), times::parse("java.time.LocalDate", date).unwrap(), now)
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
