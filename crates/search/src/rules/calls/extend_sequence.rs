//! A stub that is called again and again gets one more reaction: another one at its end, or its first once more.
//! One that is verified to be called more often fails first, as for code that retries.

use stub::Cause;

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::stubbed_groups;
use crate::rules::reactions::next_reactions;
use crate::tuning::{cost, limit};
use crate::values::failures;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (group, index, stub) in stubbed_groups(facts) {
        let rest = facts.program.without(index);
        for choice in next_reactions(facts, group, stub) {
            proposals.push(Proposal::new(group.cost + choice.cost, choice.added(&rest, stub.clone())));
        }
        let is_verified =
            facts.run.failing_oracle().and_then(|it| it.wanted.as_ref()).is_some_and(|it| it.method == stub.method);
        if let Some(Cause::CallCount { wanted, made }) = facts.cause().filter(|_| is_verified) {
            let attempts = (wanted.saturating_sub(*made) as usize).min(limit::SEQUENCE);
            for (rank, failure) in failures(facts.pool, &stub.method, stub.site).into_iter().enumerate() {
                let program =
                    facts.program.with_stub(index, |it| drop(it.reactions.splice(0..0, vec![failure; attempts])));
                proposals.push(Proposal::new(group.cost + cost::LIKELY + cost::by_rank(rank), program));
            }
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
