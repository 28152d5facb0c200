//! What comes of a request for whole tests.

use std::path::PathBuf;

use crate::report::audit::Location;
use crate::report::edit::Edit;

#[derive(Clone, Debug, Default)]
pub struct Covered {
    /// The file of the tests. The edit makes it if its original text is empty.
    pub file: PathBuf,
    /// The labels of those that were written or completed. Each was proven.
    pub tests: Vec<String>,
    pub edit: Edit,
    /// How many faults can be planted in the code that was asked for, and how many of them its tests catch.
    pub faults: usize,
    pub caught_before: usize,
    pub caught_after: usize,
    /// The crashes on input that the code has to reckon with. No test expects them.
    pub possible_bugs: Vec<Remark>,
    /// The code that still no test runs, each with the reason.
    pub unreached: Vec<Remark>,
}

#[derive(Clone, Debug)]
pub struct Remark {
    pub at: Location,
    pub message: String,
}
