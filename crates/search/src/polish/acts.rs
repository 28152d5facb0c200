//! A test that acts several times, or makes a call fail, means each act and each failure to reach code of its own. The
//! search may have met their oracles without that code.

use stub::{Answerer, Call, Detail, Element, Expr, MockKind, Program, Reaction, StubCall, Type};

use super::draft::Draft;
use crate::facts::title::Title;
use crate::rules::matchers::{any_arguments, exact, stub_for};
use crate::tuning::limit;
use crate::values::{Choice, instance_of, may_throw};

pub(super) fn reach_code_of_their_own(draft: &mut Draft) {
    while spread_failures(draft) {}
    draft.improve(with_a_cause, Draft::attempt);
    draft.improve(with_a_handled_exception, |draft, program| {
        let (caught, blocks) = (draft.run.caught, draft.run.coverage.len());
        draft.attempt_if(program, |_, run| run.caught > caught && run.coverage.len() > blocks)
    });
    draft.improve(with_an_earlier_source, |draft, program| {
        let blocks = draft.run.coverage.len();
        draft.attempt_if(program, |_, run| run.coverage.len() > blocks)
    });
    draft.attempt(in_the_form_that_works(draft));
}

/// Acts that fail in the same call test the same thing. The earlier one goes on, to fail in its last call.
fn spread_failures(draft: &mut Draft) -> bool {
    let throws = |stub: &StubCall| stub.mends.is_none() && matches!(stub.reactions[..], [Reaction::Throw(_)]);
    let is_repeated = |stub: &StubCall| {
        draft.program.stubs().any(|(_, later)| throws(later) && earlier_stub(&draft.program, later) == Some(stub))
    };
    let (first, blocks) =
        (draft.program.stubs().find(|(_, it)| throws(it) && is_repeated(it)), draft.run.coverage.len());
    let moved = first.and_then(|(index, _)| thrown_later(draft, index, |_| true));
    moved.is_some_and(|program| draft.attempt_if(program, |_, run| run.coverage.len() > blocks))
}

/// The program in which the exception of the stub at `index` comes from the last of the calls that `is_meant` picks,
/// among those that its act would go on to make.
pub(super) fn thrown_later(draft: &Draft, index: usize, is_meant: impl Fn(&Call) -> bool) -> Option<Program> {
    let stub = draft.program.stub(index)?;
    let [Reaction::Throw(exception @ Expr::New { ty, .. })] = &stub.reactions[..] else { return None };
    let position = draft.run.calls.iter().position(|call| call.answer == Answerer::Program(index))?;
    let mut program = draft.program.without(index).normalised();
    let run = draft.session.run(&program, Detail::Brief).ok()?;
    let later =
        run.calls.get(position + 1..)?.iter().filter(|call| {
            call.site == draft.run.calls[position].site && call.answer == Answerer::Default && !call.is_act
        });
    let call = later.rev().find(|call| may_throw(draft.pool, &call.method, ty) && is_meant(call))?;
    let exception = Choice::copied(0.0, &draft.program, exception, stub.site).add_to(&mut program);
    let (site, reactions) = (stub.site, vec![Reaction::Throw(exception)]);
    program.elements.push(Element::Stub(StubCall { site, reactions, ..stub_for(call, any_arguments(call)) }));
    Some(program)
}

/// A stub throws the very class that the test expects, and a handler passes it on. If the test also passes with a class
/// above that one, the handler is meant to convert it.
fn with_a_cause(draft: &Draft) -> Vec<Program> {
    let (pool, mut variants) = (draft.pool, Vec::new());
    let is_expected = |ty: &Type| pool.model.exceptions.iter().any(|it| pool.types.fits(ty, it));
    for (index, stub) in draft.program.stubs().filter(|(_, stub)| stub.mends.is_none() && draft.run.caught > 0) {
        let [Reaction::Throw(Expr::New { ty, .. })] = &stub.reactions[..] else { continue };
        let above = pool.types.supertypes(ty);
        let causes = above
            .supertypes
            .iter()
            .filter(|it| is_expected(ty) && !is_expected(it) && may_throw(pool, &stub.method, it));
        for cause in causes.filter_map(|it| instance_of(pool, it, &stub.method, stub.site)).take(limit::PART_VARIANTS) {
            variants.push(draft.program.with_stub(index, |it| it.reactions = vec![Reaction::Throw(cause.expr)]));
        }
    }
    variants
}

/// A general exception becomes one that the code has a catch clause for. So does the null or the empty list of a later
/// act, which the handler may be meant to supply.
fn with_a_handled_exception(draft: &Draft) -> Vec<Program> {
    let (pool, mut variants) = (draft.pool, Vec::new());
    let is_general =
        |ty: &Type| ["java.lang.RuntimeException", "java.lang.Exception", "java.lang.Throwable"].contains(&ty.name());
    let is_meant = Title::of(pool.model).affirms("runtime");
    for (index, stub) in draft.program.stubs().filter(|(_, stub)| stub.mends.is_none()) {
        let is_again = earlier_stub(&draft.program, stub).is_some();
        let message = match &stub.reactions[..] {
            [Reaction::Throw(Expr::New { ty, arguments, .. })] if is_general(ty) && !is_meant => arguments.first(),
            [Reaction::Return(Expr::Container { items, .. })] if is_again && items.is_empty() => None,
            [Reaction::Return(value)] if is_again && *value == Expr::NULL => None,
            _ => continue,
        };
        let handled = pool.history.classes().into_iter().filter(|it| !is_general(it));
        for class in handled.filter(|it| may_throw(pool, &stub.method, it)).take(limit::EXCEPTIONS) {
            let Some(mut exception) = instance_of(pool, &class, &stub.method, stub.site) else { continue };
            exception.rewrite(&mut |part| match message {
                Some(message) if part.literal().and_then(|it| it.ty()).is_some_and(|ty| ty.is_string()) => {
                    *part = message.clone();
                }
                _ => {}
            });
            variants.push(draft.program.with_stub(index, |it| it.reactions = vec![Reaction::Throw(exception.expr)]));
        }
    }
    variants
}

/// Code that asks several sources in turn is not tested by a new value from the same one. The value comes from a source
/// that this act asked before, in vain. Later acts go first, so that each hides only those before it.
fn with_an_earlier_source(draft: &Draft) -> Vec<Program> {
    let mut variants = Vec::new();
    let again =
        draft.program.stubs().filter(|(_, it)| it.mends.is_none() && earlier_stub(&draft.program, it).is_some());
    for (index, stub) in again.collect::<Vec<_>>().into_iter().rev() {
        let position = draft.run.calls.iter().position(|call| call.answer == Answerer::Program(index));
        let (Some(position), [Reaction::Return(_)]) = (position, &stub.reactions[..]) else { continue };
        let is_source = |call: &&Call| {
            call.site == draft.run.calls[position].site
                && call.answer == Answerer::Default
                && call.returned.is_null()
                && call.method.returns == stub.method.returns
        };
        for call in draft.run.calls[..position].iter().filter(is_source).take(limit::FEW_VALUES) {
            let mut program = draft.program.without(index);
            let moved = stub_for(call, exact(draft.pool, call, stub.site));
            let reactions = stub.reactions.clone();
            program.elements.push(Element::Stub(StubCall { site: stub.site, reactions, ..moved }));
            variants.push(program);
        }
    }
    variants
}

/// The stub of the same call that is in force until this one is made.
fn earlier_stub<'p>(program: &'p Program, stub: &StubCall) -> Option<&'p StubCall> {
    program.stubs().map(|(_, it)| it).filter(|it| it.site < stub.site && it.is_on_same_call(stub)).last()
}

/// In the `when` form, stubbing a call again would set off the exception of the stub before. That stub may be new, or gone.
fn in_the_form_that_works(draft: &Draft) -> Program {
    let mut program = draft.program.clone();
    for stub in program.stubs_mut().filter(|it| it.mends.is_none()) {
        let is_plain = |call: &Call| call.callee() == stub.callee() && call.kind == MockKind::Plain;
        let is_ours = draft.pool.model.existing.iter().all(|it| it.name != stub.method.name)
            && draft.run.calls.iter().all(|it| it.callee() != stub.callee() || it.answer != Answerer::Elsewhere);
        if is_ours && draft.run.calls.iter().any(is_plain) {
            let mut others = draft.program.stubs().map(|(_, it)| it).filter(|it| it.callee() == stub.callee());
            if others.all(|it| it == stub) {
                stub.kind = MockKind::Plain;
            } else if earlier_stub(&draft.program, stub)
                .is_some_and(|it| matches!(it.reactions.last(), Some(Reaction::Throw(_))))
            {
                stub.kind = MockKind::Live;
            }
        }
    }
    program
}
