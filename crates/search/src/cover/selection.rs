//! Makes a test of each way that catches a fault or runs a block which no other does.

use std::collections::HashSet;

use stub::{BranchId, Case, Detail, Exposure, Fault, FaultId, Observation, Place, Program, Reaction};

use super::arguments::Arguments;
use super::checks::Check;
use super::oracles::{Focus, Oracles};
use super::parts::checks;
use super::shortening::Shortening;
use super::{Aim, Exploration, Found};
use crate::evaluator::Stop;
use crate::facts::calls::{distinct, is_open};
use crate::facts::draft::Draft;
use crate::facts::path::{self, Course};
use crate::refine::elsewhere::places;
use crate::refine::rewriting::{attempt, rewrite};
use crate::rewrite::{AFTER_RESTORING, BEFORE_GOALS, Keeps, WORDING};
use crate::rules::matchers::{exact, stub_for};
use crate::rules::reaction_choice::ReactionChoice;
use crate::rules::reactions::default_answer;
use crate::session::Session;
use crate::values::Choice;

/// So many of the last decisions before an exception may be the reason for it.
const REASONS: usize = 3;

/// Where an exception is thrown, and the last decisions of the class before that.
type Refusal = (Vec<Place>, Vec<(BranchId, i32)>);

struct Selection<'a, 'p> {
    session: &'a Session<'p>,
    aim: &'a Aim,
    arguments: Arguments,
    /// What the tests so far leave of the aim.
    faults: HashSet<FaultId>,
    blocks: HashSet<i32>,
    /// Those of the tests so far that expect an exception.
    refusals: Vec<Refusal>,
}

pub(crate) fn select(session: &Session, aim: &Aim, exploration: &Exploration) -> Vec<Found> {
    let (faults, blocks, mut all) = (aim.faults.clone(), aim.blocks.clone(), Vec::new());
    let mut selection =
        Selection { session, aim, arguments: Arguments::of(&session.pool), faults, blocks, refusals: Vec::new() };
    for position in 0..exploration.ways.len() {
        let Ok(found) = selection.test_of(&exploration.ways, position) else { break };
        if let Some(found) = found.as_ref().filter(|_| !aim.are_rivals) {
            selection.faults.retain(|it| !found.faults.contains(it));
            selection.refusals.extend(selection.refusal(&found.run));
            selection.blocks.retain(|it| !found.run.coverage.contains(it));
        }
        all.extend(found);
    }
    all
}

impl<'a, 'p> Selection<'a, 'p> {
    fn test_of(&self, ways: &[(Program, Observation)], way: usize) -> Result<Option<Found>, Stop> {
        let (session, neighbour) = (self.session, self.neighbour(ways, way));
        let [mut draft, other] = [way, neighbour].map(|at| Draft {
            pool: &session.pool,
            program: ways[at].0.clone(),
            run: ways[at].1.clone(),
        });
        let runs_new_code = draft.run.coverage.iter().any(|it| self.blocks.contains(it));
        let is_wanted = |it: &Fault| it.exposure == Exposure::Live && self.faults.contains(&it.id);
        let is_repeated = self.refusal(&draft.run).is_some_and(|it| self.refusals.contains(&it));
        if is_repeated || !runs_new_code && !draft.run.faults.iter().any(is_wanted) {
            return Ok(None);
        }
        // Its first run may have initialised classes, whose branches no variant would have.
        draft.run = session.run(&draft.program, Detail::Scored)?;
        let focus = match way {
            0 => Focus::Main,
            _ => Focus::contrast((&draft, &checks(&draft, self.aim)), (&other, &checks(&other, self.aim))),
        };
        rewrite(session, &mut draft, BEFORE_GOALS);
        let rough = Oracles::choose(session, &draft, checks(&draft, self.aim), &self.faults, &focus)?;
        if rough.caught.is_empty() && !runs_new_code {
            return Ok(None);
        }
        self.stub_verified_queries(&mut draft, &rough);
        let shortening = Shortening::new(session, self.aim, &self.blocks, &draft, &rough);
        let mut draft = shortening.shortest(draft, &other, &self.arguments)?;
        let idle_settings = shortening.idle_settings(&draft)?;
        rewrite(session, &mut draft, WORDING);
        rewrite(session, &mut draft, AFTER_RESTORING);
        let Some(checks) = self.steady_checks(&draft)?.filter(|_| self.arguments.are_given_by(&draft.program)) else {
            return Ok(None);
        };
        let oracles = Oracles::choose(session, &draft, checks, &rough.caught.iter().copied().collect(), &focus)?;
        let case = oracles.case(&draft).filter(|_| runs_new_code || !oracles.caught.is_empty());
        Ok(case.map(|case| Found {
            case: Case { idle_settings, ..case },
            run: draft.run,
            faults: oracles.caught,
            way,
            neighbour,
        }))
    }

    /// A query whose arguments matter reads better as a stub than as a `verify`, though it gets its mock's default.
    fn stub_verified_queries(&self, draft: &mut Draft, oracles: &Oracles) {
        let deciding = path::deciding_calls(&draft.run).into_iter().filter_map(|at| draft.run.calls.get(at));
        let queries: Vec<_> =
            distinct(deciding.filter(|it| is_open(it) && oracles.verifies(it))).into_iter().cloned().collect();
        for call in queries {
            let Some(default) = call.returned.literal().cloned().map(Choice::of).or_else(|| default_answer(&call))
            else {
                continue;
            };
            let stub = stub_for(&call, exact(draft.pool, &call, call.site));
            let program = ReactionChoice::of(default, Reaction::Return).added(&draft.program, stub).normalised();
            attempt(self.session, draft, program, Keeps::Path);
        }
    }

    fn refusal(&self, run: &Observation) -> Option<Refusal> {
        let stack = run.act.as_ref().filter(|it| it.has_thrown && run.caught == 0)?.stack.iter();
        let places: Vec<_> = stack.filter(|it| it.file == self.aim.file).cloned().collect();
        let decisions = run.path.iter().rev().filter(|it| it.place.file == self.aim.file).take(REASONS);
        Some((places, decisions.map(|it| (it.id, it.outcome)).collect()))
    }

    fn course(&self, run: &Observation) -> Course {
        path::course(run, &self.aim.file)
    }

    /// The position of the way before this one from which it differs in the fewest branches and failures.
    fn neighbour(&self, ways: &[(Program, Observation)], position: usize) -> usize {
        let own = self.course(&ways[position].1).ways;
        let distance = |(program, run): &(Program, Observation)| {
            self.course(run).ways.symmetric_difference(&own).count() + program.throws()
        };
        (0..position).min_by_key(|at| (ways[*at].1.has_thrown(), distance(&ways[*at]))).unwrap_or(0)
    }

    /// Those that hold in other zones and locales and on other days. Nothing, if the act goes another way there.
    fn steady_checks(&self, draft: &Draft) -> Result<Option<Vec<Check>>, Stop> {
        let mut checks = checks(draft, self.aim);
        for place in places(draft.run.reads_clock || draft.run.draws_at_random) {
            let there = self.session.runner.run_elsewhere(&draft.program, &place)?;
            if self.course(&there) != self.course(&draft.run) {
                return Ok(None);
            }
            checks.retain(|it| it.holds(&there, &draft.run));
        }
        Ok(Some(checks))
    }
}
