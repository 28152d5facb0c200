//! A map gets an entry for a key that the code looked for in vain, or for a new one.

use stub::{Cause, Expr, Literal, Slot};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::choices::{Current, choices};
use crate::tuning::{cost, limit};
use crate::values::{Choice, ValueRequest, reified, with_siblings, with_the_next_marks};

/// The key matters more than its value.
const ENTRY_VALUE_WEIGHT: f64 = 0.6;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    facts.inputs.iter().flat_map(|input| add(facts, &input.slot)).collect()
}

fn add(facts: &Facts, slot: &Slot) -> Vec<Proposal> {
    let Expr::Map { key, value, entries, .. } = &slot.expr else { return Vec::new() };
    let request = ValueRequest::new(key, slot.site, "key");
    let missed = facts.run.missed_keys.iter().filter(|(size, _)| *size == entries.len());
    // A null is looked up only because another call lacks its answer.
    let missed = missed.filter(|(_, key)| !key.is_null());
    let missed = missed.filter_map(|(_, key)| reified(facts.pool, key, &request).into_iter().next());
    // A library looks up the keys of a JSON path in its own copy of the map.
    let on_the_path = if let Some(Cause::MissingKeys(keys)) = facts.cause() { &keys[..] } else { &[] };
    let on_the_path = on_the_path.iter().rev().map(|it| Choice::of(Expr::string(it)));
    let is_lacking = |it: &Choice| key.is_string() && entries.iter().all(|(own, _)| *own != it.expr);
    let missed = on_the_path.filter(is_lacking).chain(missed);
    let (last_key, last_value) = entries.last().cloned().unzip();
    let [last_key, last_value] =
        [last_key, last_value].map(|last| last.map(|it| Choice::copied(0.0, facts.program, &it, slot.site)));
    let next = |last: &Choice| with_the_next_marks(facts.pool, last, slot.site).map(|(next, _)| next);
    let guess = facts.pool.first_value(&request).map(|choice| choice.varied(facts.program).plus(cost::GUESS));
    let new = last_key.as_ref().and_then(next).map(|it| it.plus(cost::LIKELY)).into_iter().chain(guess);
    let new = new.filter(|it| !it.elements.is_empty() || entries.iter().all(|(key, _)| *key != it.expr));
    let sibling =
        last_value.and_then(|last| next(&last).or_else(|| with_siblings(facts.pool, &last, facts.program, slot.site)));
    let mut proposals = Vec::new();
    for (rank, name) in missed.take(limit::SOME).chain(new).enumerate() {
        let label = name.expr.literal().map_or_else(|| "value".to_owned(), Literal::text);
        let values = choices(facts, &ValueRequest::new(value, slot.site, &label), Current::Nothing, limit::FEW);
        for item in sibling.iter().cloned().chain(values) {
            let mut grown = facts.program.clone();
            let entries = entries.iter().cloned().chain([(name.add_to(&mut grown), item.add_to(&mut grown))]).collect();
            let map = Expr::Map { key: key.clone(), value: value.clone(), entries, mutable: true };
            let cost = name.cost + ENTRY_VALUE_WEIGHT * item.cost + cost::by_rank(rank);
            proposals.push(Proposal::new(cost, facts.program.filled_from(&grown, slot, map)));
        }
    }
    proposals
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn the_key_that_was_missed_gets_the_expected_value() {
        let proposed = proposals(propose, "aMapWithTheKeyThatIsLookedUp", "store.limits() -> {}");
        assert_eq!(proposed[0], r#"store.limits() -> {"daily": 40}"#);
    }
}
