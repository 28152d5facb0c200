//! The directed search: best first, with every candidate proposed by a rule from something that a run showed.
//! It runs one candidate at a time, so its course does not depend on the number of workers.

mod candidates;
mod change;
mod frontier;
mod merit;
mod novelty;
mod stall;

use std::collections::HashSet;
use std::time::Duration;

use stub::{Answerer, Detail, FailureKind, Observation, Program, StatementId, TestModel};

use crate::context::hash_of;
use crate::evaluator::{Stop, passes};
use crate::facts::existing::damage;
use crate::facts::progress::Progress;
use crate::schedule::stall::Stall;
use crate::session::Session;
use frontier::NEARER;
use frontier::{Attempt, Frontier};
use novelty::{Novelty, Seen};

/// A smaller gain is noise.
const PROGRESS: f64 = 0.3;
/// In oracles: a run that is so much nearer than all before it counts as a discovery.
const LEAP: f64 = 0.05;
/// More time must gain nearly an oracle, since every later run pays for it.
const WORTH_WAITING: f64 = 3.2;
/// A tenth of the population, so that evolution is not held to them.
const SEEDS: usize = 20;
/// After so many runs that waited in vain, the test may just be slow.
const WAITS_BEFORE_PATIENCE: usize = 12;
/// Without progress: each call's likely answers, which may lead round it.
const RUNS_AT_A_DEAD_END: usize = 300;
/// It makes a wait of two seconds, which most polling tests allow.
const GREAT_PATIENCE: u32 = 8;
/// It makes a wait of seven seconds, for a library that works off a queue every five.
const GREATEST_PATIENCE: u32 = 28;
/// After so many runs without progress the best program runs again, since it may have failed by chance.
const RERUNS_OF_THE_BEST: [usize; 3] = [20, 21, 22];

/// What a search for a goal asks of its runs.
#[derive(Clone, Copy)]
pub(crate) struct Condition<'a> {
    /// A run that passes must show this.
    pub is_met: &'a dyn Fn(&Program, &Observation) -> bool,
    /// Any other run is followed up only if it shows this, or may still come to.
    pub is_ahead: &'a dyn Fn(&Observation) -> bool,
}

/// A run that waits in vain costs a quarter of a second, and the user could have a result already.
const WAITS_FOR_A_GOAL: usize = 3;

pub(crate) struct Directed<'a> {
    /// The program that got furthest, and its run. Of those that got as far, it has the most merit.
    pub record: Option<(Program, Observation)>,
    condition: Option<Condition<'a>>,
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
    stall: Stall,
    /// The user's stubs that answer a call of the test as it is.
    users_stubs: HashSet<StatementId>,
}

/// When to give up: after so many runs in a row without progress, or so many that waited in vain, or when the
/// runner has spent so long, or when progress has stalled for so long.
struct Budget {
    barren: usize,
    waits: usize,
    micros: u64,
    stall: Duration,
}

enum Visit {
    Passed(Box<Observation>),
    Failed {
        merit: f64,
        /// The least gain over another program that is progress.
        margin: f64,
    },
    /// Its own code failed, it had a side effect, or it does not show the condition. It is not followed up.
    Invalid,
}

impl<'a> Directed<'a> {
    /// Of the `roots`, the last is run first.
    pub fn new(roots: Vec<Program>, baseline: &Observation) -> Self {
        Self {
            record: None,
            condition: None,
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
            stall: Stall::begin(),
            users_stubs: answering_stubs(baseline),
        }
    }

    /// Its runs then show all that the score reads.
    pub fn keeping(self, condition: Condition<'a>) -> Self {
        Self { condition: Some(condition), ..self }
    }

    /// Goes on from a run that failed.
    pub fn take_up(&mut self, session: &Session, program: &Program, run: Observation) {
        self.judge(session, program, run, None);
    }

    /// Runs candidates until one passes, or `most_barren` runs in a row bring no progress, or it [`Self::has_stalled`].
    pub fn advance(&mut self, session: &Session, most_barren: usize, stall: Duration) -> Result<Option<Program>, Stop> {
        let budget = Budget { barren: most_barren, waits: usize::MAX, micros: u64::MAX, stall };
        Ok(self.next_pass(session, budget, &|_| true)?.map(|(program, _)| program))
    }

    /// As [`Self::advance`], among the programs that it `allows`. There is a result already, so it waits little.
    pub fn find(
        &mut self,
        session: &Session,
        most_barren: usize,
        micros: u64,
        allows: &dyn Fn(&Program) -> bool,
    ) -> Result<Option<(Program, Observation)>, Stop> {
        let budget = Budget { barren: most_barren, waits: WAITS_FOR_A_GOAL, micros, stall: Duration::MAX };
        self.next_pass(session, budget, allows)
    }

    pub fn is_spent(&self) -> bool {
        self.roots.is_empty() && self.frontier.is_spent()
    }

    /// Whether the best run fails on something in which no mock has a part. Only another path avoids that, and few runs
    /// find one.
    pub fn is_at_dead_end(&self) -> bool {
        self.record.as_ref().is_some_and(|(_, run)| stall::is_beyond_the_mocks(run))
    }

    pub fn has_stalled(&self, patience: Duration) -> bool {
        self.stall.exceeds(patience)
    }

    /// For the runs that evolution made in its turn.
    pub fn note_barren_runs(&mut self, count: usize) {
        (0..count).for_each(|_| self.stall.note_run(false));
    }

    /// The time since the last progress no longer counts.
    pub fn resume(&mut self) {
        self.stall = Stall::begin();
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
    ) -> Result<Option<(Program, Observation)>, Stop> {
        let mut barren = 0;
        while barren < budget.barren && self.waits < budget.waits && session.runner.spent.get() < budget.micros {
            let is_new = |program: &Program| !self.tried.contains(&hash_of(program)) && allows(program);
            let attempt = if self.roots.is_empty() {
                self.frontier.next(&session.pool, &|name| session.is_on(name), barren, is_new)
            } else {
                None
            };
            let Some(mut program) = self.roots.pop().or(attempt.as_ref().map(|it| it.program.clone())) else { break };
            attempt.iter().for_each(|it| session.note_use(it.rule));
            let record = self.best.first().map_or(f64::MIN, |(merit, _)| *merit);
            let assured = match self.visit(session, &mut program, attempt.as_ref())? {
                Visit::Passed(run) => return Ok(Some((program, *run))),
                Visit::Invalid => None,
                Visit::Failed { merit, margin } => Some(merit - margin),
            };
            let beats = |other: f64| assured.is_some_and(|merit| merit > other);
            barren = if beats(record) { 0 } else { barren + 1 };
            attempt.iter().filter(|it| !beats(it.parent_merit)).for_each(|it| self.frontier.discourage(it));
            self.stall.note_run(barren == 0);
            if barren >= RUNS_AT_A_DEAD_END && self.is_at_dead_end() || self.has_stalled(budget.stall) {
                break;
            }
            // A test that depends on chance may have failed with the right stubs.
            if RERUNS_OF_THE_BEST.contains(&barren) {
                self.roots.extend(self.best.first().map(|(_, best)| best.clone()));
            }
            if (self.waits >= WAITS_BEFORE_PATIENCE || self.is_spent())
                && let Some(winner) = self.wait_longer(session)?
            {
                return Ok(Some(winner));
            }
        }
        Ok(None)
    }

    /// Gives the best program that waited in vain more time. If it gets further, the test is slow, and all get more.
    fn wait_longer(&mut self, session: &Session) -> Result<Option<(Program, Observation)>, Stop> {
        self.waits = 0;
        let Some((merit, mut program)) = self.best_waiting.take().filter(|_| session.runner.patience.get() == 1) else {
            return Ok(None);
        };
        // Stubs that only follow an interface are most likely right, and are worth a long wait, once.
        let is_likely = !program.dropped.is_empty() && damage(session.pool.model, &program) == 0.0;
        let is_first = is_likely && !std::mem::replace(&mut self.has_waited_longest, true);
        session.runner.patience.set(if is_first { GREATEST_PATIENCE } else { GREAT_PATIENCE });
        match self.visit(session, &mut program, None)? {
            Visit::Passed(run) => return Ok(Some((program, *run))),
            Visit::Failed { merit: patient, .. } if patient > merit + WORTH_WAITING => {}
            Visit::Failed { .. } | Visit::Invalid => session.runner.patience.set(1),
        }
        self.best_waiting = None;
        Ok(None)
    }

    fn visit(&mut self, session: &Session, program: &mut Program, attempt: Option<&Attempt>) -> Result<Visit, Stop> {
        self.tried.insert(hash_of(program));
        let detail = if self.condition.is_some() { Detail::Scored } else { Detail::NewConstants };
        let observation = session.run_completed(program, detail, !session.pool.model.repairing)?;
        Ok(self.judge(session, program, observation, attempt))
    }

    /// In a generation the user's stubs are right, so such a program is never the nearest.
    fn overrides_users_stub(&self, model: &TestModel, program: &Program, run: &Observation) -> bool {
        let is_stubbed =
            |id: &StatementId| program.stubs().any(|(_, it)| model.existing(*id).method.as_ref() == Some(&it.method));
        !model.repairing && self.users_stubs.difference(&answering_stubs(run)).any(is_stubbed)
    }

    fn judge(
        &mut self,
        session: &Session,
        program: &Program,
        observation: Observation,
        attempt: Option<&Attempt>,
    ) -> Visit {
        self.tried.insert(hash_of(program));
        let unmet = self.condition.filter(|it| !(it.is_met)(program, &observation));
        if unmet.is_some_and(|it| !(it.is_ahead)(&observation)) {
            return Visit::Invalid;
        }
        if unmet.is_none() && passes(session.pool.model, &observation) {
            return Visit::Passed(Box::new(observation));
        }
        let kind = observation.failure_kind();
        self.waits += usize::from(kind == Some(FailureKind::Blocked));
        if matches!(kind, Some(FailureKind::Invalid | FailureKind::SideEffect)) && !self.best.is_empty() {
            return Visit::Invalid;
        }
        let (mut merit, progress) =
            (merit::of(&session.pool, &self.baseline_blocks, program, &observation), Progress::of(&observation));
        // New code is worth following up, but it is no progress if the act ends sooner for it.
        if let Some(attempt) = attempt.filter(|it| progress < it.parent_progress) {
            merit = merit.min(attempt.parent_merit);
        }
        if kind == Some(FailureKind::Blocked) && self.best_waiting.as_ref().is_none_or(|(best, _)| merit > *best) {
            self.best_waiting = Some((merit, program.clone()));
        }
        let is_record = self.best.first().is_none_or(|(record, _)| merit > *record);
        if !self.overrides_users_stub(session.pool.model, program, &observation)
            && self.record.as_ref().is_none_or(|(_, run)| {
                progress.partial_cmp(&Progress::of(run)).filter(|it| it.is_ne()).map_or(is_record, |it| it.is_gt())
            })
        {
            self.record = Some((program.clone(), observation.clone()));
        }
        // Each of many stubs in a row adds less to the code that ran.
        let margin = if self.seen.lacks_code_of(&observation) { NEARER } else { PROGRESS };
        // Many stubs at once may cost more merit than they gain, though they are most of the way.
        let nearness = merit::nearness(&observation);
        let is_ahead = is_record || nearness > self.nearness + LEAP;
        self.nearness = self.nearness.max(nearness);
        if let Some(novelty) = self.seen.add(&observation).map(|it| if is_ahead { Novelty::Discovery } else { it }) {
            self.best.push((merit, program.clone()));
            self.best.sort_by(|a, b| b.0.total_cmp(&a.0));
            self.best.truncate(SEEDS);
            self.frontier.add(program.clone(), observation, merit, novelty, attempt);
        }
        Visit::Failed { merit, margin }
    }
}

fn answering_stubs(run: &Observation) -> HashSet<StatementId> {
    run.calls.iter().filter_map(|it| if let Answerer::Statement(id) = it.answer { Some(id) } else { None }).collect()
}
