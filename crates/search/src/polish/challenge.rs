//! A short search for a variant of the draft that catches more faults.

use stub::{Expr, FaultKind, Program, Role};

use super::draft::Draft;
use crate::evaluator::Stop;
use crate::schedule::Directed;
use crate::strength::Strength;
use crate::tuning::limit;

pub(super) struct Challenge<'a> {
    /// They need not pass yet.
    pub roots: Vec<Program>,
    /// Keeps the search from undoing what the roots add.
    pub allows: &'a dyn Fn(&Program) -> bool,
    /// Without progress.
    pub runs: usize,
    /// The kind of fault of which it must catch one in code that is new to it. It then need only catch as many in all.
    pub aim: Option<FaultKind>,
}

impl Challenge<'_> {
    /// Adopts the first of a few passing programs that is stronger than the `present` one.
    pub fn adopt_if_stronger(self, draft: &mut Draft, present: &mut Strength) -> Result<bool, Stop> {
        let session = draft.session;
        let mut search = Directed::new(self.roots, &draft.run);
        for _ in 0..limit::PART_VARIANTS {
            let Some(program) = search.find(session, self.runs, self.allows)? else { break };
            let run = draft.trace(&program)?;
            let mut strength = Strength::measure(session, &program, &run)?;
            let aimed_at = present.unnoticed().filter(|fault| fault.kind == FaultKind::Condition).map(|fault| fault.id);
            strength.plant(session, &program, &aimed_at.take(limit::CONDITIONS_AIMED_AT).collect::<Vec<_>>())?;
            let order = strength.compare(session, &program, (present, &draft.program))?;
            let is_stronger =
                self.aim.map_or(order.is_gt(), |kind| order.is_ge() && strength.catches_beyond(present, kind));
            if is_stronger && draft.attempt(program) {
                *present = strength;
                return Ok(true);
            }
            // What a search finds after a root that passes is only that root with more stubs.
            if self.aim.is_some() {
                break;
            }
        }
        Ok(false)
    }
}

/// How many stubs it has on the test's own mocks.
pub(super) fn root_stubs(program: &Program) -> usize {
    program.stubs().filter(|(_, it)| !matches!(it.mock, Expr::Local(_))).count()
}

pub(super) fn nulls(program: &Program) -> usize {
    count(program, |expr| usize::from(*expr == Expr::NULL))
}

/// The sum of the weights of its values and their parts.
pub(super) fn count(program: &Program, weigh: impl Fn(&Expr) -> usize) -> usize {
    program.slots().iter().filter(|slot| slot.role == Role::Value).map(|slot| weigh(&slot.expr)).sum()
}
