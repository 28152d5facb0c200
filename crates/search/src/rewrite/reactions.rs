//! A stub says directly what the real collaborator would answer.

use stub::{Call, Expr, Literal, Matcher, Program, Reaction, StubCall};

use super::spelling::written;
use crate::facts::calls::{distinct, is_open, stored_argument};
use crate::facts::draft::Draft;
use crate::facts::path;
use crate::intent::vocabulary::{cleans_up, is_http_status};
use crate::rules::matchers::{among_others, exact};
use crate::rules::reaction_choice::ReactionChoice;
use crate::rules::reactions::default_answer;
use crate::tuning::limit;
use crate::values::{ValueRequest, exceptions};

/// A method such as `normalize` gives back its text, rather than a null or a word of ours.
pub(super) fn pass_clean_texts_on(draft: &Draft) -> Vec<Program> {
    let passing_on = |call: &Call| {
        let last = call
            .arguments
            .len()
            .checked_sub(1)
            .filter(|_| cleans_up(&call.method) && call.method.returns.is_string())?;
        call.arguments[last].literal().filter(|it| matches!(it, Literal::String(_)))?;
        let Some((index, stub)) = draft.stub_of(call) else {
            return is_open(call)
                .then(|| with_stub_for(draft, call, ReactionChoice::plain(0.0, Reaction::ReturnArgument(last))));
        };
        let is_a_guess = matches!(&stub.reactions[..], [Reaction::Return(value @ Expr::Literal(_))] if !draft.pool.model.spells(value));
        is_a_guess.then(|| draft.program.with_stub(index, |it| it.reactions = vec![Reaction::ReturnArgument(last)]))
    };
    distinct(draft.run.calls.iter()).into_iter().filter_map(passing_on).collect()
}

/// What the test's name calls missing or false is stubbed so, although the mock would answer the same. Of many such calls,
/// only a reader can tell which is meant.
pub(super) fn spell_out_what_is_denied(draft: &Draft) -> Vec<Program> {
    let is_not_found = |call: &Call| is_open(call) && call.method.returns.is("java.util.Optional");
    let has_one_miss = draft.pool.intent.denies() && draft.run.calls.iter().filter(|it| is_not_found(it)).count() == 1;
    let is_denied = |call: &&Call| {
        let is_absent = draft.pool.intent.calls_absent(&call.method) || has_one_miss && is_not_found(call);
        matches!(call.mock, Expr::Named(_)) && !call.is_on_other_thread && is_absent
    };
    let denied = distinct(draft.run.calls.iter().filter(is_denied));
    let spelled_out = |call: &&Call| {
        let is_alone = draft.run.calls.iter().all(|it| it.callee() != call.callee() || is_open(it));
        let value = default_answer(call).filter(|_| is_alone && denied.len() <= limit::TWO)?;
        Some(with_stub_for(draft, call, ReactionChoice::of(value, Reaction::Return)))
    };
    denied.iter().filter_map(spelled_out).collect()
}

/// The path rests on a look-up that finds nothing, or on a question that is answered with no. Under strict stubs, saying so
/// also checks that the code asks, and with which arguments.
pub(super) fn spell_out_deciding_defaults(draft: &Draft) -> Vec<Program> {
    let (run, deciding) = (&draft.run, path::deciding_calls(&draft.run));
    let is_meant = |(at, call): &(usize, &Call)| {
        let is_verified = draft.pool.model.verified.iter().any(|(method, _)| *method == call.method);
        let is_alone = run.calls.iter().all(|it| it.callee() != call.callee() || is_open(it));
        let decides = call.returned.has_no_items() || deciding.contains(at) && !call.returned.is_null();
        let is_checked = (call.strict || run.strict_runner) && !call.arguments.is_empty();
        matches!(call.mock, Expr::Named(_))
            && !call.is_on_other_thread
            && is_alone
            && decides
            && is_checked
            && !is_verified
    };
    let calls = distinct(run.calls.iter().enumerate().filter(is_meant).map(|(_, call)| call));
    let spelled_out = |call: &&Call| {
        let matchers = exact(draft.pool, call, call.site);
        let stub = matchers.iter().any(|it| *it != Matcher::Any).then(|| call.stub(matchers, Vec::new()))?;
        Some(ReactionChoice::of(default_answer(call)?, Reaction::Return).added(&draft.program, stub))
    };
    // Where there are many, the test is about none of them.
    calls.iter().filter(|_| calls.len() <= limit::TWO).filter_map(spelled_out).collect()
}

/// No response has the status zero. One that the code looks at is a success or a failure.
pub(super) fn give_responses_a_status(draft: &Draft) -> Vec<Program> {
    let deciding = path::deciding_calls(&draft.run).into_iter().filter_map(|at| draft.run.calls.get(at));
    let statuses = if draft.pool.intent.is_about_failure() { [500, 200] } else { [200, 500] };
    let with = |call, status| {
        with_stub_for(draft, call, ReactionChoice::plain(0.0, Reaction::Return(Literal::int(status).into())))
    };
    deciding
        .filter(|it| is_open(it) && is_http_status(&it.method))
        .flat_map(|call| statuses.map(|it| with(call, it)))
        .collect()
}

fn with_stub_for(draft: &Draft, call: &Call, reaction: ReactionChoice) -> Program {
    reaction.added(&draft.program, call.stub(among_others(draft.pool, &draft.run, call), Vec::new()))
}

/// A real method of a mock runs without state, and may have served only to fail. Or it gave a number or a flag, which
/// may be this machine's.
pub(super) fn replace_real_methods(draft: &Draft) -> Vec<Program> {
    let mut variants = Vec::new();
    for (index, stub) in draft.new_stubs() {
        let Some(at) = stub.reactions.iter().position(|it| *it == Reaction::RealMethod) else { continue };
        let result = draft.run.answered_by(index).nth(at).and_then(|call| call.returned.literal());
        let result = result.filter(|it| it.number().is_some() || matches!(it, Literal::Boolean(_)));
        let exception = exceptions(draft.pool, &stub.method, stub.site).into_iter().find(|it| it.elements.is_empty());
        let throwing = exception.filter(|_| draft.run.caught > 0).map(|it| Reaction::Throw(it.expr));
        let plain = result.map(|it| Reaction::Return(it.clone().into())).into_iter().chain(throwing);
        variants.extend(plain.map(|reaction| draft.program.with_stub(index, |it| it.reactions[at] = reaction)));
    }
    variants
}

/// A stub that matches one variable, and gives its argument back, returns that variable.
pub(super) fn return_the_matched_argument(draft: &Draft) -> Vec<Program> {
    let named = |(index, stub): (usize, &StubCall)| {
        let [Reaction::ReturnArgument(at)] = stub.reactions[..] else { return None };
        let Matcher::Eq(name @ (Expr::Named(_) | Expr::Local(_))) = &stub.matchers[at] else { return None };
        let is_it = draft.run.answered_by(index).all(|call| call.arguments[at].names.contains(name));
        is_it.then(|| draft.program.with_stub(index, |it| it.reactions = vec![Reaction::Return(name.clone())]))
    };
    draft.new_stubs().filter_map(named).collect()
}

/// A method that stores nothing has no reason to give its one argument back. That value's name says more.
pub(super) fn name_returned_arguments(draft: &Draft) -> Vec<Program> {
    let named = |(index, stub): (usize, &StubCall)| {
        let ([Reaction::ReturnArgument(position)], [call]) =
            (&stub.reactions[..], &distinct(draft.run.answered_by(index))[..])
        else {
            return None;
        };
        let (argument, request) = (&call.arguments[*position], ValueRequest::answering(call, call.site));
        let value = written(draft, argument, &request).filter(|_| stored_argument(call).is_none())?;
        Some(draft.program.with_stub(index, |it| it.reactions = vec![Reaction::Return(value)]))
    };
    draft.new_stubs().filter_map(named).collect()
}
