//! The user's stubs as parts of a program, and what it costs to change them.

use stub::{ExistingStub, Expr, Matcher, Method, MockKind, Program, Reaction, StubCall, TestModel, Type};

/// Mending it is better.
const DROP_BROKEN_STUB: f64 = 0.5;
/// The user wrote it so. Once more if it is shared, and once if it is not selected.
const CHANGE_SOUND_STUB: f64 = 1.0;
/// Worse than changing it, and weighted alike.
const DROP_SOUND_STUB: f64 = 2.0;

/// The stub as a program has it, if it compiles and nothing in it is beyond a program.
pub(crate) fn modelled(existing: &ExistingStub) -> Option<StubCall> {
    let (mock, method) = (existing.mock.as_ref()?, existing.method.clone().filter(|_| existing.compiles)?);
    let matchers = grouped(existing.arguments.clone(), &method);
    let reactions: Vec<_> = existing.reactions.iter().map(|(reaction, _)| reaction.clone()).collect();
    let is_plain = existing.arguments.iter().all(|(matcher, _)| !matches!(matcher, Matcher::Opaque(_)))
        && reactions.iter().flat_map(Reaction::exprs).all(Expr::can_be_evaluated)
        && matches!(mock.expr, Expr::Named(_));
    let kind = if mock.ty.is("org.mockito.MockedStatic") { MockKind::Static } else { MockKind::Plain };
    is_plain.then(|| StubCall {
        site: existing.site,
        mock: mock.expr.clone(),
        kind,
        method,
        matchers,
        reactions,
        mends: Some(existing.id),
    })
}

/// One matcher for each declared parameter.
pub(crate) fn grouped(arguments: Vec<(Matcher, Type)>, method: &Method) -> Vec<Matcher> {
    let passes_array = arguments.len() == method.erased.len() && matches!(arguments.last(), Some((_, Type::Array(_))));
    let mut matchers: Vec<_> = arguments.into_iter().map(|(matcher, _)| matcher).collect();
    if method.varargs && !passes_array {
        let rest = matchers.split_off((method.erased.len() - 1).min(matchers.len()));
        matchers.push(Matcher::Spread(rest));
    }
    matchers
}

/// Whether the stub is on a mock that only stubs returned, and that the program has replaced in them all.
pub(crate) fn is_orphaned(model: &TestModel, program: &Program, existing: &ExistingStub) -> bool {
    let Some(mock) = existing.mock.as_ref().map(|mock| &mock.expr) else { return false };
    let returns_it = |reaction: &Reaction| reaction.exprs().iter().any(|value| value.contains(|inner| inner == mock));
    let mut returning =
        model.existing.iter().filter(|it| it.reactions.iter().any(|(reaction, _)| returns_it(reaction))).peekable();
    returning.peek().is_some()
        && returning.all(|it| program.dropped.contains(&it.id))
        && !program.stubs().any(|(_, stub)| stub.reactions.iter().any(returns_it))
}

/// What a program costs for changing the user's sound-looking stubs and values.
pub(crate) fn damage(model: &TestModel, program: &Program) -> f64 {
    let stubs = program.dropped.iter().map(|id| model.existing(*id)).map(|existing| {
        let mended = program.mending(existing.id).and_then(|index| program.stub(index));
        let weight = 1.0 + f64::from(u8::from(existing.shared)) + f64::from(u8::from(!existing.selected));
        match mended {
            None if !existing.compiles => DROP_BROKEN_STUB,
            None => DROP_SOUND_STUB * weight,
            Some(stub) if !existing.compiles || modelled(existing).as_ref() == Some(stub) => 0.0,
            Some(_) => CHANGE_SOUND_STUB * weight,
        }
    });
    let holes = model.holes.iter().filter(|hole| {
        model.repairing && hole.compiles && program.holes.get(&hole.id).is_some_and(|it| it.expr != hole.written.expr)
    });
    stubs.sum::<f64>() + CHANGE_SOUND_STUB * holes.count() as f64
}

/// An `eq` is kept as it was written only if its number has the wrong type. What it was meant to match is that number.
pub(crate) fn as_meant(matcher: &Matcher) -> Matcher {
    match matcher {
        Matcher::Written(Expr::Call { method, arguments, .. }) if method.name == "eq" && arguments.len() == 1 => {
            Matcher::Eq(arguments[0].clone())
        }
        other => other.clone(),
    }
}
