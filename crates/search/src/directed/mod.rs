//! Look before guessing: a best-first search whose every step answers something that a run showed.
//! It runs one candidate at a time, so its course does not depend on the number of workers.

mod adapting;
mod aligning;
mod appraisal;
mod calls;
mod evidence;
mod figures;
mod following;
mod frontier;
mod growing;
pub(crate) mod mending;
mod responses;
mod roots;
mod solving;
pub(crate) mod steps;
mod strings;
mod substituting;

use std::collections::HashSet;

use stub::{Detail, FailureKind, Observation, Program};

use crate::lab::{Lab, hash_of};
use crate::{Stop, passes};
use appraisal::Appraiser;
pub(crate) use appraisal::merely_throws;
use frontier::{Frontier, Novelty};
pub(crate) use roots::roots;

/// How many more runs are spent on a better reason, once a throw has merely supplied the expected exception.
const SECOND_THOUGHTS: usize = 100;
/// After this many runs that waited in vain, the test may just be slow.
const WAITS_BEFORE_PATIENCE: usize = 12;
const GREAT_PATIENCE: u32 = 8;
/// After so many runs without progress, the best program runs again.
const SECOND_LOOKS: [usize; 3] = [20, 21, 22];
/// A gain in merit that counts as progress.
const PROGRESS: f64 = 0.3;

pub(crate) struct Directed {
    frontier: Frontier,
    /// The programs to run before any step is taken, the first last.
    roots: Vec<Program>,
    tried: HashSet<u64>,
    appraiser: Appraiser,
    /// The programs of the most merit, the best first.
    best: Vec<(f64, Program)>,
    waits: usize,
    best_waiting: Option<(f64, Program)>,
}

enum Visit {
    Passed(Box<Observation>),
    /// With the program's merit, if it is of any use.
    Failed(Option<f64>),
}

impl Directed {
    pub fn new(lab: &Lab, baseline: &Observation) -> Self {
        Self {
            frontier: Frontier::default(),
            roots: roots(lab),
            tried: HashSet::new(),
            appraiser: Appraiser::new(baseline),
            best: Vec::new(),
            waits: 0,
            best_waiting: None,
        }
    }

    /// Takes steps until a program passes, or `most_barren` runs in a row bring no progress.
    pub fn advance(&mut self, lab: &Lab, most_barren: usize) -> Result<Option<Program>, Stop> {
        let Some((winner, observation)) = self.take_steps(lab, most_barren, |_, _| true)? else { return Ok(None) };
        if !merely_throws(lab, &winner, &observation) {
            return Ok(Some(winner));
        }
        let better = self.take_steps(lab, SECOND_THOUGHTS, |program, run| !merely_throws(lab, program, run));
        Ok(Some(better.ok().flatten().map_or(winner, |(better, _)| better)))
    }

    pub fn is_spent(&self) -> bool {
        self.roots.is_empty() && self.frontier.is_spent()
    }

    pub fn best_programs(&self) -> Vec<Program> {
        self.best.iter().map(|(_, program)| program.clone()).collect()
    }

    /// Takes up a program that evolution found, if it behaves in a new way.
    pub fn adopt(&mut self, program: Option<Program>) {
        self.roots.extend(program.map(|program| program.normalised()).filter(|it| !self.tried.contains(&hash_of(it))));
    }

    fn take_steps(
        &mut self,
        lab: &Lab,
        most_barren: usize,
        accepts: impl Fn(&Program, &Observation) -> bool,
    ) -> Result<Option<(Program, Observation)>, Stop> {
        let mut barren = 0;
        while barren < most_barren {
            let is_new = |program: &Program| !self.tried.contains(&hash_of(program));
            let attempt = if self.roots.is_empty() { self.frontier.next(lab, barren, is_new) } else { None };
            let Some(program) = self.roots.pop().or(attempt.as_ref().map(|it| it.program.clone())) else { break };
            let record = self.best.first().map_or(f64::MIN, |(merit, _)| *merit);
            let merit = match self.visit(lab, &program)? {
                Visit::Passed(observation) if accepts(&program, &observation) => {
                    return Ok(Some((program, *observation)));
                }
                Visit::Passed(_) => None,
                Visit::Failed(merit) => merit,
            };
            let beats = |other: f64| merit.is_some_and(|merit| merit > other + PROGRESS);
            barren = if beats(record) { 0 } else { barren + 1 };
            attempt.iter().filter(|it| !beats(it.parent_merit)).for_each(|it| self.frontier.discourage(it));
            // A test that depends on chance may have failed with the right stubs.
            if SECOND_LOOKS.contains(&barren) {
                self.roots.extend(self.best.first().map(|(_, best)| best.clone()));
            }
            if (self.waits >= WAITS_BEFORE_PATIENCE || self.is_spent())
                && let Some(winner) = self.wait_longer(lab)?
            {
                return Ok(Some(winner));
            }
        }
        Ok(None)
    }

    /// Gives the best program that waited in vain more time. If it gets further, the test is slow, and all get more.
    fn wait_longer(&mut self, lab: &Lab) -> Result<Option<(Program, Observation)>, Stop> {
        self.waits = 0;
        let Some((merit, program)) = self.best_waiting.take().filter(|_| lab.patience.get() == 1) else {
            return Ok(None);
        };
        lab.patience.set(GREAT_PATIENCE);
        match self.visit(lab, &program)? {
            Visit::Passed(observation) => return Ok(Some((program, *observation))),
            Visit::Failed(Some(patient)) if patient > merit + 3.2 => {}
            Visit::Failed(_) => lab.patience.set(1),
        }
        self.best_waiting = None;
        Ok(None)
    }

    fn visit(&mut self, lab: &Lab, program: &Program) -> Result<Visit, Stop> {
        self.tried.insert(hash_of(program));
        let observation = lab.run(program, Detail::NewConstants)?;
        if passes(lab.model, &observation) {
            return Ok(Visit::Passed(Box::new(observation)));
        }
        let kind = observation.failure_kind();
        self.waits += usize::from(kind == Some(FailureKind::Blocked));
        if matches!(kind, Some(FailureKind::Invalid | FailureKind::SideEffect)) && !self.best.is_empty() {
            return Ok(Visit::Failed(None));
        }
        let merit = self.appraiser.merit(lab, program, &observation);
        if kind == Some(FailureKind::Blocked) && self.best_waiting.as_ref().is_none_or(|(best, _)| merit > *best) {
            self.best_waiting = Some((merit, program.clone()));
        }
        let is_record = self.best.first().is_none_or(|(record, _)| merit > *record);
        if let Some(novelty) =
            self.appraiser.novelty(&observation).map(|it| if is_record { Novelty::Discovery } else { it })
        {
            self.best.push((merit, program.clone()));
            self.best.sort_by(|a, b| b.0.total_cmp(&a.0));
            self.best.truncate(20);
            self.frontier.add(program.clone(), observation, merit, novelty);
        }
        Ok(Visit::Failed(Some(merit)))
    }
}
