//! What an exploration has found so far, and how it judges a run.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::HashSet;

use stub::{Act, BranchId, Cause, Detail, Exposure, FailureKind, FaultId, Observation, Program, Reaction, Type};

use super::arguments::Arguments;
use super::objects::opened;
use super::{Aim, Crash};
use crate::evaluator::Stop;
use crate::facts::draft::Draft;
use crate::facts::path;
use crate::goals::is_nothing;
use crate::session::Session;

/// A handler for one of these also swallows the crashes that a lack of stubs causes.
const GENERAL: [&str; 4] = ["Throwable", "Exception", "RuntimeException", "NullPointerException"];

/// Something that a run shows of the class under test.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Mark {
    Way(BranchId, i32),
    Block(i32),
    Live(FaultId),
    Ending(Option<Type>),
    /// On this line, while every way is refused. The run may have got past a refusal.
    Crash(u32),
}

pub(super) struct Explorer<'a, 'p> {
    pub session: &'a Session<'p>,
    pub aim: &'a Aim,
    pub arguments: Arguments,
    pub seen: RefCell<HashSet<Mark>>,
    pub drafts: Vec<Draft<'a, 'p>>,
    /// Those of the climb, which count only for what no move from the main path shows.
    pub spare: Vec<Draft<'a, 'p>>,
    /// The main way without one thing that it finds. The code may fall back on a default with no branch of its own.
    pub fallbacks: Vec<(Program, Observation)>,
    /// The keys of the moves that have led somewhere, or that no other draft need try.
    pub made: HashSet<String>,
    pub crashes: Vec<Crash>,
    pub dead_ends: Vec<Observation>,
}

impl Explorer<'_, '_> {
    pub(super) fn observe(&self, program: Program) -> Result<(Program, Observation), Stop> {
        let mut program = opened(&self.session.pool, program).normalised();
        let run = self.session.run_completed(&mut program, Detail::Scored, true)?;
        Ok((program, run))
    }

    pub(super) fn admits(&self, program: &Program) -> bool {
        // A collaborator's real method would run without its state.
        let is_real = program.stubs().any(|(_, it)| it.reactions.contains(&Reaction::RealMethod));
        !is_real && self.session.pool.model.admits(program) && self.arguments.are_given_by(program)
    }

    pub(super) fn ends_well(&self, program: &Program, run: &Observation) -> bool {
        run.failure.is_none() && run.act.is_some() && run.stopped.is_empty() && self.admits(program)
    }

    /// Such a run is searched on from, and is no test.
    pub(super) fn swallows_a_crash(&self, program: &Program, run: &Observation) -> bool {
        let is_general = |it: &Type| GENERAL.contains(&it.simple_name());
        run.caught > 0 && program.throws() == 0 && self.session.pool.history.classes().iter().any(is_general)
    }

    pub(super) fn keep(&mut self, program: Program, run: Observation) -> bool {
        let is_known = self.drafts.iter().any(|it| it.run.coverage == run.coverage && it.run.faults == run.faults);
        let is_new = self.is_new(&run) && !is_known;
        if is_new {
            self.note(&program, &run);
            self.drafts.push(Draft { pool: &self.session.pool, program, run });
        }
        is_new
    }

    pub(super) fn note(&self, program: &Program, run: &Observation) {
        if !self.swallows_a_crash(program, run) {
            self.seen.borrow_mut().extend(self.marks(run));
        }
    }

    /// A null counts only if the code has tested for it.
    pub(super) fn note_crash(&mut self, run: &Observation, input: &str) {
        let Some(failure) = run.failure.as_ref().filter(|it| it.kind == FailureKind::Exception) else { return };
        let is_a_bug = match &failure.cause {
            Some(Cause::Null { origin }) => {
                origin.is_some_and(|null| run.path.iter().any(|it| path::deciders(run, it).contains(&null)))
            }
            _ => ["IndexOutOfBounds", "Arithmetic", "NoSuchElement", "ClassCast"]
                .iter()
                .any(|it| failure.class.contains(it)),
        };
        let is_own = failure.place.as_ref().is_some_and(|it| it.file == self.aim.file);
        if is_a_bug && is_own && self.crashes.iter().all(|it| it.failure.place != failure.place) {
            self.crashes.push(Crash { failure: failure.clone(), input: input.to_owned() });
        }
    }

    pub(super) fn adopt_the_spare(&mut self) {
        for Draft { program, run, .. } in std::mem::take(&mut self.spare).into_iter().rev() {
            self.keep(program, run);
        }
    }

    /// The position of the draft that does most without a failure.
    pub(super) fn main(&self) -> Option<usize> {
        (0..self.drafts.len()).min_by_key(|at| {
            let Draft { program, run, .. } = &self.drafts[*at];
            (run.has_thrown(), run.caught > 0, program.throws(), Reverse(self.depth(run)))
        })
    }

    /// How many faults of the class could show in the run and how many calls found something; then how much code it ran.
    pub(super) fn depth(&self, run: &Observation) -> (usize, usize) {
        let live = run.faults.iter().filter(|it| it.exposure == Exposure::Live && it.place.file == self.aim.file);
        (live.count() + run.calls.iter().filter(|it| !is_nothing(it)).count(), run.coverage.len())
    }

    pub(super) fn is_new(&self, run: &Observation) -> bool {
        self.marks(run).iter().any(|it| !self.seen.borrow().contains(it))
    }

    pub(super) fn misses_a_block(&self) -> bool {
        self.aim.blocks.iter().any(|it| !self.seen.borrow().contains(&Mark::Block(*it)))
    }

    pub(super) fn misses_something(&self) -> bool {
        let faults = self.drafts.iter().flat_map(|it| &it.run.faults).filter(|it| self.aim.faults.contains(&it.id));
        let mut conditions = faults.filter(|it| it.kind == stub::FaultKind::Condition);
        self.misses_a_block() || conditions.any(|it| !self.seen.borrow().contains(&Mark::Live(it.id)))
    }

    pub(super) fn marks(&self, run: &Observation) -> Vec<Mark> {
        let ways = run.path.iter().filter(|it| it.place.file == self.aim.file && !it.is_on_other_thread);
        let blocks = run.coverage.iter().filter(|it| self.aim.blocks.contains(it));
        let live = run.faults.iter().filter(|it| it.exposure == Exposure::Live && self.aim.faults.contains(&it.id));
        let crash = run.failure.as_ref().and_then(|it| it.place.as_ref()).filter(|it| it.file == self.aim.file);
        let crash = crash.filter(|_| self.drafts.iter().all(|it| it.run.has_thrown())).map(|it| Mark::Crash(it.line));
        let marks = ways.map(|it| Mark::Way(it.id, it.outcome)).chain(blocks.copied().map(Mark::Block));
        marks
            .chain(crash)
            .chain(live.map(|it| Mark::Live(it.id)))
            .chain(run.act.as_ref().map(Act::thrown).map(Mark::Ending))
            .collect()
    }
}
