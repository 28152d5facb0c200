//! The search may reach a result by a detour. A reaction that says the same directly stands in for it.

use stub::{Element, Expr, Literal, Program, Reaction, Shape, StubCall, Type};

use super::draft::Draft;
use crate::facts::title::Title;
use crate::tuning::limit;
use crate::values::{exceptions, instance_of};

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
    let mut programs = Vec::new();
    for (at, reaction) in stub.reactions.iter().enumerate() {
        let reactions = match reaction {
            Reaction::RealMethod => for_the_real_method(draft, stub, answers.get(at..).unwrap_or_default()),
            Reaction::Invoke { arguments, .. } => for_a_failing_callback(draft, stub, arguments),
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

/// A callback that is run only to be handed a mock that throws: the stub throws, if need be with the same message.
fn for_a_failing_callback(draft: &Draft, stub: &StubCall, arguments: &[Expr]) -> Vec<Reaction> {
    let thrown = draft.program.elements.iter().find_map(|element| match element {
        Element::Stub(it) if matches!(it.mock, Expr::Local(_)) && arguments.contains(&it.mock) => {
            if let [Reaction::Throw(Expr::New { arguments, .. })] = &it.reactions[..] { Some(arguments) } else { None }
        }
        _ => None,
    });
    let with_message = |mut exception: Expr| {
        let Expr::New { arguments, .. } = &mut exception else { return None };
        *arguments = thrown.filter(|it| it.len() == 1 && arguments.len() == 1)?.clone();
        Some(Reaction::Throw(exception))
    };
    let own = exceptions(draft.pool, &stub.method, stub.site)
        .into_iter()
        .filter(|it| thrown.is_some() && it.elements.is_empty());
    let own: Vec<_> = own.take(limit::FEW_VALUES).map(|it| it.expr).collect();
    own.iter().cloned().map(Reaction::Throw).chain(own.iter().cloned().filter_map(with_message)).collect()
}
