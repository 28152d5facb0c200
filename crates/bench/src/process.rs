//! Runs an outside program to its end, and times it.

use std::io::{Read, Seek};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};

const LIMIT: Duration = Duration::from_secs(600);
const POLL: Duration = Duration::from_millis(5);
const QUOTED_LINES: usize = 25;

pub fn maven() -> Command {
    let mut command = Command::new(if cfg!(windows) { "mvn.cmd" } else { "mvn" });
    command.arg("--batch-mode");
    command
}

/// The seconds that it took to succeed. A failure quotes the end of its output.
pub fn run(command: &mut Command) -> Result<f64> {
    let (program, mut log) = (command.get_program().to_string_lossy().into_owned(), tempfile::tempfile()?);
    command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
    let start = Instant::now();
    let status = finish(command, LIMIT)?;
    if status.success() {
        return Ok(start.elapsed().as_secs_f64());
    }
    let mut output = Vec::new();
    log.rewind()?;
    log.read_to_end(&mut output)?;
    let output = String::from_utf8_lossy(&output);
    let lines: Vec<_> = output.lines().filter(|line| !line.starts_with("\tat ")).collect();
    let ending = lines[lines.len().saturating_sub(QUOTED_LINES)..].join("\n");
    bail!("`{program}` ended after {:.0?} with {status}:\n{ending}", start.elapsed())
}

pub fn succeeds(command: &mut Command, limit: Duration) -> Result<bool> {
    Ok(finish(command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()), limit)?.success())
}

fn finish(command: &mut Command, limit: Duration) -> Result<ExitStatus> {
    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot start `{}`", command.get_program().display()))?;
    loop {
        match child.try_wait()? {
            Some(status) => return Ok(status),
            None if start.elapsed() > limit => child.kill()?,
            None => {}
        }
        std::thread::sleep(POLL);
    }
}
