//! A clock that several acts read goes forward between them, by even steps that fit the test's own numbers.

use stub::{Answerer, Element, Literal, Reaction, SiteId, StubCall};

use crate::facts::Facts;
use crate::intent::vocabulary::is_clock;
use crate::rules::Proposal;
use crate::rules::matchers::{any_arguments, stub_for};
use crate::tuning::{cost, limit};

/// The times of fewer acts are solved for one by one.
pub(crate) const ACTS_OF_A_CLOCK: usize = 3;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for group in facts.calls.iter().filter(|it| it.is_alone && it.first().answer == Answerer::Default) {
        let mut acts: Vec<SiteId> = group.calls.iter().map(|call| call.site).collect();
        acts.dedup();
        if acts.len() < ACTS_OF_A_CLOCK || !is_clock(&group.first().method) {
            continue;
        }
        for (rank, step) in steps(facts).into_iter().enumerate() {
            let time = |count: usize| Literal::int(step * count as i64).converted(&group.first().method.returns);
            let Some(times) = (0..acts.len()).map(time).collect::<Option<Vec<_>>>() else { continue };
            let mut program = facts.program.clone();
            for (site, time) in acts.iter().zip(times) {
                let reactions = vec![Reaction::Return(time.into())];
                let stub = stub_for(group.first(), any_arguments(group.first()));
                program.elements.push(Element::Stub(StubCall { site: *site, reactions, ..stub }));
            }
            proposals.push(Proposal::new(group.cost + cost::FAIR + cost::by_rank(rank), program));
        }
    }
    proposals
}

/// The test's largest numbers are likely to be spans of time. A step is half of one, all of it, or just more.
fn steps(facts: &Facts) -> Vec<i64> {
    let whole = |literal: &Literal| if let Literal::Integer(_, value) = literal { Some(*value) } else { None };
    let own = facts.model.expressions.iter().filter_map(|it| whole(it.expr.literal().or(it.constant.as_ref())?));
    let mut spans: Vec<i64> = own.filter(|span| (2..=i64::from(i32::MAX)).contains(span)).collect();
    spans.sort_unstable_by(|a, b| b.cmp(a));
    spans.dedup();
    spans.into_iter().take(limit::TWO).flat_map(|span| [span / 2, span, span + 1]).chain([1]).collect()
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn the_first_step_is_half_of_the_tests_span() {
        let proposed = proposals(propose, "aClockGoesForwardByEvenSteps", "");
        assert_eq!(proposed[0], "desk.millis() -> 0; desk.millis() -> 30; desk.millis() -> 60; desk.millis() -> 90");
    }
}
