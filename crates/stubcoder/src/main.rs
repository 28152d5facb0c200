//! The `stubcoder` binary: a language server, a command line and a server for coding agents, three thin faces of one engine.

mod cli;
mod disk;
mod jobs;
mod lsp;
mod mcp;
mod signals;
mod status;

use std::process::ExitCode;

use clap::Parser;
use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

fn main() -> ExitCode {
    let arguments = cli::Arguments::parse();
    log_to_stderr();
    cli::run(arguments)
}

fn log_to_stderr() {
    let quiet = || Targets::new().with_default(Level::WARN);
    let filter = match std::env::var("STUBCODER_LOG").ok().filter(|wanted| !wanted.is_empty()) {
        None => quiet(),
        Some(wanted) => wanted.parse().unwrap_or_else(|error| {
            eprintln!("STUBCODER_LOG is ignored: {error}");
            quiet()
        }),
    };
    tracing_subscriber::registry()
        .with(tracing_subscriber::fmt::layer().with_writer(std::io::stderr))
        .with(filter)
        .init();
}
