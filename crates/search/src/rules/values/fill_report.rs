//! A text that is right but for its numbers, such as a report: the numeric answers, taken in order, become the numbers
//! that are expected. Answers that are all still zero look alike, but code tends to print them as it asks for them.

use stub::{Answerer, Call, Literal, Primitive, Program, Reaction};

use crate::facts::origins::text_of;
use crate::facts::{Facts, calls, oracles, templates};
use crate::rules::Proposal;
use crate::rules::matchers::{exact, stub_for};
use crate::rules::reactions::ReactionChoice;
use crate::tuning::cost;
use crate::values::is_near_now;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let texts = oracles::failed_pair(facts.run)
        .and_then(|(expected, actual)| text_of(&actual.shape).zip(text_of(&expected.shape)));
    let mut numbers =
        texts.and_then(|(actual, expected)| templates::numbers_of_one_form(&actual, &expected)).unwrap_or_default();
    if numbers.len() < 2 {
        return Vec::new();
    }
    let mut calls = calls::distinct(facts.run.calls.iter().filter(|call| !call.is_act && number(call).is_some()));
    let mut proposals = Vec::new();
    // A call that is not printed shifts all that are paired after it, so the pairing starts from either end.
    for cost in cost::REPORT_FROM_EITHER_END {
        proposals.push(Proposal::new(cost, paired(facts, &calls, &numbers)));
        calls.reverse();
        numbers.reverse();
    }
    proposals.retain(|proposal| proposal.program != *facts.program);
    proposals
}

fn paired(facts: &Facts, calls: &[&Call], mut numbers: &[(f64, f64)]) -> Program {
    let mut program = facts.program.clone();
    for (call, own) in calls.iter().filter_map(|call| Some((call, number(call)?))) {
        let shows_it = |(actual, expected): &(f64, f64)| own == *actual || *actual != 0.0 && own == *expected;
        let Some(position) = numbers.iter().position(shows_it) else { continue };
        let (actual, expected) = numbers[position];
        numbers = &numbers[position + 1..];
        // An answer that is the expected number and prints as another has shown the factor between the two units.
        let needed = if own == actual { expected } else { rounded(expected * own / actual) };
        let literal = Literal::Real(Primitive::Double, format!("{needed:?}")).converted(&call.method.returns);
        let Some(literal) = literal.filter(|it| needed != own && !is_near_now(facts.pool, it)) else { continue };
        let reaction = Reaction::Return(literal.into());
        program = match call.answer {
            Answerer::Program(index) => program.with_stub(index, |it| it.reactions = vec![reaction]),
            Answerer::Default => {
                ReactionChoice::plain(0.0, reaction).added(&program, stub_for(call, exact(facts.pool, call, call.site)))
            }
            Answerer::Statement(_) | Answerer::Elsewhere => continue,
        };
    }
    program
}

fn number(call: &Call) -> Option<f64> {
    call.returned.literal()?.number()
}

/// Without the error that a division leaves in its last digits.
fn rounded(number: f64) -> f64 {
    format!("{number:.9e}").parse().unwrap_or(number)
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::rules::recording::proposals;

    #[test]
    fn the_numbers_go_to_the_calls_in_their_order() {
        let proposed = proposals(propose, "theFiguresOfAReportGoToTheCallsInOrder", "");
        assert_eq!(
            proposed[0],
            "till.sales() -> 31; till.grams() -> 48; till.takings() -> 912.5; till.balance() -> -7.25; till.visitors() -> 64"
        );
    }
}
