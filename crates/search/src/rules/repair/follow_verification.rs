//! Aims a `verify` that no longer compiles at the method's new signature. Every value that it expects stays.

use stub::{Answerer, BrokenVerification, Call, ExistingStub, Expr, Matcher, MockKind, Shape, StubCall, Type};

use super::align_matchers::aligned;
use super::successor::{Successor, is_heir, methods_of, successors};
use crate::facts::Facts;
use crate::facts::existing::as_meant;
use crate::rules::matchers;
use crate::values::is_near_now;

pub struct FollowedVerification {
    /// It `mends` the verification, and has no reactions.
    pub call: StubCall,
    /// Another method would fit too, and no call speaks for this one.
    pub is_guess: bool,
}

pub(crate) fn followed(facts: &Facts, broken: &BrokenVerification) -> Option<FollowedVerification> {
    let (old, model) = (&broken.call, facts.model);
    let own = old.mock.as_ref()?;
    // The method may have moved to another collaborator.
    let moved = facts.run.calls.iter().find(|call| call.method.name == old.name && matches!(call.mock, Expr::Named(_)));
    let is_gone = methods_of(facts.pool, &own.ty).iter().all(|method| method.name != old.name);
    let has_heir = |ty: &Type| methods_of(facts.pool, ty).iter().any(|it| it.name == old.name && is_heir(old, it));
    let mocks = facts.run.variables.iter().filter_map(|(name, it)| match &it.shape {
        Shape::Mock(ty) if is_gone && has_heir(ty) => Some((Expr::Named(name.clone()), ty)),
        _ => None,
    });
    let moved = moved.filter(|_| is_gone).map(|call| (call.mock.clone(), &call.method.owner));
    let (mock, ty) = moved.into_iter().chain(mocks).next().unwrap_or((own.expr.clone(), &own.ty));
    let mock = &mock;

    let calls_of = |it: &Successor| -> Vec<&Call> {
        facts.run.calls.iter().filter(|call| call.callee() == (mock, &*it.method)).collect()
    };
    let is_spoken_for = |it: &Successor| {
        model.verified.iter().any(|(method, _)| *method == it.method)
            || model.existing.iter().any(|stub| stub.compiles && stub.method.as_ref() == Some(&it.method))
    };
    let mut candidates = successors(facts.pool, old, ty);
    candidates.retain(|it| it.is_certain || !is_spoken_for(it));
    // The old overload is still there, and so may be others that the code does not call.
    candidates.retain(|it| !old.compiles || is_heir(old, &it.method) || !calls_of(it).is_empty());
    candidates.sort_by_key(|it| !it.is_certain && calls_of(it).is_empty() == broken.expects_call);
    let is_alone = candidates.len() == 1;
    let successor = candidates.into_iter().next().or_else(|| observed(facts, old, mock))?;
    // The values of one call would narrow a bound on all of them.
    let calls = if broken.is_upper_bound { Vec::new() } else { calls_of(&successor) };
    let matchers = calls.first().and_then(|call| by_values(facts, old, call)).unwrap_or(successor.matchers);
    let matchers = matchers.into_iter().enumerate().map(|(position, matcher)| match matcher {
        Matcher::Any => exact(facts, old, &calls, position).unwrap_or(Matcher::Any),
        kept => kept,
    });
    let call = StubCall {
        site: old.site,
        mock: mock.clone(),
        kind: MockKind::Plain,
        method: successor.method,
        matchers: matchers.collect(),
        reactions: Vec::new(),
        mends: Some(old.id),
    };
    Some(FollowedVerification { call, is_guess: !successor.is_certain && !is_alone && calls.is_empty() })
}

/// A call of the old name that takes the old arguments in a way that only its values show.
fn observed(facts: &Facts, old: &ExistingStub, mock: &Expr) -> Option<Successor> {
    let call = facts.run.calls.iter().find(|call| call.mock == *mock && call.method.name == old.name)?;
    Some(Successor {
        method: call.method.clone(),
        matchers: by_values(facts, old, call)?,
        is_certain: true,
        name_distance: 0.0,
    })
}

/// The old matchers where the call's values put them, if none is lost that still has a parameter.
fn by_values(facts: &Facts, old: &ExistingStub, call: &Call) -> Option<Vec<Matcher>> {
    let written: Vec<_> = old.arguments.iter().map(|(matcher, _)| as_meant(matcher)).collect();
    let holds = |matchers: &[Matcher], old: &Matcher| match old {
        Matcher::Eq(value) => {
            matchers.iter().flat_map(Matcher::exprs).any(|expr| expr.contains(|inner| inner == value))
        }
        _ => matchers.contains(old) || matchers.len() < written.len() && !matches!(old, Matcher::Opaque(_)),
    };
    let keeps_expectations = |matchers: &Vec<Matcher>| {
        written.iter().all(|old| holds(matchers, old))
            || matchers.len() < written.len() && matchers.iter().all(|it| written.contains(it))
    };
    aligned(facts, old, call).into_iter().map(|(_, matchers)| matchers).find(keeps_expectations)
}

/// A new argument is spelt out if the user spells others, all calls agree on it, and no missing stub had a part in it.
fn exact(facts: &Facts, old: &ExistingStub, calls: &[&Call], position: usize) -> Option<Matcher> {
    let value = &calls.first()?.arguments[position];
    let leaves = value.origin.into_iter().flat_map(|origin| facts.origins.leaves(origin));
    let mut answers = leaves.filter_map(|leaf| facts.run.calls.get(facts.origins.call_of(leaf)?));
    let is_spelt = (old.arguments.is_empty()
        || old.arguments.iter().any(|(matcher, _)| matches!(matcher, Matcher::Eq(_))))
        && matches!(value.shape, Shape::Literal(_) | Shape::Constant(..))
        && value.literal().is_none_or(|literal| !is_near_now(facts.pool, literal))
        && calls.iter().all(|call| call.arguments[position].shape == value.shape)
        && answers.all(|call| call.answer != Answerer::Default);
    is_spelt.then(|| matchers::exact(facts.pool, calls[0], old.site).swap_remove(position))
}
