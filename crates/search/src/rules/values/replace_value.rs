//! A value of the program is replaced by one of the next likeliest.

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::choices::{Current, choices};
use crate::tuning::{cost, limit};
use crate::values::ValueRequest;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for slot in facts.inputs.iter().map(|input| &input.slot) {
        let stub = slot.element.and_then(|index| facts.program.stub(index));
        let method = stub.filter(|_| slot.outermost).map(|stub| stub.method.name.clone());
        let request = ValueRequest { method, ..ValueRequest::new(&slot.ty, slot.site, &slot.label) };
        let (most, cost) = if slot.outermost { (limit::SOME, cost::GUESS) } else { (limit::FEW, cost::WEAK) };
        for choice in choices(facts, &request, Current::Nothing, most) {
            proposals.extend(Proposal::filling(facts.program, slot, &choice.plus(cost)));
        }
    }
    proposals
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn the_other_constants_of_an_enum_are_tried() {
        let proposed = proposals(propose, "anEnumConstant", "store.tier(_) -> Tier.BRONZE");
        assert!(proposed.iter().any(|it| it == "store.tier(_) -> Tier.GOLD"), "{proposed:#?}");
    }
}
