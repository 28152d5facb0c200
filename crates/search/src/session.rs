//! What the directed search, evolution and polishing of one test share.

use std::cell::RefCell;

use stub::{Cause, Detail, FailureKind, Observation, Program, TestModel};

use crate::context::transcript::{self, Entry};
use crate::context::{self, Runner};
use crate::evaluator::{Evaluator, Stop};
use crate::fitness::Fitness;
use crate::rules::RuleSet;
use crate::tuning::limit;
use crate::values::{ValuePool, with_a_mock_for, with_what_was_missed};

pub(crate) struct Session<'a> {
    pub runner: Runner<'a>,
    pub pool: ValuePool<'a>,
    pub rules: RuleSet,
    /// The paper's strategies stop at a program that passes, and a repair keeps to the user's own values.
    pub measures_strength: bool,
    /// The run that came nearest to passing.
    nearest: RefCell<(Fitness, Observation)>,
    /// The last program that was run in full detail, and that run.
    traced: RefCell<Option<(Program, Observation)>>,
}

impl<'a> Session<'a> {
    pub fn new(model: &'a TestModel, evaluator: &'a mut dyn Evaluator, baseline: &Observation, rules: RuleSet) -> Self {
        transcript::log(|| Entry::Start(Box::new(model.clone()), baseline.clone()));
        let (runner, types) = context::open(evaluator);
        runner.history.learn(baseline);
        let pool = ValuePool::new(model, types, runner.history.clone());
        Self {
            runner,
            pool,
            rules,
            measures_strength: false,
            nearest: RefCell::new((Fitness::of(model, baseline), baseline.clone())),
            traced: RefCell::default(),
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
        for round in 0..=limit::MISSED_PROPERTIES {
            let Some(Cause::Refused { var, names }) = run.failure.as_ref().and_then(|it| it.cause.as_ref()) else {
                break;
            };
            let completed =
                with_what_was_missed(&self.pool, program, *var, names).filter(|_| round < limit::MISSED_PROPERTIES);
            let next = completed.or_else(|| with_a_mock_for(program, *var).filter(|_| may_be_mocked));
            let Some(next) = next.map(|it| it.normalised()).filter(|it| self.pool.model.admits(it)) else { break };
            run = self.run(&next, detail)?;
            *program = next;
        }
        Ok(run)
    }

    /// A run in full detail. Many passes of polishing ask for one, and few of them change the program.
    pub fn trace(&self, program: &Program) -> Result<Observation, Stop> {
        if let Some((_, run)) = self.traced.borrow().as_ref().filter(|(traced, _)| traced == program) {
            return Ok(run.clone());
        }
        let run = self.run(program, Detail::Full)?;
        self.traced.replace(Some((program.clone(), run.clone())));
        Ok(run)
    }

    pub fn run_all(&self, programs: &[Program], detail: Detail) -> Result<Vec<Observation>, Stop> {
        self.runner.run_all(programs, detail).inspect(|runs| runs.iter().for_each(|run| self.note(run)))
    }

    pub fn nearest(&self) -> Observation {
        self.nearest.borrow().1.clone()
    }

    fn note(&self, run: &Observation) {
        let (fitness, mut nearest) = (Fitness::of(self.pool.model, run), self.nearest.borrow_mut());
        let is_telling = !matches!(run.failure_kind(), None | Some(FailureKind::Runaway));
        if is_telling && fitness.by_dominance(&nearest.0).is_gt() {
            *nearest = (fitness, run.clone());
        }
    }
}
