//! Finds the ways through a probe's act. It first climbs to the main path, and then leaves that by one move at a time, so that
//! a test differs from another in one thing.

use std::cell::{Cell, RefCell};
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use stub::{
    Act, Branch, BranchId, Cause, Definition, Detail, Element, Exposure, Expr, FailureKind, FaultId, Kind, Observation,
    Program, Reaction, Role, Slot, Type,
};

use super::arguments::Arguments;
use super::moves::{self, Move};
use super::{Aim, Crash, Exploration, filling};
use crate::evaluator::Stop;
use crate::facts::draft::Draft;
use crate::facts::path;
use crate::goals::is_nothing;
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
    /// Those of the climb, which count only for what no move from the main path shows.
    spare: Vec<Draft<'a, 'p>>,
    /// The main way without one thing that it finds. The code may fall back on a default with no branch of its own.
    fallbacks: Vec<(Program, Observation)>,
    /// The keys of the moves that have led somewhere, or that no other draft need try.
    made: HashSet<String>,
    crashes: Vec<Crash>,
    dead_ends: Vec<Observation>,
}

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
    ways.sort_by_key(|(at, it)| (Some(*at) != main, has_thrown(&it.run), it.program.throws()));
    let ways = ways.into_iter().map(|(_, it)| (it.program.clone(), it.run.clone())).collect();
    Exploration { ways, crashes: explorer.crashes, dead_ends: explorer.dead_ends, is_cut_short }
}

fn has_thrown(run: &Observation) -> bool {
    run.act.as_ref().is_some_and(|it| it.has_thrown)
}

/// Only an object in a variable can be given properties, and be known again in the result. The name that it had in another
/// test may no longer fit.
fn with_named_objects(mut program: Program) -> Program {
    let is_unnamed = |it: &Slot| it.role == Role::Value && matches!(&it.expr, Expr::New { ty, .. } if !ty.is_jdk());
    while let Some(slot) = program.slots().into_iter().find(is_unnamed) {
        let Expr::New { ty, .. } = &slot.expr else { break };
        let var = program.fresh_var();
        program.fill(slot.index, Expr::Local(var));
        program.elements.push(Element::Define(Definition::new(var, ty.clone(), slot.expr.clone())));
    }
    for element in &mut program.elements {
        if let Element::Define(definition) = element {
            definition.name = None;
        }
    }
    program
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

    fn adopt_the_spare(&mut self) {
        for Draft { program, run, .. } in std::mem::take(&mut self.spare).into_iter().rev() {
            self.keep(program, run);
        }
    }

    /// The position of the draft that does most without a failure.
    fn main(&self) -> Option<usize> {
        (0..self.drafts.len()).min_by_key(|at| {
            let Draft { program, run, .. } = &self.drafts[*at];
            (has_thrown(run), run.caught > 0, program.throws(), Reverse(self.depth(run)))
        })
    }

    /// How many faults of the class could show in the run and how many calls found something; then how much code it ran.
    fn depth(&self, run: &Observation) -> (usize, usize) {
        let live = run.faults.iter().filter(|it| it.exposure == Exposure::Live && it.place.file == self.aim.file);
        (live.count() + run.calls.iter().filter(|it| !is_nothing(it)).count(), run.coverage.len())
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
                let ((program, run), present) = (self.observe(program)?, &self.drafts[index].run);
                let is_sound = has_thrown(&run) <= has_thrown(present) && run.caught <= present.caught;
                let is_alike = path::course(&run, &self.aim.file) == path::course(present, &self.aim.file);
                let is_deeper = may_deepen && is_sound && self.depth(&run).0 >= self.depth(present).0;
                if self.ends_well(&program, &run) && (is_alike || is_deeper) {
                    fitting.push((program, run));
                } else {
                    fitting.extend(self.turned_back(&self.drafts[index], &program, &run)?);
                    self.offer(program, run, PATIENCE_AFTER_A_CRASH)?;
                }
            }
            // A larger number that only makes for more calls counts the rounds of a loop.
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
            if self.ends_well(&other, &run) && path::course(&run, &self.aim.file) == course {
                return Ok(Some((other, run)));
            }
        }
        Ok(None)
    }

    /// Looks for a way past a refusal, while there is no other.
    fn relent(&mut self, index: usize) -> Result<(), Stop> {
        let (draft, count) = (self.drafts[index].clone(), self.drafts.len());
        for other in
            if self.drafts.iter().all(|it| has_thrown(&it.run)) { moves::relenting(&draft) } else { Vec::new() }
        {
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
        let guesses =
            [moves::calling_back(&draft), moves::blanking(&draft), moves::separating(&draft, &self.aim.separators)];
        for other in guesses.into_iter().flatten() {
            if self.misses_a_block() {
                self.make(other, true)?;
            }
        }
        Ok(())
    }

    /// Tries bounds, empty results and failures.
    fn strain(&mut self, index: usize) -> Result<(), Stop> {
        let draft = self.drafts[index].clone();
        // A bound is tested where the act goes on to its end, if it ever does.
        let is_refused = has_thrown(&draft.run) && index + 1 < self.drafts.len();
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
    fn make(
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

    /// Keeps a run that shows something new, once it ends well. Tells whether a draft has come of it.
    fn offer(&mut self, program: Program, run: Observation, patience: usize) -> Result<bool, Stop> {
        let mut draft = Draft { pool: &self.session.pool, program, run };
        for _ in 0..if self.is_new(&draft.run) { FILLINGS } else { 0 } {
            let Some(fuller) = filling::past_a_crash(&draft).filter(|it| self.admits(&it.normalised())) else { break };
            (draft.program, draft.run) = self.observe(fuller)?;
        }
        let Draft { program, run, .. } = draft;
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
        // A crash is mended on its own way, and not by leaving that before it.
        let so_far = Some(path::course(&starts[0].1, &self.aim.file).ways).filter(|_| patience.is_some());
        let follows = |run: &Observation| {
            self.drafts.is_empty()
                || so_far.as_ref().is_none_or(|it| it.is_subset(&path::course(run, &self.aim.file).ways))
        };
        let is_met = |program: &Program, run: &Observation| {
            follows(run) && self.is_new(run) && run.act.is_some() && !self.swallows_a_crash(program, run)
        };
        let is_ahead =
            |run: &Observation| patience.is_none() || self.drafts.is_empty() || follows(run) && self.is_new(run);
        let throws = starts.iter().map(|(program, _)| program.throws()).max().unwrap_or(0);
        let mocks = starts.iter().map(|(program, _)| self.mocked_data(program)).max().unwrap_or(0);
        // Data is mocked only where no real object would do.
        for may_mock in [false, true] {
            let wants_a_mock = Cell::new(false);
            let allows = |it: &Program| {
                let is_real = self.mocked_data(it) <= mocks;
                wants_a_mock.set(wants_a_mock.get() || !is_real);
                self.arguments.are_given_by(it) && it.throws() <= throws && (is_real || may_mock)
            };
            let mut search =
                Directed::new(Vec::new(), &starts[0].1).keeping(Condition { is_met: &is_met, is_ahead: &is_ahead });
            starts.iter().for_each(|(program, run)| search.take_up(self.session, program, run.clone()));
            match search.find(self.session, patience.unwrap_or(PATIENCE_AT_LAST), u64::MAX, &allows)? {
                Some((program, _)) if self.admits(&program) => {
                    let (program, run) = self.observe(program)?;
                    return Ok(self.ends_well(&program, &run) && self.keep(program, run));
                }
                None if wants_a_mock.get() => {}
                _ => break,
            }
        }
        Ok(false)
    }

    /// How many of its mocks are of classes that a test could make and fill.
    fn mocked_data(&self, program: &Program) -> usize {
        let is_data = |ty: &Type| {
            let info = self.session.pool.types.describe(ty);
            info.kind == Kind::Class
                && info.constructors.iter().any(|it| it.parameters.is_empty())
                && info.methods.iter().any(|it| it.name.starts_with("set"))
        };
        program.definitions().filter(|it| matches!(it.init, Expr::Mock(_)) && is_data(&it.ty)).count()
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
        let mut program = with_named_objects(program).normalised();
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

    fn misses_a_block(&self) -> bool {
        self.aim.blocks.iter().any(|it| !self.seen.borrow().contains(&Mark::Block(*it)))
    }

    fn misses_something(&self) -> bool {
        let faults = self.drafts.iter().flat_map(|it| &it.run.faults).filter(|it| self.aim.faults.contains(&it.id));
        let mut conditions = faults.filter(|it| it.kind == stub::FaultKind::Condition);
        self.misses_a_block() || conditions.any(|it| !self.seen.borrow().contains(&Mark::Live(it.id)))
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
