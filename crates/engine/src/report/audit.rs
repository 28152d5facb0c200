//! What comes of an audit.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use source::File;
use stub::FaultId;

use crate::report::edit::Edit;

#[derive(Clone, Debug, Default)]
pub struct Audit {
    /// At most one for a line, the most telling first.
    pub findings: Vec<AuditFinding>,
    pub left_out: Vec<LeftOut>,
    /// How many tests were audited.
    pub tests: usize,
    /// How many planted faults made a test fail.
    pub caught: usize,
    /// How many faults could not be tried, and so are not reported.
    pub untried: usize,
    /// The test and production files that were looked at.
    pub files: Vec<PathBuf>,
    /// The faults that each test was the first to catch, which better stubs must not lose.
    pub(crate) catches: HashMap<TestId, Vec<FaultId>>,
}

/// In the order in which findings are told.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    WrongReason,
    IdleOracle,
    SurvivingFault,
    UnrunCode,
    UnusedStub,
}

impl Rule {
    pub const ALL: [Self; 5] =
        [Self::WrongReason, Self::IdleOracle, Self::SurvivingFault, Self::UnrunCode, Self::UnusedStub];

    /// These are public, and fixed.
    pub fn name(self) -> &'static str {
        match self {
            Self::WrongReason => "wrong-reason",
            Self::IdleOracle => "idle-oracle",
            Self::SurvivingFault => "surviving-fault",
            Self::UnrunCode => "unrun-code",
            Self::UnusedStub => "unused-stub",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Self::WrongReason => "A test passes for the wrong reason.",
            Self::IdleOracle => "An oracle cannot fail, or a test has none.",
            Self::SurvivingFault => "Every test lets a fault through.",
            Self::UnrunCode => "No test runs this code.",
            Self::UnusedStub => "Nothing uses this stub.",
        }
    }
}

#[derive(Clone, Debug)]
pub struct AuditFinding {
    pub rule: Rule,
    pub at: Location,
    pub message: String,
    /// The tests that run the line of a fault, or the one that the finding is about.
    pub tests: Vec<String>,
    /// What would stand at the place with the fault, if that is short to write.
    pub replacement: Option<String>,
    /// The stub for which a fault survives, or the code for which a stub stands in.
    pub related: Option<(Location, String)>,
    pub(crate) lead: Option<Lead>,
}

#[derive(Clone, Debug)]
pub struct Location {
    pub file: PathBuf,
    /// All of the file, as it was audited.
    pub text: Arc<str>,
    pub range: Range<usize>,
    /// That of the range's start, from one.
    pub line: u32,
}

/// A test that has no part in the findings.
#[derive(Clone, Debug)]
pub struct LeftOut {
    pub test: String,
    pub reason: String,
}

/// Better stubs, which were proven to pass and to close what these findings are about.
#[derive(Clone, Debug)]
pub struct Fix {
    pub test: String,
    /// Their positions among the audit's.
    pub findings: Vec<usize>,
    pub edit: Edit,
}

/// A test's file and label.
pub(crate) type TestId = (PathBuf, String);

/// The stubs that might be better.
#[derive(Clone, Debug)]
pub(crate) struct Lead {
    pub test: TestId,
    /// Their positions among the test's own.
    pub stubs: Vec<usize>,
    pub remedy: Remedy,
    pub gap: Gap,
}

/// Each changes more of the stubs than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Remedy {
    Matchers,
    Data,
    NewStubs,
}

/// Something that is not checked.
#[derive(Clone, Debug)]
pub(crate) enum Gap {
    /// None of these blocks runs.
    Unrun(Vec<i32>),
    /// One of these faults survives.
    Survivor(Vec<FaultId>),
}

impl AuditFinding {
    pub(crate) fn new(rule: Rule, at: Location, message: String) -> Self {
        Self { rule, at, message, tests: Vec::new(), replacement: None, related: None, lead: None }
    }
}

/// A parsed file, whose locations share its text.
pub(crate) struct Source {
    pub path: PathBuf,
    pub file: File,
    text: Arc<str>,
}

impl Source {
    pub fn new(path: &Path, file: File) -> Self {
        Self { path: path.to_owned(), text: file.text().into(), file }
    }

    pub fn at(&self, range: Range<usize>) -> Location {
        Location { file: self.path.clone(), text: self.text.clone(), line: self.file.line_of(range.start), range }
    }
}

impl Location {
    /// The line and the column of its first character, both from one.
    pub fn start(&self) -> (usize, usize) {
        self.position(self.range.start)
    }

    /// Those of the character after it.
    pub fn end(&self) -> (usize, usize) {
        self.position(self.range.end)
    }

    /// The offset of its first line.
    pub fn line_start(&self) -> usize {
        self.text[..self.range.start].rfind(['\r', '\n']).map_or(0, |at| at + 1)
    }

    fn position(&self, offset: usize) -> (usize, usize) {
        let passed = self.text[self.line_start()..offset].replace("\r\n", "\n");
        let lines: Vec<_> = passed.split(['\r', '\n']).collect();
        (self.line as usize + lines.len() - 1, lines[lines.len() - 1].chars().count() + 1)
    }

    /// `Till.java:12`.
    pub fn place(&self) -> String {
        format!("{}:{}", self.file.file_name().unwrap_or_default().to_string_lossy(), self.line)
    }
}
