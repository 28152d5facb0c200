//! A stub that answered calls with different arguments is kept to one of them, and the others get no answer.

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::stubbed_groups;
use crate::rules::matchers::exact;
use crate::tuning::{cost, limit};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (group, index, stub) in stubbed_groups(facts).filter(|(_, _, stub)| stub.mends.is_none()) {
        let calls = group.distinct();
        for call in calls.iter().take(limit::NARROWED_CALLS).filter(|_| calls.len() > 1) {
            let program = facts.program.with_stub(index, |it| it.matchers = exact(facts.pool, call, stub.site));
            proposals.push(Proposal::new(group.cost + cost::NARROW, program));
        }
    }
    proposals
}
