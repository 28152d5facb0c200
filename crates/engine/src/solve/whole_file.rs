//! Repairs the tests of a file one after another, each on the text that the last one left.

use source::File;

use crate::prove::plain_run::{self, Purpose, TestStatus};
use crate::report::edit::{self, Edit};
use crate::report::error::Error;
use crate::report::explain;
use crate::report::outcome::{FileOutcome, Finding, Outcome, Verdict};
use crate::report::progress::Phase;
use crate::request::context::RequestContext;
use crate::request::input::{Approval, Target};
use crate::request::target;
use crate::review::reviewer::Reviewer;
use crate::solve::repair;

pub(crate) struct FileRepair<'a> {
    context: &'a RequestContext<'a>,
    reviewer: &'a Reviewer<'a>,
    only: Option<&'a Target>,
    approval: Approval<'a>,
    original: File,
    /// All that has been accepted so far.
    edit: Edit,
}

impl<'a> FileRepair<'a> {
    pub fn new(
        context: &'a RequestContext<'a>,
        reviewer: &'a Reviewer<'a>,
        only: Option<&'a Target>,
        approval: Approval<'a>,
    ) -> Result<Self, Error> {
        Ok(Self {
            context,
            reviewer,
            only,
            approval,
            original: context.joined(&Edit::default())?,
            edit: Edit::default(),
        })
    }

    pub fn run(mut self) -> Result<FileOutcome, Error> {
        self.context.tracker.enter(Phase::Compiling);
        let original = self.original.clone();
        let (methods, tests) = (original.methods(), target::tests(&original, self.only)?);
        let statuses = plain_run::statuses(self.context, &original, &tests, Purpose::Baseline)?;
        let (mut findings, mut held) = (Vec::new(), Vec::new());
        for (test, status) in tests.iter().zip(statuses) {
            let finding = match status {
                TestStatus::Passes => Finding::new(test.label(), Verdict::AlreadyPassing, explain::ALREADY_PASSING),
                // The build does not count it as failing, and nobody asked for it.
                TestStatus::Fails(failure) if failure.kind.did_not_run() && self.only.is_none() => continue,
                TestStatus::Fails(failure) if failure.kind.did_not_run() => {
                    Finding::new(test.label(), Verdict::NotAStubProblem, explain::not_run(&failure))
                }
                TestStatus::Fails(_) => {
                    let position = methods.iter().position(|it| it.range() == test.range()).unwrap_or_default();
                    let outcome = self.repair(position)?;
                    let outcome =
                        if matches!(self.approval, Approval::AcceptAll) { outcome.accepted() } else { outcome };
                    held.extend(outcome.finding.held.is_some().then(|| (findings.len(), position, self.edit.clone())));
                    self.take(outcome)
                }
            };
            findings.push(finding);
        }
        // A repair that follows the interface may have made a held one needless, or changed the text under it.
        for (index, position, made_on) in held {
            let outcome =
                if made_on == self.edit { Outcome::unedited(findings[index].clone()) } else { self.repair(position)? };
            findings[index] = self.take(self.approval.decide(outcome));
        }
        if let Some(passing) = findings.iter_mut().find(|finding| finding.verdict == Verdict::AlreadyPassing) {
            let file = self.context.joined(&self.edit)?;
            let outcome = repair::remove_unused_stubs(self.context, self.reviewer, &file, passing.clone())?;
            *passing = self.take(self.approval.decide(outcome));
        }
        Ok(FileOutcome { findings, edit: self.edit })
    }

    fn repair(&self, position: usize) -> Result<Outcome, Error> {
        let file = self.context.joined(&self.edit)?;
        let test = file.methods().swap_remove(position);
        let selection = match self.only {
            Some(Target::Range(range)) => edit::moved(range, self.original.text(), file.text()),
            _ => test.range().start..test.range().start,
        };
        let unedited = |verdict, message: &str| Outcome::unedited(Finding::new(test.label(), verdict, message));
        match repair::repair(self.context, self.reviewer, &file, position, selection) {
            Err(Error::Setup(message) | Error::Usage(message)) => Ok(unedited(Verdict::NotAStubProblem, &message)),
            Ok(outcome) if outcome.finding.verdict == Verdict::AlreadyPassing && !self.edit.is_empty() => {
                Ok(unedited(Verdict::Solved, explain::PASSES_WITH_SHARED_STUBS))
            }
            other => other,
        }
    }

    fn take(&mut self, outcome: Outcome) -> Finding {
        self.edit.append(&outcome.edit);
        outcome.finding
    }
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
