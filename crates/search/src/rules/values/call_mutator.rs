//! One of the program's objects gets a call of a setter or an adder although no getter of it was seen, since the code
//! may read its fields, or a library its properties.

use stub::Method;

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::assignment::{calls, mutators, with_step};
use crate::rules::choices::likeliest;
use crate::rules::values::definitions;
use crate::tuning::{cost, limit};
use crate::values::ValueRequest;

/// Which mutator it is matters more than its value.
const MUTATOR_VALUE_WEIGHT: f64 = 0.5;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (definition, site) in definitions(facts) {
        let is_builder = definition.finish.is_some();
        let is_mutator = |it: &Method| {
            matches!(it.parameters.len(), 1 | 2)
                && !it.varargs
                && (is_builder || ["set", "add", "put"].iter().any(|verb| it.name.starts_with(verb)))
        };
        for method in mutators(facts.pool, definition).iter().filter(|it| is_mutator(it)).take(limit::MANY) {
            let cost = match !is_builder && !method.name.starts_with("set") {
                true => cost::WEAK,
                false if calls(definition, method) => continue,
                false if definition.ty.is_jdk() || facts.run.reads.is_empty() => cost::POOR,
                false => cost::LONG_SHOT,
            };
            let labels =
                if method.parameters.len() == 1 { vec![method.property()] } else { vec!["key".into(), "value".into()] };
            let values = method
                .parameters
                .iter()
                .zip(&labels)
                .map(|(ty, label)| likeliest(facts, &ValueRequest::new(ty, site, label)));
            if let Some(values) = values.collect::<Option<Vec<_>>>() {
                let cost = cost + MUTATOR_VALUE_WEIGHT * values[0].cost;
                proposals.push(Proposal::new(cost, with_step(facts.program, definition, method, &values)));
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
    fn an_adder_fills_a_collection_that_has_no_getter() {
        let proposed = proposals(propose, "aCollectionThatHasNoGetter", "v0 = new Folder(); files.inbox() -> v0");
        assert_eq!(proposed[0], r#"v0 = new Folder().addLetter("letter"); files.inbox() -> v0"#);
    }
}
