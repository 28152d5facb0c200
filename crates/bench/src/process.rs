//! Times an outside program.

use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use project::ProjectError;
use project::process::{self, Finished, Limit};
use tokio_util::sync::CancellationToken;

const LIMIT: Duration = Duration::from_secs(600);
const QUOTED_LINES: usize = 25;

pub fn maven() -> Command {
    let mut command = Command::new(if cfg!(windows) { "mvn.cmd" } else { "mvn" });
    command.arg("--batch-mode");
    command
}

/// The seconds that it took to succeed. A failure quotes the end of its output.
pub fn run(command: &mut Command) -> Result<f64> {
    let (program, start) = (command.get_program().to_string_lossy().into_owned(), Instant::now());
    let Some(finished) = within(command, LIMIT)? else { bail!("`{program}` did not end within {LIMIT:?}") };
    if finished.succeeded {
        return Ok(start.elapsed().as_secs_f64());
    }
    let lines: Vec<_> = finished.output.lines().filter(|line| !line.starts_with("\tat ")).collect();
    let ending = lines[lines.len().saturating_sub(QUOTED_LINES)..].join("\n");
    bail!("`{program}` failed after {:.0?}:\n{ending}", start.elapsed())
}

/// Nothing, if it had to be stopped.
pub fn within(command: &mut Command, limit: Duration) -> Result<Option<Finished>> {
    match process::run(command, &CancellationToken::new(), Limit::Total(limit)) {
        Err(ProjectError::BuildHangs { .. }) => Ok(None),
        finished => Ok(Some(finished?)),
    }
}
