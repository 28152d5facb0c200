//! Makes a test of each way that catches a fault or runs a block which no other does.

use std::collections::HashSet;

use stub::{Detail, Exposure, Expr, FaultId, Observation, Program, Reaction, Value};

use super::arguments::Arguments;
use super::checks::{self, Check};
use super::oracles::{Focus, Oracles};
use super::{Aim, Exploration, Found};
use crate::evaluator::Stop;
use crate::facts::calls::{distinct, is_open};
use crate::facts::draft::Draft;
use crate::facts::path::{self, Course};
use crate::refine::elsewhere::places;
use crate::refine::rewriting::{Variants, attempt, rewrite};
use crate::rewrite::{AFTER_RESTORING, BEFORE_GOALS, Keeps, WORDING};
use crate::rules::matchers::{exact, stub_for};
use crate::rules::reaction_choice::ReactionChoice;
use crate::rules::reactions::default_answer;
use crate::session::Session;
use crate::solve::smaller::smaller;
use crate::values::Choice;

struct Selection<'a, 'p> {
    session: &'a Session<'p>,
    aim: &'a Aim,
    arguments: Arguments,
    /// What the tests so far leave of the aim.
    faults: HashSet<FaultId>,
    blocks: HashSet<i32>,
}

pub(crate) fn select(session: &Session, aim: &Aim, exploration: &Exploration) -> Vec<Found> {
    let (faults, blocks, mut all) = (aim.faults.clone(), aim.blocks.clone(), Vec::new());
    let mut selection = Selection { session, aim, arguments: Arguments::of(&session.pool), faults, blocks };
    for position in 0..exploration.ways.len() {
        let Ok(found) = selection.test_of(&exploration.ways, position) else { break };
        if let Some(found) = found.as_ref().filter(|_| !aim.are_rivals) {
            selection.faults.retain(|it| !found.faults.contains(it));
            selection.blocks.retain(|it| !found.run.coverage.contains(it));
        }
        all.extend(found);
    }
    all
}

/// Those that a reader would see: as the result, in a text, and as the argument of a call that is stubbed or verified.
fn visible_nulls(draft: &Draft, oracles: &Oracles) -> usize {
    let is_null = |it: &&Value| it.literal().is_some_and(|it| it.text().contains("null"));
    let shown = draft.run.calls.iter().filter(|it| draft.stub_of(it).is_some() || oracles.verifies(it));
    let ends = draft.run.act.iter().flat_map(|act| act.message.iter().chain([&act.result]));
    shown.flat_map(|it| &it.arguments).chain(ends).filter(is_null).count()
}

impl<'a, 'p> Selection<'a, 'p> {
    fn test_of(&self, ways: &[(Program, Observation)], way: usize) -> Result<Option<Found>, Stop> {
        let (session, neighbour) = (self.session, self.neighbour(ways, way));
        let [mut draft, other] = [way, neighbour].map(|at| Draft {
            pool: &session.pool,
            program: ways[at].0.clone(),
            run: ways[at].1.clone(),
        });
        let focus = match way {
            0 => Focus::Main,
            _ => Focus::contrast((&draft, &checks::of(&draft, self.aim)), (&other, &checks::of(&other, self.aim))),
        };
        let runs_new_code = draft.run.coverage.iter().any(|it| self.blocks.contains(it));
        rewrite(session, &mut draft, BEFORE_GOALS);
        let rough = Oracles::choose(session, &draft, checks::of(&draft, self.aim), &self.faults, &focus)?;
        if rough.caught.is_empty() && !runs_new_code {
            return Ok(None);
        }
        self.stub_verified_queries(&mut draft, &rough);
        let mut draft = self.shortest(draft, &rough)?;
        rewrite(session, &mut draft, WORDING);
        rewrite(session, &mut draft, AFTER_RESTORING);
        let Some(checks) = self.steady_checks(&draft)?.filter(|_| self.arguments.are_given_by(&draft.program)) else {
            return Ok(None);
        };
        let oracles = Oracles::choose(session, &draft, checks, &rough.caught.iter().copied().collect(), &focus)?;
        let case = oracles.case(&draft).filter(|_| runs_new_code || !oracles.caught.is_empty());
        Ok(case.map(|case| Found { case, run: draft.run, faults: oracles.caught, way, neighbour }))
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

    /// Without each part that makes no difference to the path, to the checks or to the faults that they catch.
    fn shortest(&self, mut draft: Draft<'a, 'p>, oracles: &Oracles) -> Result<Draft<'a, 'p>, Stop> {
        let (needed, mut variants): (HashSet<_>, _) =
            (oracles.chosen().map(Check::signature).collect(), Variants::default());
        let signatures = |draft: &Draft| HashSet::from_iter(checks::of(draft, self.aim).iter().map(Check::signature));
        let needed = &needed & &signatures(&draft);

        let deciding = path::deciding_calls(&draft.run).into_iter().filter_map(|at| draft.run.calls.get(at));
        let queries = deciding.filter(|call| draft.stub_of(call).is_some() && oracles.verifies(call));
        let queries: Vec<_> = queries.map(|it| it.method.clone()).collect();
        let nulls = |program: &Program| program.slots().iter().filter(|it| it.expr == Expr::NULL).count();
        while let Some(program) = variants.next(&draft, smaller) {
            let has_queries = queries.iter().all(|query| program.stubs().any(|(_, it)| it.method == *query));
            let is_poorer = nulls(&program) > nulls(&draft.program) || program.throws() < draft.program.throws();
            if !self.arguments.are_given_by(&program) || !has_queries || is_poorer {
                continue;
            }
            let rival = Draft { pool: draft.pool, run: self.session.run(&program, Detail::Scored)?, program };
            let is_live =
                |id: &FaultId| rival.run.faults.iter().any(|it| it.id == *id && it.exposure == Exposure::Live);
            if self.course(&rival.run) == self.course(&draft.run)
                && draft.run.coverage.iter().all(|it| !self.blocks.contains(it) || rival.run.coverage.contains(it))
                && oracles.caught.iter().all(is_live)
                && visible_nulls(&rival, oracles) <= visible_nulls(&draft, oracles)
                && needed.is_subset(&signatures(&rival))
            {
                draft = rival;
            }
        }
        Ok(draft)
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
        let has_thrown = |run: &Observation| run.act.as_ref().is_some_and(|it| it.has_thrown);
        (0..position).min_by_key(|at| (has_thrown(&ways[*at].1), distance(&ways[*at]))).unwrap_or(0)
    }

    /// Those that hold in other zones and locales and on other days. Nothing, if the act goes another way there.
    fn steady_checks(&self, draft: &Draft) -> Result<Option<Vec<Check>>, Stop> {
        let mut checks = checks::of(draft, self.aim);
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
