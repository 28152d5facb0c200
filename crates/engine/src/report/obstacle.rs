//! What keeps a run from passing, where that is nothing that a stub of the test's mocks could change.

use search::Origins;
use stub::{Cause, DirectCall, FailureKind, Literal, Observation, OriginId, Shape, Source, Value};

use crate::report::explain::call_name;

/// A shorter text may stand in another by chance.
const TELLING_TEXT: usize = 2;

/// A field of an object of the test's that has the value which Java gave it.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct UnsetField {
    pub variable: String,
    pub name: String,
}

/// Those behind the failure; then those that decided a branch, unless a mock's answer is behind the failure.
pub(crate) fn unset_fields(run: &Observation) -> Vec<UnsetField> {
    let origins = Origins(&run.origins);
    let behind = |roots: Vec<OriginId>| {
        let mut fields = Vec::new();
        for leaf in roots.into_iter().flat_map(|it| origins.leaves(it)) {
            let is_unset =
                matches!(origins.shape(leaf), Some(Shape::Literal(it)) if stub::Expr::from(it.clone()).is_blank());
            if let (Source::Variable { name, path }, true) = (origins.source(leaf), is_unset)
                && let [field] = &path[..]
            {
                let field = UnsetField { variable: name.clone(), name: field.clone() };
                fields.extend((!fields.contains(&field)).then_some(field));
            }
        }
        fields
    };
    let compared = run.comparisons.iter().flat_map(|it| [it.left.origin, it.right.origin]).flatten();
    let decided = compared.chain(run.path.iter().flat_map(|it| it.operands.iter().copied()));
    let roots = roots_of_the_failure(run);
    let has_answer = roots.iter().any(|it| origins.has_answer(*it));
    [behind(roots), behind(decided.filter(|_| !has_answer).collect())].concat()
}

/// The null on which the run failed, or all parts of what its failing oracle got.
pub(crate) fn roots_of_the_failure(run: &Observation) -> Vec<OriginId> {
    if let Some(Cause::Null { origin: Some(origin) }) = run.failure.as_ref().and_then(|it| it.cause.as_ref()) {
        return vec![*origin];
    }
    checked(run).into_iter().filter_map(|it| it.origin).collect()
}

/// What the failing oracle got, or the arguments of the calls that it verifies, with all their parts.
fn checked(run: &Observation) -> Vec<&Value> {
    let Some(oracle) = run.failing_oracle() else { return Vec::new() };
    let verified = run.calls.iter().filter(|call| oracle.wanted.as_ref().is_some_and(|it| it.method == call.method));
    oracle.actual.iter().chain(verified.flat_map(|it| &it.arguments)).flat_map(Value::with_all_parts).collect()
}

/// The last call that threw, or gave null, without a mock's part in that. It may have asked for a context that is not set.
pub(crate) fn empty_getter(run: &Observation) -> Option<&DirectCall> {
    let is_empty = |it: &DirectCall| !it.has_returned || it.returned.as_ref().is_some_and(Value::is_null);
    let lacks_a_value = |it: &&Value| it.is_null() || it.literal().is_some_and(|it| it.text().contains("null"));
    let may_matter = run.failure_kind() != Some(FailureKind::Assertion)
        || run.calls.is_empty()
        || checked(run).iter().any(|it| it.origin.is_none() && lacks_a_value(it));
    let is_getter = |it: &DirectCall| it.method.parameters.is_empty() && it.source.parameters.is_empty();
    let mut calls = run.direct_calls.iter().rev().filter(|it| !it.is_of_a_new_object() && !it.method.returns.is_void());
    calls.find(|it| is_getter(it) && is_empty(it)).filter(|_| may_matter && !fails_on_an_answer(run))
}

/// The static call, or the call on an object of the code's own making, that the run shows to decide its result.
/// `is_mocked_elsewhere` tells the calls of classes that the module's other tests mock, which need less to show it.
pub(crate) fn deciding_call<'r>(
    run: &'r Observation,
    is_mocked_elsewhere: &dyn Fn(&DirectCall) -> bool,
) -> Option<&'r DirectCall> {
    let failure = run.failure.as_ref().filter(|_| !fails_on_an_answer(run))?;
    let calls = || run.direct_calls.iter().rev().filter(|it| it.is_static() || it.is_of_a_new_object());
    let is_stopped = matches!(failure.kind, FailureKind::SideEffect | FailureKind::Blocked);
    let is_on_the_trail = |it: &DirectCall| failure.trail.contains(&it.place);
    // Its arguments come from mocks, and the project's code that it ran threw without a look at them.
    let fails_anyway = |it: &DirectCall| {
        let inside: Vec<_> = failure.trail.iter().skip_while(|place| **place != it.place).skip(1).collect();
        let mut branches = run.path.iter().filter(|branch| inside.iter().any(|place| place.file == branch.place.file));
        !inside.is_empty()
            && failure.cause.is_none()
            && run.parses.iter().all(|parse| parse.is_accepted)
            && branches.all(|branch| branch.operands.is_empty() && branch.comparisons.is_empty())
    };
    let has_failed = |it: &&DirectCall| {
        !it.has_returned
            && (is_stopped
                || is_on_the_trail(it) && (!it.depends_on_mocks || fails_anyway(it) || is_mocked_elsewhere(it)))
    };
    let is_the_null = |it: &DirectCall| {
        matches!(failure.cause, Some(Cause::Null { .. }))
            && failure.place.as_ref().is_some_and(|at| at.file == it.place.file)
    };
    let gave_the_value = |it: &&DirectCall| match &it.returned {
        _ if it.depends_on_mocks && !is_mocked_elsewhere(it) => false,
        Some(value) if value.is_null() => is_the_null(it),
        Some(value) if matches!(value.literal(), Some(Literal::Boolean(_))) => {
            !value.is_known() || is_mocked_elsewhere(it)
        }
        Some(value) => is_in_the_wrong_value(run, value) && (it.is_static() || !value.is_known()),
        None => false,
    };
    // Of calls inside each other, the outermost is what the code under test asked for.
    calls().filter(has_failed).last().or_else(|| calls().find(gave_the_value))
}

fn fails_on_an_answer(run: &Observation) -> bool {
    let Some(Cause::Null { origin: Some(null) }) = run.failure.as_ref().and_then(|it| it.cause.as_ref()) else {
        return false;
    };
    Origins(&run.origins).call_of(*null).is_some()
}

/// Whether the failing oracle got the value, perhaps as a word of a text, and did not expect it.
fn is_in_the_wrong_value(run: &Observation, value: &Value) -> bool {
    let text = |value: &Value| match &value.shape {
        Shape::Literal(literal) => Some(literal.text().to_lowercase()),
        Shape::Constant(_, text) | Shape::Text(_, text) => Some(text.to_lowercase()),
        _ => None,
    };
    let (Some(own), Some(oracle)) = (text(value), run.failing_oracle()) else { return false };
    let has_it_whole = |text: &str| {
        let is_joined = |at: usize| {
            text[..at].ends_with(char::is_alphanumeric) || text[at + own.len()..].starts_with(char::is_alphanumeric)
        };
        text == own || own.len() > TELLING_TEXT && text.match_indices(&own).any(|(at, _)| !is_joined(at))
    };
    let holds_it = |it: &Value| text(it).is_some_and(|it| has_it_whole(&it));
    let wanted = oracle.wanted.iter().flat_map(|it| it.arguments.iter().flatten());
    let mut expected = oracle.expected.iter().chain(wanted).flat_map(Value::with_all_parts);
    checked(run).into_iter().any(holds_it) && !expected.any(holds_it)
}

/// The call as the code spells it, without its arguments.
pub(crate) fn spelled(call: &DirectCall) -> String {
    let class = call.source.owner.simple_name();
    let source = call_name(&Literal::Class(call.source.owner.clone()).into(), &call.source.name);
    match (call.is_of_a_new_object(), call.method == call.source) {
        (true, true) => format!("new {class}"),
        (true, false) => format!("new {class}().{}", call.method.name),
        (false, true) => source,
        (false, false) => format!("{source}().{}", call.method.name),
    }
}
