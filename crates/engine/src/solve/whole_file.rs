//! Repairs the tests of a file one after another, each on the text that the last one left.

use std::collections::HashMap;

use source::{File, Method};
use stub::{Failure, FailureKind};

use crate::prove::in_class::{self, ClassRun};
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
use crate::solve::upper_bounds::UpperBounds;
use crate::solve::{known_renames, repair};

pub(crate) struct FileRepair<'a> {
    context: &'a RequestContext<'a>,
    reviewer: &'a Reviewer<'a>,
    only: Option<&'a Target>,
    approval: Approval<'a>,
    original: File,
    /// All that has been accepted so far.
    edit: Edit,
    /// The tests that did not compile and are still to be repaired, by their positions among the file's methods.
    broken: Vec<usize>,
    /// Those that an earlier test's renames have repaired.
    renamed: HashMap<usize, Finding>,
    class_run: ClassRun,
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
            broken: Vec::new(),
            renamed: HashMap::new(),
            class_run: ClassRun::default(),
        })
    }

    pub fn run(mut self) -> Result<FileOutcome, Error> {
        self.context.tracker.enter(Phase::Compiling);
        let original = self.original.clone();
        let (methods, tests) = (original.methods(), target::tests(&original, self.only)?);
        let statuses = plain_run::statuses(self.context, &original, &tests, Purpose::Baseline)?;
        let position_of = |test: &Method| methods.iter().position(|it| it.range() == test.range()).unwrap_or_default();
        let is_broken =
            |status: &TestStatus| matches!(status, TestStatus::Fails(it) if it.kind == FailureKind::Invalid);
        self.broken = tests.iter().zip(&statuses).filter(|it| is_broken(it.1)).map(|it| position_of(it.0)).collect();
        let (mut findings, mut positions, mut held) = (Vec::new(), Vec::new(), Vec::new());
        for (test, status) in tests.iter().zip(statuses) {
            let finding = match status {
                TestStatus::Passes => Finding::new(test.label(), Verdict::AlreadyPassing, explain::ALREADY_PASSING),
                // The build does not count it as failing, and nobody asked for it.
                TestStatus::Fails(failure) if failure.kind.did_not_run() && self.only.is_none() => continue,
                TestStatus::Fails(failure) if failure.kind.did_not_run() => {
                    Finding::new(test.label(), Verdict::NotAStubProblem, explain::not_run(&failure))
                }
                TestStatus::Fails(failure) if self.passes_in_class(position_of(test), &failure)? => {
                    Finding::new(test.label(), Verdict::AlreadyPassing, explain::ALREADY_PASSING)
                }
                TestStatus::Fails(_) => {
                    let (position, made_on) = (position_of(test), self.edit.clone());
                    let finding = self.renamed.remove(&position).map_or_else(|| self.repair_in_turn(position), Ok)?;
                    held.extend(finding.held.is_some().then_some((findings.len(), position, made_on)));
                    finding
                }
            };
            findings.push(finding);
            positions.push(position_of(test));
        }
        let bounds = UpperBounds::of(self.context, self.reviewer, &original, &tests);
        for (finding, position) in findings.iter_mut().zip(positions) {
            self.follow_bounds(&bounds, position, finding)?;
        }
        // A repair that follows the interface may have made a held one needless, or changed the text under it.
        for (index, position, made_on) in held {
            let outcome =
                if made_on == self.edit { Outcome::unedited(findings[index].clone()) } else { self.repair(position)? };
            findings[index] = self.take(self.approval.decide(outcome));
            self.follow_bounds(&bounds, position, &mut findings[index])?;
        }
        if let Some(passing) = findings.iter_mut().find(|finding| finding.verdict == Verdict::AlreadyPassing) {
            let file = self.context.joined(&self.edit)?;
            let outcome = repair::remove_unused_stubs(self.context, self.reviewer, &file, passing.clone())?;
            *passing = self.take(self.approval.decide(outcome));
        }
        Ok(FileOutcome { findings, edit: self.edit })
    }

    /// A test that is pointed at is taken by itself, as an editor runs it, unless its class declares an order.
    fn passes_in_class(&mut self, position: usize, failure: &Failure) -> Result<bool, Error> {
        let (file, reviewer) = (self.context.joined(&self.edit)?, self.reviewer);
        let test = file.methods().swap_remove(position);
        let suspects_worker = || Ok(reviewer.earlier_run(&test.label())?.is_none());
        Ok((!reviewer.is_pointed_at || in_class::is_ordered(&file))
            && self.class_run.clears(self.context, &file, &test, failure, suspects_worker)?)
    }

    fn follow_bounds(&mut self, bounds: &UpperBounds, position: usize, finding: &mut Finding) -> Result<(), Error> {
        if bounds.may_matter()
            && matches!(finding.verdict, Verdict::Solved | Verdict::AlreadyPassing)
            && let Some(outcome) = bounds.follow(&self.context.joined(&self.edit)?, position, finding)?
        {
            *finding = self.take(self.approval.decide(outcome));
        }
        Ok(())
    }

    /// If the test needs only renames, so may the later ones.
    fn repair_in_turn(&mut self, position: usize) -> Result<Finding, Error> {
        let (before, outcome) = (self.context.joined(&self.edit)?, self.repair(position)?);
        let is_certain = outcome.finding.held.is_none() && outcome.finding.warnings.is_empty();
        let is_accepted = matches!(self.approval, Approval::AcceptAll);
        let finding = self.take(if is_accepted { outcome.accepted() } else { outcome });
        self.broken.retain(|other| *other > position && !self.renamed.contains_key(other));
        // A selection may leave stubs out.
        if is_certain && !self.broken.is_empty() && !matches!(self.only, Some(Target::Range(_))) {
            let file = self.context.joined(&self.edit)?;
            let mut renames = before.renames_in(&file, position);
            renames.retain(|it| self.reviewer.keeps_parameters(&it.old, it.arguments, &it.new));
            let (edit, findings) = known_renames::follow(self.context, &file, &self.broken, &renames)?;
            self.edit.append(&edit);
            self.renamed.extend(findings);
        }
        Ok(finding)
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
    if outcome.findings.len() == 1 {
        return Outcome { finding, edit: outcome.edit };
    }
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
