//! What Mockito's strict stubs refuse: a stub that nothing uses, and a call with other arguments than an unused stub's.
//!
//! The Jupiter extension and JUnit 4's rule judge each test. JUnit 4's strict runner judges a whole class, and does not
//! look when one test is run, so its verdict is foreseen here from the stubs or the lines that a run left unused.

use std::ops::RangeInclusive;

use crate::{Answerer, Call, ExistingStub, Failure, FailureKind, Observation, Program, StatementId, TestModel};

/// The calls that strict stubs would refuse, each with the index of the program's stub that it misses.
pub fn mismatched_calls<'o>(program: &Program, run: &'o Observation) -> Vec<(usize, &'o Call)> {
    let missed = |(position, call): (usize, &'o Call)| {
        let is_unused = |index| run.calls[..position].iter().all(|earlier| earlier.answer != Answerer::Program(index));
        let mut stubs = program
            .stubs()
            .filter(|(_, it)| it.mock == call.mock && it.method.name == call.method.name && it.site <= call.site);
        stubs.find(|(index, _)| is_unused(*index)).map(|(index, _)| (index, call))
    };
    let calls = run.calls.iter().enumerate();
    calls.filter(|(_, call)| call.strict && call.answer == Answerer::Default).filter_map(missed).collect()
}

/// The user's stubs for which strict stubs failed the run, as far as a repair may change them.
pub fn refused_stubs(model: &TestModel, run: &Observation) -> Vec<StatementId> {
    let Some(failure) = &run.failure else { return Vec::new() };
    // Where the runner's verdict is only foreseen, another test may still use a shared stub.
    let was_thrown = !failure.class.is_empty();
    let is_refused = |stub: &ExistingStub| match failure.kind {
        FailureKind::UnusedStub => !stub.shared || was_thrown && stub.may_change(),
        FailureKind::ArgumentMismatch => {
            stub.may_change() && run.calls.last().is_some_and(|call| call.method.name == stub.name)
        }
        _ => false,
    };
    run.unused.iter().copied().filter(|id| is_refused(model.existing(*id))).collect()
}

/// What the strict runner will say of a repair's run that leaves a stub of the test's own unused.
pub fn foreseen_failure(model: &TestModel, run: &Observation) -> Option<Failure> {
    let is_own = |id: &StatementId| !model.existing(*id).shared;
    (run.strict_runner && model.repairing && run.unused.iter().any(is_own)).then(unused_stub)
}

/// The strict runner's verdict where it is foreseen. It has no class, since nothing was thrown.
pub fn unused_stub() -> Failure {
    Failure::new(FailureKind::UnusedStub, "the strict runner refuses an unused stub")
}

/// Whether a file may have a class that the strict runner fails although each of its tests passes.
pub fn may_judge_whole_class(source: &str) -> bool {
    source.contains("MockitoJUnitRunner")
}

/// Whether a test or a statement on these lines has a stub that the strict runner found unused.
pub fn holds_unused(lines: &RangeInclusive<u32>, unused_lines: &[u32]) -> bool {
    unused_lines.iter().any(|line| lines.contains(line))
}

/// Whether some tests are to blame for the strict runner failing their class: they leave a stub unused that the whole
/// class leaves unused too, and that is not one of the other tests' own.
pub fn leaves_shared_stub_unused(
    unused_by_class: &[u32],
    unused_by_tests: &[u32],
    other_tests: &[RangeInclusive<u32>],
) -> bool {
    let is_shared = |line: &u32| other_tests.iter().all(|lines| !lines.contains(line));
    unused_by_class.iter().any(|line| unused_by_tests.contains(line) && is_shared(line))
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::{Element, Expr, Literal, Method, MockKind, SiteId, Type};

    fn call(name: &str, answer: Answerer) -> Call {
        Call {
            mock: Expr::Named("store".into()),
            kind: MockKind::Plain,
            method: Arc::new(Method::new(Type::object(), name, Vec::new(), Type::object())),
            arguments: Vec::new(),
            site: SiteId(0),
            answer,
            place: None,
            returned: Literal::Null.into(),
            is_act: false,
            is_on_other_thread: false,
            stub_line: None,
            thrown: None,
            strict: true,
        }
    }

    /// Stubs on `own`, on `selected`, which is shared, and on `unselected`, which is shared too.
    fn model() -> TestModel {
        let stub = |(name, id): (&str, u32)| ExistingStub {
            id: StatementId(id),
            site: SiteId(0),
            shared: name != "own",
            in_other_file: false,
            selected: name == "selected",
            compiles: true,
            mock: None,
            name: name.into(),
            method: None,
            arguments: Vec::new(),
            lost_constants: Vec::new(),
            succession: None,
            reactions: Vec::new(),
        };
        let existing = ["own", "selected", "unselected"].into_iter().zip(0..).map(stub).collect();
        TestModel { existing, repairing: true, ..TestModel::default() }
    }

    fn leaving(unused: &[u32], failure: Option<Failure>) -> Observation {
        Observation { failure, unused: unused.iter().copied().map(StatementId).collect(), ..Observation::default() }
    }

    #[test]
    fn a_call_misses_a_stub_only_until_that_is_used_and_only_on_a_strict_mock() {
        let miss = call("find", Answerer::Default);
        let program = Program::of(vec![Element::Stub(miss.stub(Vec::new(), Vec::new()))]);
        let count = |calls| mismatched_calls(&program, &Observation { calls, ..Observation::default() }).len();
        assert_eq!(count(vec![miss.clone(), call("find", Answerer::Program(0))]), 1);
        assert_eq!(count(vec![call("find", Answerer::Program(0)), miss.clone()]), 0);
        assert_eq!(count(vec![Call { strict: false, ..miss }, call("save", Answerer::Default)]), 0);
    }

    #[test]
    fn an_unused_shared_stub_is_refused_only_if_mockito_threw_and_it_may_change() {
        let thrown = Failure { class: "UnnecessaryStubbingException".into(), ..unused_stub() };
        assert_eq!(refused_stubs(&model(), &leaving(&[0, 1, 2], Some(thrown))), [StatementId(0), StatementId(1)]);
        assert_eq!(refused_stubs(&model(), &leaving(&[0, 1, 2], Some(unused_stub()))), [StatementId(0)]);
        assert_eq!(refused_stubs(&model(), &leaving(&[0], None)), []);
    }

    #[test]
    fn a_mismatch_refuses_the_unused_stubs_of_the_last_call() {
        let mut run = leaving(&[0, 1, 2], Some(Failure::new(FailureKind::ArgumentMismatch, "")));
        run.calls = vec![call("own", Answerer::Default), call("selected", Answerer::Default)];
        assert_eq!(refused_stubs(&model(), &run), [StatementId(1)]);
    }

    #[test]
    fn the_runner_is_foreseen_to_refuse_only_the_tests_own_stubs() {
        let refuses = |unused, strict_runner| {
            foreseen_failure(&model(), &Observation { strict_runner, ..leaving(&[unused], None) }).is_some()
        };
        assert_eq!([refuses(0, true), refuses(1, true), refuses(0, false)], [true, false, false]);
    }

    #[test]
    fn tests_are_not_blamed_for_a_stub_that_they_use_or_that_is_another_tests() {
        assert!(leaves_shared_stub_unused(&[5], &[5, 6], &[10..=20]));
        assert!(!leaves_shared_stub_unused(&[5], &[6], &[10..=20]));
        assert!(!leaves_shared_stub_unused(&[12], &[12], &[10..=20]));
        assert!(holds_unused(&(10..=20), &[5, 20]) && !holds_unused(&(10..=20), &[5, 21]));
    }
}
