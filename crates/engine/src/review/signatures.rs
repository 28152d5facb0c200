//! Whether a stub or a `verify` has followed the declarations: to the method that took the place of its own, and with
//! each value at its parameter. That the test passes shows neither, since a call with a bug in it can be matched too.

use stub::{Call, ExistingStub, Expr, Matcher, Method, Parameter, Receiver, StubCall, places};

use crate::report::explain::brief;
use crate::review::changes::Repair;
use crate::review::judgement::Judgement;
use crate::review::reasons::{self, Reason};

/// A parameter of the new method or, where several have become one object, a part of that.
struct Slot {
    parameter: Parameter,
    matcher: Matcher,
}

/// `new` is the mended form of `old`, and `call` one that the code makes of its method.
pub(crate) fn judge(old: &ExistingStub, new: &StubCall, call: Option<&Call>, repair: Repair) -> Judgement {
    target(old, &new.method, call).or_worse(arguments(old, new, call, repair))
}

fn target(old: &ExistingStub, method: &Method, call: Option<&Call>) -> Judgement {
    let (was, is) = (&old.name, &method.name);
    let reason = |rest: String| match call {
        Some(_) => Reason::at(call, format!("calls `{is}` where the test has `{was}`. {rest}")),
        None => Reason::new(format!("The test has `{was}`, which is gone, and `{is}` would fit. {rest}")),
    };
    let Some(succession) = &old.succession else {
        let doubt = || reason(format!("There is no earlier code to show that `{is}` is its new name."));
        return if was == is { Judgement::FollowsInterface } else { Judgement::Unconfirmed(doubt()) };
    };
    let other = succession.heirs.iter().find(|heir| heir.name != *is && heir.class == succession.was.class);
    match (succession.heir(method), other) {
        (Some(_), _) if succession.is_clear || was == is => Judgement::FollowsInterface,
        (Some(_), _) => Judgement::Unconfirmed(reason("It could stand for another method that is gone.".into())),
        (None, Some(heir)) => Judgement::ChangesTest(reason(format!("But that has become `{}`.", heir.name))),
        (None, None) if was == is => Judgement::FollowsInterface,
        (None, None) => Judgement::ChangesTest(reason(format!("That is no rename: `{is}` was there before."))),
    }
}

fn arguments(old: &ExistingStub, new: &StubCall, call: Option<&Call>, repair: Repair) -> Judgement {
    if new.method.varargs {
        return Judgement::FollowsInterface;
    }
    let (name, has_names) = (&new.method.name, old.succession.as_ref().is_some_and(|it| it.has_names()));
    let was: Vec<_> = match &old.succession {
        Some(succession) => succession.was.parameters.clone(),
        None => old.arguments.iter().map(|(_, ty)| Parameter::new("", ty)).collect(),
    };
    let slots = slots(old, &was, new, repair);
    let places = places(&was, &Vec::from_iter(slots.iter().map(|it| it.parameter.clone())));
    let found: Vec<_> = old.arguments.iter().map(|(matcher, _)| holding(matcher, &slots, repair)).collect();
    let values: Vec<_> = (0..was.len()).filter(|at| !old.arguments[*at].0.is_wildcard()).collect();
    let alike = |at: &usize| {
        let (at, was) = (*at, &was);
        (0..was.len()).filter(move |other| *other != at && was[*other].has_type_of(&was[at]) && was[at].ty != "Object")
    };
    let is_astray = |at: &usize| match places[*at] {
        Some(place) => !found[*at].contains(&place) && (has_names || !found[*at].is_empty()),
        None => false,
    };
    let is_crossed = |at: &usize| {
        let comes_after = |other: usize| found[other].last().zip(found[*at].first()).is_some_and(|(it, own)| it < own);
        alike(at).any(|other| other > *at && values.contains(&other) && comes_after(other))
    };
    let lost_to_null = |at: &usize| {
        let passed =
            places[*at].and_then(|place| call.filter(|_| slots.len() == new.matchers.len())?.arguments.get(place));
        has_names && found[*at].is_empty() && passed.is_some_and(|it| it.is_null())
    };
    if let Some(at) = (0..was.len()).find(|at| has_names && values.contains(at) && is_astray(at) || lost_to_null(at)) {
        let slot = &slots[places[at].unwrap_or_default()];
        let parameter = if slot.parameter.name.is_empty() { &was[at].name } else { &slot.parameter.name };
        let passed = if lost_to_null(&at) { "null".to_owned() } else { shown(&slot.matcher, repair) };
        let due = reasons::spelled(&old.arguments[at].0, repair);
        return Judgement::ChangesTest(Reason::at(
            call,
            format!("passes {passed} to `{name}` as `{parameter}`; the test has {due} for that parameter."),
        ));
    }
    let is_same_method = old.method.as_ref() == Some(&new.method);
    if has_names {
        Judgement::FollowsInterface
    } else if values.iter().any(is_crossed) {
        Judgement::ChangesTest(Reason::at(call, format!("passes the test's values to `{name}` in another order.")))
    } else if values.iter().any(|at| is_astray(at) || !is_same_method && alike(at).next().is_some()) {
        let doubt = "and no earlier source shows which of its parameters each of the test's values belongs to.";
        Judgement::Unconfirmed(Reason::at(call, format!("has a new signature for `{name}`, {doubt}")))
    } else {
        Judgement::FollowsInterface
    }
}

fn shown(matcher: &Matcher, repair: Repair) -> String {
    if matcher.is_wildcard() { "something else".to_owned() } else { brief(&reasons::spelled(matcher, repair)) }
}

/// The slots that have an old matcher: as it was written if any does, or else as the same literals and names.
fn holding(old: &Matcher, slots: &[Slot], repair: Repair) -> Vec<usize> {
    let atoms = |matcher: &Matcher| Vec::from_iter(matcher.exprs().into_iter().flat_map(|it| repair.atoms(it)));
    let has_expr = |slot: &Slot| match old {
        Matcher::Eq(value) => slot.matcher.exprs().iter().any(|expr| expr.contains(|inner| inner == value)),
        _ => slot.matcher == *old,
    };
    let own = atoms(old);
    let has_atoms = |slot: &Slot| !own.is_empty() && own.iter().all(|atom| atoms(&slot.matcher).contains(atom));
    let find = |has: &dyn Fn(&Slot) -> bool| Vec::from_iter((0..slots.len()).filter(|at| has(&slots[*at])));
    Some(find(&has_expr)).filter(|found| !found.is_empty()).unwrap_or_else(|| find(&has_atoms))
}

fn slots(old: &ExistingStub, was: &[Parameter], new: &StubCall, repair: Repair) -> Vec<Slot> {
    let declared = old.succession.as_ref().map(|it| it.parameters_of(&new.method));
    let mut slots = Vec::new();
    for (parameter, matcher) in
        declared.unwrap_or_else(|| Parameter::all_of(&new.method)).into_iter().zip(&new.matchers)
    {
        let is_old = was.iter().any(|it| it.has_type_of(&parameter)) || old.arguments.iter().any(|it| it.0 == *matcher);
        let object = match matcher {
            Matcher::Written(Expr::Call { method, arguments, .. }) if method.name == "refEq" => arguments.first(),
            Matcher::Eq(object) => Some(object),
            _ => None,
        };
        match object.map(|it| parts(it, repair)).filter(|parts| parts.len() > 1 && !is_old) {
            Some(parts) => slots.extend(parts),
            None => slots.push(Slot { parameter, matcher: matcher.clone() }),
        }
    }
    slots
}

/// What an object is given by its constructor or factory, its builder and its setters.
fn parts(object: &Expr, repair: Repair) -> Vec<Slot> {
    let given = |method: &Method, values: &[Expr], is_step: bool| -> Vec<Slot> {
        let slot = |(mut parameter, value): (Parameter, &Expr)| {
            if is_step && values.len() == 1 {
                parameter.name = method.property();
            }
            Slot { parameter, matcher: Matcher::Eq(value.clone()) }
        };
        Parameter::all_of(method).into_iter().zip(values).map(slot).collect()
    };
    match object {
        Expr::Call { receiver: Receiver::Value(chain), method, arguments, .. } => {
            parts(chain, repair).into_iter().chain(given(method, arguments, true)).collect()
        }
        Expr::New { method, arguments, .. } | Expr::Call { method, arguments, .. } => given(method, arguments, false),
        Expr::Local(var) => repair.program.definition(*var).map_or_else(Vec::new, |it| {
            let steps = it.steps.iter().flat_map(|step| given(&step.method, &step.arguments, true));
            parts(&it.init, repair).into_iter().chain(steps).collect()
        }),
        _ => Vec::new(),
    }
}
