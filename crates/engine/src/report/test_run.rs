//! What comes of running tests as they are.

use std::path::PathBuf;

#[derive(Clone, Debug, Default)]
pub struct TestRun {
    pub passed: usize,
    /// They are disabled, or an assumption failed.
    pub skipped: usize,
    pub failures: Vec<TestFailure>,
}

#[derive(Clone, Debug)]
pub struct TestFailure {
    /// The test's label, or the name of a class that fails or does not compile outside its tests.
    pub test: String,
    pub file: PathBuf,
    pub line: Option<u32>,
    /// Otherwise it never ran.
    pub compiles: bool,
    pub message: String,
    /// The innermost line of production code on the way to the failure.
    pub thrown_at: Option<CodeLine>,
    /// The calls on mocks whose answers led to the failure, or else the last that got none.
    pub calls: Vec<MockCall>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MockCall {
    /// `loans.daysOverdue("card-7")`.
    pub call: String,
    pub at: Option<CodeLine>,
    pub returned: String,
    /// Otherwise it got Mockito's default.
    pub is_stubbed: bool,
    /// That of its stub, if that is in the test's file.
    pub stub_line: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeLine {
    pub file: PathBuf,
    pub line: u32,
}
