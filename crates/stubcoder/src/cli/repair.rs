//! `stubcoder repair`: the failing tests of files and folders.

use engine::{Approval, Engine, Error, FileOutcome, Held, RepairPolicy, Target};
use tokio_util::sync::CancellationToken;

use super::arguments::Repair;
use super::bulk::{Bulk, Question};
use super::changes::Changes;
use super::{Exit, discovery, review};
use crate::status::Job;

pub(super) fn run(command: &Repair, engine: &Engine, cancel: &CancellationToken) -> Result<Exit, Error> {
    if command.lines.is_some() && !matches!(command.paths.as_slice(), [only] if !only.is_dir()) {
        return Err(Error::Usage("--lines needs a single file.".into()));
    }
    if command.review {
        review::require_terminal()?;
    }
    let (files, writes) = (discovery::test_files(&command.paths, cancel)?, command.io.write || command.review);
    let (settings, has_many_files) = (command.flags.settings(), files.len() > 1);
    let ask = |question: Question| {
        let lacks = |test: &String| !engine::declares_test(&question.request.text, test);
        if has_many_files && command.test.as_ref().is_some_and(lacks) {
            return Ok(FileOutcome::default());
        }
        repair(command, engine, &question)
    };
    // The user can answer only one question at a time.
    let lanes = if command.review { 1 } else { settings.most_workers() };
    let bulk = Bulk { job: Job::Repair, settings, lanes, as_json: command.io.json, cancel, ask: &ask };
    let reports = bulk.run(files, Changes::new(command.io.encoding.as_deref(), writes));
    if reports.is_empty() {
        return Err(discovery::none_found(command.test.as_slice()));
    }
    Ok(bulk.conclude(&reports, writes, command.check))
}

fn repair(command: &Repair, engine: &Engine, question: &Question) -> Result<FileOutcome, Error> {
    let Question { file, request, changes, bar, watch } = *question;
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
