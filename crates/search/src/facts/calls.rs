//! The calls that a run made on mocks, and how likely each is to be the one that needs another answer.

use std::sync::Arc;

use stub::{
    Answerer, Call, Cause, Container, ExistingStub, FailureKind, Kind, Method, MockKind, Observation, Program, Shape,
    StubCall, TestModel, Type,
};

use super::origins::Origins;
use crate::context::Types;
use crate::tuning::{cost, limit};
use crate::values::ValuePool;

/// For each later call: a wrong result may follow from any.
const CALL_BEFORE_ORACLE: f64 = 0.08;
/// For each word of the method's name in the test's.
const WORD_IN_TITLE: f64 = -0.25;

/// The calls of one method of one mock that had the same answerer.
pub(crate) struct CallGroup<'a> {
    /// In the order of the run, and never empty.
    pub calls: Vec<&'a Call>,
    /// What it costs to suspect them.
    pub cost: f64,
    /// The program's stub that answered them, with its index.
    pub stub: Option<(usize, &'a StubCall)>,
    /// No other call of the method had another answerer.
    pub is_alone: bool,
    /// One of them got null or no items by default, and the run then crashed on that, or on no other call's null.
    pub precedes_a_crash: bool,
}

impl<'a> CallGroup<'a> {
    pub fn first(&self) -> &'a Call {
        self.calls[0]
    }

    pub fn distinct(&self) -> Vec<&'a Call> {
        distinct(self.calls.iter().copied())
    }
}

/// The first of the calls with each callee and set of arguments.
pub(crate) fn distinct<'c>(calls: impl Iterator<Item = &'c Call>) -> Vec<&'c Call> {
    let mut firsts: Vec<&Call> = Vec::new();
    for call in calls {
        if firsts.iter().all(|first| first.callee() != call.callee() || first.arguments != call.arguments) {
            firsts.push(call);
        }
    }
    firsts
}

/// Whether a mock's default answered it, and a stub could.
pub(crate) fn is_open(call: &Call) -> bool {
    call.answer == Answerer::Default && !call.is_act && call.kind != MockKind::Live && !call.method.returns.is_void()
}

/// The argument that a method such as `save` takes to store and give back: an object of the type that it returns, or a
/// collection of those that it returns.
pub fn stored_argument(call: &Call) -> Option<usize> {
    let returns = call.method.returns.bound();
    let entities = |ty: &Type| {
        Container::of(ty).filter(|(kind, item)| *kind == Container::List && !item.is_jdk()).map(|(_, item)| item)
    };
    let is_stored = |index: &usize| match (&call.arguments[*index].shape, call.method.parameter(*index, false)) {
        (Shape::Object(_, fields), ty) => !fields.is_empty() && ty.erased() == returns.erased(),
        (Shape::Items(..), ty) => entities(&ty).is_some() && entities(&ty) == entities(&returns),
        _ => false,
    };
    (0..call.arguments.len()).find(is_stored).filter(|_| !returns.is_object())
}

/// The one abstract method of the parameter's type, if that is a functional interface.
pub(crate) fn callback_of(types: &Types, call: &Call, index: usize) -> Option<Arc<Method>> {
    let ty = call.method.parameter(index, false);
    if types.supertypes(&ty).kind != Kind::Interface || Container::of(&ty).is_some() {
        return None;
    }
    let info = types.describe(&ty);
    let mut methods = info.methods.iter().filter(|it| it.is_abstract);
    methods.next().filter(|_| methods.next().is_none()).cloned()
}

pub(super) fn groups<'a>(pool: &ValuePool, program: &'a Program, run: &'a Observation) -> Vec<CallGroup<'a>> {
    let mut groups: Vec<Vec<&Call>> = Vec::new();
    for call in run.calls.iter().filter(|call| !call.is_act) {
        match groups.iter_mut().find(|it| it[0].callee() == call.callee() && it[0].answer == call.answer) {
            Some(group) => group.push(call),
            None => groups.push(vec![call]),
        }
    }
    // A crash most likely follows from the last answer, a wrong result from any.
    let is_crash = run.failure_kind() != Some(FailureKind::Assertion);
    let per_call = if is_crash { cost::SLIGHT } else { CALL_BEFORE_ORACLE };
    let gave_null = call_that_gave_null(run);
    let group = |(position, calls): (usize, &Vec<&'a Call>)| {
        let first = calls[0];
        let is_culprit = calls.iter().any(|call| gave_null.is_some_and(|culprit| std::ptr::eq(*call, culprit)));
        let later = groups[position + 1..].iter().filter(|it| !is_culprit && !it[0].method.returns.is_void()).count();
        let index = if let Answerer::Program(index) = first.answer { Some(index) } else { None };
        CallGroup {
            calls: calls.clone(),
            cost: (later as f64 * per_call).min(cost::WEAK)
                + hints(pool, program, first)
                + idle_stub(pool.model, run, first),
            stub: index.and_then(|index| Some((index, program.stub(index)?))),
            precedes_a_crash: run.failure_kind() == Some(FailureKind::Exception)
                && (is_culprit || gave_null.is_none())
                && first.answer == Answerer::Default
                && (first.returned.is_null() || matches!(first.returned.shape, Shape::Items(..)))
                && !first.method.returns.is_void(),
            is_alone: run.calls.iter().all(|it| it.callee() != first.callee() || it.answer == first.answer),
        }
    };
    groups.iter().enumerate().map(group).collect()
}

/// In a generation the user's stubs are right, so a call that misses one has the wrong arguments, and needs no other.
fn idle_stub(model: &TestModel, run: &Observation, call: &Call) -> f64 {
    let is_missed = |it: &ExistingStub| {
        it.method.as_ref() == Some(&call.method)
            && run.stubbed.contains(&it.id)
            && run.calls.iter().all(|other| other.answer != Answerer::Statement(it.id))
    };
    let misses_one = !model.repairing
        && call.answer == Answerer::Default
        && model.existing.iter().any(|it| !it.shared && is_missed(it));
    if misses_one { cost::GUESS } else { 0.0 }
}

/// The call whose answer was, or held, the null on which the run failed.
pub(super) fn call_that_gave_null(run: &Observation) -> Option<&Call> {
    let Some(Cause::Null { origin: Some(origin) }) = run.failure.as_ref()?.cause else { return None };
    run.calls.get(Origins(&run.origins).call_of(origin)?)
}

/// How much likelier the call is to be stubbed for what the test's name, its other stubs and its neighbours say.
fn hints(pool: &ValuePool, program: &Program, call: &Call) -> f64 {
    let stubs_it = |program: &Program, is_users: bool| {
        program.stubs().any(|(_, stub)| stub.method == call.method && stub.mends.is_some() == is_users)
    };
    let is_habit = pool.model.neighbours.iter().take(limit::SOME).any(|it| stubs_it(it, false));
    let shared_words = pool.intent.words_in(&call.method.name).len();
    f64::from(stubs_it(program, true)) * -cost::LIKELY
        + f64::from(is_habit) * -cost::SLIGHT
        + shared_words.min(limit::TWO) as f64 * WORD_IN_TITLE
}
