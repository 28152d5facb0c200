//! A call that several acts make gets a stub before the last of them only. There it can name variables that are
//! declared in between.

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::open_groups;
use crate::rules::matchers::{any_arguments, stub_for};
use crate::rules::reactions::reactions;
use crate::tuning::{cost, limit};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (group, cost) in open_groups(facts).filter(|(group, _)| group.is_alone) {
        let Some(last) = group.calls.last().filter(|last| last.site > group.first().site) else { continue };
        for choice in reactions(facts, last, 1, limit::SOME) {
            let program = choice.added(facts.program, stub_for(last, any_arguments(last)));
            proposals.push(Proposal::new(cost + cost::LIKELY + choice.cost, program));
        }
    }
    proposals
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn the_later_act_gets_the_variable_that_is_declared_before_it() {
        let proposed = proposals(propose, "aVariableThatIsDeclaredBetweenTwoActs", "");
        assert_eq!(proposed[0], "files.owner() -> heir");
    }
}
