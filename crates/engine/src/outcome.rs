//! What comes of a request. Finding nothing is an outcome; an [`Error`] means that the set-up or our machinery failed.

use std::ops::Range;
use std::time::Duration;

/// Replaces `range` of the request's text. The edits of one outcome are sorted and do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub range: Range<usize>,
    pub text: String,
}

/// The text with the edits made.
pub fn apply(text: &str, edits: &[TextEdit]) -> String {
    let mut edited = text.to_owned();
    for edit in edits.iter().rev() {
        edited.replace_range(edit.range.clone(), &edit.text);
    }
    edited
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// There are edits, and the edited text was proven.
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
    pub effort: Effort,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub runs: usize,
    pub generations: usize,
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
    pub edits: Vec<TextEdit>,
}

/// What became of every test of a file, and the edits of all its repairs together.
#[derive(Clone, Debug)]
pub struct FileOutcome {
    pub findings: Vec<Finding>,
    pub edits: Vec<TextEdit>,
}

/// A stub statement that does not compile.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BrokenStub {
    pub range: Range<usize>,
    pub message: String,
}

/// Every message names the cause and the remedy.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("Cancelled.")]
    Cancelled,
    /// The request itself is at fault: not in a test, no such test, a file past the limits.
    #[error("{0}")]
    Usage(String),
    /// The project is: no JDK, no Mockito, a failed build, code that does not compile.
    #[error("{0}")]
    Setup(String),
    #[error("{0}")]
    Internal(String),
}

impl From<jvm::JvmError> for Error {
    fn from(error: jvm::JvmError) -> Self {
        match error {
            jvm::JvmError::Cancelled => Self::Cancelled,
            jvm::JvmError::Harness(_) => Self::Internal(error.to_string()),
            _ => Self::Setup(error.to_string()),
        }
    }
}

impl From<project::ProjectError> for Error {
    fn from(error: project::ProjectError) -> Self {
        if matches!(error, project::ProjectError::Cancelled) { Self::Cancelled } else { Self::Setup(error.to_string()) }
    }
}

impl From<source::TooLarge> for Error {
    fn from(error: source::TooLarge) -> Self {
        Self::Usage(error.to_string())
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        jvm::JvmError::from(error).into()
    }
}
