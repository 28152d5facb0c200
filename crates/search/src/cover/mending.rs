//! Brings a run that has crashed to an end, by the rules of a generation.

use std::cell::{Cell, RefCell};

use stub::{Expr, FailureKind, Kind, Observation, Program, Type};

use super::explorer::{Explorer, Mark};
use super::{filling, moves};
use crate::evaluator::Stop;
use crate::facts::draft::Draft;
use crate::facts::path;
use crate::schedule::{Condition, Directed};

/// The most nulls in a row that get a sample.
const NULLS: usize = 24;
/// How many runs without progress may go to the code that no move reached.
const PATIENCE_AT_LAST: usize = 80;

impl Explorer<'_, '_> {
    /// Keeps a run that shows something new, once it ends well. Tells whether a draft has come of it.
    pub(super) fn offer(&mut self, program: Program, run: Observation, patience: usize) -> Result<bool, Stop> {
        let (program, run) = if self.is_new(&run) { self.past_nulls(program, run)? } else { (program, run) };
        if self.ends_well(&program, &run) {
            return Ok(self.keep(program, run));
        }
        // What a stub throws may go through the code, which is no crash to mend.
        let is_lost = self.drafts.is_empty() || self.is_new(&run) && (program.throws() == 0 || run.caught > 0);
        let is_mended = is_lost && self.search_on(vec![(program, run.clone())], Some(patience))?;
        let crashes = self.marks(&run).into_iter().filter(|it| matches!(it, Mark::Crash(_)) && !is_mended);
        self.seen.borrow_mut().extend(crashes);
        self.dead_ends.extend((is_lost && !is_mended).then_some(run));
        Ok(is_mended)
    }

    /// Gives a sample to each property whose null the run crashes on.
    pub(super) fn past_nulls(&self, program: Program, run: Observation) -> Result<(Program, Observation), Stop> {
        let mut draft = Draft { pool: &self.session.pool, program, run };
        for _ in 0..NULLS {
            let Some(fuller) = filling::past_a_crash(&draft).filter(|it| self.admits(&it.normalised())) else { break };
            (draft.program, draft.run) = self.observe(fuller)?;
        }
        Ok((draft.program, draft.run))
    }

    /// The rules go on from these runs: to the end of a way that has crashed, or without a `patience` to any new code.
    pub(super) fn search_on(
        &mut self,
        starts: Vec<(Program, Observation)>,
        patience: Option<usize>,
    ) -> Result<bool, Stop> {
        // A crash is mended on its own way, and not by leaving that before it.
        let so_far = Some(path::course(&starts[0].1, &self.aim.file).ways).filter(|_| patience.is_some());
        let follows = |run: &Observation| {
            self.drafts.is_empty()
                || so_far.as_ref().is_none_or(|it| it.is_subset(&path::course(run, &self.aim.file).ways))
        };
        let (pool, waiting) = (&self.session.pool, RefCell::new(None));
        let is_met = |program: &Program, run: &Observation| {
            if run.failure_kind() == Some(FailureKind::Blocked) && follows(run) {
                waiting.borrow_mut().get_or_insert_with(|| Draft { pool, program: program.clone(), run: run.clone() });
            }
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
                // It may have handed a mock the listener that ends its wait.
                None if waiting.borrow().is_some() => {
                    let count = self.drafts.len();
                    for other in waiting.take().iter().flat_map(moves::calling_back) {
                        self.make(other, true)?;
                    }
                    return Ok(self.drafts.len() > count);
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
}
