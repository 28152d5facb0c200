//! The time that one test may take. It starts when the test's first run has ended, and all searches for that test and
//! their refinement share it. Only the proof that is due when it ends may run past it.

use std::cell::RefCell;
use std::time::{Duration, Instant};

/// A search leaves one such part of the time, to refine a late winner or to search again after a preparation.
const PARTS: u32 = 5;

pub(crate) struct TimeLimit {
    pub length: Duration,
    /// The label of the test for which it runs, and its end.
    running: RefCell<Option<(String, Instant)>>,
}

impl TimeLimit {
    pub fn of_seconds(seconds: u64) -> Self {
        Self { length: Duration::from_secs(seconds.min(u32::MAX.into())), running: RefCell::default() }
    }

    /// Unless it already runs for this test.
    pub fn start(&self, test: String) {
        let mut running = self.running.borrow_mut();
        if running.as_ref().is_none_or(|(label, _)| *label != test) {
            *running = Some((test, Instant::now() + self.length));
        }
    }

    pub fn stop(&self) {
        self.running.take();
    }

    pub fn end(&self) -> Instant {
        self.running.borrow().as_ref().map_or_else(|| Instant::now() + self.length, |(_, end)| *end)
    }

    pub fn is_over(&self) -> bool {
        Instant::now() >= self.end()
    }

    /// The end of a search that begins now.
    pub fn end_of_search(&self) -> Instant {
        let end = self.end();
        end - end.saturating_duration_since(Instant::now()) / PARTS
    }

    /// Whether so few runs of this length fit that none should go to a precaution.
    pub fn is_tight_for(&self, run: Duration) -> bool {
        run > self.length / PARTS
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tests_searches_share_one_limit_and_the_next_test_has_its_own() {
        let limit = TimeLimit::of_seconds(1000);
        limit.start("first".into());
        let end = limit.end();
        assert_eq!((end - limit.end_of_search()).as_secs_f64().round(), 200.0);
        std::thread::sleep(Duration::from_millis(2));
        limit.start("first".into());
        assert_eq!(limit.end(), end);
        limit.start("second".into());
        assert!(limit.end() > end);
    }
}
