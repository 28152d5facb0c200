//! `stubcoder cover`: whole tests for production classes, or the rest of one test.

use std::path::Path;

use engine::{Covered, Engine, Error, Target, Watch, Wish};
use tokio_util::sync::CancellationToken;

use super::arguments::Cover;
use super::changes::Changes;
use super::saved_file::from_here;
use super::terminal::{self, Bar};
use super::{Exit, discovery, json, unless_interrupted};
use crate::status;

/// What came of one file.
pub struct Report {
    pub covered: Covered,
    pub diff: String,
    pub written: bool,
}

pub(super) fn run(command: &Cover, engine: &Engine, cancel: &CancellationToken) -> Result<Exit, Error> {
    let is_one_file = matches!(&command.paths[..], [only] if !only.is_dir());
    if !is_one_file && (command.test.is_some() || command.method.is_some()) {
        return Err(Error::Usage("--method and --test need a single file.".into()));
    }
    let files = discovery::production_files(&command.paths, cancel)?;
    if files.is_empty() {
        return Err(Error::Usage("No production class was found there.".into()));
    }
    let (mut changes, bar) = (Changes::new(command.io.encoding.as_deref(), command.io.write), Bar::new(files.len()));
    let mut reports = Vec::new();
    for file in files {
        let report = match one_file(command, &file, engine, &mut changes, &bar, cancel) {
            Err(error) if is_one_file || matches!(error, Error::Cancelled) => return Err(error),
            report => report,
        };
        if !command.io.json {
            let words = report.as_ref().map_or_else(|it| format!("error: {it}"), |it| status::covered(&it.covered));
            bar.aside(|| {
                terminal::tell(&if is_one_file { words } else { format!("{}: {words}", from_here(&file).display()) })
            });
        }
        bar.advance("", &[]);
        reports.push((file, report));
    }
    drop(bar);
    if command.io.json {
        terminal::print_json(&json::covered(&reports));
    } else if !command.io.write && reports.iter().any(|(_, it)| it.as_ref().is_ok_and(|it| !it.diff.is_empty())) {
        terminal::tell("No file was changed: pass --write to apply the edits.");
    }
    let exit = |report: &Result<Report, Error>| match report {
        Ok(Report { covered, .. }) if covered.tests.is_empty() && !covered.unreached.is_empty() => Exit::StillFailing,
        Ok(Report { covered, .. }) if covered.tests.is_empty() && command.test.is_some() => Exit::StillFailing,
        Ok(_) => Exit::Success,
        Err(error) => error.into(),
    };
    Ok(reports.iter().map(|(_, it)| exit(it)).max().unwrap_or(Exit::Success))
}

fn one_file(
    command: &Cover,
    name: &Path,
    engine: &Engine,
    changes: &mut Changes,
    bar: &Bar,
    cancel: &CancellationToken,
) -> Result<Report, Error> {
    let file = changes.read(name)?;
    let (request, watch) =
        (changes.request(&file, command.flags.settings()), Watch { progress: &|it| bar.report(&it), cancel });
    let covered = match &command.test {
        Some(test) => engine.complete(&request, &Target::Test(test.clone()), watch),
        None => engine.cover(
            &request,
            &Wish { method: command.method.clone(), since: command.since.clone(), lines: None },
            watch,
        ),
    };
    let covered = unless_interrupted(covered, cancel)?;
    let mut changed = changes.of(&covered.edit, &file)?;
    let diff: String = changed.iter().map(|change| change.diff.as_str()).collect();
    // Before writing, so that a refusal to write does not cost the user the result.
    if !command.io.json {
        bar.aside(|| terminal::print(&diff));
    }
    changes.settle(&mut changed)?;
    Ok(Report { covered, diff, written: changed.iter().any(|it| it.written) })
}
