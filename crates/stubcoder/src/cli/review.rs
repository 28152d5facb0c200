//! `stubcoder repair --review`: shows a held repair beside the production line that it is about, and asks.

use std::io::{self, BufRead, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use engine::{Error, Held};
use tokio_util::sync::CancellationToken;

use super::terminal;

/// How soon Ctrl-C is noticed while an answer is awaited.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

pub fn require_terminal() -> Result<(), Error> {
    if io::stdin().is_terminal() && io::stderr().is_terminal() {
        return Ok(());
    }
    Err(Error::Usage("--review asks questions, so it needs a terminal. In a script, use --json to see the held repairs, or --accept-all.".into()))
}

/// The end of the input, or Ctrl-C, is a no.
pub fn ask(test: &str, held: &Held, diff: &str, cancel: &CancellationToken) -> bool {
    let line = held.line.as_ref().map(|line| format!("\n    {} | {}\n", line.place, line.text)).unwrap_or_default();
    terminal::tell(&format!("\n{test}\n{}\n{line}\n{diff}", held.reason));
    loop {
        write!(io::stderr(), "Is the code's change intended? Apply this repair [y/N]: ").ok();
        match answer(cancel).unwrap_or_default().trim().to_lowercase().as_str() {
            "y" | "yes" => return true,
            "" | "n" | "no" => return false,
            _ => {}
        }
    }
}

/// A read of standard input cannot be interrupted, so another thread makes it.
fn answer(cancel: &CancellationToken) -> Option<String> {
    let (post, inbox) = mpsc::channel();
    std::thread::spawn(move || post.send(io::stdin().lock().lines().next().and_then(Result::ok)));
    while !cancel.is_cancelled() {
        match inbox.recv_timeout(POLL_INTERVAL) {
            Err(RecvTimeoutError::Timeout) => {}
            line => return line.ok().flatten(),
        }
    }
    None
}
