//! `stubcoder generate`: the stubs of one test, or of the failing tests of files and folders.

use std::path::Path;
use std::sync::OnceLock;

use engine::{Engine, Error, Outcome, Progress, Target, Watch};
use tokio_util::sync::CancellationToken;

use super::Exit;
use super::arguments::Generate;
use super::table::Table;
use super::terminal::{self, Bar};
use crate::disk::changes::Changes;
use crate::jobs::{json, unless_interrupted};
use crate::status::{self, Job};

pub(super) fn run(command: &Generate, engine: &Engine, cancel: &CancellationToken) -> Result<Exit, Error> {
    match (command.paths.as_slice(), command.line.is_some() || command.test.len() == 1) {
        ([file], true) if !file.is_dir() => one_test(command, file, engine, cancel),
        _ if command.line.is_some() => Err(Error::Usage("--line needs a single file.".into())),
        _ => many_tests(command, engine, cancel),
    }
}

fn one_test(command: &Generate, name: &Path, engine: &Engine, cancel: &CancellationToken) -> Result<Exit, Error> {
    let mut changes = Changes::new(command.io.encoding.as_deref(), command.io.write);
    let file = changes.read(name)?;
    let target = match command.line {
        Some(line) => {
            let cursor = file.span(line.get()..=line.get())?.start;
            Target::Range(cursor..cursor)
        }
        None => Target::Test(command.test[0].clone()),
    };
    let (bar, interrupted_at) = (Bar::new(1), OnceLock::new());
    let progress = |progress: Progress| {
        bar.report(&progress);
        progress.nearest.map(|nearest| interrupted_at.set(nearest));
    };
    let outcome = engine.generate(
        &changes.request(&file, command.flags.settings()),
        &target,
        Watch { progress: &progress, cancel },
    );
    drop(bar);
    interrupted_at.get().inspect(|nearest| terminal::tell(&status::nearest(nearest)));
    let Outcome { finding, edit } = unless_interrupted(outcome, cancel)?;
    let offered = finding.offered_edit().map_or(Ok(String::new()), |edit| changes.diff(edit, &file))?;
    let (diff, written) = changes.make(&edit, &file, |diff| {
        if !command.io.json {
            terminal::print(diff);
            terminal::tell(&status::explanation(&finding));
        }
        terminal::warn(std::slice::from_ref(&finding));
    })?;
    if command.io.json {
        terminal::print_json(&json::generated(name, &finding, &offered, &diff, written));
    }
    Ok(if status::still_fails(&finding) { Exit::StillFailing } else { Exit::Success })
}

fn many_tests(command: &Generate, engine: &Engine, cancel: &CancellationToken) -> Result<Exit, Error> {
    let (io, settings, names) = (&command.io, command.flags.settings(), &command.test[..]);
    let table = Table { job: Job::Generate, io, settings, names, reviews: false, checks: false };
    table.run(&command.paths, cancel, |it, _| engine.generate_file(it.request, it.names, it.watch))
}
