//! An oracle counts too few of something, and a library may have split one of the strings: it gets more items.

use stub::{Cause, Expr, Literal, Value};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::values::LIST_SEPARATORS;
use crate::tuning::{cost, limit};
use crate::values::Choice;

/// A larger count is not of items in a string.
const LISTED_ITEMS: i64 = 8;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let count = |value: &Value| match value.literal() {
        Some(Literal::Integer(_, count @ 1..=LISTED_ITEMS)) => Some(*count),
        _ => None,
    };
    let counts =
        facts.constraints.iter().filter(|it| it.is_oracle()).filter_map(|it| count(&it.actual).zip(count(&it.wanted)));
    let counts_calls = matches!(facts.cause(), Some(Cause::CallCount { .. }));
    let base = cost::GUESS + if counts_calls { cost::GUESS } else { 0.0 };
    let mut proposals = Vec::new();
    for (actual, wanted) in counts.filter(|(actual, wanted)| actual < wanted) {
        for (slot, text) in facts.inputs.iter().filter_map(|it| Some((&it.slot, it.string()?))).take(limit::FEW) {
            for (rank, separator) in LIST_SEPARATORS.iter().enumerate() {
                let list = (actual + 1..=wanted)
                    .fold(text.to_owned(), |list, number| format!("{list}{separator}item{number}"));
                let cost = base + cost::PROBABLE * rank as f64;
                proposals.extend(Proposal::filling(facts.program, slot, &Choice::new(cost, Expr::string(list))));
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
    fn a_comma_is_the_first_separator() {
        let proposed = proposals(propose, "aListInsideAString", r#"store.setting(_) -> "setting""#);
        assert_eq!(proposed[0], r#"store.setting(_) -> "setting,item2""#);
    }
}
