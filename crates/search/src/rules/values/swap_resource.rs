//! The name of a resource, such as a fixture file, is replaced by the names of those beside it.

use stub::{Expr, Literal};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::tuning::{cost, limit};
use crate::values::Choice;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for slot in facts.inputs.iter().map(|input| &input.slot) {
        let Some(Literal::String(name)) = slot.expr.literal() else { continue };
        for (rank, other) in facts.model.resources.get(name).into_iter().flatten().take(limit::RESOURCES).enumerate() {
            let cost = cost::OTHER_RESOURCE + cost::LESS_RELEVANT_RESOURCE * rank as f64;
            proposals.extend(Proposal::filling(facts.program, slot, &Choice::new(cost, Expr::string(other))));
        }
    }
    proposals
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::rules::recording::proposals;

    #[test]
    fn the_file_beside_it_is_tried() {
        let proposed =
            proposals(propose, "anotherFixtureFile", r#"files.owner() -> Office.read("/customers/ines.json")"#);
        assert_eq!(proposed[0], r#"files.owner() -> Office.read("/customers/rui.json")"#);
    }
}
