//! Compiles a test file as its text stands, and runs tests of it uninstrumented, on freshly loaded classes.

use jvm::{CompileError, JvmError, Prove, TestEnvironment, TestResult};
use source::{Blame, File, Method};
use stub::{Failure, FailureKind, strictness};

use crate::compile::built;
use crate::compile::javac::{Classes, Level};
use crate::evaluate::runner::jvm_lost;
use crate::report::error::Error;
use crate::report::explain;
use crate::request::context::{FIRST_RUN, RequestContext};

#[derive(Clone, Debug)]
pub(crate) enum TestStatus {
    Passes,
    /// One that does not compile is `Invalid`.
    Fails(Box<Failure>),
}

impl TestStatus {
    /// It counts a stub of the test's own that JUnit 4's strict runner would refuse.
    pub fn of(file: &File, test: &Method, result: &TestResult) -> Self {
        match &result.failure {
            Some(failure) => Self::Fails(Box::new(failure.clone())),
            None if strictness::holds_unused(&file.lines_of(&test.range()), &result.unused_lines) => {
                Self::Fails(Box::new(strictness::unused_stub()))
            }
            None => Self::Passes,
        }
    }

    pub fn passes(&self) -> bool {
        matches!(self, Self::Passes)
    }

    pub fn failure(self) -> Option<Box<Failure>> {
        if let Self::Fails(failure) = self { Some(failure) } else { None }
    }
}

/// Compiles the file and runs those of the tests that compile. There is one status for each test.
pub(crate) fn statuses(
    context: &RequestContext,
    file: &File,
    tests: &[Method],
    purpose: Purpose,
) -> Result<Vec<TestStatus>, Error> {
    let broken = |error: &CompileError| {
        TestStatus::Fails(Box::new(Failure::new(FailureKind::Invalid, explain::compile_error(error))))
    };
    let compiled = match compile_around_errors(context, file, |_, _| true)? {
        Compilation::Done(compiled) => compiled,
        Compilation::Failed(error) => return Ok(vec![broken(&error); tests.len()]),
    };
    let error_in = |test: &Method| {
        let lines = file.lines_of(&test.range());
        compiled.set_aside.iter().find(|(line, _)| lines.contains(line)).map(|(_, error)| error)
    };
    let runnable: Vec<_> = tests.iter().filter(|test| error_in(test).is_none()).cloned().collect();
    let mut results = run(context, &compiled.classes, file, &runnable, purpose)?.into_iter();
    let status = |test: &Method| match error_in(test) {
        Some(error) => broken(error),
        None => TestStatus::of(file, test, &results.next().expect("each test that ran has a result")),
    };
    Ok(tests.iter().map(status).collect())
}

pub(crate) enum Compilation {
    Done(Compiled),
    /// The first error in a part that cannot be left out.
    Failed(CompileError),
}

pub(crate) struct Compiled {
    pub classes: Classes,
    /// The errors in the methods and imports that were left out, each with its line in the joined files.
    pub set_aside: Vec<(u32, CompileError)>,
}

/// Compiles the file without the methods and imports that have errors, as far as `may_go` allows.
pub(crate) fn compile_around_errors(
    context: &RequestContext,
    file: &File,
    may_go: impl Fn(&CompileError, &Blame) -> bool,
) -> Result<Compilation, Error> {
    if let Some(folder) = built::current_classes(context, file)? {
        return Ok(Compilation::Done(Compiled {
            classes: Classes { folder, errors: Vec::new() },
            set_aside: Vec::new(),
        }));
    }
    let (mut current, mut set_aside, mut level) = (file.clone(), Vec::new(), Level::Exact);
    loop {
        let classes = context.compile_test(current.text(), level)?;
        let offsets: Vec<_> = classes.errors.iter().map(|error| current.offset_of(error.offset)).collect();
        if offsets.is_empty() {
            return Ok(Compilation::Done(Compiled { classes, set_aside }));
        }
        // Lines stay as they were when a method is set aside, and offsets do not.
        let line = |error: &CompileError| current.line_of(current.offset_of(error.offset));
        let blame = |error: &CompileError| {
            file.blame(if set_aside.is_empty() {
                file.offset_of(error.offset)
            } else {
                file.offset_of_line(line(error))
            })
        };
        let fatal = classes.errors.iter().find(|error| match blame(error) {
            Blame::Elsewhere => true,
            blamed => !may_go(error, &blamed),
        });
        // A build that sets only the source level lets tests use the newer library, which is then no error of ours.
        if level == Level::Exact && context.uses_newer_library(&classes.errors)? {
            level = Level::Loose;
            continue;
        }
        let text = current.quarantined(&offsets);
        if let Some(error) = fatal.or(classes.errors.first().filter(|_| text == current.text())) {
            return Ok(Compilation::Failed(error.clone()));
        }
        set_aside.extend(classes.errors.into_iter().map(|error| (line(&error), error)));
        current = File::parse(&text)?;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// The tests are the user's own, so what they do is allowed, then and later.
    Baseline,
    /// The guard stops what the baseline did not do.
    Proof,
    /// Runs each test's whole class, to hear what JUnit 4's strict runner says of it.
    WholeClass,
    /// As `Baseline`, with the tests of each class together and in the build's order. What else fails follows their results.
    InClass,
}

/// One result for each test. A first test that fails gets a new worker where runs are known to spoil theirs, or if it
/// fails in an initialiser, which may have run in this JVM before.
pub(crate) fn run(
    context: &RequestContext,
    classes: &Classes,
    file: &File,
    tests: &[Method],
    purpose: Purpose,
) -> Result<Vec<TestResult>, Error> {
    run_in(context, &context.environment(classes.folder.path(), file, tests), purpose)
}

/// As [`run`], for the tests of an environment.
pub(crate) fn run_in(
    context: &RequestContext,
    tests: &TestEnvironment,
    purpose: Purpose,
) -> Result<Vec<TestResult>, Error> {
    let results = run_on_worker(context, tests, purpose)?;
    context.has_run_plainly.set(true);
    let failure = results.first().and_then(|it| it.failure.as_ref());
    let mut failures = results.iter().filter_map(|it| it.failure.as_ref());
    if failure.is_some() && context.worker.borrow().is_spoilt || failures.any(Failure::is_in_an_initialiser) {
        context.worker.borrow_mut().renew()?;
        return run_on_worker(context, tests, purpose);
    }
    Ok(results)
}

/// A test that takes its JVM with it fails, and the rest go on in another.
fn run_on_worker(context: &RequestContext, all: &TestEnvironment, purpose: Purpose) -> Result<Vec<TestResult>, Error> {
    let tests = &all.tests;
    let (mut results, mut at_once) = (Vec::new(), tests.len());
    while results.len() < tests.len() {
        let batch = &tests[results.len()..tests.len().min(results.len() + at_once)];
        let limit = context.timeout().max(FIRST_RUN);
        let environment = TestEnvironment { tests: batch.to_vec(), ..all.clone() };
        let request = Prove {
            environment,
            limit: limit.as_millis() as u64,
            learn: purpose != Purpose::Proof,
            whole_class: purpose == Purpose::WholeClass,
            in_class: purpose == Purpose::InClass,
        };
        let mut worker = context.worker.borrow_mut();
        match worker.living()?.ask(&request, limit * (batch.len() as u32 + 1), context.cancel) {
            Ok(proven) => {
                results.extend(proven.results);
                if proven.poisoned {
                    worker.stop();
                }
            }
            Err(JvmError::Died(_) | JvmError::Silent) if batch.len() > 1 && purpose != Purpose::InClass => at_once = 1,
            Err(JvmError::Died(_) | JvmError::Silent) => {
                let lost = TestResult { failure: Some(jvm_lost()), unused_lines: Vec::new(), unasked: None };
                results.extend(vec![lost; batch.len()]);
            }
            Err(other) => return Err(other.into()),
        }
    }
    Ok(results)
}
