//! A stub of the user's that the run did not use is aimed at one of the calls that were seen.

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::repair::retarget::{retargetings, suspects};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let retargeted = suspects(facts).flat_map(|existing| retargetings(facts, existing, facts.program));
    retargeted.map(|it| Proposal::new(it.cost, it.program)).collect()
}
