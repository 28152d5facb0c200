//! All that the command line prints. Messages quote the user's code and data, which must not steer the terminal.

use std::io::{self, Write};
use std::time::Duration;

use engine::{Finding, Progress};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::status;

/// To standard output, byte for byte. A reader that has left, such as `head`, does not stop the work.
pub fn print(text: &str) {
    let mut output = io::stdout().lock();
    if let Err(cause) = output.write_all(text.as_bytes()).and_then(|()| output.flush())
        && cause.kind() != io::ErrorKind::BrokenPipe
    {
        tell(&format!("error: cannot write to standard output: {cause}"));
    }
}

pub fn print_json(value: &serde_json::Value) {
    print(&format!("{value}\n"));
}

/// To standard error.
pub fn tell(message: &str) {
    writeln!(io::stderr(), "{}", inert(message)).ok();
}

/// A line on standard error for each doubt about an edit.
pub fn warn(findings: &[Finding]) {
    for warning in status::warnings(findings) {
        tell(&format!("warning: {warning}"));
    }
}

/// The text with its control characters, other than line breaks and tabs, spelt out.
pub fn inert(text: &str) -> String {
    let spell = |c: char| {
        if c.is_control() && !matches!(c, '\n' | '\t') { c.escape_default().collect() } else { c.to_string() }
    };
    text.replace("\r\n", "\n").chars().map(spell).collect()
}

/// Drawn only if standard error is a terminal, and wiped when dropped.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(files: usize) -> Self {
        let template = if files > 1 {
            "{bar:20} {pos}/{len} files {elapsed} {wide_msg}"
        } else {
            "{spinner} {elapsed} {wide_msg}"
        };
        let style = ProgressStyle::with_template(template).expect("the templates are well formed");
        let bar = ProgressBar::new(files as u64).with_style(style).with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        Self(bar)
    }

    pub fn report(&self, progress: &Progress) {
        if !self.0.is_hidden() {
            self.0.set_message(inert(&status::describe(progress)));
        }
    }

    /// Hides the bar while `work` uses the terminal.
    pub fn aside<T>(&self, work: impl FnOnce() -> T) -> T {
        self.0.suspend(work)
    }

    /// Counts a file as done, and prints `output` and the warnings of its findings above the bar.
    pub fn advance(&self, output: &str, findings: &[Finding]) {
        self.0.suspend(|| {
            print(output);
            warn(findings);
        });
        self.0.inc(1);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_escape_sequence_in_a_message_is_shown_not_obeyed() {
        assert_eq!(super::inert("was \"\x1b[2Jé\r\"\r\n\tat"), "was \"\\u{1b}[2Jé\\r\"\n\tat");
    }
}
