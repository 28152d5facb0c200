//! Fits the matchers of a stub of the user's to a call whose arguments have changed.

use stub::{Call, ExistingStub, Expr, Literal, Matcher, Shape, Type, Value};

use super::gather_arguments::{equal_to, gathered};
use super::successor::declared_places;
use crate::facts::Facts;
use crate::facts::existing::{as_meant, grouped};
use crate::rules::matchers;
use crate::tuning::limit;
use crate::values::ValueRequest;

/// The user's arguments, all inside one new object. Nothing is lost.
const GATHERED_ARGUMENTS: f64 = -0.1;
/// For each argument that none of the user's matchers fits.
const LOST_MATCHER: f64 = 0.25;
/// One literal in a matcher changes.
const CORRECTED_MATCHER: f64 = 0.3;
/// The variable arguments are no longer checked.
const OPEN_VARARGS: f64 = 0.4;
/// Matchers that may still match are given up.
const DOUBTED_MATCHERS: f64 = 0.7;
/// All of the user's matchers are given up.
const EXACT_VARARGS: f64 = 0.8;

/// Matchers for the call, from those that keep most of the user's to those that keep least.
pub(crate) fn aligned(facts: &Facts, existing: &ExistingStub, call: &Call) -> Vec<(f64, Vec<Matcher>)> {
    let (method, exact) = (&call.method, matchers::exact(facts.pool, call, existing.site));
    let written: Vec<_> = existing.arguments.iter().map(|(matcher, ty)| (as_meant(matcher), ty.clone())).collect();
    if method.varargs && written.len() + 1 >= method.erased.len() {
        let as_written = grouped(written.clone(), method);
        let mut open_ended = as_written.clone();
        open_ended.splice(as_written.len() - 1.., [Matcher::Any]);
        return vec![(0.0, as_written), (OPEN_VARARGS, open_ended), (EXACT_VARARGS, exact)];
    }
    let verdict = |old: usize, new: usize| {
        agrees(facts, &written[old], &call.arguments[new], &method.parameter(new, false))
            .filter(|_| !existing.lost_constants.contains(&old))
    };
    let same_count = written.len() == call.arguments.len();
    let (mut next, mut dropped, declared) = (0, 0, declared_places(existing, method));
    let mut kept: Vec<Option<(usize, bool)>> = Vec::new();
    for new in 0..call.arguments.len() {
        let spare = (written.len() - next).saturating_sub(call.arguments.len() - new);
        let mut range = match &declared {
            Some(places) => places.iter().position(|it| *it == Some(new)).map_or(0..0, |old| old..old + 1),
            None if same_count => new..new + 1,
            None => next..(next + spare + 1).min(written.len()),
        };
        let found = range.find_map(|old| Some((old, verdict(old, new)?)));
        next = found.map_or(next, |(old, _)| old + 1);
        dropped += usize::from(found.is_none());
        kept.push(found);
    }
    let build = |keeps_unsure: bool, filler: &dyn Fn(usize) -> Matcher| -> Vec<Matcher> {
        let matcher = |(new, found): (usize, &Option<(usize, bool)>)| match found {
            Some((old, sure)) if *sure || keeps_unsure => written[*old].0.clone(),
            _ => filler(new),
        };
        kept.iter().enumerate().map(matcher).collect()
    };
    let cost = LOST_MATCHER * dropped as f64;
    let is_shared = facts.run.calls.iter().any(|it| it.callee() == call.callee() && it.arguments != call.arguments);
    let filler = |new: usize| {
        if is_shared || existing.lost_constants.contains(&new) { exact[new].clone() } else { Matcher::Any }
    };
    let mut variants = vec![(cost, build(true, &filler)), (cost + DOUBTED_MATCHERS, build(false, &filler))];
    for (new, (old, _)) in
        kept.iter().enumerate().filter_map(|(new, found)| Some((new, found.filter(|(_, sure)| !sure)?)))
    {
        for corrected in corrections(&written[old].0, &call.arguments[new]) {
            let mut matchers = build(true, &filler);
            matchers[new] = corrected;
            variants.push((cost + CORRECTED_MATCHER, matchers));
        }
    }
    // The arguments that found no place of their own, or only as a wildcard, may all be in one new object.
    for (new, argument) in call.arguments.iter().enumerate().filter(|(new, _)| {
        !existing.compiles && kept[*new].is_none_or(|(old, _)| !matches!(written[old].0, Matcher::Eq(_)))
    }) {
        let is_placed = |old: usize| {
            kept.iter().enumerate().any(|(other, found)| other != new && found.is_some_and(|it| it.0 == old))
        };
        let left: Vec<_> = (0..written.len()).filter(|old| !is_placed(*old)).collect();
        let request = ValueRequest::new(&method.parameter(new, false), existing.site, "");
        if let Some(object) = gathered(facts.pool, existing, &left, &request, Some(argument)) {
            let mut matchers = build(true, &filler);
            matchers[new] = equal_to(facts.pool, object, &request.ty);
            variants.insert(0, (GATHERED_ARGUMENTS, matchers));
        }
    }
    variants
}

/// Nothing if the matcher cannot fit the argument; else whether it surely does.
fn agrees(facts: &Facts, (matcher, ty): &(Matcher, Type), argument: &Value, parameter: &Type) -> Option<bool> {
    let widens = ty.is_primitive()
        && parameter.is_primitive()
        && ty.unboxed() == Some(stub::Primitive::Int)
        && parameter.unboxed() > ty.unboxed();
    let typed = ty.is_object()
        || widens && matches!(matcher, Matcher::Eq(_))
        || facts.pool.types.fits(&ty.erased(), &parameter.erased());
    match matcher {
        _ if !typed => None,
        Matcher::Eq(Expr::Literal(literal)) => {
            argument.literal().is_some_and(|it| it.text() == literal.text()).then_some(true)
        }
        Matcher::Eq(name @ Expr::Named(variable)) => match facts.pool.history.value_of(variable) {
            _ if argument.names.contains(name) => Some(true),
            Some(value) if value.literal().is_some() => (value.shape == argument.shape).then_some(true),
            _ => Some(false),
        },
        _ => Some(false),
    }
}

/// The matcher with one of the literals inside it replaced by one from inside the argument.
fn corrections(matcher: &Matcher, argument: &Value) -> Vec<Matcher> {
    let (Matcher::Eq(expr) | Matcher::Written(expr)) = matcher else { return Vec::new() };
    let mut literals = Vec::new();
    expr.walk(&mut |inner| literals.extend(inner.literal()));
    let text = if let Shape::Text(_, text) = &argument.shape { Some(Literal::String(text.clone())) } else { None };
    let leaves: Vec<_> =
        [argument].into_iter().chain(argument.parts()).filter_map(Value::literal).cloned().chain(text).collect();
    let pairs = literals.iter().flat_map(|old| {
        leaves.iter().filter(move |new| new.ty() == old.ty() && new != old).map(move |new| (*old, new))
    });
    let corrected = pairs.take(limit::SOME).map(|(old, new)| {
        let mut expr = expr.clone();
        expr.rewrite(&mut |inner| {
            if inner.literal() == Some(old) {
                *inner = new.clone().into()
            }
        });
        if matches!(matcher, Matcher::Eq(_)) { Matcher::Eq(expr) } else { Matcher::Written(expr) }
    });
    corrected.collect()
}
