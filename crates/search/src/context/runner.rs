//! Runs programs, and adds what each run shows to the history.

use std::cell::Cell;
use std::rc::Rc;

use stub::{Detail, FaultId, Observation, Program};

use super::transcript::{self, Entry};
use super::{History, SharedEvaluator};
use crate::evaluator::Stop;

pub(crate) struct Runner<'a> {
    pub history: Rc<History>,
    /// What the limits on loops and waits are multiplied by.
    pub patience: Cell<u32>,
    evaluator: SharedEvaluator<'a>,
}

impl<'a> Runner<'a> {
    pub(super) fn new(evaluator: SharedEvaluator<'a>) -> Self {
        Self { history: Rc::default(), patience: Cell::new(1), evaluator }
    }

    /// The program must be normalised.
    pub fn run(&self, program: &Program, detail: Detail) -> Result<Observation, Stop> {
        let run = self.run_all(std::slice::from_ref(program), detail)?.pop().ok_or(Stop)?;
        transcript::log(|| Entry::Run(program.clone(), run.clone()));
        Ok(run)
    }

    /// Such a run is of other code than the user's, so the history learns nothing from it.
    pub fn run_with_fault(&self, program: &Program, fault: FaultId) -> Result<Observation, Stop> {
        let faulted = [Program { fault: Some(fault), ..program.clone() }];
        self.evaluator.borrow_mut().run(&faulted, Detail::Brief, self.patience.get())?.pop().ok_or(Stop)
    }

    /// Runs the programs in order, up to the first that passes.
    pub fn run_all(&self, programs: &[Program], detail: Detail) -> Result<Vec<Observation>, Stop> {
        let runs = self.evaluator.borrow_mut().run(programs, detail, self.patience.get())?;
        runs.iter().for_each(|run| self.history.learn(run));
        Ok(runs)
    }
}
