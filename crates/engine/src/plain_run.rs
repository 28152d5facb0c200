//! Compiles a test file as its text stands, and runs tests of it uninstrumented, on freshly loaded classes.

use jvm::{CompileError, JvmError, Prove, TestResult};
use source::{Blame, File, Method};
use stub::{Failure, FailureKind};

use crate::compiling::{Classes, Level};
use crate::workbench::Workbench;
use crate::{Error, explain};

/// Runs the user's own tests as they are.
pub(crate) fn survey(bench: &Workbench, file: &File, tests: &[Method]) -> Result<Vec<Option<Failure>>, Error> {
    check(bench, file, tests, Purpose::Survey)
}

/// For each test, why it fails, if it does; one that does not compile is `Invalid`.
pub(crate) fn check(
    bench: &Workbench,
    file: &File,
    tests: &[Method],
    purpose: Purpose,
) -> Result<Vec<Option<Failure>>, Error> {
    let broken = |error: &CompileError| Some(Failure::new(FailureKind::Invalid, explain::compile_error(error)));
    let compiled = match compile_around_errors(bench, file, |_, _| true)? {
        Ok(compiled) => compiled,
        Err(error) => return Ok(vec![broken(&error); tests.len()]),
    };
    let error_in = |test: &Method| compiled.set_aside.iter().find(|error| holds_line(file, test, error.line));
    let runnable: Vec<_> = tests.iter().filter(|test| error_in(test).is_none()).cloned().collect();
    let mut results = run(bench, &compiled.classes, file, &runnable, purpose)?.into_iter();
    Ok(tests.iter().map(|test| error_in(test).map_or_else(|| verdict(file, test, &results.next()?), broken)).collect())
}

pub(crate) struct Compiled {
    pub classes: Classes,
    /// The errors in the methods and imports that were left out.
    pub set_aside: Vec<CompileError>,
}

/// Compiles the file without the methods and imports that have errors, as far as `may_go` allows.
pub(crate) fn compile_around_errors(
    bench: &Workbench,
    file: &File,
    may_go: impl Fn(&CompileError, &Blame) -> bool,
) -> Result<Result<Compiled, CompileError>, Error> {
    let (mut current, mut set_aside, mut level) = (file.clone(), Vec::new(), Level::Exact);
    loop {
        let classes = bench.compile_test(current.text(), level)?;
        let offsets: Vec<_> = classes.errors.iter().map(|error| current.offset_of(error.offset)).collect();
        if offsets.is_empty() {
            return Ok(Ok(Compiled { classes, set_aside }));
        }
        // Lines stay as they were when a method is set aside, and offsets do not.
        let blame = |error: &CompileError| {
            file.blame(if set_aside.is_empty() {
                file.offset_of(error.offset)
            } else {
                file.offset_of_line(error.line)
            })
        };
        let fatal = classes.errors.iter().find(|error| match blame(error) {
            Blame::Elsewhere => true,
            blamed => !may_go(error, &blamed),
        });
        // A build that sets only the source level lets tests use the newer library, which is then no error of ours.
        if level == Level::Exact && bench.uses_newer_library(&classes.errors)? {
            level = Level::Loose;
            continue;
        }
        let text = current.quarantined(&offsets);
        if let Some(error) = fatal.or(classes.errors.first().filter(|_| text == current.text())) {
            return Ok(Err(error.clone()));
        }
        current = File::parse(&text)?;
        set_aside.extend(classes.errors);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// The tests are the user's own, so what they do is allowed, then and later.
    Survey,
    Proof,
    WholeClass,
}

/// One result for each test. A test that takes its JVM with it fails, and the rest go on in another.
pub(crate) fn run(
    bench: &Workbench,
    classes: &Classes,
    file: &File,
    tests: &[Method],
    purpose: Purpose,
) -> Result<Vec<TestResult>, Error> {
    let (mut results, mut at_once) = (Vec::new(), tests.len());
    while results.len() < tests.len() {
        let batch = &tests[results.len()..tests.len().min(results.len() + at_once)];
        let limit = bench.timeout().max(crate::trial::FIRST_RUN);
        let environment = bench.environment(classes, file, batch);
        let request = Prove {
            environment,
            limit: limit.as_millis() as u64,
            learn: purpose != Purpose::Proof,
            whole_class: purpose == Purpose::WholeClass,
        };
        let mut worker = bench.worker.borrow_mut();
        match worker.living()?.ask(&request, limit * (batch.len() as u32 + 1), bench.watch.cancel) {
            Ok(proven) => {
                results.extend(proven.results);
                if proven.poisoned {
                    worker.stop();
                }
            }
            Err(JvmError::Died(_) | JvmError::Silent) if batch.len() > 1 => at_once = 1,
            Err(JvmError::Died(_) | JvmError::Silent) => {
                results.push(TestResult { failure: Some(jvm_lost()), unused_lines: Vec::new() });
            }
            Err(other) => return Err(other.into()),
        }
    }
    Ok(results)
}

/// The test's failure, counting a stub of its own that JUnit 4's strict runner would refuse.
pub(crate) fn verdict(file: &File, test: &Method, result: &TestResult) -> Option<Failure> {
    result
        .failure
        .clone()
        .or_else(|| result.unused_lines.iter().any(|line| holds_line(file, test, *line)).then(unused_stub))
}

pub(crate) fn jvm_lost() -> Failure {
    Failure::new(FailureKind::Runaway, "it brings its JVM down")
}

pub(crate) fn unused_stub() -> Failure {
    Failure::new(FailureKind::UnusedStub, "the strict runner refuses an unused stub")
}

pub(crate) fn holds_line(file: &File, method: &Method, line: u32) -> bool {
    (file.line_of(method.range().start)..=file.line_of(method.range().end)).contains(&line)
}
