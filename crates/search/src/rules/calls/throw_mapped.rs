//! A test of a controller expects the status of an error, so a call throws an exception that Spring maps to it.

use stub::{Literal, Reaction};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::open_groups;
use crate::rules::matchers::{any_arguments, stub_for};
use crate::rules::reaction_choice::ReactionChoice;
use crate::tuning::cost;
use crate::values::{instance_of, may_throw};

const ERROR_STATUSES: std::ops::Range<i64> = 400..600;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let expected = facts.constraints.iter().filter(|it| it.is_oracle()).find_map(|it| match it.wanted.literal() {
        Some(Literal::Integer(_, status)) if ERROR_STATUSES.contains(status) => Some(*status),
        _ => None,
    });
    let mut proposals = Vec::new();
    for (class, status) in facts.pool.history.mapped_exceptions().iter() {
        let cost = match expected {
            Some(expected) if expected == *status => 0.0,
            Some(_) if *status == 0 => cost::FAIR,
            _ => continue,
        };
        for (group, open) in open_groups(facts).filter(|(group, _)| may_throw(facts.pool, &group.first().method, class))
        {
            let call = group.first();
            let throwing = instance_of(facts.pool, class, &call.method, call.site)
                .map(|it| ReactionChoice::of(it, Reaction::Throw));
            let stub = stub_for(call, any_arguments(call));
            proposals.extend(throwing.map(|it| Proposal::new(open + cost, it.added(facts.program, stub))));
        }
    }
    proposals
}
