//! Takes from a way's program each part that makes no difference to its course, its checks or the faults that they catch.

use std::collections::HashSet;

use stub::{Call, Detail, Exposure, Expr, FaultId, Literal, Program, Reaction, SUBJECT, StubCall, Value};

use super::Aim;
use super::arguments::Arguments;
use super::checks::Check;
use super::oracles::Oracles;
use super::parts::checks;
use crate::evaluator::Stop;
use crate::facts::draft::Draft;
use crate::facts::path;
use crate::refine::rewriting::Variants;
use crate::session::Session;
use crate::solve::smaller::smaller;

pub(super) struct Shortening<'a, 'p> {
    session: &'a Session<'p>,
    aim: &'a Aim,
    /// Those that no earlier test runs.
    blocks: &'a HashSet<i32>,
    oracles: &'a Oracles,
    /// The signatures of the chosen checks.
    needed: HashSet<String>,
}

impl<'a, 'p> Shortening<'a, 'p> {
    pub fn new(
        session: &'a Session<'p>,
        aim: &'a Aim,
        blocks: &'a HashSet<i32>,
        draft: &Draft,
        oracles: &'a Oracles,
    ) -> Self {
        let chosen: HashSet<_> = oracles.chosen().map(Check::signature).collect();
        Self { session, aim, blocks, oracles, needed: &chosen & &signatures(draft, aim) }
    }

    /// A stub stays that answers a verified query, or that finds nothing where the most similar way, the `other`, has items.
    pub fn shortest<'d>(
        &self,
        mut draft: Draft<'d, 'p>,
        other: &Draft,
        arguments: &Arguments,
    ) -> Result<Draft<'d, 'p>, Stop> {
        let deciding = path::deciding_calls(&draft.run).into_iter().filter_map(|at| draft.run.calls.get(at));
        let lacks = |call: &Call| call.returned.has_no_items() || call.returned.is_null();
        let is_found_there = |call: &Call| other.run.calls.iter().any(|it| it.method == call.method && !lacks(it));
        let lacking = draft.run.calls.iter().filter(|it| lacks(it) && is_found_there(it));
        let telling = deciding.filter(|it| self.oracles.verifies(it)).chain(lacking);
        let kept: Vec<_> = telling.filter(|it| draft.stub_of(it).is_some()).map(|it| it.method.clone()).collect();
        let nulls = |program: &Program| program.slots().iter().filter(|it| it.expr == Expr::NULL).count();
        let mut variants = Variants::default();
        while let Some(program) = variants.next(&draft, smaller) {
            if arguments.are_given_by(&program)
                && kept.iter().all(|method| program.stubs().any(|(_, it)| it.method == *method))
                && nulls(&program) <= nulls(&draft.program)
                && mocks_of_the_subject(&program) >= mocks_of_the_subject(&draft.program)
                && program.throws() >= draft.program.throws()
                && let Some(rival) = self.as_good(&draft, program)?
            {
                draft = rival;
            }
        }
        Ok(draft)
    }

    /// The getters of those that could as well be blank.
    pub fn idle_settings(&self, draft: &Draft<'_, 'p>) -> Result<Vec<String>, Stop> {
        let (mut idle, mut program) = (Vec::new(), draft.program.clone());
        let is_a_setting = |it: &StubCall| it.mock.is_arguments() && self.aim.settings.contains(&it.method.name);
        for (index, stub) in draft.program.stubs().filter(|(_, it)| is_a_setting(it)) {
            let blank = vec![Reaction::Return(Literal::default_of(&stub.method.returns).into())];
            let unset = program.with_stub(index, |it| it.reactions.clone_from(&blank));
            let is_simple = stub.reactions != blank && stub.reactions[0].exprs()[0].literal().is_some();
            if is_simple && self.as_good(draft, unset.clone())?.is_some() {
                idle.push(stub.method.name.clone());
                program = unset;
            }
        }
        Ok(idle)
    }

    fn as_good<'d>(&self, draft: &Draft<'d, 'p>, program: Program) -> Result<Option<Draft<'d, 'p>>, Stop> {
        let rival = Draft { pool: draft.pool, run: self.session.run(&program, Detail::Scored)?, program };
        let is_live = |id: &FaultId| rival.run.faults.iter().any(|it| it.id == *id && it.exposure == Exposure::Live);
        let is_as_good = path::course(&rival.run, &self.aim.file) == path::course(&draft.run, &self.aim.file)
            && draft.run.coverage.iter().all(|it| !self.blocks.contains(it) || rival.run.coverage.contains(it))
            && self.oracles.caught.iter().all(is_live)
            && self.visible_nulls(&rival) <= self.visible_nulls(draft)
            && self.needed.is_subset(&signatures(&rival, self.aim));
        Ok(is_as_good.then_some(rival))
    }

    /// Those that a reader would see: as the result, in a text, and as the argument of a call that is stubbed or verified.
    fn visible_nulls(&self, draft: &Draft) -> usize {
        let is_null = |it: &&Value| it.literal().is_some_and(|it| it.text().contains("null"));
        let shown = draft.run.calls.iter().filter(|it| draft.stub_of(it).is_some() || self.oracles.verifies(it));
        let ends = draft.run.act.iter().flat_map(|act| act.message.iter().chain([&act.result]));
        shown.flat_map(|it| &it.arguments).chain(ends).filter(is_null).count()
    }
}

/// The fields that its constructor is given. If all tests give it the same, they can share it.
fn mocks_of_the_subject(program: &Program) -> usize {
    let stub = program.stubs().map(|(_, it)| it).find(|it| it.method.name == SUBJECT);
    let Some([Expr::Local(var)]) = stub.map(|it| it.reactions[0].exprs()) else { return 0 };
    let mut count = 0;
    program
        .definition(*var)
        .into_iter()
        .for_each(|it| it.init.walk(&mut |part| count += usize::from(matches!(part, Expr::Named(_)))));
    count
}

fn signatures(draft: &Draft, aim: &Aim) -> HashSet<String> {
    checks(draft, aim).iter().map(Check::signature).collect()
}
