//! The goals that a test states: with its name, and with the values that it holds for its stubs. Weak oracles hold for
//! many reasons, and these say which one is meant.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use stub::{Answerer, Call, Expr, Literal, Method, Reaction, Relation, Shape, Value};

use super::{Goal, is_nothing, shortcuts, thrown};
use crate::facts::calls::{distinct, is_open};
use crate::facts::draft::Draft;
use crate::facts::path;
use crate::intent::Intent;
use crate::intent::vocabulary::Topic;
use crate::tuning::limit;
use crate::values::{exceptions, may_throw};

/// Met ones too, so that none is given up for a shorter program.
pub(super) fn fixtures(draft: &Draft) -> Vec<Goal> {
    draft.pool.intent.fixtures.iter().cloned().map(Goal::Use).collect()
}

/// What the name calls null, missing or empty is so.
pub(super) fn absences(draft: &Draft) -> Vec<Goal> {
    let is_denied = |call: &&Call| !call.is_act && !is_nothing(call) && draft.pool.intent.calls_absent(&call.method);
    distinct(draft.run.calls.iter().filter(is_denied)).into_iter().cloned().map(Goal::FindNothing).collect()
}

/// A failure that the name speaks of happens: with the class and in the call that it names, if it does.
pub(super) fn named_failure(draft: &Draft) -> Vec<Goal> {
    let (intent, throws) = (&draft.pool.intent, draft.program.throws() > 0);
    let needs_one = !intent.denies() && !intent.expects_exception && draft.run.caught == 0;
    if !intent.speaks_of_failure() || !throws && !needs_one {
        return Vec::new();
    }
    let calls = distinct(draft.run.calls.iter().rev().filter(|it| is_open(it) || draft.stub_of(it).is_some()));
    let classes = calls.iter().flat_map(|call| exceptions(draft.pool, &call.method, call.site));
    let mut classes = classes.filter_map(|it| if let Expr::New { ty, .. } = it.expr { Some(ty) } else { None });
    let class = classes.find(|it| intent.names_exception(it) && !intent.expects_exception);
    // A call of the same name as the act, such as `save` in `saveFails`, need not be the one that is meant to fail.
    let named = calls.into_iter().find(|call| intent.affirms(&call.method.name) && !call.method.throws.is_empty());
    let in_that_call = named.map(|call| Goal::Throw { call: Some(call.clone()), class: class.clone() });
    in_that_call.into_iter().chain((!throws).then_some(Goal::Throw { call: None, class })).collect()
}

/// An exception comes from the call that the test's name and the exception's class say most about. Any call would do for
/// the oracles.
pub(super) fn likeliest_thrower(draft: &Draft) -> Vec<Goal> {
    let thrown_by = |call| Some((call, thrown(draft.stub_of(call)?.1.reactions.first()?)?));
    let Some((thrower, class)) = draft.run.calls.iter().find_map(thrown_by) else { return Vec::new() };
    let weight = |call: &Call| draft.pool.intent.blames(&call.method, class);
    let seen = draft.pool.history.seen_calls().into_iter().filter(|it| it.site == thrower.site);
    let mut rivals: Vec<_> = seen.filter(|it| may_throw(draft.pool, &it.method, class)).collect();
    rivals.sort_by_key(|it| Reverse(weight(it)));
    // One word in common says little, and a tie nothing.
    let least = rivals.get(1).map_or(0, weight).max(1);
    let best = rivals.into_iter().next().filter(|it| weight(it) > least);
    Vec::from_iter(best.map(|call| Goal::Throw { call: Some(call), class: Some(class.clone()) }))
}

/// A test of a retry also passes if the first attempt succeeds.
pub(super) fn named_retry(draft: &Draft) -> Vec<Goal> {
    let intent = &draft.pool.intent;
    let has_failure = draft.program.stubs().any(|(_, it)| !matches!(it.reactions[..], [Reaction::Return(_)]));
    if !intent.speaks_of(Topic::Retry) || intent.denies() || intent.expects_exception || has_failure {
        return Vec::new();
    }
    draft.run.calls.iter().filter(|call| draft.stub_of(call).is_some()).cloned().map(Goal::FailOnce).collect()
}

/// A call that the name speaks of gets an answer, if its default decided a branch. So does one whose default set off
/// the expected exception, where the name gives another reason for that.
pub(super) fn named_calls(draft: &Draft) -> Vec<Goal> {
    let (intent, answered) = (&draft.pool.intent, answered_words(draft));
    let is_named = |call: &&Call| {
        // What the code is to refuse, such as an expired ticket, must be there to be refused.
        let is_refused =
            intent.expects_exception && !intent.denies() && !result_words(intent, call).is_subset(&answered);
        is_open(call)
            && !intent.calls_absent(&call.method)
            && (is_refused || !words_of(intent, call).is_subset(&answered))
    };
    let deciding = path::deciding_calls(&draft.run).into_iter().rev().filter_map(|at| draft.run.calls.get(at));
    let calls = distinct(deciding.filter(is_named).chain(shortcuts::refused_early(draft)));
    calls.into_iter().take(limit::TWO).cloned().map(Goal::Find).collect()
}

/// A test verifies a look-up for the sake of what the code does with its result, so it finds something, unless the name says
/// that something is missing.
pub(super) fn verified_calls(draft: &Draft) -> Vec<Goal> {
    let (intent, deciding) = (&draft.pool.intent, path::deciding_calls(&draft.run));
    let is_meant = |(at, call): &(usize, &Call)| {
        let is_verified = draft.pool.model.awaited.iter().any(|(method, _)| *method == call.method);
        let is_a_look_up = call.returned.has_no_items() || call.returned.is_null() && deciding.contains(at);
        is_verified && is_a_look_up && is_open(call) && !intent.tells_of_a_short_path() && !intent.is_about_failure()
    };
    let calls = distinct(draft.run.calls.iter().enumerate().filter(is_meant).map(|(_, call)| call));
    calls.into_iter().take(limit::FEW).cloned().map(Goal::Find).collect()
}

/// A flag that the name affirms is set, and a text or a constant that it affirms is the one that a comparison finds.
pub(super) fn named_branches(draft: &Draft) -> Vec<Goal> {
    let (intent, run, origins) = (&draft.pool.intent, &draft.run, draft.origins());
    let is_named_flag = |leaf| {
        let property = path::answer_of(run, leaf).and_then(|(_, path)| path.last());
        origins.shape(leaf) == Some(&Shape::Literal(Literal::Boolean(false)))
            && property.is_some_and(|it| intent.affirms(&Method::property_of(it)))
    };
    let is_named = |value: &Value| match &value.shape {
        Shape::Literal(Literal::String(word)) | Shape::Constant(_, word) => {
            value.origin.is_none() && word.len() > limit::TELLING_TEXT && intent.affirms(word)
        }
        _ => false,
    };
    let is_found =
        |value: &Value| run.comparisons.iter().any(|it| it.left.shape == value.shape && it.right.shape == value.shape);
    let misses = |constant: &Value, other: &Value| is_named(constant) && other.is_null() && !is_found(constant);
    let named = path::one_way_branches(run).filter(|branch| {
        let mut equalities = path::comparisons(run, branch).filter(|it| it.test == Relation::Equal);
        path::deciders(run, branch).into_iter().any(is_named_flag)
            || equalities.any(|it| misses(&it.left, &it.right) || misses(&it.right, &it.left))
    });
    named.filter(|_| !intent.denies()).map(|it| Goal::Turn { branch: it.id, from: it.outcome }).collect()
}

/// The name's words in the call's method and in the texts that the code passes it. A method that shares a word with the
/// class that calls it says nothing by that.
fn words_of(intent: &Intent, call: &Call) -> BTreeSet<String> {
    let is_the_codes = |value: &&Value| value.names.iter().all(|name| !matches!(name, Expr::Named(_)));
    let texts = call.arguments.iter().filter(is_the_codes).filter_map(Value::literal);
    let keys = texts.filter(|it| matches!(it, Literal::String(_))).flat_map(|text| intent.words_in(&text.text()));
    let of_the_file = call.place.as_ref().map(|place| intent.words_in(&place.file)).unwrap_or_default();
    keys.chain(&intent.words_in(&call.method.name) - &of_the_file).collect()
}

/// Those of the calls to which a stub gave something, and of the types that it gave.
pub(super) fn answered_words(draft: &Draft) -> BTreeSet<String> {
    let answered = draft.run.calls.iter().filter(|call| call.answer != Answerer::Default && !call.returned.is_null());
    answered.flat_map(|call| &words_of(&draft.pool.intent, call) | &result_words(&draft.pool.intent, call)).collect()
}

fn result_words(intent: &Intent, call: &Call) -> BTreeSet<String> {
    intent.words_in(&call.method.returns.to_string())
}
