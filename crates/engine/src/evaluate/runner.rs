//! Runs candidates on one worker, from any thread.
//! A candidate that takes its JVM with it is a failed candidate, and the JVM is replaced.
//! One that fails for what earlier runs left in the JVM is run again in a new one.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use jvm::{JvmError, Lease, Load, Run};
use stub::{Detail, Failure, FailureKind, Observation, TestModel, strictness};
use tokio_util::sync::CancellationToken;

use crate::evaluate::batch::Batch;
use crate::evaluate::leaks::Ending;

/// How long past its own limit a worker may take to answer.
pub(crate) const SLACK: Duration = Duration::from_secs(5);
/// How long a worker may take to load classes.
pub(crate) const LOADING: Duration = Duration::from_secs(60);

pub(crate) struct Runner<'a> {
    pub model: &'a TestModel,
    pub load: Load,
    pub cancel: &'a CancellationToken,
    /// What the test as it is needs, in a worker that has not run it yet.
    pub first_patience: u32,
    /// How runs end in a worker that holds an earlier run's leftovers.
    pub spoilt_endings: Vec<Ending>,
    /// The test as it is leaves them, so a worker is no longer clean once it has run that.
    pub baseline_spoils: bool,
    /// The test as it is is the user's, so the guard allows what it does.
    pub is_trusted: bool,
}

impl<'a> Runner<'a> {
    pub fn new(model: &'a TestModel, load: Load, cancel: &'a CancellationToken) -> Self {
        Self {
            model,
            load,
            cancel,
            first_patience: 1,
            spoilt_endings: Vec::new(),
            baseline_spoils: false,
            is_trusted: true,
        }
    }

    /// Loads the test, and runs it as it is, to learn what it does anyway.
    pub fn baseline(&self, worker: &mut Lease, deadline: Instant) -> Result<Observation, JvmError> {
        worker.living()?.ask(&self.load, LOADING, self.cancel)?;
        let programs = &[search::untouched(self.model)];
        let patience = self.first_patience;
        let run = Run { programs, detail: Detail::Full, patience, limit: 0, learn: self.is_trusted, isolated: false };
        let observation = self.observe(worker, run, deadline)?.pop();
        if !worker.is_alive() {
            // Only a worker that earlier candidates have changed stops the test as written. A new one learns from it.
            if self.is_trusted && observation.as_ref().is_some_and(|run| !run.stopped.is_empty()) {
                return self.baseline(worker, deadline);
            }
            worker.living()?.ask(&self.load, LOADING, self.cancel)?;
        }
        Ok(observation.unwrap_or_else(|| Observation::failed(jvm_lost())))
    }

    /// Runs shares of the batch until none waits or time is up, and reports how many candidates are done.
    pub fn work(
        &self,
        worker: &mut Lease,
        run: Run,
        batch: &Mutex<Batch>,
        deadline: Instant,
        report: impl Fn(usize),
    ) -> Result<(), JvmError> {
        let batch = || batch.lock().unwrap_or_else(PoisonError::into_inner);
        let mut most = usize::MAX;
        while Instant::now() < deadline {
            let Some(share) = batch().deal(most) else { break };
            let mut observed = self.observe(worker, Run { programs: &run.programs[share.clone()], ..run }, deadline)?;
            if let Some(spoilt) = observed.iter().position(|it| self.spoilt_endings.contains(&Ending::of(it))) {
                observed.truncate(spoilt);
                let programs = &run.programs[share.start + spoilt..][..1];
                observed.extend(self.observe_in_new_worker(worker, Run { programs, ..run }, deadline)?);
            }
            if observed.is_empty() && share.len() == 1 {
                observed.push(Observation::failed(jvm_lost()));
            }
            // Once a JVM is lost, only a run of one candidate shows which is to blame. Otherwise a worker gets little
            // more than it took, since what it leaves must be sent again.
            most = if observed.is_empty() || most == 1 { 1 } else { 4 * observed.len() };
            batch().settle(share, observed, |it| search::passes(self.model, it));
            let done = batch().observed();
            report(done);
            if !worker.is_alive() && Instant::now() < deadline {
                self.baseline(worker, deadline)?;
            }
        }
        Ok(())
    }

    /// Replaces the worker first. Unless the test as it is can run there too, the guard knows none of its side effects.
    pub fn observe_in_new_worker(
        &self,
        worker: &mut Lease,
        run: Run,
        deadline: Instant,
    ) -> Result<Vec<Observation>, JvmError> {
        worker.renew()?;
        if self.baseline_spoils {
            worker.ask(&self.load, LOADING, self.cancel)?;
        } else {
            self.baseline(worker, deadline)?;
        }
        self.observe(worker, Run { patience: run.patience.max(self.first_patience), ..run }, deadline)
    }

    /// Observes the first candidates, or none if the JVM was lost or had to be given up.
    fn observe(&self, worker: &mut Lease, run: Run, deadline: Instant) -> Result<Vec<Observation>, JvmError> {
        let left = deadline.saturating_duration_since(Instant::now());
        let mut ran = match worker.ask(&Run { limit: left.as_millis() as u64, ..run }, left + SLACK, self.cancel) {
            Err(JvmError::Died(_) | JvmError::Silent) => return Ok(Vec::new()),
            // A candidate may build objects that no test would. The test as it is must be observed, or nothing can be.
            Err(JvmError::Harness(fault)) if !run.learn => {
                tracing::warn!(fault, "a candidate's run could not be observed");
                worker.stop();
                return Ok(Vec::new());
            }
            answer => answer?,
        };
        if ran.poisoned {
            worker.stop();
        }
        for observation in &mut ran.observations {
            if observation.failure.is_none() {
                observation.failure = strictness::foreseen_failure(self.model, observation);
            }
        }
        Ok(ran.observations)
    }
}

pub(crate) fn jvm_lost() -> Failure {
    Failure::new(FailureKind::Runaway, "it brings its JVM down")
}
