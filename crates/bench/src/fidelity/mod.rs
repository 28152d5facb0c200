//! Whether a test does the same with our stubs as with its author's: the instructions that it executes, their
//! order, and the mutants that it kills.

pub mod mutants;
mod similarity;
mod trace;

use std::collections::BTreeSet;
use std::panic::resume_unwind;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::attempt::Attempt;
use crate::plain::Plain;
use crate::sample::{Case, Task};
use crate::subject::Subject;
use crate::tools;
pub use trace::Trace;

/// Each similarity is from 0 to 1. One is missing if it could not be measured, or if both sides are empty.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Likeness {
    pub test: String,
    pub instructions: Option<f64>,
    pub path: Option<f64>,
    pub mutants: Option<f64>,
    pub class_under_test: Option<String>,
    /// With the author's stubs, and with ours.
    pub killed: Option<[usize; 2]>,
    /// The mutants that only the author's stubs kill.
    pub lost: Option<Vec<String>>,
    pub error: Option<String>,
}

/// One for each case that the engine solves.
pub fn compare(subject: &Subject, cases: &[Case], task: Task) -> Result<Vec<Likeness>> {
    let (probe, mut likenesses) = (tools::probe()?, Vec::new());
    for case in cases {
        let Some(text) = case.text(task, subject.settings.seed) else { continue };
        let Some(finished) = Attempt::make(&subject.engine, case, task, &text, &subject.settings).finished else {
            continue;
        };
        let sides = [Plain::new(subject, case, &probe)?, Plain::new(subject, case, &probe)?];
        let mut likeness = Likeness { test: case.name(), ..Likeness::default() };
        if let Err(error) = sides[1].compile(&finished).and_then(|_| likeness.measure(subject, &sides)) {
            eprintln!("  {}: {error:#}", case.label);
            likeness.error = Some(format!("{error:#}"));
        }
        likenesses.push(likeness);
    }
    Ok(likenesses)
}

impl Likeness {
    fn measure(&mut self, subject: &Subject, sides: &[Plain; 2]) -> Result<()> {
        let production = subject.production();
        let [authors, ours] = on_both(sides, |side| Trace::take(side, &production))?;
        self.instructions = similarity::jaccard(&authors.executed, &ours.executed);
        self.path = similarity::of_paths(&authors.paths, &ours.paths);

        self.class_under_test = authors.class_under_test(&sides[0].case.class);
        if let Some(class) = &self.class_under_test {
            let [authors, ours] = on_both(sides, |side| mutants::killed(side, &production, class))?;
            self.mutants = similarity::jaccard(&authors, &ours);
            self.killed = Some([authors.len(), ours.len()]);
            let lost: BTreeSet<_> = authors.difference(&ours).cloned().collect();
            self.lost = (!authors.is_empty()).then(|| lost.into_iter().collect());
        }
        Ok(())
    }
}

fn on_both<T: Send>(sides: &[Plain; 2], work: impl Fn(&Plain) -> Result<T> + Sync) -> Result<[T; 2]> {
    std::thread::scope(|scope| {
        let authors = scope.spawn(|| work(&sides[0]));
        let ours = work(&sides[1]).context("with our stubs");
        Ok([authors.join().unwrap_or_else(|panic| resume_unwind(panic)).context("with the author's stubs")?, ours?])
    })
}
