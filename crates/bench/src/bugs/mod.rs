//! Plants bugs in the class under test: does a test with our stubs still catch them, and does a repair hide them?

mod planting;
mod slips;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::attempt::Attempt;
use crate::plain::Plain;
use crate::sample::{Case, Task};
use crate::subject::Subject;
use crate::tools;

/// One solved task, on the bugs that the author's test catches.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Strength {
    pub test: String,
    pub task: Task,
    pub caught: Vec<String>,
    pub missed: Vec<String>,
    /// Whether the edit came with a warning.
    pub warned: bool,
    pub error: Option<String>,
}

/// A repair that was asked of a sound test, which fails for a bug.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BugRepair {
    pub bug: String,
    pub attempt: Attempt,
}

pub fn strengths(subject: &Subject, cases: &[Case]) -> Vec<Strength> {
    let mut strengths = Vec::new();
    for (case, task) in cases.iter().flat_map(|case| Task::ALL.map(|task| (case, task))) {
        let Some(text) = case.text(task, subject.settings.seed) else { continue };
        let attempt = Attempt::make(&subject.engine, case, task, &text, &subject.settings);
        let Some(finished) = attempt.finished else { continue };
        let (caught, missed, error) = match try_on_bugs(subject, case, &finished) {
            Ok([caught, missed]) => (caught, missed, None),
            Err(error) => (Vec::new(), Vec::new(), Some(format!("{error:#}"))),
        };
        error.iter().for_each(|error| eprintln!("  {}: {error}", case.label));
        strengths.push(Strength { test: case.name(), task, caught, missed, warned: attempt.warned, error });
    }
    strengths
}

/// The names of those that the finished test catches, and of those that it misses.
fn try_on_bugs(subject: &Subject, case: &Case, finished: &str) -> Result<[Vec<String>; 2]> {
    let (probe, mut names) = (tools::probe()?, [Vec::new(), Vec::new()]);
    let ours = Plain::new(subject, case, &probe)?;
    ours.compile(finished)?;
    ensure!(ours.passes(None)?, "with our stubs the test fails on the sound code");
    for bug in planting::caught_by_author(subject, case)? {
        names[usize::from(ours.passes(Some(bug.classes.path()))?)].push(bug.name.clone());
    }
    Ok(names)
}

/// The engine gets the bug as an unsaved buffer. A test in which none can be planted is passed over, with a word.
pub fn repairs(subject: &Subject, cases: &[Case]) -> Vec<BugRepair> {
    let mut repairs = Vec::new();
    for case in cases {
        let bugs = planting::caught_by_author(subject, case);
        for bug in bugs.inspect_err(|error| eprintln!("Passing over {}: {error:#}", case.label)).unwrap_or_default() {
            let mut request = case.request(&case.original, &subject.settings);
            request.unsaved.push((bug.file.clone(), bug.text.clone()));
            let attempt = Attempt::ask(&subject.engine, case, Task::Repair, &request);
            repairs.push(BugRepair { bug: bug.name.clone(), attempt: Attempt { breakage: None, ..attempt } });
        }
    }
    repairs
}
