//! `stubcoder repair`: file by file on one engine. One bad file does not stop the others.

use std::path::{Path, PathBuf};

use engine::{Engine, Error, Finding, Target, Verdict, Watch};
use tokio_util::sync::CancellationToken;

use super::arguments::Repair;
use super::changes::{Change, Changes};
use super::terminal::{self, Bar};
use super::{Exit, discovery, json, unless_interrupted};
use crate::status;

#[derive(Default)]
pub struct FileReport {
    pub file: PathBuf,
    pub findings: Vec<Finding>,
    pub diff: String,
    pub written: bool,
    pub error: Option<Error>,
}

impl FileReport {
    /// This report with its own change, if it has anything to tell, and one without tests for each other changed file.
    fn with_changes(mut self, changes: Vec<Change>) -> Vec<FileReport> {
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

pub(super) fn run(command: &Repair, engine: &Engine, cancel: &CancellationToken) -> Result<Exit, Error> {
    if command.lines.is_some() && !matches!(command.paths.as_slice(), [only] if !only.is_dir()) {
        return Err(Error::Usage("--lines needs a single file.".into()));
    }
    let files = discovery::test_files(&command.paths, cancel)?;
    let bar = Bar::new(files.len());
    let watch = Watch { progress: &|progress| bar.report(&progress), cancel };
    let (mut reports, mut changes) = (Vec::new(), Changes::new(&command.io));
    for file in &files {
        let (mut report, mut changed) = (FileReport { file: file.clone(), ..FileReport::default() }, Vec::new());
        let mut work = || {
            (report.findings, changed) = repair(command, file, files.len() > 1, engine, watch, &changes)?;
            changes.settle(&mut changed)
        };
        report.error = work().err();
        let shown = changed.iter().filter(|_| !command.io.json).map(|change| change.diff.as_str());
        bar.advance(&shown.collect::<String>(), &report.findings);
        let interrupted = matches!(report.error, Some(Error::Cancelled));
        reports.extend(report.with_changes(changed));
        if interrupted {
            break;
        }
    }
    drop(bar);
    if reports.is_empty() {
        let narrowed = command.test.as_ref().map(|test| format!(" named {test}")).unwrap_or_default();
        return Err(Error::Usage(format!("No Mockito test{narrowed} was found there.")));
    }
    if command.io.json {
        terminal::print_json(&json::repaired(&reports));
    } else {
        terminal::print(&terminal::inert(&table(&reports, command.io.write)));
    }
    Ok(reports.iter().map(|report| exit(report, command.check)).max().unwrap_or(Exit::Success))
}

fn repair(
    command: &Repair,
    name: &Path,
    one_of_many: bool,
    engine: &Engine,
    watch: Watch,
    changes: &Changes,
) -> Result<(Vec<Finding>, Vec<Change>), Error> {
    let file = changes.read(name)?;
    let only = match &command.lines {
        Some(lines) => Some(Target::Range(file.span(lines.clone())?)),
        None => command.test.clone().map(Target::Test),
    };
    let request = changes.request(&file, command.flags.settings());
    if one_of_many && command.test.as_ref().is_some_and(|test| !engine::declares_test(&request.text, test)) {
        return Ok(Default::default());
    }
    let outcome = unless_interrupted(engine.repair_file(&request, only.as_ref(), watch), watch.cancel)?;
    Ok((outcome.findings, changes.of(&outcome.edit, &file)?))
}

fn exit(report: &FileReport, check: bool) -> Exit {
    match &report.error {
        Some(error) => error.into(),
        None if report.findings.iter().any(status::still_fails) => Exit::StillFailing,
        None if check && !report.diff.is_empty() => Exit::StillFailing,
        None => Exit::Success,
    }
}

/// A row for each test that needed something and each file that failed, then the totals.
fn table(reports: &[FileReport], write: bool) -> String {
    let row = |verdict: &str, subject: &str, message: &str| {
        let explanation: String = message.lines().map(|line| format!("{:20}  {line}\n", "")).collect();
        format!("{verdict:20}{subject}\n{explanation}")
    };
    let mut rows = String::new();
    for report in reports {
        for finding in report.findings.iter().filter(|finding| finding.verdict != Verdict::AlreadyPassing) {
            rows += &row(status::repair_verdict(finding.verdict), &finding.test, &finding.message);
        }
        if let Some(error) = &report.error {
            rows += &row("error", &report.file.to_string_lossy(), &error.to_string());
        }
    }
    let counts = status::tally(reports.iter().flat_map(|report| &report.findings));
    let totals: String = counts.iter().map(|(count, verdict)| format!("{verdict:20}{count}\n")).collect();
    let changes = reports.iter().any(|report| !report.diff.is_empty());
    let hint = if changes && !write { "\nNo file was changed: pass --write to apply the repairs.\n" } else { "" };
    let gap = |needed: bool| if needed { "\n" } else { "" };
    format!("{}{rows}{}{totals}{hint}", gap(changes), gap(!rows.is_empty()))
}
