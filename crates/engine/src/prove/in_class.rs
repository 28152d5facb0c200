//! A test that fails by itself may pass as the build runs it: with its class, in its framework's order.

use source::{File, Method};
use stub::{Failure, FailureKind};

use crate::prove::plain_run::{self, Compilation, Purpose};
use crate::report::error::Error;
use crate::request::context::RequestContext;

/// The marks by which JUnit's tests are put in an order or share an instance, and those of TestNG.
const JUNIT_ORDERING: [&str; 3] = ["MethodOrder", "ClassOrder", "PER_CLASS"];
const TESTNG_ORDERING: [&str; 2] = ["priority", "dependsOn"];

/// Whether the file says that its tests depend on one another.
pub(crate) fn is_ordered(file: &File) -> bool {
    let marks = if file.text().contains("org.testng") { &TESTNG_ORDERING[..] } else { &JUNIT_ORDERING };
    marks.iter().any(|mark| file.text().contains(mark))
}

/// The last run of a file's classes. It is made when it is first needed.
#[derive(Default)]
pub(crate) struct ClassRun {
    text: Option<String>,
    is_on_new_worker: bool,
    passing: Vec<String>,
}

impl ClassRun {
    /// Whether a test passes in its class, though it has this `failure` by itself. `suspects_worker` says whether what
    /// other tests have left in the worker's libraries could be the cause.
    pub fn clears(
        &mut self,
        context: &RequestContext,
        file: &File,
        test: &Method,
        failure: &Failure,
        suspects_worker: impl FnOnce() -> Result<bool, Error>,
    ) -> Result<bool, Error> {
        let tests: Vec<_> = file.methods().into_iter().filter(Method::is_test).collect();
        // JUnit 4's strict runner blames no single test for a stub that is unused.
        let is_runners = failure.kind == FailureKind::UnusedStub && failure.class.is_empty();
        if tests.len() < 2 || failure.kind == FailureKind::Invalid || is_runners {
            return Ok(false);
        }
        // In an ordered class, the repair of one test may be all that the next one needs.
        if self.text.as_ref().is_none_or(|text| text != file.text() && is_ordered(file)) {
            self.run(context, file, &tests)?;
        }
        if !self.passing.contains(&test.label()) && !self.is_on_new_worker && suspects_worker()? {
            context.worker.borrow_mut().renew()?;
            self.is_on_new_worker = true;
            self.run(context, file, &tests)?;
        }
        Ok(self.passing.contains(&test.label()))
    }

    fn run(&mut self, context: &RequestContext, file: &File, tests: &[Method]) -> Result<(), Error> {
        let results = match plain_run::compile_around_errors(context, file, |_, _| true)? {
            Compilation::Done(compiled) => plain_run::run(context, &compiled.classes, file, tests, Purpose::InClass)?,
            Compilation::Failed(_) => Vec::new(),
        };
        // A failure of the class itself, such as in its last tear-down, may be the fault of any test.
        let has_class_failed = results.iter().any(|it| it.unasked.as_ref().is_some_and(|name| !name.contains('#')));
        let passing = tests.iter().zip(results).filter(|(_, result)| result.failure.is_none() && !has_class_failed);
        (self.text, self.passing) = (Some(file.text().to_owned()), passing.map(|(test, _)| test.label()).collect());
        Ok(())
    }
}
