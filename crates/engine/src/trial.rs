//! The search's evaluator: runs candidates on the request's worker, and batches of them on spare workers too.

use std::cell::{Cell, RefCell};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use jvm::{Describe, JvmError, Lease, Load, Run};
use search::{Evaluator, Stop};
use stub::{Detail, FailureKind, Observation, Program, TestModel, Type, TypeInfo};

use crate::batch::Batch;
use crate::runner::{LOADING, Runner};
use crate::workbench::Workbench;
use crate::{Error, Phase};

pub(crate) const FIRST_RUN: Duration = Duration::from_secs(60);

pub(crate) struct Trial<'a> {
    bench: &'a Workbench<'a>,
    runner: Runner<'a>,
    pub deadline: Cell<Instant>,
    /// Every run gets freshly loaded classes, because the test leaves state behind.
    pub isolated: Cell<bool>,
    /// The side effects that the guard stopped in any run.
    pub stopped: RefCell<Vec<String>>,
    spares: RefCell<Vec<Spare>>,
    error: RefCell<Option<Error>>,
}

struct Spare {
    lease: Lease,
    is_loaded: bool,
}

impl<'a> Trial<'a> {
    pub fn new(bench: &'a Workbench<'a>, model: &'a TestModel, environment: jvm::TestEnvironment) -> Self {
        let declared = model.fields.iter().chain(model.sites.iter().flat_map(|site| &site.locals));
        let load = Load {
            environment,
            variables: declared.map(|variable| (variable.name.clone(), variable.ty.clone())).collect(),
        };
        Self {
            bench,
            runner: Runner { model, load, cancel: bench.watch.cancel },
            deadline: Cell::new(Instant::now() + bench.timeout()),
            isolated: Cell::new(false),
            stopped: RefCell::default(),
            spares: RefCell::default(),
            error: RefCell::default(),
        }
    }

    /// The first run may start an application context, so it is not cut short by a small time limit.
    pub fn baseline(&self) -> Result<Observation, Error> {
        let deadline = self.deadline.get().max(Instant::now() + FIRST_RUN);
        let observation = self.runner.baseline(&mut self.bench.worker.borrow_mut(), deadline)?;
        self.count(&observation);
        Ok(observation)
    }

    /// Runs the test as it is, twice, to see whether a run leaves state behind that changes the next.
    pub fn look(&self) -> Result<Observation, Error> {
        let mut baseline = self.baseline()?;
        let did_not_run = |run: &Observation| run.failure_kind().is_some_and(FailureKind::did_not_run);
        if baseline.sites_passed == 0 && !did_not_run(&baseline) && self.bench.worker.borrow().has_run_tests() {
            // Libraries outlive a request, and what an earlier test left in them may be what stops this one's set-up.
            self.bench.worker.borrow_mut().renew()?;
            baseline = self.baseline()?;
        }
        if did_not_run(&baseline)
            || matches!(baseline.failure_kind(), None | Some(FailureKind::Blocked | FailureKind::Runaway))
        {
            return Ok(baseline);
        }
        let course = |run: &Observation| {
            let actual = run.failing_oracle().and_then(|oracle| oracle.actual.as_ref()?.literal().cloned());
            (run.failure.as_ref().map(|it| (it.class.clone(), it.line)), run.sites_passed, run.calls.is_empty(), actual)
        };
        let repeats = |isolated: bool| {
            self.isolated.set(isolated);
            (&mut &*self)
                .run(&[search::untouched(self.runner.model)], Detail::Brief, 1)
                .is_ok_and(|again| again.iter().all(|run| course(run) == course(&baseline)))
        };
        // Isolation is slow, and is kept only if it is what makes the test repeat itself.
        self.isolated.set(!repeats(false) && repeats(true));
        self.check()?;
        Ok(baseline)
    }

    /// Why the search was stopped, if it was not for lack of time.
    pub fn check(&self) -> Result<(), Error> {
        self.error.take().map_or(Ok(()), Err)
    }

    fn count(&self, observation: &Observation) {
        let mut effort = self.bench.effort.get();
        effort.runs += 1;
        self.bench.effort.set(effort);
        let mut stopped = self.stopped.borrow_mut();
        for effect in observation.stopped.iter().take(3_usize.saturating_sub(stopped.len())) {
            if !stopped.contains(effect) {
                stopped.push(effect.clone());
            }
        }
        let oracles = self.runner.model.oracles;
        self.bench.report(|progress| {
            let met = if observation.failure.is_none() {
                oracles
            } else {
                observation.oracles_met().min(oracles.saturating_sub(1))
            };
            (progress.runs, progress.oracles, progress.oracles_met) =
                (progress.runs.max(effort.runs), oracles, progress.oracles_met.max(met));
        });
    }

    /// Spare workers take candidates from the same queue as the request's own.
    fn run_batch(&self, run: Run) -> Result<Batch, JvmError> {
        let (runner, deadline) = (&self.runner, self.deadline.get());
        let mut spares = self.spares.borrow_mut();
        if run.programs.len() > 1 && self.bench.progress.borrow().phase == Phase::Searching {
            let cores = std::thread::available_parallelism().map_or(1, usize::from);
            let most = self.bench.request.settings.workers.unwrap_or(cores.min(4));
            spares.extend(
                std::iter::from_fn(|| self.bench.engine.pool.spare(&self.bench.launch, most))
                    .map(|lease| Spare { lease, is_loaded: false }),
            );
        }
        let helpers = spares.len().min(run.programs.len().saturating_sub(1));
        let batch = Mutex::new(Batch::new(run.programs.len(), 1 + helpers));
        std::thread::scope(|scope| {
            let helpers = spares[..helpers].iter_mut().map(|spare| {
                scope.spawn(|| {
                    if !std::mem::replace(&mut spare.is_loaded, true) {
                        runner.baseline(&mut spare.lease, deadline)?;
                    }
                    runner.work(&mut spare.lease, run, &batch, deadline, |_| ())
                })
            });
            let helpers: Vec<_> = helpers.collect();
            let earlier = self.bench.effort.get().runs;
            let report = |done| self.bench.report(|progress| progress.runs = progress.runs.max(earlier + done));
            runner.work(&mut self.bench.worker.borrow_mut(), run, &batch, deadline, report)?;
            helpers.into_iter().try_for_each(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })?;
        Ok(batch.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Evaluator for &Trial<'_> {
    fn run(&mut self, programs: &[Program], detail: Detail, patience: u32) -> Result<Vec<Observation>, Stop> {
        if self.bench.watch.cancel.is_cancelled() {
            self.error.replace(Some(Error::Cancelled));
        }
        if self.error.borrow().is_some() || Instant::now() >= self.deadline.get() {
            return Err(Stop);
        }
        let run = Run { programs, detail, patience, limit: 0, learn: false, isolated: self.isolated.get() };
        let batch = self.run_batch(run).map_err(|error| {
            self.error.replace(Some(error.into()));
            Stop
        })?;
        let (observations, is_whole) = batch.finish();
        for (program, observation) in programs.iter().zip(&observations) {
            tracing::trace!(%program, micros = observation.micros, blocks = observation.coverage.len(), outcome = observation.failure.as_ref().map(|_| crate::explain::failure(observation)), "ran");
            self.count(observation);
        }
        if is_whole { Ok(observations) } else { Err(Stop) }
    }

    fn describe(&mut self, ty: &Type, members: bool) -> TypeInfo {
        let request = Describe { types: std::slice::from_ref(ty), members };
        let described = self.bench.worker.borrow_mut().ask(&request, LOADING, self.bench.watch.cancel);
        described
            .inspect_err(|error| tracing::debug!(%ty, %error, "not described"))
            .ok()
            .and_then(|mut it| it.types.pop())
            .unwrap_or_default()
    }
}
