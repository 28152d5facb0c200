//! Finds the ways through a probe's act. It first climbs to the main path, and then leaves that by one move at a time, so that
//! a test differs from another in one thing.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use stub::{Branch, Observation, Program};

use super::arguments::Arguments;
use super::explorer::{Explorer, Mark};
use super::moves::{self, Move};
use super::{Aim, Exploration, filling};
use crate::evaluator::Stop;
use crate::facts::draft::Draft;
use crate::facts::path;
use crate::session::Session;
use crate::tuning::limit;

/// More tests of one method would not be read.
const WAYS: usize = 48;
/// The most values that one way is given.
const FILLINGS: usize = 80;
// How many runs without progress may go to the first way, and to a way that has crashed.
const PATIENCE_AT_FIRST: usize = 150;
const PATIENCE_AFTER_A_CRASH: usize = 20;

pub(crate) fn explore(session: &Session, aim: &Aim) -> Exploration {
    let (seen, drafts, spare, fallbacks, made, crashes, dead_ends) = Default::default();
    let arguments = Arguments::of(&session.pool);
    let mut explorer = Explorer { session, aim, arguments, seen, drafts, spare, fallbacks, made, crashes, dead_ends };
    let is_cut_short = explorer.run().is_err();
    explorer.adopt_the_spare();
    let (main, pool) = (explorer.main(), &session.pool);
    explorer.drafts.extend(explorer.fallbacks.drain(..).map(|(program, run)| Draft { pool, program, run }));
    let honest = explorer.drafts.iter().enumerate().filter(|(_, it)| !explorer.swallows_a_crash(&it.program, &it.run));
    let mut ways: Vec<_> = honest.collect();
    // Of the ways with one course, that at a bound leaves nothing to the others.
    let courses: Vec<_> = explorer.drafts.iter().map(|it| path::course(&it.run, &aim.file)).collect();
    ways.sort_by_cached_key(|(at, it)| {
        let first_alike = courses.iter().position(|it| *it == courses[*at]);
        (Some(*at) != main, it.run.has_thrown(), it.program.throws(), first_alike, Reverse(explorer.depth(&it.run)))
    });
    let ways = ways.into_iter().map(|(_, it)| (it.program.clone(), it.run.clone())).collect();
    Exploration { ways, crashes: explorer.crashes, dead_ends: explorer.dead_ends, is_cut_short }
}

impl Explorer<'_, '_> {
    fn run(&mut self) -> Result<(), Stop> {
        let mut first = self.arguments.likeliest(&self.session.pool);
        // Only a run tells which classes cannot be mocked.
        let (program, run) = loop {
            let (program, run) = self.observe(first.clone())?;
            let refused = run.failure.as_ref().and_then(|it| it.unmockable());
            match refused.map(|_| self.arguments.likeliest(&self.session.pool)) {
                Some(other) if other != first => first = other,
                _ => break (program, run),
            }
        };
        self.offer(program, run, PATIENCE_AT_FIRST)?;
        self.climb()?;
        let mut done = 0;
        while done < self.drafts.len().min(WAYS) {
            self.fill(done, false)?;
            self.turn(done)?;
            self.strain(done)?;
            done += 1;
            if done == self.drafts.len() {
                self.adopt_the_spare();
            }
            if done == self.drafts.len() && self.misses_something() {
                self.search_on(self.drafts.iter().map(|it| (it.program.clone(), it.run.clone())).collect(), None)?;
            }
        }
        Ok(())
    }

    /// Goes on from the main and from the deepest way until neither leads further. The main way is then the first draft.
    fn climb(&mut self) -> Result<(), Stop> {
        let mut children = HashMap::new();
        loop {
            let deepest = (0..self.drafts.len()).rev().max_by_key(|at| self.depth(&self.drafts[*at].run));
            let Some(next) = self.main().into_iter().chain(deepest).find(|it| !children.contains_key(it)) else {
                break;
            };
            let start = self.drafts.len();
            self.made.clear();
            self.fill(next, true)?;
            self.relent(next)?;
            self.turn(next)?;
            children.insert(next, start..self.drafts.len());
        }
        let Some(main) = self.main() else { return Ok(()) };
        let all = std::mem::take(&mut self.drafts);
        self.seen.borrow_mut().clear();
        for draft in [main].into_iter().chain(children[&main].clone()).map(|at| &all[at]) {
            self.keep(draft.program.clone(), draft.run.clone());
        }
        self.made.clear();
        self.spare.extend(all);
        Ok(())
    }

    /// Gives the draft its data. It stays on its way through the class, unless it `may_deepen`.
    fn fill(&mut self, index: usize, may_deepen: bool) -> Result<(), Stop> {
        let mut tried = HashSet::new();
        for _ in 0..FILLINGS {
            let next = filling::next(&self.drafts[index], &|key| !tried.contains(key));
            let Some(Move { key, programs, .. }) = next else { break };
            tried.insert(key);
            let mut fitting = Vec::new();
            for program in programs {
                if !self.admits(&program.normalised()) {
                    continue;
                }
                let (program, run) = self.observe(program)?;
                let ((program, run), present) = (self.past_nulls(program, run)?, &self.drafts[index].run);
                let is_sound = run.has_thrown() <= present.has_thrown() && run.caught <= present.caught;
                let is_alike = path::course(&run, &self.aim.file) == path::course(present, &self.aim.file);
                let is_refused_sooner = run.has_thrown() && run.coverage.len() < present.coverage.len();
                let is_deeper =
                    may_deepen && is_sound && !is_refused_sooner && self.depth(&run).0 >= self.depth(present).0;
                if self.ends_well(&program, &run) && (is_alike || is_deeper) {
                    fitting.push((program, run));
                } else {
                    fitting.extend(self.turned_back(&self.drafts[index], &program, &run)?);
                    self.offer(program, run, PATIENCE_AFTER_A_CRASH)?;
                }
            }
            // A larger number that only makes for more calls counts the rounds of a loop.
            let present = &self.drafts[index].run;
            fitting.retain(|(_, run)| {
                run.coverage != present.coverage || run.calls.len() <= present.calls.len() + limit::FEW
            });
            let best = fitting.into_iter().min_by_key(|(_, run)| (Reverse(self.depth(run).1), run.calls.len()));
            if let Some((program, run)) = best {
                self.note(&program, &run);
                let new = Draft { pool: &self.session.pool, program, run };
                let old = std::mem::replace(&mut self.drafts[index], new);
                self.spare.extend((old.run.coverage != self.drafts[index].run.coverage).then_some(old));
            }
        }
        Ok(())
    }

    /// A filling has left the draft's way. Another value may bring it back, as when two ids must be equal.
    fn turned_back(
        &self,
        draft: &Draft,
        program: &Program,
        run: &Observation,
    ) -> Result<Option<(Program, Observation)>, Stop> {
        let course = path::course(&draft.run, &self.aim.file);
        let is_turned = |it: &&Branch| {
            course.ways.iter().any(|(id, _)| *id == it.id) && !course.ways.contains(&(it.id, it.outcome))
        };
        let Some(branch) = run.path.iter().find(is_turned) else { return Ok(None) };
        let strayed = Draft { pool: draft.pool, program: program.clone(), run: run.clone() };
        let given = |program: &Program| program.slots().iter().filter(|it| !it.expr.is_blank()).count();
        let others = moves::turning(&strayed, branch).swap_remove(0).programs;
        for other in others.into_iter().filter(|it| given(it) >= given(program) && self.admits(&it.normalised())) {
            let (other, run) = self.observe(other)?;
            let (other, run) = self.past_nulls(other, run)?;
            if self.ends_well(&other, &run) && path::course(&run, &self.aim.file) == course {
                return Ok(Some((other, run)));
            }
        }
        Ok(None)
    }

    /// Looks for a way past a refusal, while there is no other.
    fn relent(&mut self, index: usize) -> Result<(), Stop> {
        if !self.drafts.iter().all(|it| it.run.has_thrown()) {
            return Ok(());
        }
        let (draft, count) = (self.drafts[index].clone(), self.drafts.len());
        for other in moves::relenting(&draft) {
            if self.drafts[count..].iter().all(|it| self.depth(&it.run) <= self.depth(&draft.run)) {
                self.make(other, true)?;
            }
        }
        Ok(())
    }

    /// Takes each branch the other way, and has each function that a mock was handed called.
    fn turn(&mut self, index: usize) -> Result<(), Stop> {
        let draft = self.drafts[index].clone();
        let is_turned = |own: &Self, branch: &Branch| {
            let seen = own.seen.borrow();
            seen.iter().any(|it| matches!(it, Mark::Way(id, way) if *id == branch.id && *way != branch.outcome))
        };
        for branch in path::one_way_branches(&draft.run).filter(|it| it.place.file == self.aim.file) {
            for turn in if is_turned(self, branch) { Vec::new() } else { moves::turning(&draft, branch) } {
                if !is_turned(self, branch) {
                    self.make(turn, false)?;
                }
            }
        }
        let guesses = [
            moves::narrowing(&draft),
            moves::calling_back(&draft),
            moves::blanking(&draft),
            moves::separating(&draft, &self.aim.separators),
        ];
        for other in guesses.into_iter().flatten() {
            if self.misses_a_block() || draft.run.has_thrown() {
                self.make(other, true)?;
            }
        }
        Ok(())
    }

    /// Tries bounds, empty results and failures.
    fn strain(&mut self, index: usize) -> Result<(), Stop> {
        let draft = self.drafts[index].clone();
        // A bound is tested where the act goes on to its end, if it ever does.
        let is_refused = draft.run.has_thrown() && index + 1 < self.drafts.len();
        for fault in draft.run.faults.iter().filter(|it| self.aim.faults.contains(&it.id) && !is_refused) {
            if !self.seen.borrow().contains(&Mark::Live(fault.id)) {
                moves::exposing(&draft, fault).map(|it| self.make(it, false)).transpose()?;
            }
        }
        for emptying in moves::emptying(&draft) {
            let run = self.make(emptying, true)?.filter(|(program, run)| index == 0 && self.ends_well(program, run));
            self.fallbacks.extend(run.filter(|(program, _)| self.drafts.iter().all(|it| it.program != *program)));
        }
        for failing in moves::failing(&draft) {
            if self.misses_a_block() {
                self.make(failing, true)?;
            }
        }
        Ok(())
    }

    /// A move that is not made just `once` is tried on a further draft if it leads nowhere. Gives its last run.
    pub(super) fn make(
        &mut self,
        Move { key, programs, input }: Move,
        once: bool,
    ) -> Result<Option<(Program, Observation)>, Stop> {
        let (again, programs) = (format!("{key} again"), programs.into_iter().map(|it| it.normalised()));
        let programs: Vec<_> = programs.filter(|it| self.admits(it)).take(limit::FEW).collect();
        if programs.is_empty() || !self.made.insert(key) && (once || !self.made.insert(again)) {
            return Ok(None);
        }
        let mut last = None;
        for program in programs {
            let (program, run) = self.observe(program)?;
            input.iter().for_each(|input| self.note_crash(&run, input));
            last = Some((program.clone(), run.clone()));
            if self.offer(program, run, PATIENCE_AFTER_A_CRASH)? {
                break;
            }
        }
        Ok(last)
    }
}
