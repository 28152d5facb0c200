//! The failing oracle checks a property, such as `getWeight()`, and the code asked a mock for something of that name, as
//! in `getParameter("weight")`. No origin leads from one to the other where the code fell back on a default.

use stub::{Answerer, Call, Literal, Reaction};

use crate::distance::words;
use crate::facts::calls::distinct;
use crate::facts::{Facts, oracles};
use crate::rules::Proposal;
use crate::rules::matchers::{exact, stub_for};
use crate::rules::reactions::ReactionChoice;
use crate::tuning::{cost, limit};
use crate::values::{ValueRequest, reified_or_wrapped};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let line = facts.run.failing_oracle().map_or(0, |oracle| oracle.line);
    let checked = facts.model.checked_properties.iter().find(|(lines, _)| lines.contains(&line));
    let Some(((_, property), (expected, _))) = checked.zip(oracles::failed_pair(facts.run)) else { return Vec::new() };
    let property = words(property);
    let is_named = |call: &&Call| {
        let keys = call.arguments.iter().filter_map(|it| it.literal()).filter(|it| matches!(it, Literal::String(_)));
        keys.map(Literal::text).chain([call.method.property()]).any(|name| words(&name).ends_with(&property))
    };
    let is_open = |call: &&Call| call.answer == Answerer::Default && !call.is_act && !property.is_empty();
    let mut proposals = Vec::new();
    for call in distinct(facts.run.calls.iter().filter(is_open).filter(is_named)).into_iter().take(limit::FEW_VALUES) {
        let stub = stub_for(call, exact(facts.pool, call, call.site));
        for value in reified_or_wrapped(facts.pool, &expected, &ValueRequest::answering(call, call.site)) {
            let cost = cost::CHECKED_NAME + cost::CHECKED_VALUE_WEIGHT * value.cost;
            proposals.push(Proposal::new(
                cost,
                ReactionChoice::of(value, Reaction::Return).added(facts.program, stub.clone()),
            ));
        }
    }
    proposals
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::rules::recording::proposals;

    #[test]
    fn the_key_that_ends_in_the_property_gets_the_expected_value_as_a_text() {
        let proposed = proposals(propose, "theCheckedPropertyNamesTheKey", "");
        assert_eq!(proposed[0], r#"workshop.getParameter("kiln.id") -> "4711""#);
    }
}
