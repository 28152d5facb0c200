//! A stub of the user's that the run did not use is aimed at one of the calls that were seen.

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::repair::retarget::{retargetings, suspects};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let retargeted = suspects(facts).flat_map(|existing| retargetings(facts, existing, facts.program));
    retargeted.map(|it| Proposal::new(it.cost, it.program)).collect()
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn a_stub_follows_its_renamed_method_with_its_matcher_and_value() {
        let proposed = proposals(propose, "repairARename", "");
        assert_eq!(proposed[0], "store.stock(ArgumentMatchers.anyString()) -> 9000");
    }
}
