//! Asks the rules what to try after a run, and puts their proposals in order.

use crate::facts::last_act::Restubbed;
use crate::facts::{Facts, existing};
use crate::rules::{Proposal, Reads, Rule, proposals};

/// One stub for all acts is shorter, and is tried first.
const LAST_ACT_ONLY: f64 = 0.4;
/// For each cheaper candidate of the same program, so that none has the search to itself.
const CROWDING: f64 = 0.04;
/// Of one program. The search moves on long before.
const CANDIDATES: usize = 160;

/// A proposal that waits to be run, and its rule.
pub(super) type Candidate = (&'static Rule, Proposal);

/// The cheapest first.
pub(super) fn candidates(facts: &Facts, is_on: &dyn Fn(&str) -> bool, new: Reads) -> Vec<Candidate> {
    let mut found = proposals(facts, is_on, new);
    let restubbed = if facts.model.repairing { Vec::new() } else { Restubbed::of(facts.program, facts.run) };
    for again in restubbed {
        let later = proposals(&Facts::of(facts.pool, &again.program, &again.run), is_on, new).into_iter();
        let later = later.filter(|(_, it)| again.is_only_change_in(&it.program));
        found.extend(later.map(|(rule, it)| (rule, Proposal { cost: it.cost + LAST_ACT_ONLY, ..it })));
    }
    let keep_cheapest = |found: &mut Vec<Candidate>, most: usize| {
        found.sort_by(|(_, a), (_, b)| a.cost.total_cmp(&b.cost));
        found.truncate(most);
    };
    keep_cheapest(&mut found, 2 * CANDIDATES);
    let damage = existing::damage(facts.model, facts.program);
    found.iter_mut().for_each(|(_, it)| it.cost += (existing::damage(facts.model, &it.program) - damage).max(0.0));
    keep_cheapest(&mut found, CANDIDATES);
    found.iter_mut().enumerate().for_each(|(rank, (_, it))| it.cost += CROWDING * rank as f64);
    found
}
