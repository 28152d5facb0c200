//! The command line. Results go to standard output; messages and progress go to standard error.

mod arguments;
mod audit;
mod cover;
mod doctor;
mod flags;
mod generate;
mod repair;
mod review;
mod sarif;
mod table;
mod terminal;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use clap::CommandFactory;
use engine::{Engine, Error};
use tokio_util::sync::CancellationToken;

pub use arguments::Arguments;
use arguments::Command;

use crate::disk::discovery::{self, Kind};
use crate::jobs::json;
use crate::{lsp, mcp, signals};

/// In order of gravity: a run over many files exits with the gravest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Success = 0,
    StillFailing = 1,
    UsageOrSetup = 2,
    Interrupted = 130,
}

impl From<&Error> for Exit {
    fn from(error: &Error) -> Self {
        if matches!(error, Error::Cancelled) { Self::Interrupted } else { Self::UsageOrSetup }
    }
}

pub fn run(arguments: Arguments) -> ExitCode {
    let (result, as_json) = match arguments.command {
        Command::Generate(command) => (with_engine(|it, cancel| generate::run(&command, it, cancel)), command.io.json),
        Command::Repair(command) => (with_engine(|it, cancel| repair::run(&command, it, cancel)), command.io.json),
        Command::Audit(command) => {
            let as_json = command.io.json || command.format == arguments::Format::Json;
            (with_engine(|it, cancel| audit::run(&command, it, cancel)), as_json)
        }
        Command::Cover(command) => (with_engine(|it, cancel| cover::run(&command, it, cancel)), command.io.json),
        Command::Doctor(command) => (doctor::run(&command), command.json),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "stubcoder", &mut script);
            terminal::print(&String::from_utf8_lossy(&script));
            (Ok(Exit::Success), false)
        }
        Command::Mcp(command) => {
            let serve = |engine: &Arc<Engine>, cancel: &_| mcp::serve(command.options()?, engine.clone(), cancel);
            (with_engine(serve).map(|()| Exit::Success), false)
        }
        Command::Lsp(command) => {
            match signals::cancel_on_interrupt().and_then(|interrupt| lsp::serve(command.settings(), &interrupt)) {
                Ok(code) => return code,
                Err(cause) => (Err(cannot_start(cause)), false),
            }
        }
    };
    let exit = result.unwrap_or_else(|error| {
        if as_json {
            terminal::print_json(&json::failure(&error));
        } else {
            terminal::tell(&format!("error: {error}"));
        }
        Exit::from(&error)
    });
    ExitCode::from(exit as u8)
}

fn with_engine<T>(work: impl FnOnce(&Arc<Engine>, &CancellationToken) -> Result<T, Error>) -> Result<T, Error> {
    let cancel = signals::cancel_on_interrupt().map_err(cannot_start)?;
    let engine = Arc::new(Engine::new());
    let result = work(&engine, &cancel);
    engine.shutdown();
    result
}

/// The files under a command's paths. It tells what was skipped.
fn find(paths: &[PathBuf], kind: Kind, cancel: &CancellationToken) -> Result<Vec<PathBuf>, Error> {
    let found = discovery::find(paths, kind, cancel)?;
    found.skipped.iter().for_each(|reason| terminal::tell(&format!("skipped: {reason}")));
    Ok(found.files)
}

fn cannot_start(cause: std::io::Error) -> Error {
    Error::Internal(format!("StubCoder cannot start: {cause}"))
}
