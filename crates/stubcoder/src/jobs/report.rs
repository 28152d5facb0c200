//! What a command over many tests has to say of each file.

use std::path::PathBuf;

use engine::{Error, Finding};

use crate::disk::changes::Change;

#[derive(Default)]
pub struct FileReport {
    pub file: PathBuf,
    pub findings: Vec<Finding>,
    /// For each finding, the diff of its held repair or its nearest stubs, or nothing.
    pub offered_diffs: Vec<String>,
    pub diff: String,
    pub written: bool,
    pub error: Option<Error>,
}

impl FileReport {
    /// This report with its own change, if it has anything to tell, and one without tests for each other changed file.
    pub fn with_changes(mut self, changes: Vec<Change>) -> Vec<FileReport> {
        let mut others = Vec::new();
        for change in changes {
            if change.file() == self.file {
                (self.diff, self.written) = (change.diff, change.written);
            } else {
                let file = change.file().to_owned();
                others.push(FileReport { file, diff: change.diff, written: change.written, ..FileReport::default() });
            }
        }
        (self.error.is_some() || !self.findings.is_empty()).then_some(self).into_iter().chain(others).collect()
    }
}
