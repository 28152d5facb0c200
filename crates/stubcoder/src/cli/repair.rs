//! `stubcoder repair`: the failing tests of files and folders.

use engine::{Approval, Engine, Error, FileOutcome, Held, RepairPolicy, Target};
use tokio_util::sync::CancellationToken;

use super::arguments::Repair;
use super::table::Table;
use super::terminal::Bar;
use super::{Exit, review};
use crate::jobs::bulk::Question;
use crate::status::Job;

pub(super) fn run(command: &Repair, engine: &Engine, cancel: &CancellationToken) -> Result<Exit, Error> {
    if command.lines.is_some() && !matches!(command.paths.as_slice(), [only] if !only.is_dir()) {
        return Err(Error::Usage("--lines needs a single file.".into()));
    }
    if command.review {
        review::require_terminal()?;
    }
    let (io, settings, names) = (&command.io, command.flags.settings(), command.test.as_slice());
    let table = Table { job: Job::Repair, io, settings, names, reviews: command.review, checks: command.check };
    table.run(&command.paths, cancel, |question, bar| repair(command, engine, &question, bar))
}

fn repair(command: &Repair, engine: &Engine, question: &Question, bar: &Bar) -> Result<FileOutcome, Error> {
    let Question { file, request, changes, watch, .. } = *question;
    let only = match &command.lines {
        Some(lines) => Some(Target::Range(file.span(lines.clone())?)),
        None => command.test.clone().map(Target::Test),
    };
    let ask = |test: &str, held: &Held| {
        changes.diff(&held.edit, file).is_ok_and(|diff| bar.aside(|| review::ask(test, held, &diff, watch.cancel)))
    };
    let approval = match (command.review, command.accept_all) {
        (true, _) => Approval::Ask(&ask),
        (_, true) => Approval::AcceptAll,
        _ => Approval::Hold,
    };
    engine.repair_file_by(RepairPolicy { approval, since: command.since.as_deref() }, request, only.as_ref(), watch)
}
