//! Runs programs, and adds what each run shows to the history.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use stub::{Detail, Elsewhere, Failure, FailureKind, FaultId, Observation, Program};

use super::transcript::{self, Entry};
use super::{History, SharedEvaluator, hash_of};
use crate::evaluator::Stop;

/// A program that passes by an even chance then gets through once in 256 times.
const REPEATS_AGAINST_CHANCE: usize = 7;

/// In microseconds. A slow test is repeated once at most.
const TIME_AGAINST_CHANCE: u64 = 300_000;

pub(crate) struct Runner<'a> {
    pub history: Rc<History>,
    /// What the limits on loops and waits are multiplied by.
    pub patience: Cell<u32>,
    /// How long the runs have taken since this was last set, in microseconds.
    pub spent: Cell<u64>,
    /// How each program with a fault ended, by its hash.
    faulted: RefCell<HashMap<u64, Option<FailureKind>>>,
    evaluator: SharedEvaluator<'a>,
}

impl<'a> Runner<'a> {
    pub(super) fn new(evaluator: SharedEvaluator<'a>) -> Self {
        Self {
            history: Rc::default(),
            patience: Cell::new(1),
            spent: Cell::new(0),
            faulted: RefCell::default(),
            evaluator,
        }
    }

    /// The program must be normalised. Where the code draws at random, it passes only if it does so several times.
    pub fn run(&self, program: &Program, detail: Detail) -> Result<Observation, Stop> {
        let once = || self.run_all(std::slice::from_ref(program), detail)?.pop().ok_or(Stop);
        let (mut run, spent) = (once()?, self.spent.get());
        for _ in 0..REPEATS_AGAINST_CHANCE {
            if !run.draws_at_random || run.failure.is_some() || self.spent.get() > spent + TIME_AGAINST_CHANCE {
                break;
            }
            let again = once()?;
            run = if again.failure.is_some() { again } else { run };
        }
        transcript::log(|| Entry::Run(program.clone(), run.clone()));
        Ok(run)
    }

    /// How the test fails, if it does. Such a run is of other code than the user's, so the history learns nothing from it.
    pub fn run_with_fault(&self, program: &Program, fault: FaultId) -> Result<Option<FailureKind>, Stop> {
        let faulted = [Program { fault: Some(fault), ..program.clone() }];
        let key = hash_of(&faulted);
        if let Some(known) = self.faulted.borrow().get(&key) {
            return Ok(*known);
        }
        let ending = self.evaluate(&faulted, Detail::Brief)?.pop().ok_or(Stop)?.failure_kind();
        self.faulted.borrow_mut().insert(key, ending);
        Ok(ending)
    }

    /// As [`Self::run_with_fault`], for a probe, whose run has no oracle to fail.
    pub fn observe_with_fault(&self, program: &Program, fault: FaultId) -> Result<Observation, Stop> {
        self.evaluate(&[Program { fault: Some(fault), ..program.clone() }], Detail::Brief)?.pop().ok_or(Stop)
    }

    /// The history learns nothing from it, since its values are not those of here.
    pub fn run_elsewhere(&self, program: &Program, place: &Elsewhere) -> Result<Observation, Stop> {
        let moved = [Program { elsewhere: Some(place.clone()), ..program.clone() }];
        self.evaluate(&moved, Detail::Brief)?.pop().ok_or(Stop)
    }

    /// Runs the programs in order, up to the first that passes in the JVM. One that spells what is withheld is invalid.
    pub fn run_all(&self, programs: &[Program], detail: Detail) -> Result<Vec<Observation>, Stop> {
        let mut runs = self.evaluate(programs, detail)?;
        runs.iter().for_each(|run| self.history.learn(run));
        for (_, run) in programs.iter().zip(&mut runs).filter(|(program, _)| self.history.is_withheld_from(program)) {
            *run = Observation::failed(Failure::new(FailureKind::Invalid, "a stub spells something of this machine"));
        }
        Ok(runs)
    }

    fn evaluate(&self, programs: &[Program], detail: Detail) -> Result<Vec<Observation>, Stop> {
        let runs = self.evaluator.borrow_mut().run(programs, detail, self.patience.get())?;
        self.spent.set(self.spent.get() + runs.iter().map(|run| run.micros).sum::<u64>());
        Ok(runs)
    }
}
