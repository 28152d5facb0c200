//! What a command over many tests has to say of each file, and its table.

use std::path::PathBuf;

use engine::{Error, Finding, Verdict};

use super::changes::Change;
use crate::status::{self, Job};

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

/// A row for each test that needed something and each file that failed, then the totals.
pub fn table(job: Job, reports: &[FileReport], write: bool) -> String {
    let row = |verdict: &str, subject: &str, message: &str| {
        let explanation: String = message.lines().map(|line| format!("{:20}  {line}\n", "")).collect();
        format!("{verdict:20}{subject}\n{explanation}")
    };
    let mut rows = String::new();
    for report in reports {
        for finding in report.findings.iter().filter(|finding| finding.verdict != Verdict::AlreadyPassing) {
            rows += &row(job.verdict(finding), &finding.test, &status::explanation(finding));
        }
        if let Some(error) = &report.error {
            rows += &row("error", &report.file.to_string_lossy(), &error.to_string());
        }
    }
    let counts = job.totals(reports.iter().flat_map(|report| &report.findings));
    let totals: String = counts.iter().map(|(count, verdict)| format!("{verdict:20}{count}\n")).collect();
    let changes = reports.iter().any(|report| !report.diff.is_empty());
    let hint = if changes && !write { "\nNo file was changed: pass --write to apply the edits.\n" } else { "" };
    let is_held = reports.iter().flat_map(|report| &report.findings).any(|finding| finding.held.is_some());
    let advice = if is_held {
        "\nA held repair changes what its test says. See each with --review, or take all with --accept-all.\n"
    } else {
        ""
    };
    let gap = |needed: bool| if needed { "\n" } else { "" };
    format!("{}{rows}{}{totals}{hint}{advice}", gap(changes), gap(!rows.is_empty()))
}
