//! The directed search: best first, with every candidate proposed by a rule from something that a run showed.
//! It runs one candidate at a time, so its course does not depend on the number of workers.

pub(crate) mod candidates;
mod change;
mod frontier;
mod merit;
mod novelty;

use std::collections::HashSet;

use stub::{Cause, Detail, FailureKind, Observation, Program};

use crate::context::hash_of;
use crate::evaluator::{Stop, passes};
use crate::facts::existing::damage;
use crate::rules::RuleSet;
use crate::session::Session;
use crate::tuning::{self, limit};
use frontier::{Attempt, Frontier};
use novelty::{Novelty, Seen};

pub(crate) struct Directed {
    /// The rules of which a candidate was run.
    pub rules_run: RuleSet,
    /// The program of the most merit, and its run.
    pub record: Option<(Program, Observation)>,
    /// What a run that passes must show besides. One that does not is searched on from.
    goal: fn(&Program, &Observation) -> bool,
    frontier: Frontier,
    /// The programs to run before any proposal, the first last.
    roots: Vec<Program>,
    tried: HashSet<u64>,
    seen: Seen,
    baseline_blocks: HashSet<i32>,
    /// The programs of the most merit, the best first.
    best: Vec<(f64, Program)>,
    /// How near to its oracles any run has come.
    nearness: f64,
    /// How many runs have waited in vain, and the best of them.
    waits: usize,
    best_waiting: Option<(f64, Program)>,
    has_waited_longest: bool,
}

/// When to give up: after so many runs in a row without progress, or so many that waited in vain, or when the
/// runner has spent so long.
struct Budget {
    barren: usize,
    waits: usize,
    micros: u64,
}

enum Visit {
    Passed,
    Failed {
        merit: f64,
        /// The least gain over another program that is progress.
        margin: f64,
    },
    /// Its own code failed, or it had a side effect, so the run says nothing about the test.
    Invalid,
}

impl Directed {
    /// Of the `roots`, the last is run first.
    pub fn new(roots: Vec<Program>, baseline: &Observation) -> Self {
        Self {
            rules_run: RuleSet::default(),
            record: None,
            goal: |_, _| true,
            frontier: Frontier::default(),
            roots,
            tried: HashSet::new(),
            seen: Seen::default(),
            baseline_blocks: baseline.coverage.iter().copied().collect(),
            best: Vec::new(),
            nearness: 0.0,
            waits: 0,
            best_waiting: None,
            has_waited_longest: false,
        }
    }

    pub fn seeking(self, goal: fn(&Program, &Observation) -> bool) -> Self {
        Self { goal, ..self }
    }

    /// Runs candidates until one passes, or `most_barren` runs in a row bring no progress.
    pub fn advance(&mut self, session: &Session, most_barren: usize) -> Result<Option<Program>, Stop> {
        self.next_pass(session, Budget { barren: most_barren, waits: usize::MAX, micros: u64::MAX }, &|_| true)
    }

    /// As [`Self::advance`], among the programs that it `allows`. There is a result already, so it waits little.
    pub fn find(
        &mut self,
        session: &Session,
        most_barren: usize,
        allows: &dyn Fn(&Program) -> bool,
    ) -> Result<Option<Program>, Stop> {
        let budget = Budget { barren: most_barren, waits: limit::WAITS_IN_POLISHING, micros: limit::POLISHING_MICROS };
        self.next_pass(session, budget, allows)
    }

    pub fn is_spent(&self) -> bool {
        self.roots.is_empty() && self.frontier.is_spent()
    }

    /// Whether the best run fails on a field that nothing has set. Only another path avoids that, and few runs find one.
    pub fn is_at_dead_end(&self) -> bool {
        let cause = self.record.as_ref().and_then(|(_, run)| run.failure.as_ref()?.cause.as_ref());
        matches!(cause, Some(Cause::UnsetField(_)))
    }

    pub fn best_programs(&self) -> Vec<Program> {
        self.best.iter().map(|(_, program)| program.clone()).collect()
    }

    /// Takes up a program that evolution found, if it behaves in a new way.
    pub fn adopt(&mut self, program: Option<Program>) {
        self.roots.extend(program.map(|program| program.normalised()).filter(|it| !self.tried.contains(&hash_of(it))));
    }

    fn next_pass(
        &mut self,
        session: &Session,
        budget: Budget,
        allows: &dyn Fn(&Program) -> bool,
    ) -> Result<Option<Program>, Stop> {
        let mut barren = 0;
        while barren < budget.barren && self.waits < budget.waits && session.runner.spent.get() < budget.micros {
            let is_new = |program: &Program| !self.tried.contains(&hash_of(program)) && allows(program);
            let attempt = if self.roots.is_empty() {
                self.frontier.next(&session.pool, session.rules, barren, is_new)
            } else {
                None
            };
            let Some(mut program) = self.roots.pop().or(attempt.as_ref().map(|it| it.program.clone())) else { break };
            self.rules_run = attempt.iter().fold(self.rules_run, |rules, it| rules.with(it.rule));
            let record = self.best.first().map_or(f64::MIN, |(merit, _)| *merit);
            let assured = match self.visit(session, &mut program, attempt.as_ref())? {
                Visit::Passed => return Ok(Some(program)),
                Visit::Invalid => None,
                Visit::Failed { merit, margin } => Some(merit - margin),
            };
            let beats = |other: f64| assured.is_some_and(|merit| merit > other);
            barren = if beats(record) { 0 } else { barren + 1 };
            attempt.iter().filter(|it| !beats(it.parent_merit)).for_each(|it| self.frontier.discourage(it));
            if barren >= limit::RUNS_AT_A_DEAD_END && self.is_at_dead_end() {
                break;
            }
            // A test that depends on chance may have failed with the right stubs.
            if limit::RERUNS_OF_THE_BEST.contains(&barren) {
                self.roots.extend(self.best.first().map(|(_, best)| best.clone()));
            }
            if (self.waits >= limit::WAITS_BEFORE_PATIENCE || self.is_spent())
                && let Some(winner) = self.wait_longer(session)?
            {
                return Ok(Some(winner));
            }
        }
        Ok(None)
    }

    /// Gives the best program that waited in vain more time. If it gets further, the test is slow, and all get more.
    fn wait_longer(&mut self, session: &Session) -> Result<Option<Program>, Stop> {
        self.waits = 0;
        let Some((merit, mut program)) = self.best_waiting.take().filter(|_| session.runner.patience.get() == 1) else {
            return Ok(None);
        };
        // Stubs that only follow an interface are most likely right, and are worth a long wait, once.
        let is_likely = !program.dropped.is_empty() && damage(session.pool.model, &program) == 0.0;
        let is_first = is_likely && !std::mem::replace(&mut self.has_waited_longest, true);
        session.runner.patience.set(if is_first { limit::GREATEST_PATIENCE } else { limit::GREAT_PATIENCE });
        match self.visit(session, &mut program, None)? {
            Visit::Passed => return Ok(Some(program)),
            Visit::Failed { merit: patient, .. } if patient > merit + tuning::merit::WORTH_WAITING => {}
            Visit::Failed { .. } | Visit::Invalid => session.runner.patience.set(1),
        }
        self.best_waiting = None;
        Ok(None)
    }

    fn visit(&mut self, session: &Session, program: &mut Program, attempt: Option<&Attempt>) -> Result<Visit, Stop> {
        self.tried.insert(hash_of(program));
        let observation = session.run_completed(program, Detail::NewConstants, !session.pool.model.repairing)?;
        self.tried.insert(hash_of(program));
        if passes(session.pool.model, &observation) && (self.goal)(program, &observation) {
            return Ok(Visit::Passed);
        }
        let kind = observation.failure_kind();
        self.waits += usize::from(kind == Some(FailureKind::Blocked));
        if matches!(kind, Some(FailureKind::Invalid | FailureKind::SideEffect)) && !self.best.is_empty() {
            return Ok(Visit::Invalid);
        }
        let merit = merit::of(&session.pool, &self.baseline_blocks, program, &observation);
        if kind == Some(FailureKind::Blocked) && self.best_waiting.as_ref().is_none_or(|(best, _)| merit > *best) {
            self.best_waiting = Some((merit, program.clone()));
        }
        let is_record = self.best.first().is_none_or(|(record, _)| merit > *record);
        if is_record {
            self.record = Some((program.clone(), observation.clone()));
        }
        // Each of many stubs in a row adds less to the code that ran.
        let margin =
            if self.seen.lacks_code_of(&observation) { tuning::merit::NEARER } else { tuning::merit::PROGRESS };
        // Many stubs at once may cost more merit than they gain, though they are most of the way.
        let nearness = merit::nearness(&observation);
        let is_ahead = is_record || nearness > self.nearness + tuning::merit::LEAP;
        self.nearness = self.nearness.max(nearness);
        if let Some(novelty) = self.seen.add(&observation).map(|it| if is_ahead { Novelty::Discovery } else { it }) {
            self.best.push((merit, program.clone()));
            self.best.sort_by(|a, b| b.0.total_cmp(&a.0));
            self.best.truncate(limit::SEEDS);
            self.frontier.add(program.clone(), observation, merit, novelty, attempt);
        }
        Ok(Visit::Failed { merit, margin })
    }
}
