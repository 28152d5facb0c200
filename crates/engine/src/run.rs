//! Runs tests as a build would, on the code as it is now, and explains those that fail.

use std::path::Path;

use jvm::{Load, TestResult};
use source::File;
use stub::{Answerer, Call, Failure, FailureKind, Place};

use crate::audit::suite::Suite;
use crate::audit::trials::Trials;
use crate::audit::{Auditor, scope};
use crate::compile::sources::{Sources, type_name};
use crate::prove::plain_run::{self, Purpose};
use crate::report::error::Error;
use crate::report::progress::Phase;
use crate::report::test_run::{CodeLine, MockCall, TestFailure, TestRun};
use crate::report::{explain, unsolved};
use crate::request::context::RequestContext;
use crate::request::input::Target;
use crate::request::target;

/// A failure is explained by another run, so only the first of a file are.
const EXPLAINED: usize = 10;

/// The tests of these `names`, each by itself, or else all with their classes. Files run one after another, as in a build.
pub(crate) fn run_tests(auditor: Auditor, names: &[String]) -> Result<TestRun, Error> {
    let (mut all, mut unknown) = (TestRun::default(), names.to_vec());
    for (scope, files) in scope::by_module(auditor.request, auditor.watch.cancel)? {
        for path in scope.tests_for(&files) {
            let request = scope.request_for(&path)?;
            let own: Vec<_> = names.iter().filter(|it| target::declares_test(&request.text, it)).collect();
            unknown.retain(|name| !own.contains(&name));
            if own.is_empty() == names.is_empty() {
                let context = auditor.open((scope.module.clone(), scope.launch.clone()), &request)?;
                run_file(&context, &own, &mut all)?;
            }
        }
    }
    match unknown.first() {
        Some(name) => {
            Err(Error::Usage(format!("No test `{name}` was found there. Name it as `method` or `Class#method`.")))
        }
        None if all.passed + all.skipped + all.failures.len() == 0 => Err(Error::Usage(
            "No test was found there. Name a file or a folder of tests, or production code that a test uses."
                .to_owned(),
        )),
        None => Ok(all),
    }
}

fn run_file(context: &RequestContext, names: &[&String], all: &mut TestRun) -> Result<(), Error> {
    let (path, file) = (&context.request.file, File::parse(&context.request.text)?);
    context.tracker.report(|progress| progress.test = Some(type_name(path)));
    let mut named = Vec::new();
    for name in names {
        named.extend(target::tests(&file, Some(&Target::Test((*name).clone())))?);
    }
    named.sort_by_key(|test| test.range().start);
    named.dedup_by_key(|test| test.range());
    let suite =
        if names.is_empty() { Suite::of(context, &file)? } else { Suite::of_tests(context, &file, named, &[])? };
    let mut others = context.code.borrow().left_out.clone();
    if !others.is_empty() {
        let needed = sources(context).needed_tests();
        others.retain(|error| needed.contains_key(&error.path) || sources(context).is_test(&error.path) == Some(false));
    }
    let errors = others.iter().map(|error| (type_name(&error.path), error));
    for (test, error) in errors.chain(suite.errors.iter().map(|(test, error)| (test.clone(), error))) {
        let (file, line, message) = (error.path.clone(), Some(error.line), explain::compiler_message(error));
        all.failures.push(TestFailure {
            test,
            file,
            line,
            compiles: false,
            message,
            thrown_at: None,
            calls: Vec::new(),
        });
    }
    let Some(load) = &suite.load else { return Ok(()) };
    let purpose = if names.is_empty() { Purpose::InClass } else { Purpose::Baseline };
    let is_used = context.worker.borrow().has_run_tests();
    let (mut run, is_in_doubt) = run_suite(context, load, &suite.labels, purpose)?;
    if is_used && is_in_doubt {
        context.worker.borrow_mut().renew()?;
        run = run_suite(context, load, &suite.labels, purpose)?.0;
    }
    (all.passed, all.skipped) = (all.passed + run.passed, all.skipped + run.skipped);
    // A test that was set aside is still in its class, where it throws.
    all.failures.extend(run.failures.into_iter().filter(|it| suite.errors.iter().all(|(test, _)| *test != it.test)));
    Ok(())
}

/// Also whether a failure could come of what earlier tests left in the worker's libraries.
fn run_suite(
    context: &RequestContext,
    load: &Load,
    labels: &[String],
    purpose: Purpose,
) -> Result<(TestRun, bool), Error> {
    context.tracker.enter(Phase::Running);
    let results = plain_run::run_in(context, &load.environment, purpose)?;
    let (mut run, mut trials, mut is_in_doubt) = (TestRun::default(), Trials::new(context, load.clone()), false);
    for (index, TestResult { failure, unasked, .. }) in results.into_iter().enumerate() {
        let Some(failure) = failure else {
            run.passed += 1;
            continue;
        };
        if failure.kind == FailureKind::Skipped {
            run.skipped += 1;
            continue;
        }
        let name = unasked.as_ref().unwrap_or_else(|| &labels[index]);
        let mut told = told(context, name.rsplit('.').next().unwrap_or(name), &failure);
        let mut is_explained = false;
        if unasked.is_none() && run.failures.len() < EXPLAINED {
            let traced = trials.trace(index)?;
            let alone = &traced.observation;
            match &alone.failure {
                None => {
                    told.message += "\nIt passed when it ran again by itself: it depends on another test, or on chance."
                }
                Some(again) if again.class == failure.class && again.line == failure.line => {
                    told.calls = unsolved::suspects(alone).into_iter().map(|it| mock_call(context, it)).collect();
                    let is_stateless = !traced.reads_lasting_state && alone.store.is_none();
                    is_explained = !told.calls.is_empty() || is_stateless && failure.kind != FailureKind::Exception;
                }
                Some(_) => {}
            }
        }
        is_in_doubt |= !is_explained && run.failures.len() < EXPLAINED && failure.kind != FailureKind::UnusedStub;
        run.failures.push(told);
    }
    Ok((run, is_in_doubt))
}

fn told(context: &RequestContext, test: &str, failure: &Failure) -> TestFailure {
    let class = failure.class.rsplit('.').next().unwrap_or_default();
    let parts = [class, failure.message.trim()].into_iter().filter(|it| !it.is_empty());
    TestFailure {
        test: test.to_owned(),
        file: context.request.file.clone(),
        line: failure.line,
        compiles: true,
        message: Vec::from_iter(parts).join(": "),
        thrown_at: failure.place.as_ref().map(|place| code_line(context, place)),
        calls: Vec::new(),
    }
}

fn mock_call(context: &RequestContext, call: &Call) -> MockCall {
    let arguments: Vec<_> = call.arguments.iter().map(|it| explain::brief(&it.to_string())).collect();
    MockCall {
        call: format!("{}({})", explain::call_name(&call.mock, &call.method.name), arguments.join(", ")),
        at: call.place.as_ref().map(|place| code_line(context, place)),
        returned: explain::brief(&call.returned.to_string()),
        is_stubbed: call.answer != Answerer::Default,
        stub_line: call.stub_line,
    }
}

fn code_line(context: &RequestContext, place: &Place) -> CodeLine {
    let file = sources(context).production_file(&place.file).unwrap_or_else(|| Path::new(&place.file).to_owned());
    CodeLine { file, line: place.line }
}

fn sources<'c>(context: &'c RequestContext) -> Sources<'c> {
    Sources { module: &context.module, request: context.request }
}
