//! A later act was meant to throw and did not. A call that it makes, and that the earlier acts needed an answer to, is
//! stubbed again before it, now with an exception.

use stub::{Expr, Oracle, Reaction, StubCall};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::stubbed_groups;
use crate::rules::reaction_choice::ReactionChoice;
use crate::tuning::{cost, limit};
use crate::values::exceptions;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let lacks_an_exception = |it: &Oracle| it.name.contains("Throw") || facts.model.sure_failures.contains(&it.line);
    let is_meant = !facts.model.exceptions.is_empty() && facts.run.failing_oracle().is_some_and(lacks_an_exception);
    let Some(act) = facts.run.calls.last().map(|call| call.site).filter(|_| is_meant) else { return Vec::new() };
    let mut proposals = Vec::new();
    for (group, _, stub) in stubbed_groups(facts).filter(|(group, ..)| group.first().site < act) {
        let Some(age) = facts.run.calls.iter().rev().position(|it| it.site == act && it.callee() == stub.callee())
        else {
            continue;
        };
        // A getter of a mock that we made stands for a field, which cannot fail.
        if matches!(stub.mock, Expr::Local(_)) && stub.matchers.is_empty() && stub.method.throws.is_empty() {
            continue;
        }
        let again = StubCall { site: act, reactions: Vec::new(), mends: None, ..stub.clone() };
        for exception in exceptions(facts.pool, &group.first().method, act).into_iter().take(limit::TWO) {
            let cost = -cost::SLIGHT + cost::SLIGHT * age as f64 + exception.cost;
            let program = ReactionChoice::of(exception, Reaction::Throw).added(facts.program, again.clone());
            proposals.push(Proposal::new(cost, program));
        }
    }
    proposals
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn the_last_call_of_the_act_throws_first() {
        let program = r#"workshop.getParameter(_) -> "10.0.0.1"; workshop.isKnown(_) -> true"#;
        let proposed = proposals(propose, "aLaterActMeetsAnException", program);
        assert_eq!(
            proposed[0],
            format!(r#"{program}; workshop.isKnown(_) -> throw new RuntimeException("isKnown failed")"#)
        );
    }
}
