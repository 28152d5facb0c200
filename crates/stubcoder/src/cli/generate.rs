//! `stubcoder generate`: the stubs of one test.

use engine::{Engine, Error, Outcome, Target, Watch};
use tokio_util::sync::CancellationToken;

use super::arguments::Generate;
use super::changes::Changes;
use super::terminal::{self, Bar};
use super::{Exit, json, unless_interrupted};
use crate::status;

pub(super) fn run(command: &Generate, engine: &Engine, cancel: &CancellationToken) -> Result<Exit, Error> {
    let mut changes = Changes::new(command.io.encoding.as_deref(), command.io.write);
    let file = changes.read(&command.file)?;
    let target = match command.line {
        Some(line) => {
            let cursor = file.span(line.get()..=line.get())?.start;
            Target::Range(cursor..cursor)
        }
        None => Target::Test(command.test.clone().unwrap_or_default()),
    };
    let Outcome { finding, edit } = {
        let bar = Bar::new(1);
        let watch = Watch { progress: &|progress| bar.report(&progress), cancel };
        unless_interrupted(engine.generate(&file.request(command.flags.settings()), &target, watch), cancel)?
    };
    let mut changed = changes.of(&edit, &file)?;
    let diff: String = changed.iter().map(|change| change.diff.as_str()).collect();
    // Before writing, so that a refusal to write does not cost the user the result.
    if !command.io.json {
        terminal::print(&diff);
        terminal::tell(&finding.message);
    }
    terminal::warn(std::slice::from_ref(&finding));
    changes.settle(&mut changed)?;
    if command.io.json {
        terminal::print_json(&json::generated(&command.file, &finding, &diff, changed.iter().any(|it| it.written)));
    }
    Ok(if status::still_fails(&finding) { Exit::StillFailing } else { Exit::Success })
}
