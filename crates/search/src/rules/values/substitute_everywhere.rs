//! A key often stands in several places of a program, and must change in all of them at once.

use crate::facts::{Constraint, Facts};
use crate::rules::Proposal;
use crate::rules::values::holders;
use crate::tuning::cost;
use crate::values::is_near_now;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    facts.constraints.iter().filter_map(|constraint| everywhere(facts, constraint)).collect()
}

fn everywhere(facts: &Facts, constraint: &Constraint) -> Option<Proposal> {
    let target = constraint.wanted.literal().filter(|it| !is_near_now(facts.pool, it))?;
    let places: Vec<_> = facts.inputs.iter().filter(|it| it.value.is_some() && it.holds(&constraint.actual)).collect();
    if places.len() < 2 || holders(facts, constraint).is_empty() {
        return None;
    }
    let mut program = facts.program.clone();
    for input in places.iter().rev() {
        target.converted(&input.slot.ty).into_iter().for_each(|literal| program.fill(input.slot.index, literal.into()));
    }
    Some(Proposal::new(constraint.cost + cost::EVERYWHERE, program))
}
