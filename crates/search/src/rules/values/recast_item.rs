//! A cast failed, so an item of a wide type, most likely the latest, gets a value of the class that it wanted.

use stub::Cause;

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::tuning::{cost, limit};
use crate::values::ValueRequest;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let Some(Cause::Cast(class)) = facts.cause() else { return Vec::new() };
    let items = facts.inputs.iter().rev().map(|input| &input.slot).filter(|slot| !slot.outermost);
    let wider = items.filter(|slot| slot.ty.erased() != class.erased() && facts.pool.types.fits(class, &slot.ty));
    let mut proposals = Vec::new();
    for (rank, slot) in wider.take(limit::FEW).enumerate() {
        let cost = -cost::POOR + cost::PROBABLE * rank as f64;
        for choice in facts.pool.values(&ValueRequest::new(class, slot.site, &slot.label)).iter().take(limit::TWO) {
            proposals.extend(Proposal::filling(facts.program, slot, &choice.clone().plus(cost)));
        }
    }
    proposals
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn the_latest_item_gets_the_class_that_was_wanted() {
        let proposed = proposals(
            propose,
            "anArrayWhoseItemsAreCastToDifferentClasses",
            r#"command.operands() -> Array["operand", "operand2"]"#,
        );
        assert_eq!(proposed[0], r#"command.operands() -> Array["operand", Tier.BRONZE]"#);
    }
}
