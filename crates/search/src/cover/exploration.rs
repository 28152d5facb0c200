//! Finds the ways through a probe's act. Each way that is known gets full data, and then each of its moves is tried.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::HashSet;

use stub::{Act, BranchId, Cause, Detail, Exposure, FailureKind, FaultId, Observation, Program, Reaction, Type};

use super::arguments::Arguments;
use super::moves::{self, Move};
use super::{Aim, Crash, Exploration};
use crate::evaluator::Stop;
use crate::facts::draft::Draft;
use crate::facts::path;
use crate::schedule::{Condition, Directed};
use crate::session::Session;
use crate::tuning::limit;

/// More tests of one method would not be read.
const WAYS: usize = 48;
/// The most values that one way is given.
const FILLINGS: usize = 80;
// How many runs without progress may go to the first way, to a way that has crashed, and to the code that no move reached.
const PATIENCE_AT_FIRST: usize = 150;
const PATIENCE_AFTER_A_CRASH: usize = 20;
const PATIENCE_AT_LAST: usize = 80;
/// A handler for one of these also swallows the crashes that a lack of stubs causes.
const GENERAL: [&str; 4] = ["Throwable", "Exception", "RuntimeException", "NullPointerException"];

/// Something that a run shows of the class under test.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Mark {
    Way(BranchId, i32),
    Block(i32),
    Live(FaultId),
    Ending(Option<Type>),
}

struct Explorer<'a, 'p> {
    session: &'a Session<'p>,
    aim: &'a Aim,
    arguments: Arguments,
    seen: RefCell<HashSet<Mark>>,
    drafts: Vec<Draft<'a, 'p>>,
    /// The keys of the moves that have led somewhere, or that no other draft need try.
    made: HashSet<String>,
    crashes: Vec<Crash>,
    dead_ends: Vec<Observation>,
}

pub(crate) fn explore(session: &Session, aim: &Aim) -> Exploration {
    let (arguments, (seen, drafts, made, crashes, dead_ends)) = (Arguments::of(&session.pool), Default::default());
    let mut explorer = Explorer { session, aim, arguments, seen, drafts, made, crashes, dead_ends };
    let is_cut_short = explorer.run().is_err();
    let honest = explorer.drafts.iter().filter(|it| !explorer.swallows_a_crash(&it.program, &it.run));
    let mut ways: Vec<_> = honest.map(|it| (it.program.clone(), it.run.clone())).collect();
    ways.sort_by_key(|(program, run)| {
        let live = run.faults.iter().filter(|it| it.exposure == Exposure::Live && it.place.file == aim.file).count();
        (run.act.as_ref().is_some_and(|it| it.has_thrown), program.throws(), Reverse(live))
    });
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
        let mut done = 0;
        while done < self.drafts.len().min(WAYS) {
            self.fill(done)?;
            self.move_on(done)?;
            done += 1;
            if done == self.drafts.len() && self.misses_something() {
                self.search_on(self.drafts.iter().map(|it| (it.program.clone(), it.run.clone())).collect(), None)?;
            }
        }
        Ok(())
    }

    fn fill(&mut self, index: usize) -> Result<(), Stop> {
        let mut tried = HashSet::new();
        for _ in 0..FILLINGS {
            let is_new = |key: &str| !tried.contains(key) && !self.made.contains(key);
            let Some(Move { key, programs, .. }) = moves::filling(&self.drafts[index], &is_new) else { break };
            tried.insert(key.clone());
            let last = programs.len().saturating_sub(1);
            for (at, program) in programs.into_iter().enumerate() {
                if !self.admits(&program.normalised()) {
                    continue;
                }
                let (program, run) = self.observe(program)?;
                let present = &self.drafts[index].run;
                // An ample number may count the rounds of a loop.
                if at < last && run.calls.len() >= present.calls.len() + moves::AMPLE as usize {
                    continue;
                }
                if self.ends_well(&program, &run) && path::is_alike(&run, present) && run.coverage == present.coverage {
                    self.note(&program, &run);
                    (self.drafts[index].program, self.drafts[index].run) = (program, run);
                    self.made.remove(&key);
                    break;
                } else if self.offer(program, run, PATIENCE_AFTER_A_CRASH)? {
                    self.made.insert(key.clone());
                }
            }
        }
        Ok(())
    }

    fn move_on(&mut self, index: usize) -> Result<(), Stop> {
        let draft = self.drafts[index].clone();
        for branch in path::one_way_branches(&draft.run).filter(|it| it.place.file == self.aim.file) {
            let is_turned = |own: &Self| {
                own.seen
                    .borrow()
                    .iter()
                    .any(|it| matches!(it, Mark::Way(id, way) if *id == branch.id && *way != branch.outcome))
            };
            for turn in if is_turned(self) { Vec::new() } else { moves::turning(&draft, branch) } {
                if !is_turned(self) {
                    self.make(turn, false)?;
                }
            }
        }
        // A bound is tested where the act goes on to its end, if it ever does.
        let is_refused = draft.run.act.as_ref().is_some_and(|it| it.has_thrown) && index + 1 < self.drafts.len();
        for fault in draft.run.faults.iter().filter(|it| self.aim.faults.contains(&it.id) && !is_refused) {
            if !self.seen.borrow().contains(&Mark::Live(fault.id)) {
                moves::exposing(&draft, fault).map(|it| self.make(it, false)).transpose()?;
            }
        }
        for emptying in moves::emptying(&draft) {
            self.make(emptying, true)?;
        }
        for failing in moves::failing(&draft) {
            if self.aim.blocks.iter().any(|it| !self.seen.borrow().contains(&Mark::Block(*it))) {
                self.make(failing, true)?;
            }
        }
        Ok(())
    }

    /// A move that is not made just `once` is tried on a further draft if it leads nowhere.
    fn make(&mut self, Move { key, programs, input }: Move, once: bool) -> Result<(), Stop> {
        let (again, programs) = (format!("{key} again"), programs.into_iter().map(|it| it.normalised()));
        let programs: Vec<_> = programs.filter(|it| self.admits(it)).take(limit::FEW).collect();
        if programs.is_empty() || !self.made.insert(key) && (once || !self.made.insert(again)) {
            return Ok(());
        }
        for program in programs {
            let (program, run) = self.observe(program)?;
            input.iter().for_each(|input| self.note_crash(&run, input));
            if self.offer(program, run, PATIENCE_AFTER_A_CRASH)? {
                break;
            }
        }
        Ok(())
    }

    /// Keeps a run that shows something new, once it ends well. Tells whether a draft has come of it.
    fn offer(&mut self, program: Program, run: Observation, patience: usize) -> Result<bool, Stop> {
        if self.ends_well(&program, &run) {
            return Ok(self.keep(program, run));
        }
        // What a stub throws may go through the code, which is no crash to mend.
        let is_lost = self.drafts.is_empty() || self.is_new(&run) && (program.throws() == 0 || run.caught > 0);
        let is_mended = is_lost && self.search_on(vec![(program, run.clone())], Some(patience))?;
        self.dead_ends.extend((is_lost && !is_mended).then_some(run));
        Ok(is_mended)
    }

    /// The rules go on from these runs: to the end of a way that has crashed, or without a `patience` to any new code.
    fn search_on(&mut self, starts: Vec<(Program, Observation)>, patience: Option<usize>) -> Result<bool, Stop> {
        let is_met = |program: &Program, run: &Observation| {
            self.is_new(run) && run.act.is_some() && !self.swallows_a_crash(program, run)
        };
        let is_ahead = |run: &Observation| patience.is_none() || self.drafts.is_empty() || self.is_new(run);
        let mut search =
            Directed::new(Vec::new(), &starts[0].1).keeping(Condition { is_met: &is_met, is_ahead: &is_ahead });
        let throws = starts.iter().map(|(program, _)| program.throws()).max().unwrap_or(0);
        starts.into_iter().for_each(|(program, run)| search.take_up(self.session, &program, run));
        let allows = |it: &Program| self.arguments.are_given_by(it) && it.throws() <= throws;
        let found = search.find(self.session, patience.unwrap_or(PATIENCE_AT_LAST), u64::MAX, &allows)?;
        let found = found.filter(|(program, _)| self.admits(program));
        Ok(found.is_some_and(|(program, run)| self.keep(program, run)))
    }

    fn keep(&mut self, program: Program, run: Observation) -> bool {
        let is_known = self.drafts.iter().any(|it| it.run.coverage == run.coverage && it.run.faults == run.faults);
        let is_new = self.is_new(&run) && !is_known;
        if is_new {
            self.note(&program, &run);
            self.drafts.push(Draft { pool: &self.session.pool, program, run });
        }
        is_new
    }

    fn note(&self, program: &Program, run: &Observation) {
        if !self.swallows_a_crash(program, run) {
            self.seen.borrow_mut().extend(self.marks(run));
        }
    }

    /// A null counts only if the code has tested for it.
    fn note_crash(&mut self, run: &Observation, input: &str) {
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

    fn observe(&self, program: Program) -> Result<(Program, Observation), Stop> {
        let mut program = program.normalised();
        let run = self.session.run_completed(&mut program, Detail::Scored, true)?;
        Ok((program, run))
    }

    fn admits(&self, program: &Program) -> bool {
        // A collaborator's real method would run without its state.
        let is_real = program.stubs().any(|(_, it)| it.reactions.contains(&Reaction::RealMethod));
        !is_real && self.session.pool.model.admits(program) && self.arguments.are_given_by(program)
    }

    fn ends_well(&self, program: &Program, run: &Observation) -> bool {
        run.failure.is_none() && run.act.is_some() && run.stopped.is_empty() && self.admits(program)
    }

    /// Such a run is searched on from, and is no test.
    fn swallows_a_crash(&self, program: &Program, run: &Observation) -> bool {
        let is_general = |it: &Type| GENERAL.contains(&it.simple_name());
        run.caught > 0 && program.throws() == 0 && self.session.pool.history.classes().iter().any(is_general)
    }

    fn is_new(&self, run: &Observation) -> bool {
        self.marks(run).iter().any(|it| !self.seen.borrow().contains(it))
    }

    fn misses_something(&self) -> bool {
        let blocks = self.aim.blocks.iter().copied().map(Mark::Block);
        let faults = self.drafts.iter().flat_map(|it| &it.run.faults).filter(|it| self.aim.faults.contains(&it.id));
        let conditions = faults.filter(|it| it.kind == stub::FaultKind::Condition).map(|it| Mark::Live(it.id));
        blocks.chain(conditions).any(|it| !self.seen.borrow().contains(&it))
    }

    fn marks(&self, run: &Observation) -> Vec<Mark> {
        let ways = run.path.iter().filter(|it| it.place.file == self.aim.file && !it.is_on_other_thread);
        let blocks = run.coverage.iter().filter(|it| self.aim.blocks.contains(it));
        let live = run.faults.iter().filter(|it| it.exposure == Exposure::Live && self.aim.faults.contains(&it.id));
        let marks = ways.map(|it| Mark::Way(it.id, it.outcome)).chain(blocks.copied().map(Mark::Block));
        marks
            .chain(live.map(|it| Mark::Live(it.id)))
            .chain(run.act.as_ref().map(Act::thrown).map(Mark::Ending))
            .collect()
    }
}
