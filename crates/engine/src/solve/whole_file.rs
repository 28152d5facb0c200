//! Repairs the tests of a file one after another, each on the text that the last one left.

use source::{File, Method};
use stub::FailureKind;

use crate::prove::plain_run::{self, Purpose, TestStatus};
use crate::prove::unused_stubs;
use crate::report::edit::{self, Edit};
use crate::report::error::Error;
use crate::report::explain;
use crate::report::outcome::{FileOutcome, Finding, Outcome, Verdict};
use crate::report::progress::Phase;
use crate::request::context::RequestContext;
use crate::request::input::Target;
use crate::solve::single_test;

pub(crate) fn repair(
    context: &RequestContext,
    original: &File,
    tests: &[Method],
    only: Option<&Target>,
) -> Result<FileOutcome, Error> {
    context.tracker.enter(Phase::Compiling);
    let statuses = plain_run::statuses(context, original, tests, Purpose::Baseline)?;
    let methods = original.methods();
    let (mut file, mut findings, mut whole) = (original.clone(), Vec::new(), Edit::default());
    for (test, status) in tests.iter().zip(statuses) {
        let finding = |verdict, message: &str| Finding::new(test.label(), verdict, message);
        match status {
            TestStatus::Passes => findings.push(finding(Verdict::AlreadyPassing, explain::ALREADY_PASSING)),
            // The build does not count it as failing, and nobody asked for it.
            TestStatus::Fails(failure) if failure.kind == FailureKind::Skipped && only.is_none() => {}
            TestStatus::Fails(failure) if failure.kind.did_not_run() => {
                findings.push(finding(Verdict::NotAStubProblem, &explain::not_run(&failure)))
            }
            TestStatus::Fails(_) => {
                let position = methods.iter().position(|it| it.range() == test.range()).unwrap_or_default();
                let current = file.methods().swap_remove(position);
                let selection = match only {
                    Some(Target::Range(range)) => edit::moved(range, original.text(), file.text()),
                    _ => current.range().start..current.range().start,
                };
                let outcome = match single_test::repair(context, &file, current, selection) {
                    Err(Error::Setup(message) | Error::Usage(message)) => {
                        Outcome { finding: finding(Verdict::NotAStubProblem, &message), edit: Edit::default() }
                    }
                    other => other?,
                };
                let was_helped = outcome.finding.verdict == Verdict::AlreadyPassing && !whole.is_empty();
                findings.push(if was_helped {
                    finding(Verdict::Solved, explain::PASSES_WITH_SHARED_STUBS)
                } else {
                    outcome.finding
                });
                whole.append(&outcome.edit);
                if let Some(text) = outcome.edit.text_of(&context.request.file) {
                    file = File::parse(&text)?;
                }
            }
        }
    }
    if let Some(passing) = findings.iter_mut().find(|finding| finding.verdict == Verdict::AlreadyPassing) {
        whole.append(&remove_unused_stubs(context, &file, passing)?);
    }
    Ok(FileOutcome { findings, edit: whole })
}

/// Removes the shared stubs for which the class of a passing test fails. If there are any, its finding says so.
pub(crate) fn remove_unused_stubs(context: &RequestContext, file: &File, passing: &mut Finding) -> Result<Edit, Error> {
    let edit = unused_stubs::remove(context, file, &passing.test)?;
    if !edit.is_empty() {
        (passing.verdict, passing.message) = (Verdict::Solved, explain::UNUSED_STUBS_REMOVED.to_owned());
    }
    Ok(edit)
}

/// The repairs of several tests, told as one.
pub(crate) fn as_one(outcome: FileOutcome) -> Outcome {
    let count = |verdict| outcome.findings.iter().filter(|finding| finding.verdict == verdict).count();
    let order = [Verdict::Solved, Verdict::Unsolved, Verdict::NotAStubProblem, Verdict::AlreadyPassing];
    let telling = order.iter().find_map(|verdict| outcome.findings.iter().find(|finding| finding.verdict == *verdict));
    let mut finding = telling.expect("a target has at least one test").clone();
    let labelled =
        |it: &Finding| it.warnings.iter().map(|warning| format!("{}: {warning}", it.test)).collect::<Vec<_>>();
    finding.warnings = outcome.findings.iter().flat_map(labelled).collect();
    let failing = count(Verdict::Unsolved) + count(Verdict::NotAStubProblem);
    finding.message += &format!(
        " Of {} tests, {} repaired and {failing} still failing.",
        outcome.findings.len(),
        count(Verdict::Solved)
    );
    Outcome { finding, edit: outcome.edit }
}
