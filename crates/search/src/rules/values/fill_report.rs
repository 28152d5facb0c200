//! A text that is right but for its numbers, such as a report: the numeric answers, taken in order, become the numbers
//! that are expected. Answers that are all still zero look alike, but code tends to print them as it asks for them.

use stub::{Answerer, Call, Literal, Primitive, Program, Reaction};

use crate::facts::origins::text_of;
use crate::facts::{Facts, calls, oracles, templates};
use crate::rules::Proposal;
use crate::rules::matchers::{exact, stub_for};
use crate::rules::reaction_choice::ReactionChoice;
use crate::values::is_near_now;

/// Pairing a report's numbers from its start is right more often than from its end.
const REPORT_FROM_EITHER_END: [f64; 2] = [-0.3, 0.3];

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
    for cost in REPORT_FROM_EITHER_END {
        proposals.push(Proposal::new(cost, paired(facts, &calls, &numbers)));
        calls.reverse();
        numbers.reverse();
    }
    proposals.retain(|proposal| proposal.program != *facts.program);
    proposals
}

fn paired(facts: &Facts, calls: &[&Call], numbers: &[(f64, f64)]) -> Program {
    let mut program = facts.program.clone();
    let answers: Vec<_> = calls.iter().filter_map(|call| number(call)).collect();
    for (index, position) in alignment(&answers, numbers) {
        let (call, own, (actual, expected)) = (calls[index], answers[index], numbers[position]);
        let needed =
            if actual == expected { own } else { rounded(expected * factor(own, actual, expected).unwrap_or(1.0)) };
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

/// Pairs answers with printed numbers, both in their order, so that most is explained and most can be put right.
fn alignment(answers: &[f64], numbers: &[(f64, f64)]) -> Vec<(usize, usize)> {
    let worth = |own: f64, (actual, expected): (f64, f64)| match factor(own, actual, expected) {
        Some(_) if actual == expected => 3,
        Some(1.0) => 6,
        Some(_) => 5,
        // A small answer in a larger unit is printed as zero.
        None if actual == 0.0 && expected != 0.0 && own != 0.0 => 4,
        None => 0,
    };
    let mut best = vec![vec![0; numbers.len() + 1]; answers.len() + 1];
    for (i, j) in (0..answers.len()).rev().flat_map(|i| (0..numbers.len()).rev().map(move |j| (i, j))) {
        best[i][j] = (worth(answers[i], numbers[j]) + best[i + 1][j + 1]).max(best[i + 1][j]).max(best[i][j + 1]);
    }
    let (mut pairs, mut i, mut j) = (Vec::new(), 0, 0);
    while i < answers.len() && j < numbers.len() {
        match worth(answers[i], numbers[j]) {
            worth @ 1.. if best[i][j] == worth + best[i + 1][j + 1] => {
                pairs.push((i, j));
                (i, j) = (i + 1, j + 1);
            }
            _ if best[i][j] == best[i][j + 1] => j += 1,
            _ => i += 1,
        }
    }
    pairs
}

/// How many of the answer's units make one that is printed, if the answer can be what was printed.
fn factor(own: f64, actual: f64, expected: f64) -> Option<f64> {
    if own == actual || actual == 0.0 || own == 0.0 {
        return (own == actual).then_some(1.0);
    }
    let units =
        (-9..=9).map(|power| 10_f64.powi(power)).flat_map(|ten| [1.0, 60.0, 3600.0, 86_400.0].map(|it| it * ten));
    let mut units = units.chain((1..4).map(|power| 1024_f64.powi(power)));
    let prints =
        |unit: &f64| rounded(own / unit) == rounded(actual) || own == expected && (own / unit).trunc() == actual;
    units.find(prints).or((own == expected).then(|| own / actual))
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
    use crate::recording::proposals;

    #[test]
    fn the_numbers_go_to_the_calls_in_their_order() {
        let proposed = proposals(propose, "theFiguresOfAReportGoToTheCallsInOrder", "");
        assert_eq!(
            proposed[0],
            "till.sales() -> 31; till.grams() -> 48; till.takings() -> 912.5; till.balance() -> -7.25; till.visitors() -> 64"
        );
    }

    #[test]
    fn a_unit_is_found_though_the_printed_number_was_cut() {
        assert_eq!(super::factor(7_250_500.0, 7_250.0, 7_250_500.0), Some(1000.0));
    }

    #[test]
    fn an_answer_that_prints_as_zero_does_not_take_the_place_of_the_next() {
        assert_eq!(super::alignment(&[1.0, 1.0], &[(0.0, 7_250.0), (1.0, 1.0)]), [(0, 0), (1, 1)]);
    }
}
