//! Tells when a search has gone so long without progress that the user is better served by its nearest run.

use std::time::{Duration, Instant};

use stub::{Cause, Literal, Observation, Source};

use crate::facts::origins::Origins;
use crate::facts::path;

/// Fewer runs have not tried what one run points to, however long they took.
const RUNS: usize = 200;

pub(super) struct Stall {
    since: Instant,
    runs: usize,
}

impl Stall {
    pub fn begin() -> Self {
        Self { since: Instant::now(), runs: 0 }
    }

    pub fn note_run(&mut self, is_progress: bool) {
        *self = if is_progress { Self::begin() } else { Self { runs: self.runs + 1, ..*self } };
    }

    pub fn exceeds(&self, patience: Duration) -> bool {
        self.runs >= RUNS && self.since.elapsed() >= patience
    }
}

/// Whether the run fails on a field that nothing has set, or on a value that no answer went into or decided on.
pub(super) fn is_beyond_the_mocks(run: &Observation) -> bool {
    let origins = Origins(&run.origins);
    match run.failure.as_ref().and_then(|it| it.cause.as_ref()) {
        Some(Cause::UnsetField(_)) => true,
        Some(Cause::Null { origin: Some(null) }) => matches!(origins.source(*null), Source::Variable { .. }),
        _ => {
            // A library may have lost the trail of a text, or have decided on an answer itself.
            let is_a_number = |it: &&stub::Value| it.literal().and_then(Literal::number).is_some();
            let actual = run.failing_oracle().and_then(|it| it.actual.as_ref()).filter(is_a_number);
            let has_answer = |origin| origins.has_answer(origin);
            actual.is_some_and(|it| !it.origin.is_some_and(has_answer)) && path::deciding_calls(run).is_empty()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_many_runs_without_progress_are_a_stall() {
        let mut stall = Stall::begin();
        (1..RUNS).for_each(|_| stall.note_run(false));
        assert!(!stall.exceeds(Duration::ZERO));
        stall.note_run(false);
        assert!(stall.exceeds(Duration::ZERO) && !stall.exceeds(Duration::MAX));
        stall.note_run(true);
        assert!(!stall.exceeds(Duration::ZERO));
    }
}
