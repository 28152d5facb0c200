//! A call that a later act makes again is stubbed again before that act.

use stub::StubCall;

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::stubbed_groups;
use crate::rules::reactions::next_reactions;
use crate::tuning::{cost, limit};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (group, _, stub) in stubbed_groups(facts) {
        let Some(later) = group.calls.iter().find(|call| call.site > group.first().site) else { continue };
        let again = StubCall { site: later.site, reactions: Vec::new(), mends: None, ..stub.clone() };
        let mut choices = next_reactions(facts, group, stub);
        choices.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        for choice in choices.iter().take(limit::FEW_VALUES) {
            let program = choice.added(facts.program, again.clone());
            proposals.push(Proposal::new(group.cost + cost::STUB_AGAIN + choice.cost, program));
        }
    }
    proposals
}
