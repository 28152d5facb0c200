//! Calls of one method with different arguments get different answers: one call at a time, or each its own at once.

use stub::{Call, Expr, Literal, Program, Reaction, Usage, Value};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::{open_groups, stubbed_groups};
use crate::rules::matchers::{exact, stub_for};
use crate::rules::reaction_choice::ReactionChoice;
use crate::rules::reactions::reactions;
use crate::tuning::{cost, limit};
use crate::values::{Choice, ValueRequest, counterparts};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let open = open_groups(facts).filter(|(group, _)| group.distinct().len() > 1 || !group.is_alone);
    let open = open.map(|(group, cost)| (group, cost + if group.is_alone { cost::PROBABLE } else { 0.0 }));
    let stubbed = stubbed_groups(facts).filter(|(group, ..)| group.distinct().len() > 1);
    let stubbed = stubbed.map(|(group, ..)| (group, group.cost + cost::FAIR));
    open.chain(stubbed).flat_map(|(group, cost)| answer(facts, &group.distinct(), cost)).collect()
}

fn answer(facts: &Facts, calls: &[&Call], cost: f64) -> Vec<Proposal> {
    let (mut proposals, mut each) = (Vec::new(), facts.program.clone());
    let most = if calls.len() == 1 { limit::MANY } else { limit::SOME };
    for (rank, call) in calls.iter().take(limit::SOME).enumerate() {
        let stub = stub_for(call, exact(facts.pool, call, call.site));
        for choice in reactions(facts, call, 1, most) {
            proposals.push(Proposal::new(
                cost + choice.cost + cost::by_rank(rank),
                choice.added(facts.program, stub.clone()),
            ));
        }
        if let Some(choice) = own_value(facts, call, rank) {
            each = ReactionChoice::of(choice.varied(&each), Reaction::Return).added(&each, stub);
        }
    }
    // More calls are a loop, unless each asks for a key of its own, as those of a form do.
    let has_key = |call: &&&Call| matches!(call.arguments.first().and_then(Value::literal), Some(Literal::String(_)));
    for call in calls.iter().skip(limit::SOME).filter(has_key).take(limit::ITEMS) {
        let stub = stub_for(call, exact(facts.pool, call, call.site));
        let choices = reactions(facts, call, 1, limit::TWO).into_iter();
        let cost = cost + cost::by_rank(limit::SOME);
        proposals.extend(choices.map(|it| Proposal::new(cost + it.cost, it.added(facts.program, stub.clone()))));
    }
    if let Some(values) = counterparts(facts.pool, calls) {
        let answered = |program: Program, (call, value): (&&Call, Choice)| {
            ReactionChoice::of(value, Reaction::Return)
                .added(&program, stub_for(call, exact(facts.pool, call, call.site)))
        };
        let program = calls.iter().zip(values).fold(facts.program.clone(), answered);
        proposals.push(Proposal::new(cost - cost::LIKELY, program));
    }
    proposals.extend((calls.len() > 1).then(|| Proposal::new(cost + cost::LIKELY, each)));
    proposals
}

/// The next of the variables that the test holds for its stubs, or else a new value.
fn own_value(facts: &Facts, call: &Call, rank: usize) -> Option<Choice> {
    let request = ValueRequest::answering(call, call.site);
    let is_held = |usage: Usage| if request.is_vague() { usage == Usage::Idle } else { usage != Usage::Used };
    let usage = |choice: &Choice| {
        let item = if let Expr::Container { items, .. } = &choice.expr { items.first()? } else { &choice.expr };
        let Expr::Named(name) = item else { return None };
        facts.model.variable(call.site, name).map(|variable| variable.usage)
    };
    let values = facts.pool.values(&request);
    let held = values.iter().filter(|it| usage(it).is_some_and(is_held)).nth(rank);
    held.or(values.iter().find(|it| usage(it).is_none())).cloned()
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn one_of_two_calls_can_be_answered_alone() {
        let proposed = proposals(propose, "oneOfTwoCalls", "");
        assert!(proposed.iter().any(|it| it == r#"files.isLocked("desk") -> true"#), "{proposed:#?}");
    }
}
