//! The search may reach a result by a detour. A reaction that says the same directly stands in for it.

use stub::{Expr, Literal, Matcher, Program, Reaction, Shape, StubCall, Type, Usage, Variable};

use super::draft::Draft;
use super::spelling::spelled;
use crate::facts::calls::{cleans_up, distinct, stored_argument};
use crate::facts::title::Title;
use crate::tuning::limit;
use crate::values::{ValueRequest, exceptions, instance_of, name_for};

pub(super) fn prefer_plain_reactions(draft: &mut Draft) {
    let variants = |draft: &Draft| {
        let stubs = draft.program.stubs().filter(|(_, stub)| stub.mends.is_none());
        stubs.flat_map(|(index, stub)| plainer(draft, index, stub)).collect()
    };
    if !draft.pool.model.repairing {
        draft.improve(variants, Draft::attempt);
    }
}

fn plainer(draft: &Draft, index: usize, stub: &StubCall) -> Vec<Program> {
    let answers: Vec<_> = draft.run.answered_by(index).map(|call| &call.returned.shape).collect();
    let failures = for_a_failing_callback(draft, stub).into_iter();
    let mut programs: Vec<_> = failures.map(|new| draft.program.with_stub(index, |it| it.reactions = new)).collect();
    for (at, reaction) in stub.reactions.iter().enumerate() {
        let reactions = match reaction {
            Reaction::RealMethod => for_the_real_method(draft, stub, answers.get(at..).unwrap_or_default()),
            Reaction::ReturnArgument(position) => for_an_argument(draft, index, *position),
            Reaction::Throw(Expr::New { ty, .. }) if ty.is("java.lang.Error") => for_an_error(draft, stub),
            _ => Vec::new(),
        };
        programs.extend(reactions.into_iter().map(|new| draft.program.with_stub(index, |it| it.reactions[at] = new)));
    }
    programs
}

/// A real method of a mock runs without state, and may have served only to fail. Or it gave a number or a flag, which
/// may be this machine's.
fn for_the_real_method(draft: &Draft, stub: &StubCall, answers: &[&Shape]) -> Vec<Reaction> {
    let result = match answers.first() {
        Some(first @ Shape::Literal(literal)) if answers.iter().all(|it| it == first) => Some(literal),
        _ => None,
    };
    let result = result.filter(|it| it.number().is_some() || matches!(it, Literal::Boolean(_)));
    let exception = exceptions(draft.pool, &stub.method, stub.site).into_iter().find(|it| it.elements.is_empty());
    let throwing = exception.filter(|_| draft.run.caught > 0).map(|it| Reaction::Throw(it.expr));
    result.map(|it| Reaction::Return(it.clone().into())).into_iter().chain(throwing).collect()
}

/// A catch clause for `Throwable` takes an exception as well, which is what fails in practice.
fn for_an_error(draft: &Draft, stub: &StubCall) -> Vec<Reaction> {
    let is_meant = Title::of(draft.pool.model).affirms("error");
    let exception = instance_of(draft.pool, &Type::class("java.lang.RuntimeException"), &stub.method, stub.site);
    exception.filter(|_| !is_meant).map(|it| Reaction::Throw(it.expr)).into_iter().collect()
}

/// A method that stores nothing has no reason to give its argument back. Another of the test's variables says more, and
/// so does the argument's own name or value.
fn for_an_argument(draft: &Draft, index: usize, position: usize) -> Vec<Reaction> {
    let calls = distinct(draft.run.answered_by(index));
    let [call] = calls[..] else { return Vec::new() };
    let (argument, request) = (&call.arguments[position], ValueRequest::answering(call, call.site));
    let is_idle = |it: &&Variable| it.usage == Usage::Idle && draft.pool.types.fits(&it.ty, &request.ty);
    let idle = draft.pool.model.variables(call.site).filter(is_idle).map(|it| Expr::Named(it.name.clone()));
    let idle = idle.filter(|_| !cleans_up(&call.method)).take(limit::PART_VARIANTS);
    let spelled = match spelled(draft, argument, &request, false) {
        Some(Matcher::Eq(value)) if !argument.is_null() => Some(value),
        _ => None,
    };
    let values = idle.chain(name_for(draft.pool, argument, &request).or(spelled));
    values.filter(|_| stored_argument(call).is_none()).map(Reaction::Return).collect()
}

/// A callback that is run only to be handed a mock that throws: the stub throws as often, if need be with the same
/// messages.
fn for_a_failing_callback(draft: &Draft, stub: &StubCall) -> Vec<Vec<Reaction>> {
    let [Reaction::Invoke { arguments, .. }] = &stub.reactions[..] else { return Vec::new() };
    let thrown = |reaction: &Reaction| {
        if let Reaction::Throw(Expr::New { arguments, .. }) = reaction { Some(arguments.clone()) } else { None }
    };
    let mut handed =
        draft.program.stubs().filter(|(_, it)| matches!(it.mock, Expr::Local(_)) && arguments.contains(&it.mock));
    let Some(messages) = handed.find_map(|(_, it)| it.reactions.iter().map(thrown).collect::<Option<Vec<_>>>()) else {
        return Vec::new();
    };
    let with_message = |exception: &Expr, message: &Vec<Expr>| {
        let mut exception = exception.clone();
        let Expr::New { arguments, .. } = &mut exception else { return None };
        *arguments = Some(message.clone()).filter(|it| it.len() == 1 && arguments.len() == 1)?;
        Some(Reaction::Throw(exception))
    };
    let own = exceptions(draft.pool, &stub.method, stub.site).into_iter().filter(|it| it.elements.is_empty());
    let own: Vec<_> = own.take(limit::FEW_VALUES).map(|it| it.expr).collect();
    let alike = own.iter().filter_map(|it| messages.iter().map(|message| with_message(it, message)).collect());
    own.iter().map(|it| vec![Reaction::Throw(it.clone())]).chain(alike).collect()
}
