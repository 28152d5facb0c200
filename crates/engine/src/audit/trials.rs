//! Runs the tests of one file on a worker, as they are and with a fault. What a run leaves behind must not decide the
//! next: a failure counts only if the test still passes without the fault, wherever state could be the cause.

use std::collections::HashSet;
use std::path::PathBuf;
use std::time::Duration;

use jvm::{JvmError, Load, Trial, Tried};
use stub::{Detail, FailureKind, Fault, FaultId, Observation};

use crate::evaluate::runner::{LOADING, SLACK, jvm_lost};
use crate::report::error::Error;
use crate::report::explain;
use crate::request::context::{FIRST_RUN, RequestContext};

/// A slower test would take minutes over the faults of one class.
const SLOW: Duration = Duration::from_secs(2);
/// A test as it is may wait for four seconds.
const PATIENCE: u32 = 16;
/// The wait that each unit of patience allows, in microseconds.
const WAIT: u64 = 250_000;
/// A test that passes by an even chance gets through so many further runs once in 64 times.
const RUNS_AGAINST_CHANCE: usize = 6;
const FLAKY: &str = "It passes only now and then.";

pub(crate) struct Trials<'a> {
    context: &'a RequestContext<'a>,
    load: Load,
    /// The tests that this worker has run as they are. Nothing, if it has not loaded them.
    learned: Option<HashSet<usize>>,
    /// A fault may have changed what the loaded classes hold.
    is_dirty: bool,
}

/// A test, and how it runs.
pub(super) struct Examined {
    pub index: usize,
    /// Its last run as it is, which is traced if that was asked for.
    pub run: Tried,
    /// The faults that any of its runs came to. One may be there several times.
    pub faults: Vec<Fault>,
    pub coverage: HashSet<i32>,
    /// Why it has no part in the findings.
    pub flaw: Option<Flaw>,
    pub reads_lasting_state: bool,
    /// It passes only on newly loaded classes.
    is_isolated: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Flaw {
    Disabled,
    Fails(String),
    Flaky,
    Slow,
}

#[derive(PartialEq, Eq)]
pub(super) enum Outcome {
    Caught,
    /// With the lines of the stubs that the strict runner would then refuse.
    Survived(Vec<u32>),
    /// The run did not come to the fault, or the guard stopped it.
    Untried,
    /// The test has failed without any fault.
    Flaky,
}

impl Flaw {
    pub fn reason(&self) -> Option<String> {
        Some(match self {
            Self::Disabled => return None,
            Self::Fails(failure) => format!("It fails by itself: {}.", failure.trim_end_matches('.')),
            Self::Flaky => FLAKY.to_owned(),
            Self::Slow => format!("It takes over {} s.", SLOW.as_secs()),
        })
    }

    fn of(run: &Observation) -> Option<Self> {
        Some(match run.failure_kind()? {
            FailureKind::Skipped => Self::Disabled,
            FailureKind::Blocked | FailureKind::Runaway if run.micros > SLOW.as_micros() as u64 => Self::Slow,
            _ => Self::Fails(explain::failure(run)),
        })
    }
}

impl<'a> Trials<'a> {
    pub fn new(context: &'a RequestContext<'a>, load: Load) -> Self {
        Self { context, load, learned: None, is_dirty: false }
    }

    pub fn folders(&self) -> &[PathBuf] {
        &self.load.environment.folders
    }

    /// Runs a test as it is, at least twice, and lists the faults in these files that it comes to.
    pub(super) fn examine(
        &mut self,
        index: usize,
        files: &[String],
        detail: Detail,
        draws: bool,
    ) -> Result<Examined, Error> {
        let first = Trial { files, ..self.as_it_is(index, false) };
        let (is_used, mut run) = (self.learned.is_some(), self.run(first)?);
        let (faults, coverage) = (Vec::new(), HashSet::new());
        let mut test = Examined {
            index,
            run: Tried::default(),
            faults,
            coverage,
            flaw: None,
            reads_lasting_state: false,
            is_isolated: false,
        };
        let may_be_spoilt = is_used && run.reads_lasting_state || run.poisoned && !run.observation.stopped.is_empty();
        if may_be_spoilt && matches!(Flaw::of(&run.observation), Some(Flaw::Fails(_))) {
            run = self.run(Trial { isolated: true, ..first })?;
        }
        test.flaw = Flaw::of(&run.observation);
        let mut repeats = if draws || run.observation.draws_at_random { RUNS_AGAINST_CHANCE } else { 1 };
        test.add(run);
        while repeats > 0 && test.flaw.is_none() {
            repeats -= 1;
            let detail = if repeats == 0 { detail } else { Detail::Brief };
            let limit = 2 * SLOW.as_millis() as u64;
            let run = self.run(Trial { detail, limit, isolated: test.is_isolated, ..first })?;
            match Flaw::of(&run.observation) {
                Some(Flaw::Fails(_)) if !test.is_isolated && run.reads_lasting_state => {
                    (test.is_isolated, repeats) = (true, repeats.max(RUNS_AGAINST_CHANCE / 2));
                }
                Some(Flaw::Fails(_) | Flaw::Disabled) => test.flaw = Some(Flaw::Flaky),
                None if run.observation.micros <= SLOW.as_micros() as u64 => {}
                _ => test.flaw = Some(Flaw::Slow),
            }
            test.add(run);
        }
        Ok(test)
    }

    /// One traced run of a test as it is.
    pub fn trace(&mut self, index: usize) -> Result<Tried, Error> {
        let detail = if self.context.module.frameworks.mockito.is_some() { Detail::Scored } else { Detail::Brief };
        self.run(Trial { detail, ..self.as_it_is(index, true) })
    }

    /// With `care`, every failure is checked by a run without the fault.
    pub(super) fn plant(&mut self, test: &Examined, fault: FaultId, care: bool) -> Result<Outcome, Error> {
        if test.run.observation.store.is_some() || !self.context.request.settings.plant_faults {
            return Ok(Outcome::Untried);
        }
        let mut run = self.run_with(test, Some(fault), false)?;
        if !run.has_fired && run.observation.failure.is_none() && test.reads_lasting_state {
            // An earlier run may have cached what the faulty code would compute.
            run = self.run_with(test, Some(fault), true)?;
        }
        let outcome = outcome_of(&run);
        let is_in_doubt = care || test.reads_lasting_state || run.reads_lasting_state || !run.has_fired;
        if outcome != Outcome::Caught || !is_in_doubt || self.passes(test)? {
            return Ok(outcome);
        }
        // This fault or an earlier one has left state behind: in the project's classes, or else in the worker.
        if self.run_with(test, None, true)?.observation.failure.is_some() {
            self.renew();
            if !self.passes(test)? {
                return Ok(Outcome::Flaky);
            }
            let outcome = outcome_of(&self.run_with(test, Some(fault), false)?);
            self.renew();
            return Ok(outcome);
        }
        let outcome = outcome_of(&self.run_with(test, Some(fault), true)?);
        self.is_dirty = true;
        Ok(outcome)
    }

    /// Whether it passes without a fault. The guard learns nothing from that, since faults have run before.
    pub(super) fn passes(&mut self, test: &Examined) -> Result<bool, Error> {
        Ok(self.run_with(test, None, false)?.observation.failure.is_none())
    }

    /// The next run gets newly loaded classes.
    pub fn reload(&mut self) {
        self.is_dirty = true;
    }

    /// The next run gets a new worker.
    pub fn renew(&mut self) {
        self.context.worker.borrow_mut().stop();
        self.learned = None;
    }

    fn as_it_is(&self, test: usize, isolated: bool) -> Trial<'static> {
        let limit = self.context.timeout().max(FIRST_RUN).as_millis() as u64;
        Trial { test, fault: None, files: &[], detail: Detail::Brief, patience: PATIENCE, limit, learn: true, isolated }
    }

    fn run_with(&mut self, test: &Examined, fault: Option<FaultId>, isolated: bool) -> Result<Tried, Error> {
        // A new worker has run no fault that the guard could learn from, unless another test's came first.
        if self.learned.as_ref().is_none_or(|learned| !learned.contains(&test.index)) {
            let learn = self.learned.is_none();
            self.run(Trial { learn, ..self.as_it_is(test.index, test.is_isolated) })?;
        }
        let (micros, isolated) = (test.run.observation.micros, isolated || test.is_isolated || self.is_dirty);
        self.is_dirty = false;
        let (patience, limit) = (1 + (2 * micros / WAIT) as u32, SLOW.as_millis() as u64 + 4 * micros / 1000);
        self.run(Trial { fault, patience, limit, learn: false, ..self.as_it_is(test.index, isolated) })
    }

    /// A run that takes its JVM with it has failed, and the next gets another.
    fn run(&mut self, trial: Trial) -> Result<Tried, Error> {
        let Self { context, load, learned, .. } = self;
        context.tracker.report(|progress| progress.runs += 1);
        let mut worker = context.worker.borrow_mut();
        if learned.is_none() || !worker.is_alive() {
            worker.living()?.ask(load, LOADING, context.cancel)?;
            *learned = Some(HashSet::new());
        }
        learned.get_or_insert_default().insert(trial.test);
        let run = match worker.ask(&trial, Duration::from_millis(trial.limit) + SLACK, context.cancel) {
            Err(JvmError::Died(_) | JvmError::Silent) => {
                Tried { observation: Observation::failed(jvm_lost()), poisoned: true, ..Tried::default() }
            }
            answer => answer?,
        };
        tracing::trace!(trial.test, ?trial.fault, trial.isolated, run.observation.micros, outcome = ?run.observation.failure_kind(), "tried");
        if run.poisoned {
            worker.stop();
            *learned = None;
        }
        Ok(run)
    }
}

impl Examined {
    fn add(&mut self, mut run: Tried) {
        self.faults.append(&mut run.observation.faults);
        self.coverage.extend(&run.observation.coverage);
        self.reads_lasting_state |= run.reads_lasting_state;
        run.observation.store = run.observation.store.or(self.run.observation.store.take());
        self.run = run;
    }
}

fn outcome_of(run: &Tried) -> Outcome {
    match run.observation.failure_kind() {
        None if run.has_fired => Outcome::Survived(run.refused_lines.clone()),
        None | Some(FailureKind::SideEffect | FailureKind::Invalid | FailureKind::Skipped) => Outcome::Untried,
        Some(_) => Outcome::Caught,
    }
}
