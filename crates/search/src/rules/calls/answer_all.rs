//! Every unanswered call gets its likeliest answer at once, for when no one answer alone gets any further.

use stub::{Answerer, MockKind, Program, Reaction};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::matchers::{among_others, stub_for};
use crate::rules::reaction_choice::ReactionChoice;
use crate::tuning::cost;
use crate::values::ValueRequest;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let proposals = [(cost::GUESS, false), (cost::GUESS, true)]
        .map(|(cost, with_primitives)| Proposal::new(cost, answered(facts, with_primitives)));
    proposals.into_iter().filter(|it| it.program.stubs().count() > facts.program.stubs().count() + 1).collect()
}

fn answered(facts: &Facts, with_primitives: bool) -> Program {
    let mut program = facts.program.clone();
    let open = facts.calls.iter().map(|group| group.first());
    let open = open.filter(|call| call.answer == Answerer::Default && call.kind != MockKind::Live);
    for call in open.filter(|call| with_primitives || call.method.returns.unboxed().is_none()) {
        if let Some(choice) = facts.pool.first_value(&ValueRequest::returned_by(&call.method, call.site)) {
            let choice = if choice.expr.literal().is_some() { choice.varied(&program) } else { choice };
            let stub = stub_for(call, among_others(facts.pool, facts.run, call));
            program = ReactionChoice::of(choice, Reaction::Return).added(&program, stub);
        }
    }
    program
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn every_null_is_replaced_at_once() {
        let proposed = proposals(propose, "answersThatOnlyHelpTogether", "");
        assert_eq!(
            proposed[0],
            r#"files.owner() -> Office.read("/customers/ines.json"); v0 = new Folder(); files.inbox() -> v0; files.find(_) -> "clerk""#
        );
    }
}
