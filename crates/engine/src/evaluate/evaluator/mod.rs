//! The search's evaluator: runs candidates on the request's worker, and batches of them on spare workers too.

mod baseline;
mod setbacks;

use std::cell::{Cell, RefCell};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use jvm::{Describe, JvmError, Lease, Load, Run};
use search::{Evaluator, Stop};
use stub::{Detail, FailureKind, Observation, Program, TestModel, Type, TypeInfo};

use crate::evaluate::batch::Batch;
use crate::evaluate::leaks::Leaks;
use crate::evaluate::runner::{LOADING, Runner};
use crate::report::error::Error;
use crate::report::progress::Phase;
use crate::report::{explain, unsolved};
use crate::request::context::{FIRST_RUN, RequestContext};

/// A program that is known to end gets the widest limits on loops and waits that a search gives any.
const TRACING_PATIENCE: u32 = 8;

/// After this long without a run that gets further, the progress says what the search is stuck on.
const STUCK_AFTER: Duration = Duration::from_secs(5);

pub(crate) struct JvmEvaluator<'a> {
    context: &'a RequestContext<'a>,
    model: &'a TestModel,
    runner: RefCell<Runner<'a>>,
    /// The test is slow in every run, so that no candidate may have less patience than this.
    least_patience: Cell<u32>,
    pub deadline: Cell<Instant>,
    /// Every run gets freshly loaded classes, because the test leaves state behind.
    pub isolated: Cell<bool>,
    /// Such state has misled the search. No further run is made until that begins again, isolated.
    pub has_leaked: Cell<bool>,
    leaks: RefCell<Leaks>,
    inquiries: Cell<u32>,
    /// One has failed in a new worker too.
    has_a_broken_initialiser: Cell<bool>,
    /// The side effects that the guard stopped in any run.
    pub stopped: RefCell<Vec<String>>,
    /// The first program that made the most calls on mocks before the guard stopped it, after that number.
    furthest_stopped: RefCell<Option<(usize, Program)>>,
    /// A run has used a store of the user's. Two workers would lock each other out of it, or put back each other's changes.
    uses_store: Cell<bool>,
    /// The classes that Mockito refused to mock in any run.
    pub unmockable: RefCell<Vec<Type>>,
    furthest: RefCell<Option<Furthest>>,
    spares: RefCell<Vec<Spare>>,
    error: RefCell<Option<Error>>,
}

/// The first run that got as far as any has.
struct Furthest {
    /// The oracles that it met, the statements that it passed and the blocks that it ran.
    reach: (usize, u32, usize),
    failure: String,
    since: Instant,
}

struct Spare {
    lease: Lease,
    is_loaded: bool,
}

impl<'a> JvmEvaluator<'a> {
    pub fn new(context: &'a RequestContext<'a>, model: &'a TestModel, environment: jvm::TestEnvironment) -> Self {
        let declared = model.fields.iter().chain(model.sites.iter().flat_map(|site| &site.locals));
        let load = Load {
            environment,
            variables: declared.map(|variable| (variable.name.clone(), variable.ty.clone())).collect(),
        };
        Self {
            context,
            model,
            runner: RefCell::new(Runner::new(model, load, context.cancel)),
            least_patience: Cell::new(1),
            deadline: Cell::new(Instant::now() + context.timeout()),
            isolated: Cell::new(false),
            has_leaked: Cell::new(false),
            leaks: RefCell::default(),
            inquiries: Cell::new(0),
            has_a_broken_initialiser: Cell::new(false),
            stopped: RefCell::default(),
            furthest_stopped: RefCell::default(),
            uses_store: Cell::new(false),
            unmockable: RefCell::default(),
            furthest: RefCell::default(),
            spares: RefCell::default(),
            error: RefCell::default(),
        }
    }

    /// For a probe. Nobody has written its act, so the guard learns nothing from it.
    pub fn trust_nothing(&self) {
        self.runner.borrow_mut().is_trusted = false;
    }

    /// Loads the test into the worker, and runs it as it is.
    pub fn load(&self) -> Result<Observation, Error> {
        if self.context.worker.borrow().is_spoilt {
            self.context.worker.borrow_mut().renew()?;
        }
        let deadline = self.deadline.get().max(Instant::now() + FIRST_RUN);
        let observation = self.runner.borrow().baseline(&mut self.context.worker.borrow_mut(), deadline)?;
        self.count(&observation);
        Ok(observation)
    }

    /// As [`Self::load`], for a search that goes on, and so only as far as its time allows.
    pub fn reload(&self, deadline: Instant) -> Result<(), Error> {
        if Instant::now() < deadline {
            let observation = self.runner.borrow().baseline(&mut self.context.worker.borrow_mut(), deadline)?;
            self.count(&observation);
        }
        Ok(())
    }

    /// A brief run of the evaluator's own. Nothing, if the search must stop.
    fn run_alone(&self, program: &Program, patience: u32, isolated: bool) -> Option<Observation> {
        self.run_programs(std::slice::from_ref(program), Detail::Brief, patience, isolated).ok()?.pop()
    }

    /// A run of a program that passes, with the origins of its values. Nothing, if it does not pass this time.
    pub fn trace(&self, program: &Program) -> Result<Option<Observation>, Error> {
        self.deadline.set(self.deadline.get().max(Instant::now() + FIRST_RUN));
        let runs = (&mut &*self).run(std::slice::from_ref(program), Detail::Full, TRACING_PATIENCE);
        self.take_error()?;
        Ok(runs.ok().and_then(|mut runs| runs.pop()).filter(|run| run.failure.is_none()))
    }

    /// The run of the nearest program in full detail; or that of a program which got as far, and which the guard stopped.
    pub fn explain(&self, nearest: &Program, run: Observation) -> Result<Observation, Error> {
        let stopped = self.furthest_stopped.take().filter(|(calls, _)| *calls >= run.calls.len());
        let program = stopped.as_ref().map_or(nearest, |(_, program)| program);
        self.deadline.set(self.context.time_limit.end());
        let again = self.run_programs(std::slice::from_ref(program), Detail::Full, 1, self.isolated.get());
        self.take_error()?;
        let is_alike =
            |it: &Observation| it.failure.is_some() && (stopped.is_some() || it.failure_kind() == run.failure_kind());
        Ok(again.ok().and_then(|mut it| it.pop()).filter(is_alike).unwrap_or(run))
    }

    /// Why the search was stopped, if it was not for lack of time.
    pub fn take_error(&self) -> Result<(), Error> {
        self.error.take().map_or(Ok(()), Err)
    }

    fn count(&self, observation: &Observation) {
        self.context.tracker.record(|effort| effort.runs += 1);
        let effort = self.context.tracker.effort();
        self.uses_store.set(self.uses_store.get() || observation.store.is_some());
        let mut stopped = self.stopped.borrow_mut();
        for effect in observation.stopped.iter().take(3_usize.saturating_sub(stopped.len())) {
            if !stopped.contains(effect) {
                stopped.push(effect.clone());
            }
        }
        if let Some(class) = observation.failure.as_ref().and_then(|it| it.unmockable())
            && !self.unmockable.borrow().contains(class)
        {
            self.unmockable.borrow_mut().push(class.clone());
        }
        let oracles = self.model.oracles;
        self.context.tracker.report(|progress| {
            progress.stuck_on = self.stuck_on(observation);
            let met = if observation.failure.is_none() {
                oracles
            } else {
                observation.oracles_met().min(oracles.saturating_sub(1))
            };
            (progress.runs, progress.oracles, progress.oracles_met) =
                (progress.runs.max(effort.runs), oracles, progress.oracles_met.max(met));
        });
    }

    fn stuck_on(&self, run: &Observation) -> Option<String> {
        let (reach, mut furthest) =
            ((run.oracles_met(), run.sites_passed, run.coverage.len()), self.furthest.borrow_mut());
        if furthest.as_ref().is_none_or(|it| reach > it.reach) {
            *furthest = Some(Furthest { reach, failure: unsolved::stuck_on(run), since: Instant::now() });
        }
        furthest.as_ref().filter(|it| it.since.elapsed() >= STUCK_AFTER).map(|it| it.failure.clone())
    }

    /// Spare workers take candidates from the same queue as the request's own.
    fn run_batch(&self, run: Run) -> Result<Batch, JvmError> {
        let (runner, deadline) = (&*self.runner.borrow(), self.deadline.get());
        let mut spares = self.spares.borrow_mut();
        if run.programs.len() > 1 && self.context.tracker.phase() == Phase::Searching && !self.uses_store.get() {
            let most = self.context.request.settings.most_workers();
            spares.extend(
                std::iter::from_fn(|| self.context.pool.spare(&self.context.launch, most))
                    .map(|lease| Spare { lease, is_loaded: false }),
            );
        }
        let used = spares.len().min(run.programs.len().saturating_sub(1));
        let batch = Mutex::new(Batch::new(run.programs.len(), 1 + used));
        std::thread::scope(|scope| {
            let threads = spares[..used].iter_mut().map(|spare| {
                spare.lease.is_spoilt = !runner.spoilt_endings.is_empty();
                scope.spawn(|| {
                    if !std::mem::replace(&mut spare.is_loaded, true) {
                        runner.baseline(&mut spare.lease, deadline)?;
                    }
                    runner.work(&mut spare.lease, run, &batch, deadline, |_| ())
                })
            });
            let threads: Vec<_> = threads.collect();
            let earlier = self.context.tracker.effort().runs;
            let report =
                |done| self.context.tracker.report(|progress| progress.runs = progress.runs.max(earlier + done));
            runner.work(&mut self.context.worker.borrow_mut(), run, &batch, deadline, report)?;
            threads.into_iter().try_for_each(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })?;
        Ok(batch.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    fn run_programs(
        &self,
        programs: &[Program],
        detail: Detail,
        patience: u32,
        isolated: bool,
    ) -> Result<Vec<Observation>, Stop> {
        if self.context.cancel.is_cancelled() {
            self.error.replace(Some(Error::Cancelled));
        }
        if self.error.borrow().is_some() || self.has_leaked.get() || Instant::now() >= self.deadline.get() {
            return Err(Stop);
        }
        // Newly loaded classes start as slowly as the first did.
        let least = if isolated { self.runner.borrow().first_patience } else { self.least_patience.get() };
        let run = Run { programs, detail, patience: patience.max(least), limit: 0, learn: false, isolated };
        let batch = self.run_batch(run).map_err(|error| {
            self.error.replace(Some(error.into()));
            Stop
        })?;
        let (mut observations, mut is_whole) = batch.finish();
        // A run that the deadline has stopped says nothing of its program, or of its fault.
        let was_stopped = |run: &Observation| run.failure_kind() == Some(FailureKind::Runaway);
        if let Some(first) = observations.iter().position(was_stopped).filter(|_| Instant::now() >= self.deadline.get())
        {
            observations.truncate(first);
            is_whole = false;
        }
        // Nothing tells what a fault would write to a store that the test writes to, or read from one.
        let plants_faults = self.context.request.settings.plant_faults;
        observations.iter_mut().filter(|it| !plants_faults || it.store.is_some()).for_each(|it| it.faults.clear());
        for (program, observation) in programs.iter().zip(&observations) {
            tracing::trace!(%program, micros = observation.micros, blocks = observation.coverage.len(), outcome = observation.failure.as_ref().map(|_| explain::failure(observation)), "ran");
            self.count(observation);
            let is_further =
                self.furthest_stopped.borrow().as_ref().is_none_or(|(calls, _)| observation.calls.len() > *calls);
            if is_further && program.fault.is_none() && observation.failure_kind() == Some(FailureKind::SideEffect) {
                self.furthest_stopped.replace(Some((observation.calls.len(), program.clone())));
            }
            if !isolated
                && program.fault.is_none()
                && self.context.tracker.phase() == Phase::Searching
                && self.leaks.borrow_mut().show_in(program, observation)
            {
                self.has_leaked.set(true);
            }
        }
        if is_whole { Ok(observations) } else { Err(Stop) }
    }
}

impl Evaluator for &JvmEvaluator<'_> {
    fn run(&mut self, programs: &[Program], detail: Detail, patience: u32) -> Result<Vec<Observation>, Stop> {
        let mut runs = self.run_programs(programs, detail, patience, self.isolated.get())?;
        if self.finds_initialisers_that_run_once(programs, &runs) || self.renews_for_an_initialiser(programs, &runs) {
            runs = self.run_programs(programs, detail, patience, self.isolated.get())?;
        }
        self.watch_for_setbacks(programs, patience, &runs);
        Ok(runs)
    }

    fn describe(&mut self, ty: &Type, members: bool) -> TypeInfo {
        let request = Describe { types: std::slice::from_ref(ty), members };
        let described = self.context.worker.borrow_mut().ask(&request, LOADING, self.context.cancel);
        described
            .inspect_err(|error| tracing::debug!(%ty, %error, "not described"))
            .ok()
            .and_then(|mut it| it.types.pop())
            .unwrap_or_default()
    }
}
