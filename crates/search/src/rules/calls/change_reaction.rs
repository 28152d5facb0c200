//! A stub reacts in another way: it throws where it returned, returns where it threw, or runs a callback.

use stub::{Reaction, StubCall};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::stubbed_groups;
use crate::rules::reactions::other_reactions;
use crate::tuning::cost;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let returns = |reactions: &[Reaction]| matches!(reactions[0], Reaction::Return(_));
    let mut proposals = Vec::new();
    for (group, index, stub) in stubbed_groups(facts) {
        let rest = facts.program.without(index);
        for choice in
            other_reactions(facts, group, stub).iter().filter(|it| !returns(&it.reactions) || !returns(&stub.reactions))
        {
            let program = choice.added(&rest, StubCall { reactions: Vec::new(), ..stub.clone() });
            proposals.push(Proposal::new(group.cost + cost::GUESS + choice.cost, program));
        }
    }
    proposals
}
