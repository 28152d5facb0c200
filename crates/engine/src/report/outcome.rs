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
    pub effort: Effort,
}

impl Finding {
    /// A finding for which no candidate was run.
    pub(crate) fn new(test: String, verdict: Verdict, message: impl Into<String>) -> Self {
        Self { test, verdict, message: message.into(), warnings: Vec::new(), effort: Effort::default() }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub runs: usize,
    pub generations: usize,
    /// The rules of which the directed search ran a candidate.
    pub rules_run: search::RuleSet,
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

/// What became of every test of a file, and the edit of all its repairs together.
#[derive(Clone, Debug)]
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
