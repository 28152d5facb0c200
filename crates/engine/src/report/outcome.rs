//! What comes of a request. Finding nothing is an outcome, and no error.

use std::ops::Range;
use std::time::Duration;

use crate::report::edit::Edit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// There is an edit, and the edited text was proven.
    Solved,
    AlreadyPassing,
    /// The test is broken in a place that is not stub code, or it calls no mock.
    NotAStubProblem,
    Unsolved,
}

/// What became of one test.
#[derive(Clone, Debug)]
pub struct Finding {
    /// `Outer$Inner#method`.
    pub test: String,
    pub verdict: Verdict,
    /// For the user: what changed and why, or why nothing did and the remedy.
    pub message: String,
    /// Reasons to doubt the edit, though it was proven. Only a test that is solved has any.
    pub warnings: Vec<String>,
    /// A repair that was proven and is not in the edit. Only a test that is unsolved has one.
    pub held: Option<Held>,
    /// Only a test that is unsolved, and has no held repair, may have these.
    pub nearest: Option<Nearest>,
    pub effort: Effort,
}

/// The stubs with which a test came nearest to passing. It still fails with them, and they were never compiled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nearest {
    /// As Java, without imports or indentation.
    pub stubs: String,
    pub edit: Edit,
}

/// A repair that changes what the test says, and so waits for the developer's word.
#[derive(Clone, Debug)]
pub struct Held {
    /// What the code now does, and where.
    pub reason: String,
    pub line: Option<SourceLine>,
    /// The message that goes with the edit, if it is made.
    pub summary: String,
    /// It applies to the files as the outcome's own edit leaves them.
    pub edit: Edit,
}

/// A line of production code.
#[derive(Clone, Debug)]
pub struct SourceLine {
    /// `Till.java:12`.
    pub place: String,
    pub text: String,
}

impl Finding {
    /// A finding for which no candidate was run.
    pub(crate) fn new(test: String, verdict: Verdict, message: impl Into<String>) -> Self {
        Self {
            test,
            verdict,
            message: message.into(),
            warnings: Vec::new(),
            held: None,
            nearest: None,
            effort: Effort::default(),
        }
    }

    /// The edit that was not made, and that the user may take: the held repair, or the nearest stubs.
    pub fn offered_edit(&self) -> Option<&Edit> {
        self.held.as_ref().map(|held| &held.edit).or(self.nearest.as_ref().map(|nearest| &nearest.edit))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub runs: usize,
    pub generations: usize,
    /// The rules of which the search ran a candidate, and the sources of goals and the rewrites that changed the edit.
    pub parts_used: search::PartSet,
    /// Statements of stub code written.
    pub size: usize,
    pub resolving: Duration,
    pub compiling: Duration,
    pub searching: Duration,
    pub minimising: Duration,
    pub proving: Duration,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub finding: Finding,
    pub edit: Edit,
}

impl Outcome {
    pub(crate) fn unedited(finding: Finding) -> Self {
        Self { finding, edit: Edit::default() }
    }

    /// The outcome with its held repair made, if it has one, and with the reason as a warning.
    pub(crate) fn accepted(mut self) -> Self {
        let Some(Held { reason, summary, edit, .. }) = self.finding.held.take() else { return self };
        let warnings = vec![format!("{reason} If that is not intended, the test was right and the code is wrong.")];
        Self { finding: Finding { verdict: Verdict::Solved, message: summary, warnings, ..self.finding }, edit }
    }
}

/// What became of every test of a file, and the edit of all its tests together.
#[derive(Clone, Debug, Default)]
pub struct FileOutcome {
    pub findings: Vec<Finding>,
    pub edit: Edit,
}

/// A stub statement that does not compile.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BrokenStub {
    pub range: Range<usize>,
    pub message: String,
}
