//! `stubcoder generate`: the stubs of one test.

use engine::{Engine, Error, Outcome, Target, Watch};
use tokio_util::sync::CancellationToken;

use super::arguments::Generate;
use super::saved_file::SavedFile;
use super::terminal::{self, Bar};
use super::{Exit, json, unless_interrupted};
use crate::status;

pub(super) fn run(command: &Generate, engine: &Engine, cancel: &CancellationToken) -> Result<Exit, Error> {
    let file = SavedFile::read(&command.file, command.io.encoding.as_deref())?;
    let target = match command.line {
        Some(line) => {
            let cursor = file.span(line.get()..=line.get())?.start;
            Target::Range(cursor..cursor)
        }
        None => Target::Test(command.test.clone().unwrap_or_default()),
    };
    let Outcome { finding, edits } = {
        let bar = Bar::new(1);
        let watch = Watch { progress: &|progress| bar.report(&progress), cancel };
        unless_interrupted(engine.generate(&file.request(command.flags.settings()), &target, watch), cancel)?
    };
    let diff = file.diff(&edits);
    // Before writing, so that a refusal to write does not cost the user the result.
    if !command.io.json {
        terminal::print(&diff);
        terminal::tell(&finding.message);
    }
    let write = command.io.write && !edits.is_empty();
    if write {
        file.write(&edits)?;
    }
    if command.io.json {
        terminal::print_json(&json::generated(&command.file, &finding, &diff, write));
    }
    Ok(if status::still_fails(&finding) { Exit::StillFailing } else { Exit::Success })
}
