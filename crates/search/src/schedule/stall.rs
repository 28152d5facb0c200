//! Tells when a search has gone so long without progress that the user is better served by its nearest run.

use std::time::{Duration, Instant};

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
