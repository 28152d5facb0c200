//! Look before guessing: a best-first search whose every step answers something that a run showed.
//! It runs one candidate at a time, so its course does not depend on the number of workers.

mod adapting;
mod calls;
mod evidence;
mod following;
mod frontier;
mod growing;
pub(crate) mod mending;
mod responses;
pub(crate) mod steps;
mod strings;
mod tracing;

use std::collections::HashSet;

use stub::{Detail, Expr, FailureKind, Literal, Observation, Program, Reaction};

use crate::fitness::{oracle_closeness, silent_callbacks};
use crate::lab::{Lab, hash_of};
use crate::{Stop, passes};
use frontier::{Frontier, Novelty};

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
    /// Hashes of the blocks, calls, failures, paths and values that runs have shown.
    seen: HashSet<u64>,
    baseline_blocks: HashSet<i32>,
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
            roots: mending::roots(lab),
            tried: HashSet::new(),
            seen: HashSet::new(),
            baseline_blocks: baseline.coverage.iter().copied().collect(),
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
        if passes(lab.scene, &observation) {
            return Ok(Visit::Passed(Box::new(observation)));
        }
        let kind = observation.failure_kind();
        self.waits += usize::from(kind == Some(FailureKind::Blocked));
        if matches!(kind, Some(FailureKind::Invalid | FailureKind::SideEffect)) && !self.best.is_empty() {
            return Ok(Visit::Failed(None));
        }
        let merit = self.merit(lab, program, &observation);
        if kind == Some(FailureKind::Blocked) && self.best_waiting.as_ref().is_none_or(|(best, _)| merit > *best) {
            self.best_waiting = Some((merit, program.clone()));
        }
        let is_record = self.best.first().is_none_or(|(record, _)| merit > *record);
        if let Some(novelty) = self.novelty(&observation).map(|it| if is_record { Novelty::Discovery } else { it }) {
            self.best.push((merit, program.clone()));
            self.best.sort_by(|a, b| b.0.total_cmp(&a.0));
            self.best.truncate(20);
            self.frontier.add(program.clone(), observation, merit, novelty);
        }
        Ok(Visit::Failed(Some(merit)))
    }

    /// Nothing, if an earlier run showed all that this one does.
    fn novelty(&mut self, observation: &Observation) -> Option<Novelty> {
        let blocks = observation.coverage.iter().map(hash_of);
        let calls = observation.calls.iter().map(|call| hash_of(&call.method));
        let failure = observation.failure.as_ref().map(|failure| (failure.kind, &failure.class, failure.line));
        let others = observation.missed_keys.iter().map(|(_, key)| hash_of(key)).chain([hash_of(&(
            failure,
            observation.oracles_met(),
            observation.caught,
        ))]);
        let mut pieces: Vec<_> =
            blocks.chain(calls).chain(others).chain(observation.reads.iter().map(|(_, name)| hash_of(name))).collect();
        pieces.sort_unstable();
        pieces.dedup();
        let path = hash_of(&pieces);
        let compared: Vec<_> =
            observation.comparisons.iter().map(|it| (it.left.literal(), it.right.literal())).collect();
        let arguments: Vec<_> =
            observation.calls.iter().flat_map(|call| &call.arguments).map(stub::Value::literal).collect();
        let values =
            hash_of(&(path, compared, arguments, crate::fitness::failed_pair(observation).map(|(_, actual)| actual)));

        // An empty collection shows little when it stands where null stood, yet it is the way to a full one.
        let answers = observation.calls.iter().filter(|call| call.returned.literal().is_none());
        let kinds: std::collections::BTreeSet<_> =
            answers.map(|call| hash_of(&(&call.method, call.returned.ty(), call.returned.parts().len()))).collect();
        let is_new =
            |seen: &mut HashSet<u64>, hashes: &[u64]| hashes.iter().filter(|hash| seen.insert(**hash)).count() > 0;
        let found = [
            (Novelty::Discovery, &pieces[..]),
            (Novelty::Path, &[hash_of(&(path, kinds))]),
            (Novelty::Values, &[values]),
        ];
        found.map(|(novelty, hashes)| is_new(&mut self.seen, hashes).then_some(novelty)).into_iter().flatten().next()
    }

    /// In the units of a step's cost. An exception that no stub threw, and that the code swallowed, is a dead end.
    fn merit(&self, lab: &Lab, program: &Program, observation: &Observation) -> f64 {
        let new_blocks = observation.coverage.iter().filter(|block| !self.baseline_blocks.contains(block)).count();
        let ending = match observation.failure_kind() {
            None | Some(FailureKind::UnusedStub) => 3.0,
            Some(FailureKind::Assertion) => 1.0,
            Some(FailureKind::Blocked | FailureKind::Runaway) => -1.5,
            _ => 0.0,
        };
        let reactions =
            || program.stubs().filter(|(_, stub)| stub.mends.is_none()).flat_map(|(_, stub)| &stub.reactions);
        let throws = reactions().filter(|reaction| matches!(reaction, Reaction::Throw(_))).count();
        let size = program.elements.len()
            + reactions().count()
            + program.definitions().map(|it| it.steps.len()).sum::<usize>();
        3.5 * (observation.oracles_met() as f64 + oracle_closeness(observation))
            + 1.5 * f64::from(observation.sites_passed)
            + ending
            + 0.8 * (new_blocks.min(400) as f64).sqrt()
            - 2.0 * silent_callbacks(lab.scene, observation) as f64
            - if throws == 0 { 1.0 } else { 0.0 } * f64::from(observation.caught.min(2))
            - 0.12 * size as f64
            - 0.5 * lab.throw_cost() * throws as f64
            - mending::damage(lab, program)
    }
}

/// Whether a new stub throws what the test expects and no code catches it, which proves little about that code.
pub(crate) fn merely_throws(lab: &Lab, program: &Program, observation: &Observation) -> bool {
    let mut reactions = program.stubs().filter(|(_, stub)| stub.mends.is_none()).flat_map(|(_, stub)| &stub.reactions);
    observation.caught == 0
        && reactions.any(|reaction| match reaction {
            Reaction::Throw(Expr::New { ty, .. } | Expr::Literal(Literal::Class(ty))) => {
                lab.scene.exceptions.iter().any(|it| lab.fits(ty, it))
            }
            _ => false,
        })
}
