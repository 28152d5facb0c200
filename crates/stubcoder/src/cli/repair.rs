//! `stubcoder repair`: file by file on one engine. One bad file does not stop the others.

use std::collections::VecDeque;
use std::path::PathBuf;

use engine::{Approval, Engine, Error, Held, RepairPolicy, Target, Watch};
use tokio_util::sync::CancellationToken;

use super::arguments::Repair;
use super::changes::{Change, Changes};
use super::report::{FileReport, table};
use super::terminal::{self, Bar};
use super::{Exit, discovery, json, review, unless_interrupted};
use crate::status;

/// One run of the command.
struct Run<'a> {
    command: &'a Repair,
    engine: &'a Engine,
    cancel: &'a CancellationToken,
    bar: Bar,
    changes: Changes<'a>,
    has_many_files: bool,
}

pub(super) fn run(command: &Repair, engine: &Engine, cancel: &CancellationToken) -> Result<Exit, Error> {
    if command.lines.is_some() && !matches!(command.paths.as_slice(), [only] if !only.is_dir()) {
        return Err(Error::Usage("--lines needs a single file.".into()));
    }
    if command.review {
        review::require_terminal()?;
    }
    let (files, writes) = (discovery::test_files(&command.paths, cancel)?, command.io.write || command.review);
    let changes = Changes::new(command.io.encoding.as_deref(), writes);
    let mut run = Run { command, engine, cancel, bar: Bar::new(files.len()), changes, has_many_files: files.len() > 1 };
    let mut reports = Vec::new();
    let mut queue: VecDeque<PathBuf> = files.into();
    while let Some(file) = queue.pop_front() {
        let (mut report, mut changed) = (FileReport { file, ..FileReport::default() }, Vec::new());
        report.error = run.repair(&mut report, &mut changed).err();
        let shown = changed.iter().filter(|_| !command.io.json).map(|change| change.diff.as_str());
        run.bar.advance(&shown.collect::<String>(), &report.findings);
        if matches!(report.error, Some(Error::Cancelled)) {
            queue.clear();
        } else if changed.iter().any(|change| change.file() != report.file) {
            // The repair of a base class may help the files that failed before it was made.
            let is_stuck = |it: &mut FileReport| it.diff.is_empty() && it.findings.iter().any(status::still_fails);
            queue.extend(reports.extract_if(.., is_stuck).map(|stuck| stuck.file));
        }
        reports.extend(report.with_changes(changed));
    }
    drop(run);
    if reports.is_empty() {
        let narrowed = command.test.as_ref().map(|test| format!(" named {test}")).unwrap_or_default();
        return Err(Error::Usage(format!("No Mockito test{narrowed} was found there.")));
    }
    if command.io.json {
        terminal::print_json(&json::repaired(&reports));
    } else {
        terminal::print(&terminal::inert(&table(&reports, writes)));
    }
    Ok(reports.iter().map(|report| exit(report, command.check)).max().unwrap_or(Exit::Success))
}

impl Run<'_> {
    /// Fills in `report` and `changed` as far as it gets.
    fn repair(&mut self, report: &mut FileReport, changed: &mut Vec<Change>) -> Result<(), Error> {
        let Self { command, cancel, bar, changes, .. } = &*self;
        let file = changes.read(&report.file)?;
        let only = match &command.lines {
            Some(lines) => Some(Target::Range(file.span(lines.clone())?)),
            None => command.test.clone().map(Target::Test),
        };
        let request = changes.request(&file, command.flags.settings());
        if self.has_many_files && command.test.as_ref().is_some_and(|test| !engine::declares_test(&request.text, test))
        {
            return Ok(());
        }
        let ask = |test: &str, held: &Held| {
            changes.diff(&held.edit, &file).is_ok_and(|diff| bar.aside(|| review::ask(test, held, &diff, cancel)))
        };
        let approval = match (command.review, command.accept_all) {
            (true, _) => Approval::Ask(&ask),
            (_, true) => Approval::AcceptAll,
            _ => Approval::Hold,
        };
        let policy = RepairPolicy { approval, since: command.since.as_deref() };
        let watch = Watch { progress: &|progress| bar.report(&progress), cancel };
        let outcome = unless_interrupted(self.engine.repair_file_by(policy, &request, only.as_ref(), watch), cancel)?;
        for finding in &outcome.findings {
            report
                .held_diffs
                .push(finding.held.as_ref().map_or(Ok(String::new()), |it| changes.diff(&it.edit, &file))?);
        }
        (report.findings, *changed) = (outcome.findings, changes.of(&outcome.edit, &file)?);
        self.changes.settle(changed)
    }
}

fn exit(report: &FileReport, check: bool) -> Exit {
    match &report.error {
        Some(error) => error.into(),
        None if report.findings.iter().any(status::still_fails) => Exit::StillFailing,
        None if check && !report.diff.is_empty() => Exit::StillFailing,
        None => Exit::Success,
    }
}
