//! What the failing oracle wanted, what it got, and how near the two are.

use stub::{Call, Cause, Container, Literal, Observation, Shape, Type, Value, Wanted};

use super::origins::text_of;
use super::templates;
use crate::distance;

/// An oracle that fails never counts as one that passed.
const ALMOST_PASSED: f64 = 0.95;
/// A number that is right but for its unit is most of the way there.
const OTHER_UNIT: f64 = 0.7;
/// How far from a power of ten the ratio of such numbers may be, in its logarithm.
const SAME_DIGITS: f64 = 1e-3;
/// A verification is mostly about its arguments.
const VERIFIED_ARGUMENTS: f64 = 0.6;
/// With the count, this stays below a call that was never made.
const VERIFIED_COUNT: f64 = 0.35;

/// How near the failing oracle came to passing, from 0 to below 1.
pub(crate) fn closeness(run: &Observation) -> f64 {
    let Some(oracle) = run.failing_oracle() else { return 0.0 };
    let between = |(expected, actual): (Value, Value)| distance::between(&expected, &actual);
    let distance = match &oracle.wanted {
        Some(wanted) => calls_like(wanted, run).first().map_or(1.0, |(_, arguments)| {
            VERIFIED_ARGUMENTS * arguments + VERIFIED_COUNT * counts(run).map_or(0.0, between)
        }),
        None => failed_pair(run).map_or(1.0, between),
    };
    ALMOST_PASSED * (1.0 - distance)
}

/// The share of the expected parts that the failing oracle found, if there are several: of an object, of a collection,
/// or the numbers of a text. Where a stub supplies each, that is surer progress than a part that came nearer.
pub(crate) fn share_of_right_parts(run: &Observation) -> Option<f64> {
    let (expected, actual) = failed_pair(run)?;
    let texts = text_of(&actual.shape).zip(text_of(&expected.shape));
    let (right, count) = match texts.and_then(|(had, due)| templates::numbers_of_one_form(&had, &due)) {
        Some(numbers) => {
            // A number in another unit is one step from right.
            let has_digits =
                |had: f64, due: f64| ((had / due).log10().round() - (had / due).log10()).abs() < SAME_DIGITS;
            let score = |&(had, due): &(f64, f64)| {
                if had == due { 1.0 } else { OTHER_UNIT * f64::from(has_digits(had, due)) }
            };
            (numbers.iter().map(score).sum(), numbers.len())
        }
        None => {
            let (due, had) = (expected.parts(), actual.parts());
            let right = due.iter().zip(&had).filter(|(due, had)| distance::between(due, had) == 0.0).count();
            (right as f64, if due.len() > 1 { due.len().max(had.len()) } else { 0 })
        }
    };
    (count > 1).then(|| ALMOST_PASSED * right / count as f64)
}

/// What the failing oracle expected and what it got: from its operands, or else from its exception.
pub(crate) fn failed_pair(run: &Observation) -> Option<(Value, Value)> {
    let is_wrapper = |ty: &Type| Container::of(ty).is_some_and(|(kind, _)| kind.holds_one());
    let operands = run.failing_oracle().and_then(|oracle| {
        let (expected, actual) = (oracle.expected.first()?, oracle.actual.as_ref()?);
        let is_count = oracle.name.ends_with("Size")
            || expected.literal().is_some_and(|it| it.number().is_some()) && !oracle.name.starts_with("contains");
        Some(match &actual.shape {
            Shape::Items(_, items) if is_count => (expected.clone(), Literal::int(items.len() as i64).into()),
            // A check such as `isCompletedWithValue` or `hasValue` is of what the wrapper holds.
            Shape::Items(ty, items)
                if items.len() == 1 && is_wrapper(ty) && !expected.ty().is_some_and(|it| is_wrapper(&it)) =>
            {
                (expected.clone(), items[0].clone())
            }
            _ => (expected.clone(), actual.clone()),
        })
    });
    operands.or_else(|| counts(run)).or_else(|| run.failure.as_ref()?.operands.clone())
}

/// How often a `verify` wanted its call, and how often it was made.
fn counts(run: &Observation) -> Option<(Value, Value)> {
    let Some(Cause::CallCount { wanted, made }) = run.failure.as_ref()?.cause else { return None };
    Some((Literal::int(wanted.into()).into(), Literal::int(made.into()).into()))
}

/// The calls of the wanted method, and how far the arguments of each are from the wanted ones. The nearest is first.
pub(crate) fn calls_like<'a>(wanted: &Wanted, run: &'a Observation) -> Vec<(&'a Call, f64)> {
    let is_alike =
        |call: &&Call| call.method == wanted.method && wanted.mock.as_ref().is_none_or(|it| *it == call.mock);
    let distance = |call: &Call| {
        let sum: f64 = wanted.beside(call).map(|(had, due)| distance::between(due, had)).sum();
        sum / wanted.arguments.len().max(1) as f64
    };
    let mut calls: Vec<_> = run.calls.iter().filter(is_alike).map(|call| (call, distance(call))).collect();
    calls.sort_by(|a, b| a.1.total_cmp(&b.1));
    calls
}
