//! Gets a run of the test as it is that neither a used worker nor a slow start has changed.

use std::time::{Duration, Instant};

use stub::{FailureKind, Observation};

use super::JvmEvaluator;
use crate::evaluate::leaks::Ending;
use crate::report::error::Error;
use crate::report::explain;
use crate::request::context::FIRST_RUN;

/// What the limits on loops and waits are multiplied by, in turn, for a first run that they stop before it calls a mock.
/// That allows a wait of two seconds, and then of eight.
const PATIENCE_FOR_A_SLOW_START: [u32; 2] = [8, 32];
/// The longest of those waits, which is not tried under a shorter time limit.
const LONGEST_WAIT: Duration = Duration::from_secs(8);

impl JvmEvaluator<'_> {
    /// Runs the test as it is, twice, to see whether a run leaves state behind that changes the next. The time limit of
    /// the test with that label starts after the first.
    pub fn observe_baseline(&self, label: String) -> Result<Observation, Error> {
        let (baseline, untouched) = (self.first_run()?, search::untouched(self.model));
        let limit = &self.context.time_limit;
        limit.start(label);
        self.deadline.set(limit.end_of_search());
        self.leaks.borrow_mut().setback_in(&untouched, 1, &baseline);
        let is_out_of_reach = self.is_out_of_reach(&baseline);
        if baseline.failure_kind().is_none_or(FailureKind::did_not_run)
            || was_cut_short(&baseline)
            || limit.is_tight_for(Duration::from_micros(baseline.micros)) && !is_out_of_reach
        {
            return Ok(baseline);
        }
        let course = |run: &Observation| {
            let actual = run.failing_oracle().and_then(|oracle| oracle.actual.as_ref()?.literal().cloned());
            (run.failure.as_ref().map(|it| (it.class.clone(), it.line)), run.sites_passed, run.calls.is_empty(), actual)
        };
        let differs = |isolated| self.run_alone(&untouched, 1, isolated).filter(|run| course(run) != course(&baseline));
        if differs(false).is_some() {
            match differs(true) {
                // Isolation is slow, and is kept only if it is what makes the test repeat itself.
                None => self.isolated.set(true),
                // The first run had libraries to load, and missed a time limit of the test's own.
                Some(warm) if is_out_of_reach && !self.is_out_of_reach(&warm) => {
                    self.leaks.take();
                    return self.load();
                }
                Some(again) => {
                    let (first, later) = (Ending::of(&baseline), Ending::of(&again));
                    if later.is_setback_from(&first) {
                        self.finds_leftovers(&untouched, 1, &first, later);
                    }
                }
            }
        }
        self.take_error()?;
        Ok(baseline)
    }

    /// Loads the test and runs it, and again if the worker or our own limits may be what keeps it from its mocks.
    fn first_run(&self) -> Result<Observation, Error> {
        let mut run = self.load()?;
        // Only an earlier test was known to spoil its workers, and `load` has taken a new one.
        self.context.worker.borrow_mut().is_spoilt = false;
        let throws_early = |run: &Observation| {
            let failure = run.failure.as_ref();
            self.is_out_of_reach(run)
                && failure.is_some_and(|it| it.kind == FailureKind::Exception && it.cause.is_none())
        };
        // Libraries outlive a request, and what an earlier test left in them may be what stops this one.
        let fails_in_set_up = run.sites_passed == 0 && !run.failure_kind().is_some_and(FailureKind::did_not_run);
        let is_used = self.context.worker.borrow().has_run_tests();
        if fails_in_set_up && is_used || throws_early(&run) && (self.context.has_run_plainly.take() || is_used) {
            run = self.load_in_new_worker()?;
        }
        for (attempt, patience) in PATIENCE_FOR_A_SLOW_START.into_iter().enumerate() {
            let may_be_slow = was_cut_short(&run) && run.sites_passed > 0 && self.is_out_of_reach(&run);
            let may_wait_longer =
                run.failure_kind() == Some(FailureKind::Blocked) && self.context.timeout() > LONGEST_WAIT;
            if !may_be_slow || attempt > 0 && !may_wait_longer {
                break;
            }
            self.runner.borrow_mut().first_patience = patience;
            run = self.load()?;
            if throws_early(&run) {
                // A library's class stays broken if its initialiser was interrupted.
                run = self.load_in_new_worker()?;
            }
        }
        let patience = self.runner.borrow().first_patience;
        if patience > 1 && !self.is_out_of_reach(&run) {
            // Patience makes each candidate that waits in vain slow, so a test that only starts slowly does not keep it.
            self.deadline.set(Instant::now() + FIRST_RUN);
            let again = self.run_alone(&search::untouched(self.model), 1, false);
            if again.is_none_or(|again| was_cut_short(&again) && self.is_out_of_reach(&again)) {
                self.least_patience.set(patience);
            }
        }
        Ok(run)
    }

    /// Whether the run ended before any stub could matter.
    fn is_out_of_reach(&self, run: &Observation) -> bool {
        explain::not_a_stub_problem(self.model, run).is_some()
    }

    fn load_in_new_worker(&self) -> Result<Observation, Error> {
        self.context.worker.borrow_mut().renew()?;
        self.load()
    }
}

/// Such a run does not show what the test would have gone on to do.
fn was_cut_short(run: &Observation) -> bool {
    matches!(run.failure_kind(), Some(FailureKind::Blocked | FailureKind::Runaway))
}
