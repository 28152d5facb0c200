//! A parser refused a text of the program's, so that gets the form of what the parser was to make of it.

use crate::facts::Facts;
use crate::facts::forms::well_formed;
use crate::rules::Proposal;
use crate::rules::assignment::assigned;
use crate::tuning::cost;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let refused = facts.run.parses.iter().filter(|it| !it.is_accepted);
    let solutions = refused.flat_map(|parse| well_formed(facts, parse).into_iter().enumerate());
    solutions.map(|(rank, it)| Proposal::new(cost::by_rank(rank) - cost::FAIR, assigned(facts, &it))).collect()
}
