//! Generates the stubs of the failing tests of a file, one after another, each on the text that the last one left.

use source::Focus;

use crate::prove::in_class::ClassRun;
use crate::prove::plain_run::{self, Purpose, TestStatus};
use crate::report::edit::Edit;
use crate::report::error::Error;
use crate::report::explain;
use crate::report::outcome::{FileOutcome, Finding, Outcome, Verdict};
use crate::report::progress::Phase;
use crate::request::context::RequestContext;
use crate::request::input::Target;
use crate::request::target;
use crate::review::reviewer::Reviewer;
use crate::solve::generation::{generate_in, nth_test, position_among_tests};
use crate::solve::single_test::Mandate;

/// For the tests of these `names`, or for all if there are none. `lack_stubs` is a person's word.
pub(crate) fn generate(context: &RequestContext, names: &[String], lack_stubs: bool) -> Result<FileOutcome, Error> {
    context.tracker.enter(Phase::Compiling);
    let (original, reviewer) = (context.joined(&Edit::default())?, Reviewer::new(context, None, false)?);
    let mut tests = if names.is_empty() { target::tests(&original, None)? } else { Vec::new() };
    for name in names {
        tests.extend(target::tests(&original, Some(&Target::Test(name.clone())))?);
    }
    tests.sort_by_key(|test| test.range().start);
    tests.dedup_by_key(|test| test.range());
    let statuses = plain_run::statuses(context, &original, &tests, Purpose::Baseline)?;
    let mut all = FileOutcome::default();
    let mut class_run = ClassRun::default();
    for (test, status) in tests.iter().zip(statuses) {
        let unedited = |verdict, message: &str| Outcome::unedited(Finding::new(test.label(), verdict, message));
        let outcome = match status {
            TestStatus::Passes => unedited(Verdict::AlreadyPassing, explain::ALREADY_PASSING),
            TestStatus::Fails(failure) if failure.kind.did_not_run() && names.is_empty() => continue,
            TestStatus::Fails(failure)
                if !lack_stubs
                    && class_run.clears(context, &context.joined(&all.edit)?, test, &failure, || Ok(true))? =>
            {
                unedited(Verdict::AlreadyPassing, explain::ALREADY_PASSING)
            }
            TestStatus::Fails(_) => {
                let position = position_among_tests(&original, test);
                match generate_one(context, (!lack_stubs).then_some(&reviewer), &all.edit, position) {
                    Err(Error::Setup(message) | Error::Usage(message)) => unedited(Verdict::NotAStubProblem, &message),
                    other => other?,
                }
            }
        };
        all.edit.append(&outcome.edit);
        all.findings.push(outcome.finding);
    }
    Ok(all)
}

/// There is a reviewer if nobody said that the test lacks stubs.
fn generate_one(
    context: &RequestContext,
    reviewer: Option<&Reviewer>,
    edit: &Edit,
    position: usize,
) -> Result<Outcome, Error> {
    let file = context.joined(edit)?;
    let test = nth_test(&file, position);
    let (label, start) = (test.label(), test.range().start);
    if let Some(earlier) =
        reviewer.map(|it| it.earlier_run(&label)).transpose()?.flatten().filter(|it| it.is_as_written)
    {
        let message = explain::passed_before(&earlier.version);
        return Ok(Outcome::unedited(Finding::new(label, Verdict::NotAStubProblem, message)));
    }
    let focus = Focus { host: test.clone(), tests: vec![test], selection: start..start, repairing: false };
    let mandate = if reviewer.is_some() { Mandate::Complete } else { Mandate::Generate };
    generate_in(context, &file, focus, mandate)
}
