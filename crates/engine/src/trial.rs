//! The search's evaluator: runs candidates on the request's worker, and batches of them on spare workers too.
//! A candidate that takes its JVM with it is a failed candidate, and the JVM is replaced.

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use jvm::{Describe, JvmError, Lease, Load, Run};
use search::{Evaluator, Stop};
use stub::{Detail, Observation, Program, Scene, Type, TypeInfo};
use tokio_util::sync::CancellationToken;

use crate::workbench::Workbench;
use crate::{Error, Phase};

/// How long past its own limit a worker may take to answer.
const SLACK: Duration = Duration::from_secs(5);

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

/// What any thread needs to run the test on a worker.
struct Runner<'a> {
    scene: &'a Scene,
    load: Load,
    cancel: &'a CancellationToken,
}

impl Runner<'_> {
    /// Loads the test, and runs it as it is, to learn what it does anyway.
    fn baseline(&self, worker: &mut Lease, deadline: Instant) -> Result<Observation, JvmError> {
        if !worker.is_alive() {
            worker.renew()?;
        }
        worker.ask(&self.load, SLACK * 12, self.cancel)?;
        let program = search::untouched(self.scene);
        let run = Run { program: &program, detail: Detail::Full, patience: 1, limit: 0, learn: true, isolated: false };
        let observation = self.once(worker, run, deadline)?;
        if !worker.is_alive() {
            worker.renew()?;
            worker.ask(&self.load, SLACK * 12, self.cancel)?;
        }
        Ok(observation)
    }

    fn run(&self, worker: &mut Lease, run: Run, deadline: Instant) -> Result<Observation, JvmError> {
        let observation = self.once(worker, run, deadline)?;
        if !worker.is_alive() && Instant::now() < deadline {
            self.baseline(worker, deadline)?;
        }
        Ok(observation)
    }

    fn once(&self, worker: &mut Lease, run: Run, deadline: Instant) -> Result<Observation, JvmError> {
        let left = deadline.saturating_duration_since(Instant::now());
        let mut observation =
            match worker.ask(&Run { limit: left.as_millis() as u64, ..run }, left + SLACK, self.cancel) {
                Ok(ran) if ran.poisoned => {
                    worker.stop();
                    ran.observation
                }
                Ok(ran) => ran.observation,
                Err(JvmError::Died(_) | JvmError::Silent) => Observation::failed(crate::plain_run::jvm_lost()),
                Err(other) => return Err(other),
            };
        let refuses = observation.strict_runner
            && self.scene.repairing
            && observation.unused.iter().any(|id| !self.scene.existing(*id).shared);
        if refuses && observation.failure.is_none() {
            observation.failure = Some(crate::plain_run::unused_stub());
        }
        Ok(observation)
    }
}

impl<'a> Trial<'a> {
    pub fn new(bench: &'a Workbench<'a>, scene: &'a Scene, world: jvm::World) -> Self {
        let declared = scene.fields.iter().chain(scene.sites.iter().flat_map(|site| &site.locals));
        let load =
            Load { world, variables: declared.map(|variable| (variable.name.clone(), variable.ty.clone())).collect() };
        Self {
            bench,
            runner: Runner { scene, load, cancel: bench.watch.cancel },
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
        let oracles = self.runner.scene.oracles;
        self.bench.report(|progress| {
            let met = if observation.failure.is_none() {
                oracles
            } else {
                observation.oracles_met().min(oracles.saturating_sub(1))
            };
            (progress.runs, progress.oracles, progress.oracles_met) =
                (effort.runs, oracles, progress.oracles_met.max(met));
        });
    }

    /// Spare workers take candidates from the same queue as the request's own.
    fn run_batch(&self, programs: &[Program], detail: Detail, patience: u32) -> Result<Vec<Observation>, JvmError> {
        let (runner, deadline, isolated) = (&self.runner, self.deadline.get(), self.isolated.get());
        let mut spares = self.spares.borrow_mut();
        if programs.len() > 1 && self.bench.progress.borrow().phase == Phase::Searching {
            let cores = std::thread::available_parallelism().map_or(1, usize::from);
            let most = self.bench.request.settings.workers.unwrap_or(cores.min(4));
            spares.extend(
                std::iter::from_fn(|| self.bench.engine.pool.spare(&self.bench.launch, most))
                    .map(|lease| Spare { lease, is_loaded: false }),
            );
        }
        let next = AtomicUsize::new(0);
        let take = || {
            Some(next.fetch_add(1, Ordering::Relaxed))
                .filter(|index| *index < programs.len() && Instant::now() < deadline)
        };
        let run = |worker: &mut Lease, index: usize| {
            let run = Run { program: &programs[index], detail, patience, limit: 0, learn: false, isolated };
            Ok((index, runner.run(worker, run, deadline)?))
        };
        let mut results = std::thread::scope(|scope| {
            let helpers = spares.iter_mut().filter(|_| programs.len() > 1).map(|spare| {
                scope.spawn(|| {
                    if !std::mem::replace(&mut spare.is_loaded, true) {
                        runner.baseline(&mut spare.lease, deadline)?;
                    }
                    std::iter::from_fn(take)
                        .map(|index| run(&mut spare.lease, index))
                        .collect::<Result<Vec<_>, JvmError>>()
                })
            });
            let helpers: Vec<_> = helpers.collect();
            let mut results = std::iter::from_fn(take)
                .map(|index| run(&mut self.bench.worker.borrow_mut(), index))
                .collect::<Result<Vec<_>, JvmError>>()?;
            for helper in helpers {
                results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
            }
            Ok::<_, JvmError>(results)
        })?;
        results.sort_by_key(|(index, _)| *index);
        Ok(results.into_iter().map(|(_, observation)| observation).collect())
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
        let observations = self.run_batch(programs, detail, patience).map_err(|error| {
            self.error.replace(Some(error.into()));
            Stop
        })?;
        for (program, observation) in programs.iter().zip(&observations) {
            tracing::trace!(%program, micros = observation.micros, blocks = observation.coverage.len(), outcome = observation.failure.as_ref().map(|_| crate::explain::failure(observation)), "ran");
            self.count(observation);
        }
        if observations.len() == programs.len() { Ok(observations) } else { Err(Stop) }
    }

    fn describe(&mut self, ty: &Type, members: bool) -> TypeInfo {
        let request = Describe { types: std::slice::from_ref(ty), members };
        let described = self.bench.worker.borrow_mut().ask(&request, SLACK * 12, self.bench.watch.cancel);
        described
            .inspect_err(|error| tracing::debug!(%ty, %error, "not described"))
            .ok()
            .and_then(|mut it| it.types.pop())
            .unwrap_or_default()
    }
}
