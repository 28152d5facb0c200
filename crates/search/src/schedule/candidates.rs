//! Asks the rules what to try after a run, and puts their proposals in order.

use stub::Program;

use crate::facts::last_act::Restubbed;
use crate::facts::{Facts, existing};
use crate::rules::{Reads, RuleSet};
use crate::tuning::{cost, limit};

/// A proposal that waits to be run.
pub(crate) struct Candidate {
    pub rule: RuleSet,
    pub cost: f64,
    pub program: Program,
}

/// The cheapest first. Where only a run's values are new, only the rules that read those are asked.
pub(crate) fn candidates(facts: &Facts, rules: RuleSet, new: Reads) -> Vec<Candidate> {
    let mut found = proposed(facts, rules, new);
    let restubbed = if facts.model.repairing { Vec::new() } else { Restubbed::of(facts.program, facts.run) };
    for again in restubbed {
        let later = proposed(&Facts::of(facts.pool, &again.program, &again.run), rules, new).into_iter();
        let later = later.filter(|it| again.is_only_change_in(&it.program));
        found.extend(later.map(|it| Candidate { cost: it.cost + cost::LAST_ACT_ONLY, ..it }));
    }
    let keep_cheapest = |found: &mut Vec<Candidate>, most: usize| {
        found.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        found.truncate(most);
    };
    keep_cheapest(&mut found, 2 * limit::CANDIDATES);
    let damage = existing::damage(facts.model, facts.program);
    found.iter_mut().for_each(|it| it.cost += (existing::damage(facts.model, &it.program) - damage).max(0.0));
    keep_cheapest(&mut found, limit::CANDIDATES);
    found.iter_mut().enumerate().for_each(|(rank, it)| it.cost += cost::CROWDING * rank as f64);
    found
}

fn proposed(facts: &Facts, rules: RuleSet, new: Reads) -> Vec<Candidate> {
    let asked = rules.rules().filter(|(_, rule)| new == Reads::Path || rule.reads == new);
    let proposals = asked.flat_map(|(id, rule)| (rule.propose)(facts).into_iter().map(move |it| (id, it)));
    proposals.map(|(rule, it)| Candidate { rule, cost: it.cost, program: it.program }).collect()
}
