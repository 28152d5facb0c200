//! Whether a stub or a `verify` has followed the declarations: to the method that took the place of its own, and with
//! each value at its parameter. That the test passes shows neither, since a call with a bug in it can be matched too.

use stub::{Call, ExistingStub, Expr, Matcher, Method, Parameter, StubCall, Type};

use crate::report::explain::brief;
use crate::review::changes::Repair;
use crate::review::judgement::Judgement;
use crate::review::placement::{Placement, Slot, parts};
use crate::review::reasons::{self, Reason};

/// `new` is the mended form of `old`, and `call` one that the code makes of its method.
pub(crate) fn judge(old: &ExistingStub, new: &StubCall, call: Option<&Call>, repair: Repair) -> Judgement {
    let was = Placement::old_parameters(&old.arguments, old.succession.as_ref());
    let slots = slots(old, &was, new, repair);
    let placement = Placement::new(&old.arguments, was, slots, repair);
    let answers =
        old.reactions.iter().zip(&new.reactions).flat_map(|((was, _), is)| was.exprs().iter().zip(is.exprs()));
    let judged = [
        target(old, &new.method, call),
        arguments(old, new, &placement, call, repair),
        repeated(old, new, &placement, repair),
    ];
    judged
        .into_iter()
        .chain(answers.map(|(was, is)| objects(was, is, repair)))
        .fold(Judgement::FollowsInterface, Judgement::or_worse)
}

/// Of the objects in a stub's value whose constructors have changed. A wrong getter could be matched by their data.
pub(super) fn objects(old: &Expr, new: &Expr, repair: Repair) -> Judgement {
    let (mut broken, mut mended) = (Vec::new(), Vec::new());
    old.walk(&mut |it| broken.extend(it.broken_construction()));
    new.walk(&mut |it| mended.extend(made_by(it, repair).map(|class| (class, it))));
    let mut judgement = Judgement::FollowsInterface;
    for (class, arguments) in broken {
        let Some(at) = mended.iter().position(|(made, _)| made.name() == class.name()) else { continue };
        let values: Vec<_> = arguments.iter().map(|it| (Matcher::Eq(it.expr.clone()), it.ty.clone())).collect();
        let succession = repair.model.constructor(class, values.len());
        let was = Placement::old_parameters(&values, succession);
        let placement = Placement::new(&values, was, parts(mended.remove(at).1, repair), repair);
        let Some((at, slot)) = placement.astray().next() else { continue };
        let reason = Reason::new(format!(
            "The test passes only if its `{}` gets {} as `{}`, in place of {}.",
            class.simple_name(),
            shown(&slot.matcher, repair),
            slot.parameter.name,
            reasons::spelled(&values[at].0, repair)
        ));
        let is_sure = succession.is_some_and(|it| it.has_names()) || placement.is_crossed();
        judgement =
            judgement.or_worse(if is_sure { Judgement::ChangesTest(reason) } else { Judgement::Unconfirmed(reason) });
    }
    judgement
}

fn made_by<'a>(expr: &'a Expr, repair: Repair<'a>) -> Option<&'a Type> {
    match expr {
        Expr::Local(var) => repair.program.definition(*var).map(|it| &it.ty),
        Expr::New { ty, .. } => Some(ty),
        _ => expr.method().map(|method| &method.returns),
    }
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

fn arguments(
    old: &ExistingStub,
    new: &StubCall,
    placement: &Placement,
    call: Option<&Call>,
    repair: Repair,
) -> Judgement {
    let name = &new.method.name;
    if old.succession.as_ref().is_some_and(|it| it.has_names()) {
        // A matcher of a type says that the argument is not null.
        let lost_to_null = (0..placement.was.len()).find_map(|at| {
            let due = placement.due[at]
                .filter(|_| placement.found[at].is_empty() && placement.slots.len() == new.matchers.len())?;
            call?.arguments.get(due)?.is_null().then(|| (at, &placement.slots[due], "null".to_owned()))
        });
        let astray = || placement.astray().next().map(|(at, slot)| (at, slot, shown(&slot.matcher, repair)));
        let Some((at, slot, passed)) = lost_to_null.or_else(astray) else { return Judgement::FollowsInterface };
        let parameter = if slot.parameter.name.is_empty() { &placement.was[at].name } else { &slot.parameter.name };
        let due = reasons::spelled(&old.arguments[at].0, repair);
        let predicate = format!("passes {passed} to `{name}` as `{parameter}`; the test has {due} for that parameter.");
        Judgement::ChangesTest(Reason::at(call, predicate))
    } else if placement.is_crossed() {
        Judgement::ChangesTest(Reason::at(call, format!("passes the test's values to `{name}` in another order.")))
    } else if placement.astray().any(|(at, _)| !placement.found[at].is_empty())
        || old.method.as_ref() != Some(&new.method) && placement.could_cross()
    {
        Judgement::Unconfirmed(Reason::new(format!(
            "`{name}` has a new signature, and no earlier source shows which parameter each of the test's values belongs to."
        )))
    } else {
        Judgement::FollowsInterface
    }
}

/// Calls that differ only in new parameters are one call made twice, as the test saw it. With a value for the new
/// parameter, a `verify` would count just one of them.
fn repeated(old: &ExistingStub, new: &StubCall, placement: &Placement, repair: Repair) -> Judgement {
    let calls: Vec<_> = repair.run.calls.iter().filter(|call| call.callee() == new.callee()).collect();
    let is_repeat = |one: &Call, other: &Call| {
        let differs = |at: &usize| one.arguments[*at].shape != other.arguments[*at].shape;
        let mut different = (0..one.arguments.len()).filter(differs).peekable();
        different.peek().is_some() && different.all(|at| !placement.due.contains(&Some(at)))
    };
    let again = calls.iter().enumerate().find(|(at, call)| calls[..*at].iter().any(|earlier| is_repeat(earlier, call)));
    let Some((_, call)) = again.filter(|_| placement.slots.len() == new.matchers.len() && !new.method.varargs) else {
        return Judgement::FollowsInterface;
    };
    let name = &new.method.name;
    let reason = Reason::at(
        Some(call),
        format!("calls `{name}` a second time with the test's values, and another for its new parameter."),
    );
    if old.succession.is_some() { Judgement::ChangesTest(reason) } else { Judgement::Unconfirmed(reason) }
}

fn shown(matcher: &Matcher, repair: Repair) -> String {
    if matcher.is_wildcard() { "something else".to_owned() } else { brief(&reasons::spelled(matcher, repair)) }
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
        if let Matcher::Spread(each) = matcher {
            let element = Parameter::new("", &new.method.parameter(new.matchers.len() - 1, true));
            let parameters =
                [Parameter { ty: element.ty.clone(), ..parameter }].into_iter().chain(std::iter::repeat(element));
            slots.extend(parameters.zip(each).map(|(parameter, matcher)| Slot { parameter, matcher: matcher.clone() }));
            continue;
        }
        match object.map(|it| parts(it, repair)).filter(|parts| parts.len() > 1 && !is_old) {
            Some(parts) => slots.extend(parts),
            None => slots.push(Slot { parameter, matcher: matcher.clone() }),
        }
    }
    slots
}
