//! The code asks about several items in turn, and one of them is meant to fare differently. An answer for one item goes
//! to another, and an answer for all leaves one out.

use stub::{Answerer, Cause, Literal, Reaction, StubCall};

use crate::facts::Facts;
use crate::facts::calls::{CallGroup, distinct};
use crate::facts::oracles::calls_like;
use crate::rules::Proposal;
use crate::rules::calls::stubbed_groups;
use crate::rules::matchers::exact;
use crate::tuning::{cost, limit};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    let is_ours = |stub: &StubCall| stub.mends.is_none() && stub.reactions.len() == 1;
    for (group, index, stub) in stubbed_groups(facts).filter(|(.., stub)| is_ours(stub)) {
        let others = facts.run.calls.iter().filter(|it| it.callee() == stub.callee() && it.answer == Answerer::Default);
        let others =
            distinct(others.filter(|it| it.site == group.first().site && facts.run.failing_oracle().is_some()));
        for (rank, call) in others.into_iter().take(limit::FEW).enumerate() {
            let program = facts.program.with_stub(index, |it| it.matchers = exact(facts.pool, call, stub.site));
            proposals.push(Proposal::new(group.cost + cost::LIKELY + cost::by_rank(rank), program));
        }
        for (rank, reactions) in without_one(facts, group, stub).into_iter().enumerate() {
            let program = facts.program.with_stub(index, |it| it.reactions = reactions);
            proposals.push(Proposal::new(group.cost + cost::LIKELY + cost::by_rank(rank), program));
        }
    }
    proposals
}

/// Sequences in which one call gets the default, the last call first. Its arguments may differ from run to run.
fn without_one(facts: &Facts, group: &CallGroup, stub: &StubCall) -> Vec<Vec<Reaction>> {
    let count = group.calls.len();
    if !has_one_call_too_many(facts) || stub.method.returns.is_void() || !(2..=limit::SOME).contains(&count) {
        return Vec::new();
    }
    let default = Reaction::Return(Literal::default_of(&stub.method.returns).into());
    let sequence = |odd: usize| {
        (0..count.min(odd + 2)).map(|at| if at == odd { &default } else { &stub.reactions[0] }.clone()).collect()
    };
    (0..count).rev().map(sequence).collect()
}

/// A `verify` without a count that fails although its call was made says `never()`.
fn has_one_call_too_many(facts: &Facts) -> bool {
    if let Some(Cause::CallCount { wanted, made }) = facts.cause() {
        return *made == wanted + 1;
    }
    let wanted = facts.run.failing_oracle().and_then(|oracle| oracle.wanted.as_ref());
    wanted.is_some_and(|it| calls_like(it, facts.run).first().is_some_and(|(_, distance)| *distance == 0.0))
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn an_answer_for_one_item_goes_to_each_of_the_others() {
        let proposed =
            proposals(propose, "anAnswerGoesToTheItemThatTheOracleMeans", r#"office.isStaffed("north") -> true"#);
        assert_eq!(proposed, [r#"office.isStaffed("west") -> true"#, r#"office.isStaffed("east") -> true"#]);
    }

    #[test]
    fn a_call_too_many_leaves_out_one_item_the_last_first() {
        let proposed = proposals(propose, "oneOfSeveralItemsIsLeftOut", "office.isStaffed(_) -> true");
        assert_eq!(proposed[0], "office.isStaffed(_) -> true, true, true, false");
        assert_eq!(proposed[3], "office.isStaffed(_) -> false, true");
    }
}
