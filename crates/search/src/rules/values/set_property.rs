//! A property of one of the program's objects that the code read, or that differs from an expected object's, is set:
//! one at a time, or all at once.

use stub::{Definition, Expr, Literal, Method, Shape, SiteId, Value};

use crate::facts::{Facts, path};
use crate::rules::Proposal;
use crate::rules::assignment::{calls, mutators, with_step};
use crate::rules::choices::{Current, choices};
use crate::rules::values::definitions;
use crate::tuning::{cost, limit};
use crate::values::{ValueRequest, reified, setter_for};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    definitions(facts).flat_map(|(definition, site)| set(facts, definition, site)).collect()
}

fn set(facts: &Facts, definition: &Definition, site: SiteId) -> Vec<Proposal> {
    let (methods, wanted) = (mutators(facts.pool, definition), wanted_properties(facts, definition));
    let (mut proposals, mut all) = (Vec::new(), facts.program.clone());
    for (age, (property, value)) in wanted.iter().rev().enumerate() {
        let Some(setter) = setter_for(&methods, property).filter(|setter| !calls(definition, setter)) else { continue };
        let request = ValueRequest::new(&setter.parameters[0], site, property);
        let unset = Value::from(Literal::default_of(&request.ty));
        let values = match value {
            Some(value) => reified(facts.pool, value, &request),
            None => choices(facts, &request, Current::Property(property, &unset), limit::FEW),
        };
        let cost = cost::SLIGHT + (cost::TIE_BREAK * age as f64).min(cost::GUESS);
        for choice in &values {
            let program = with_step(facts.program, definition, setter, std::slice::from_ref(choice));
            proposals.push(Proposal::new(cost + choice.cost, program));
        }
        let likeliest = match value {
            Some(_) => values.into_iter().next(),
            None => facts
                .pool
                .first_value(&request)
                .map(|it| if it.expr.literal().is_some() { it.varied(&all) } else { it }),
        };
        all = likeliest.map(|choice| with_step(&all, definition, setter, &[choice])).unwrap_or(all);
    }
    proposals.extend((wanted.len() > 1 && all != *facts.program).then(|| Proposal::new(cost::FAIR, all)));
    proposals
}

/// The properties that were read, then those that a comparison wants otherwise, each of these with that value.
fn wanted_properties(facts: &Facts, definition: &Definition) -> Vec<(String, Option<Value>)> {
    let reads = facts.run.reads.iter().filter(|(var, _)| *var == definition.var);
    let mut wanted: Vec<_> = reads.map(|(_, getter)| (Method::property_of(getter), None)).collect();
    // A method of the object's own, such as `isActive`, compares its fields without a getter.
    let is_unset = |value: &Value| value.literal().is_some_and(|it| Expr::from(it.clone()).is_blank());
    for constraint in facts.constraints.iter().filter(|it| is_unset(&it.actual) && !is_unset(&it.wanted)) {
        let answer = constraint.actual.origin.and_then(|leaf| path::answer_of(facts.run, leaf));
        let Some((call, [.., field])) = answer else { continue };
        let is_own = call.returned.with_all_parts().iter().any(|it| it.names.contains(&Expr::Local(definition.var)));
        if is_own && wanted.iter().all(|(property, value)| property != field || value.is_some()) {
            wanted.push((field.clone(), Some(constraint.wanted.clone())));
        }
    }
    for constraint in facts.constraints.iter().filter(|it| it.actual.names.contains(&Expr::Local(definition.var))) {
        if let (Shape::Object(_, had), Shape::Object(_, due)) = (&constraint.actual.shape, &constraint.wanted.shape) {
            let differing = due.iter().filter(|field| !had.contains(field));
            wanted.extend(differing.map(|(name, value)| (name.clone(), Some(value.clone()))));
        }
    }
    wanted
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn the_properties_that_were_read_are_set_together() {
        let proposed = proposals(
            propose,
            "partsOfAStringGoToTheSettersThatAreRead",
            "v0 = new Customer(); store.customer(_) -> Optional[v0]",
        );
        assert!(proposed.iter().any(|it| it == r#"v0 = new Customer().setCity("city").setName("name").setVisits(1); store.customer(_) -> Optional[v0]"#), "{proposed:#?}");
    }
}
