//! What the directed search, evolution and refinement of one test share.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use stub::{Cause, Detail, FailureKind, Fault, FaultId, Observation, Program, TestModel};

use crate::context::transcript::{self, Entry};
use crate::context::{self, Runner};
use crate::evaluator::{Evaluator, Stop};
use crate::facts::origins::Origins;
use crate::fitness::Fitness;
use crate::values::MISSED_PROPERTIES;
use crate::values::{ValuePool, with_a_mock_for, with_what_was_missed};

pub(crate) struct Session<'a> {
    pub runner: Runner<'a>,
    pub pool: ValuePool<'a>,
    /// The names of the rules, sources of goals and rewrites that are switched off.
    off: Vec<&'static str>,
    /// The names of those that have had a part in the search.
    pub used: RefCell<BTreeSet<&'static str>>,
    /// The paper's strategies stop at a program that passes, and a repair keeps to the user's own values.
    pub measures_strength: bool,
    /// The run that came nearest to passing.
    nearest: RefCell<(Fitness, Observation)>,
    /// Those that the runs which passed could reach.
    faults: RefCell<BTreeMap<FaultId, Fault>>,
}

impl<'a> Session<'a> {
    pub fn new(
        model: &'a TestModel,
        evaluator: &'a mut dyn Evaluator,
        baseline: &Observation,
        off: Vec<&'static str>,
    ) -> Self {
        transcript::log(|| Entry::Start(Box::new(model.clone()), baseline.clone()));
        let (runner, types) = context::open(evaluator);
        runner.history.learn(baseline);
        let pool = ValuePool::new(model, types, runner.history.clone());
        Self {
            runner,
            pool,
            off,
            used: RefCell::default(),
            measures_strength: false,
            nearest: RefCell::new((Fitness::of(model, baseline), baseline.clone())),
            faults: RefCell::default(),
        }
    }

    pub fn run(&self, program: &Program, detail: Detail) -> Result<Observation, Stop> {
        self.runner.run(program, detail).inspect(|run| self.note(run))
    }

    /// As [`Self::run`], but an object that refuses to be built is given what it asks for, and the program with it. If
    /// that is too much and it `may_be_mocked`, it is.
    pub fn run_completed(
        &self,
        program: &mut Program,
        detail: Detail,
        may_be_mocked: bool,
    ) -> Result<Observation, Stop> {
        let mut run = self.run(program, detail)?;
        for round in 0..=MISSED_PROPERTIES {
            let Some(Cause::Refused { var, names }) = run.failure.as_ref().and_then(|it| it.cause.as_ref()) else {
                break;
            };
            let completed =
                with_what_was_missed(&self.pool, program, *var, names).filter(|_| round < MISSED_PROPERTIES);
            let next = completed.or_else(|| with_a_mock_for(program, *var).filter(|_| may_be_mocked));
            let Some(next) = next.map(|it| it.normalised()).filter(|it| self.pool.model.admits(it)) else { break };
            run = self.run(&next, detail)?;
            *program = next;
        }
        Ok(run)
    }

    pub fn is_on(&self, name: &str) -> bool {
        !self.off.contains(&name)
    }

    pub fn note_use(&self, name: &'static str) {
        self.used.borrow_mut().insert(name);
    }

    pub fn known_faults(&self) -> Vec<Fault> {
        self.faults.borrow().values().cloned().collect()
    }

    pub fn run_all(&self, programs: &[Program], detail: Detail) -> Result<Vec<Observation>, Stop> {
        self.runner.run_all(programs, detail).inspect(|runs| runs.iter().for_each(|run| self.note(run)))
    }

    pub fn nearest(&self) -> Observation {
        self.nearest.borrow().1.clone()
    }

    fn note(&self, run: &Observation) {
        if run.failure.is_none() {
            self.faults.borrow_mut().extend(run.faults.iter().map(|it| (it.id, it.clone())));
        }
        for oracle in &run.oracles {
            let place = oracle.actual.as_ref().and_then(|it| Origins(&run.origins).computation_in(it));
            place.into_iter().for_each(|it| self.pool.history.note_computation(oracle.line, it));
        }
        let (fitness, mut nearest) = (Fitness::of(self.pool.model, run), self.nearest.borrow_mut());
        let is_telling = !matches!(run.failure_kind(), None | Some(FailureKind::Runaway));
        if is_telling && fitness.by_dominance(&nearest.0).is_gt() {
            *nearest = (fitness, run.clone());
        }
    }
}
