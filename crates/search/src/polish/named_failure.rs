//! A test whose name speaks of a failure is about that failure, even if it passes without it or with another.

use stub::{Answerer, Call, Element, Expr, Method, Program, Reaction, StubCall, Type};

use super::acts::thrown_later;
use super::draft::Draft;
use super::minimise::{drop_unused_stubs, minimise};
use crate::distance::words;
use crate::facts::calls::distinct;
use crate::facts::title::Title;
use crate::rules::matchers::{among_others, exact, stub_for};
use crate::schedule::Directed;
use crate::tuning::limit;
use crate::values::{Choice, exceptions, speaks_of_failure};

pub(super) fn fail_as_named(draft: &mut Draft) {
    let model = draft.pool.model;
    let (title, is_named) = (Title::of(model), speaks_of_failure(model));
    let thrower = draft.program.stubs().find(|(_, stub)| throws(stub)).map(|(index, _)| index);
    match thrower {
        Some(index) if draft.program.stub(index).is_some_and(|it| title.affirms(&it.method.name)) => {}
        Some(index) => {
            if !throw_from_a_later_call(draft, index, &title) && is_named {
                throw_from_the_named_call(draft, index, &title);
            }
        }
        None if !is_named || title.denies() || !model.exceptions.is_empty() || draft.run.caught > 0 => {}
        None => {
            add_a_handled_failure(draft);
            if draft.program.throws() == 0 && words(&model.title).iter().any(|word| word.ends_with("exception")) {
                go_on_to_a_failure(draft);
            }
        }
    }
}

/// The stub's checked exception may keep the code from a call that declares it too, and of which the name has every word.
fn throw_from_a_later_call(draft: &mut Draft, index: usize, title: &Title) -> bool {
    let declares = |method: &Method, ty: &Type| method.throws.iter().any(|it| draft.pool.types.fits(ty, it));
    let is_checked = draft.program.stub(index).is_some_and(
        |stub| matches!(&stub.reactions[..], [Reaction::Throw(Expr::New { ty, .. })] if declares(&stub.method, ty)),
    );
    let is_named = |call: &Call| title.affirms(&call.method.name);
    is_checked.then(|| thrown_later(draft, index, is_named)).flatten().is_some_and(|program| draft.attempt(program))
}

/// Defaults may turn the code back, with the expected result, before it makes the call that is meant to throw.
fn go_on_to_a_failure(draft: &mut Draft) {
    let mut search = Directed::new(vec![draft.program.clone()], &draft.run)
        .seeking(|program, run| program.throws() > 0 && run.caught > 0);
    let found = search.find(draft.session, limit::RUNS_FOR_A_NAMED_EXCEPTION, &|_| true);
    let mut rival = draft.clone();
    if found.ok().flatten().is_some_and(|program| rival.attempt(program)) {
        minimise(&mut rival);
        if rival.program.throws() > 0 {
            *draft = rival;
        }
    }
}

/// Of two calls that could fail, the one of which the name has every word does.
fn throw_from_the_named_call(draft: &mut Draft, index: usize, title: &Title) {
    let Some(stub) = draft.program.stub(index).filter(|it| it.reactions.len() == 1) else { return };
    let Some(named) = open_calls(draft).into_iter().find(|call| title.affirms(&call.method.name)) else { return };
    // A call of the same name as the act, such as `save` in `saveFails`, need not be one that is meant to fail.
    if named.method.throws != stub.method.throws || stub.method.throws.is_empty() {
        return;
    }
    let mut program = draft.program.without(index);
    let matchers = among_others(draft.pool, &draft.run, named);
    let Some(exception) = exceptions(draft.pool, &named.method, named.site).into_iter().next() else { return };
    let reactions = vec![Reaction::Throw(exception.add_to(&mut program))];
    program.elements.push(Element::Stub(StubCall { reactions, ..stub_for(named, matchers) }));
    if draft.attempt(program) {
        drop_unused_stubs(draft);
    }
}

/// The name is evidence enough, and the handler may have fewer faults to catch than the code that it skips.
fn add_a_handled_failure(draft: &mut Draft) {
    let mut calls = open_calls(draft);
    calls.retain(|call| !call.method.throws.is_empty() || call.method.property() == call.method.name);
    let title = words(&draft.pool.model.title).concat();
    let is_named = |exception: &Choice| match &exception.expr {
        Expr::New { ty, .. } => ty.simple_name() != "Exception" && title.contains(&words(ty.simple_name()).concat()),
        _ => false,
    };
    let exceptions_of = |call: &Call| exceptions(draft.pool, &call.method, call.site);
    calls.sort_by_key(|call| (!exceptions_of(call).iter().any(is_named), call.method.throws.is_empty()));
    calls.truncate(limit::PART_VARIANTS);
    let mut failures: Vec<_> =
        calls.iter().flat_map(|call| exceptions_of(call).into_iter().map(move |it| (*call, it))).collect();
    let has_name = failures.iter().any(|(_, exception)| is_named(exception));
    // A class below a declared one has a catch clause of its own.
    let is_likely = |call: &Call, exception: &Choice| match &exception.expr {
        _ if has_name => is_named(exception),
        _ if exceptions_of(call).first().is_some_and(|first| first.expr == exception.expr) => true,
        Expr::New { ty, .. } => call.method.throws.iter().any(|it| it != ty && draft.pool.types.fits(ty, it)),
        _ => false,
    };
    failures.retain(|(call, exception)| is_likely(call, exception));
    let roots = failures.iter().rev().map(|(call, exception)| throwing(draft, call, exception)).collect();
    let runs = if has_name { limit::RUNS_FOR_A_NAMED_EXCEPTION } else { limit::RUNS_FOR_A_NAMED_FAILURE };
    let allows = |program: &Program| program.stubs().any(|(_, stub)| throws(stub));
    let found = Directed::new(roots, &draft.run).find(draft.session, runs, &allows);
    if found.ok().flatten().is_some_and(|program| draft.attempt_if(program, |_, run| run.caught > 0)) {
        drop_unused_stubs(draft);
        if has_name {
            minimise(draft);
        }
    }
}

/// The calls that no stub of the user's answers, the last first.
fn open_calls<'d>(draft: &'d Draft) -> Vec<&'d Call> {
    let is_open = |call: &&Call| !call.is_act && matches!(call.answer, Answerer::Default | Answerer::Program(_));
    distinct(draft.run.calls.iter().rev().filter(is_open))
}

/// A call that is made again fails only the first time, as for code that retries.
fn throwing(draft: &Draft, call: &Call, exception: &Choice) -> Program {
    let mut root = draft.program.clone();
    let mut reactions = vec![Reaction::Throw(exception.add_to(&mut root))];
    let mut matchers = exact(draft.pool, call, call.site);
    if let Answerer::Program(index) = call.answer {
        if let Some(old) = draft.program.stub(index).filter(|_| draft.run.answered_by(index).count() > 1) {
            reactions.extend(old.reactions.iter().cloned());
            matchers.clone_from(&old.matchers);
        }
        root = root.without(index);
    }
    root.elements.push(Element::Stub(call.stub(matchers, reactions)));
    root.normalised()
}

fn throws(stub: &StubCall) -> bool {
    stub.reactions.iter().any(|it| matches!(it, Reaction::Throw(_)))
}
