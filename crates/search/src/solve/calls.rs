//! Makes one call find something, find nothing, or fail.

use stub::{Answerer, Call, Element, Expr, Literal, Program, Reaction, StubCall, Type};

use crate::facts::calls::{distinct, is_open};
use crate::facts::draft::Draft;
use crate::goals::calls_like;
use crate::rules::choices::answers;
use crate::rules::matchers::{among_others, any_arguments, exact, stub_for};
use crate::rules::reaction_choice::ReactionChoice;
use crate::rules::reactions::returning;
use crate::tuning::limit;
use crate::values::{Choice, exceptions, failures, instance_of, may_throw};

/// The stubs of the method that the code fell back on; a stub of its own; or that of another key, since the test may hold
/// only if one of them is found.
pub(super) fn finding(draft: &Draft, wanted: &Call) -> Vec<Program> {
    let Some(call) = calls_like(wanted, &draft.run).find(|it| it.arguments == wanted.arguments) else {
        return Vec::new();
    };
    let stub = stub_for(call, among_others(draft.pool, &draft.run, call));
    let mut values = answers(&draft.facts(), call, call.site, limit::SOME);
    values.retain(|it| !it.expr.is_blank());
    let reactions = values.into_iter().take(limit::TWO).filter_map(|it| returning(call, it));
    let others = draft.new_stubs().filter(|(_, it)| it.callee() == call.callee()).take(1);
    let moved =
        others.map(|(index, it)| draft.program.with_stub(index, |own| own.matchers = exact(draft.pool, call, it.site)));
    let own = reactions.map(|it| it.added(&draft.program, stub.clone()));
    from_the_fallback(draft, call).into_iter().chain(own).chain(moved).collect()
}

fn from_the_fallback(draft: &Draft, call: &Call) -> Option<Program> {
    let next = draft.run.calls.iter().skip_while(|it| !std::ptr::eq(*it, call)).nth(1)?;
    let is_alike = (&next.mock, &next.arguments, &next.method.erased, &next.method.returns)
        == (&call.mock, &call.arguments, &call.method.erased, &call.method.returns);
    let mut program = is_alike.then(|| draft.program.clone())?;
    program.stubs_mut().filter(|it| it.callee() == next.callee()).for_each(|it| it.method = call.method.clone());
    Some(program)
}

pub(super) fn finding_nothing(draft: &Draft, wanted: &Call) -> Vec<Program> {
    let Some(call) = calls_like(wanted, &draft.run).next() else { return Vec::new() };
    if let Some((index, _)) = draft.stub_of(call) {
        return vec![draft.program.without(index)];
    }
    // The user's helper may have stubbed a cursor to have rows. Any other stub of theirs says what they mean.
    let is_cursor = crate::intent::vocabulary::is_loop_condition(&call.method);
    let nothing = ReactionChoice::of(Choice::of(Literal::default_of(&call.method.returns)), Reaction::Return);
    Vec::from_iter(is_cursor.then(|| nothing.added(&draft.program, stub_for(call, any_arguments(call)))))
}

/// The stub that throws in that act at present goes. Without a call, the last ones that can fail are tried.
pub(super) fn throwing(draft: &Draft, call: Option<&Call>, class: Option<&Type>) -> Vec<Program> {
    let can_fail = |call: &&Call| {
        let is_query = !call.method.throws.is_empty() || call.method.property() == call.method.name;
        (is_open(call)
            || call.method.returns.is_void() && call.answer == Answerer::Default
            || draft.stub_of(call).is_some())
            && is_query
            && !call.is_act
            && class.is_none_or(|it| may_throw(draft.pool, &call.method, it))
    };
    let mut calls = call.map_or_else(|| distinct(draft.run.calls.iter().rev().filter(can_fail)), |it| vec![it]);
    calls.sort_by_key(|call| call.method.throws.is_empty());
    let with_each = |call: &Call| {
        let named = class.and_then(|it| instance_of(draft.pool, it, &call.method, call.site));
        let thrown = named.map_or_else(|| exceptions(draft.pool, &call.method, call.site), |it| vec![it]);
        thrown.into_iter().take(limit::TWO).map(|it| with_throw(draft, call, it)).collect::<Vec<_>>()
    };
    calls.into_iter().take(limit::TWO).flat_map(with_each).collect()
}

/// The exception takes over the message of the one that it replaces, which an oracle may check. A call that is made again
/// fails only the first time, as for code that retries.
fn with_throw(draft: &Draft, call: &Call, mut exception: Choice) -> Program {
    let in_its_act = draft.run.calls.iter().filter(|it| it.site == call.site).filter_map(|it| draft.stub_of(it));
    let old = in_its_act.into_iter().find(|(_, it)| matches!(it.reactions[..], [Reaction::Throw(_)]));
    let is_text = |it: &&Expr| matches!(it, Expr::Literal(Literal::String(_)));
    if let Some((_, StubCall { reactions, .. })) = old
        && let [Reaction::Throw(Expr::New { arguments, .. })] = &reactions[..]
        && let Some(message) = arguments.iter().find(is_text).filter(|it| draft.pool.model.spells(it))
    {
        exception.rewrite(&mut |part| *part = if is_text(&&*part) { message.clone() } else { part.clone() });
    }
    let own = calls_like(call, &draft.run).find_map(|it| draft.stub_of(it));
    let mut program = draft.program.clone();
    let mut stub = own.map_or_else(|| stub_for(call, any_arguments(call)), |(_, it)| it.clone());
    let is_repeated = own != old && own.is_some_and(|(index, _)| draft.run.answered_by(index).count() > 1);
    stub.reactions.retain(|_| is_repeated);
    stub.reactions.insert(0, Reaction::Throw(exception.add_to(&mut program)));
    let replaced: Vec<_> = old.into_iter().chain(own).map(|(index, _)| &draft.program.elements[index]).collect();
    program.elements.retain(|it| !replaced.contains(&it));
    program.elements.push(Element::Stub(stub));
    program
}

pub(super) fn failing_once(draft: &Draft, wanted: &Call) -> Vec<Program> {
    let Some((index, stub)) = calls_like(wanted, &draft.run).find_map(|it| draft.stub_of(it)) else {
        return Vec::new();
    };
    let failures = failures(draft.pool, &stub.method, stub.site).into_iter();
    failures.map(|it| draft.program.with_stub(index, |stub| stub.reactions.insert(0, it))).collect()
}
