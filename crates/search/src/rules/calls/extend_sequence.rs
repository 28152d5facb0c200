//! A stub that is called again and again gets one more reaction: another one at its end, or its first once more.

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::stubbed_groups;
use crate::rules::reactions::next_reactions;
use crate::tuning::{cost, limit};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (group, index, stub) in stubbed_groups(facts) {
        let rest = facts.program.without(index);
        for choice in next_reactions(facts, group, stub) {
            proposals.push(Proposal::new(group.cost + choice.cost, choice.added(&rest, stub.clone())));
        }
        if (2..limit::SEQUENCE).contains(&stub.reactions.len()) {
            let program = facts.program.with_stub(index, |it| it.reactions.insert(0, it.reactions[0].clone()));
            proposals.push(Proposal::new(group.cost + cost::GUESS, program));
        }
    }
    proposals
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn an_endless_loop_is_ended_first() {
        let proposed = proposals(propose, "aSequenceThatEndsTheLoop", "store.isOpen() -> true");
        assert_eq!(proposed[0], "store.isOpen() -> true, false");
    }
}
