//! A stub that answered a call is taken away, since Mockito's default may be the answer that is needed.

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::stubbed_groups;
use crate::tuning::cost;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    stubbed_groups(facts)
        .map(|(group, index, _)| Proposal::new(group.cost + cost::DROP, facts.program.without(index)))
        .collect()
}
