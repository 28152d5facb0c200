//! The test verifies more calls than were made, as where the code tries again after a failure. So a stub fails as often as calls are
//! missing before it reacts as it does now.

use stub::{Call, Expr, Literal, Reaction};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::stubbed_groups;
use crate::tuning::{cost, limit};
use crate::values::exceptions;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let missing @ 1..limit::SEQUENCE = facts.missing_calls else { return Vec::new() };
    let mut proposals = Vec::new();
    for (group, index, stub) in stubbed_groups(facts).filter(|(_, _, stub)| stub.reactions.len() == 1) {
        for (cost, failure) in failures(facts, group.first(), &stub.reactions[0]) {
            let reactions = std::iter::repeat_n(failure, missing).chain(stub.reactions.clone()).collect();
            let program = facts.program.with_stub(index, |it| it.reactions = reactions);
            proposals.push(Proposal::new(group.cost + cost, program));
        }
    }
    proposals
}

/// The reaction with its flags turned, the default, and an exception.
fn failures(facts: &Facts, call: &Call, success: &Reaction) -> Vec<(f64, Reaction)> {
    let turned = |value: &Expr| match value.literal() {
        Some(Literal::Boolean(flag)) => Literal::Boolean(!flag).into(),
        _ => value.clone(),
    };
    let mut refusal = success.clone();
    match &mut refusal {
        Reaction::Return(value) => *value = turned(value),
        Reaction::Invoke { arguments, .. } => *arguments = arguments.iter().map(turned).collect(),
        _ => {}
    }
    let default = (!call.method.returns.is_void()).then(|| Literal::default_of(&call.method.returns).into());
    let thrown = exceptions(facts.pool, &call.method, call.site).into_iter().filter(|it| it.elements.is_empty());
    let thrown = thrown.take(limit::PART_VARIANTS).map(|it| (cost::THROW_FIRST + it.cost, Reaction::Throw(it.expr)));
    let refusals = [(cost::REFUSE_FIRST, Some(refusal)), (cost::DEFAULT_FIRST, default.map(Reaction::Return))];
    let refusals = refusals.into_iter().filter_map(|(cost, reaction)| Some((cost, reaction?)));
    refusals.chain(thrown).filter(|(_, failure)| failure != success).collect()
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::rules::recording::proposals;

    #[test]
    fn a_flag_is_turned_once_for_each_missing_call() {
        let proposed = proposals(propose, "aCallIsRefusedAsOftenAsItIsRepeated", "workshop.ignite() -> true");
        assert_eq!(proposed[0], "workshop.ignite() -> false, false, true");
    }
}
