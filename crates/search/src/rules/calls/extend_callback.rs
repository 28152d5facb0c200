//! A stub that calls a listener or an observer makes one more call of it, after those that it makes or before the last.

use stub::{Element, Reaction};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::stubbed_groups;
use crate::rules::reactions::callbacks;
use crate::tuning::{cost, limit};
use crate::values::Choice;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (group, index, stub) in stubbed_groups(facts) {
        let [present @ Reaction::Invoke { argument, method, .. }] = &stub.reactions[..] else { continue };
        let steps = present.steps();
        if !method.returns.is_void() || steps.len() >= limit::SEQUENCE {
            continue;
        }
        for choice in callbacks(facts, group.first(), *argument) {
            let Some(mut step) = choice.reactions[0].steps().pop() else { continue };
            let mut grown = facts.program.clone();
            for value in &mut step.arguments {
                let elements: Vec<Element> = choice.needs.clone();
                *value = Choice { elements, ..Choice::of(value.clone()) }.varied(&grown).add_to(&mut grown);
            }
            for (rank, at) in [steps.len(), steps.len() - 1].into_iter().enumerate() {
                let mut longer = steps.clone();
                longer.insert(at, step.clone());
                let program = grown.with_stub(index, |it| it.reactions = vec![present.with_steps(longer)]);
                proposals.push(Proposal::new(group.cost + cost::PROBABLE + cost::by_rank(rank), program));
            }
        }
    }
    proposals
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn an_item_may_come_before_the_end() {
        let proposed = proposals(propose, "anObserverHearsTwoItemsAndTheEnd", "workshop.report(_) -> $0.onCompleted()");
        assert!(
            proposed.iter().any(|it| it.contains("$0.onNext(") && it.ends_with("$0.onCompleted()")),
            "{proposed:?}"
        );
    }
}
