//! `stubcoder cover`: whole tests for production classes, or the rest of one test.

use engine::{Engine, Error, Watch, Wish};
use tokio_util::sync::CancellationToken;

use super::terminal::{self, Bar};
use super::{Exit, arguments, find};
use crate::disk::changes::Changes;
use crate::disk::discovery::Kind;
use crate::disk::saved_file::from_here;
use crate::jobs::cover::{Cover, Report};
use crate::jobs::json;
use crate::status;

pub(super) fn run(command: &arguments::Cover, engine: &Engine, cancel: &CancellationToken) -> Result<Exit, Error> {
    let files = find(&command.paths, Kind::Production, cancel)?;
    let (mut changes, bar) = (Changes::new(command.io.encoding.as_deref(), command.io.write), Bar::new(files.len()));
    let cover = Cover {
        engine,
        settings: command.flags.settings(),
        wish: Wish { method: command.method.clone(), since: command.since.clone(), lines: None },
        test: command.test.clone(),
        watch: Watch { progress: &|it| bar.report(&it), cancel },
    };
    let (is_one_file, mut reports) = (cover.check(&command.paths, &files)?, Vec::new());
    let show = |diff: &str| bar.aside(|| terminal::print(if command.io.json { "" } else { diff }));
    for file in files {
        let report = match cover.file(&file, &mut changes, show) {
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
