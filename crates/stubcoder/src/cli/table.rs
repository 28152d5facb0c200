//! How a command over many tests is shown: the diffs as they come, then a table or the JSON.

use engine::{Error, FileOutcome, Settings, Verdict, Watch};
use tokio_util::sync::CancellationToken;

use super::arguments::InputOutput;
use super::terminal::{self, Bar};
use super::{Exit, find};
use crate::disk::changes::Changes;
use crate::disk::discovery::Kind;
use crate::jobs::bulk::{Bulk, Question};
use crate::jobs::json;
use crate::jobs::report::FileReport;
use crate::status::{self, Job};

pub struct Table<'a> {
    pub job: Job,
    pub io: &'a InputOutput,
    pub settings: Settings,
    /// Of the tests that are meant. All are, if there is none.
    pub names: &'a [String],
    /// The user is asked about repairs, one at a time, and those accepted are written.
    pub reviews: bool,
    /// A file that would change is a failure.
    pub checks: bool,
}

impl Table<'_> {
    pub fn run(
        self,
        paths: &[std::path::PathBuf],
        cancel: &CancellationToken,
        ask: impl Fn(Question, &Bar) -> Result<FileOutcome, Error> + Sync,
    ) -> Result<Exit, Error> {
        let (files, writes) = (find(paths, Kind::MockitoTests, cancel)?, self.io.write || self.reviews);
        let bar = Bar::new(files.len());
        let bulk = Bulk {
            lanes: if self.reviews { 1 } else { self.settings.most_workers() },
            settings: self.settings,
            names: self.names,
            watch: Watch { progress: &|progress| bar.report(&progress), cancel },
            ask: &|question| ask(question, &bar),
            show: &|diff, findings| bar.advance(if self.io.json { "" } else { diff }, findings),
        };
        let reports = bulk.run(files, Changes::new(self.io.encoding.as_deref(), writes))?;
        drop(bar);
        if self.io.json {
            terminal::print_json(&json::files(&reports));
        } else {
            terminal::tell(table(self.job, &reports, writes).trim_end());
        }
        let exit = |report: &FileReport| match &report.error {
            Some(error) => error.into(),
            None if report.findings.iter().any(status::still_fails) => Exit::StillFailing,
            None if self.checks && !report.diff.is_empty() => Exit::StillFailing,
            None => Exit::Success,
        };
        Ok(reports.iter().map(exit).max().unwrap_or(Exit::Success))
    }
}

/// A row for each test that needed something and each file that failed, then the totals.
fn table(job: Job, reports: &[FileReport], write: bool) -> String {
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
