//! A call gets a stub, for any arguments.

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::open_groups;
use crate::rules::matchers::{any_arguments, stub_for};
use crate::rules::reactions::reactions;
use crate::tuning::{cost, limit};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (group, cost) in open_groups(facts).filter(|(group, _)| group.is_alone) {
        let stub = stub_for(group.first(), any_arguments(group.first()));
        let choices = reactions(facts, group.first(), group.calls.len(), limit::MANY);
        // A call that needs an answer gets one, however unlikely each of them is.
        let least = choices.iter().map(|it| it.cost).fold(f64::INFINITY, f64::min);
        let relief = if group.precedes_a_crash { (least - cost::FAIR).max(0.0) } else { 0.0 };
        for choice in choices {
            proposals.push(Proposal::new(cost + choice.cost - relief, choice.added(facts.program, stub.clone())));
        }
    }
    proposals
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn a_value_that_the_code_compared_the_default_with_comes_first() {
        let proposed = proposals(propose, "aStringThatFeedsASwitch", "");
        assert_eq!(proposed[0], r#"store.country() -> "CH""#);
    }
}
