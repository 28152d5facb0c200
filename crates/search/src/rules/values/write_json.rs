//! A parser refused one of the program's strings, so it becomes a JSON document: one that binds to a class
//! in sight, or else a small one. `shape_json` takes it from there.

use serde_json::{Value as Json, json};
use stub::{Cause, Container, Expr, Literal, Type, Usage, Value};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::tuning::{cost, limit};
use crate::values::Choice;
use crate::values::documents::{self, NAMINGS};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let cost = match facts.cause() {
        Some(Cause::MalformedJson) => cost::PROBABLE,
        _ if facts.run.caught > 0 => cost::POOR,
        _ => return Vec::new(),
    };
    let mut documents =
        vec![(cost, json!({"key": "value"})), (cost + cost::LIKELY, json!([])), (cost + cost::LIKELY, json!({}))];
    for (rank, class) in classes_in_sight(facts).iter().enumerate() {
        for object in NAMINGS.iter().filter_map(|naming| documents::of_class(facts.pool, class, *naming)) {
            let cost = cost - cost::SLIGHT + cost::by_rank(rank);
            documents.extend([(cost + cost::LIKELY, json!([object])), (cost, object)]);
        }
    }
    for (rank, map) in maps_in_sight(facts).enumerate() {
        documents.push((cost - cost::SLIGHT + cost::by_rank(rank), map));
    }
    for (rank, object) in expected_objects(facts).enumerate() {
        documents.push((cost - cost::SLIGHT + cost::by_rank(rank), documents::of_value(&object, NAMINGS[0])));
    }
    let documents: Vec<_> =
        documents.iter().map(|(cost, it)| Choice::new(*cost, Expr::string(it.to_string()))).collect();
    let plain = facts.inputs.iter().filter(|it| it.string().is_some_and(|text| !text.starts_with(['{', '['])));
    plain
        .flat_map(|input| documents.iter().filter_map(|it| Proposal::filling(facts.program, &input.slot, it)))
        .collect()
}

/// For a type token of a map: a document with a sample under each of a few of the test's own texts.
fn maps_in_sight<'a>(facts: &'a Facts) -> impl Iterator<Item = Json> + 'a {
    let maps = facts.pool.history.classes().into_iter().rev().filter(|class| class.is("java.util.Map"));
    let values = maps.filter_map(|map| documents::of_type(facts.pool, &map.argument(1).bound()));
    values.take(limit::TWO).flat_map(|value| {
        let literals = facts.model.expressions.iter().filter_map(|own| own.expr.literal());
        let keys = literals.filter(|it| matches!(it, Literal::String(_))).map(Literal::text).take(limit::FEW);
        keys.map(move |key| json!({ key: value }))
    })
}

/// The objects that the test builds only to compare with them.
fn expected_objects<'a>(facts: &'a Facts) -> impl Iterator<Item = Value> + 'a {
    let locals = facts.model.sites.last().into_iter().flat_map(|site| &site.locals);
    let values = locals.filter(|it| it.usage <= Usage::Expected).filter_map(|it| facts.pool.history.value_of(&it.name));
    values.filter(|value| !value.parts().is_empty()).take(limit::TWO)
}

/// Those of which the code has a literal or a type token, the last first, and those whose lists the test's locals hold.
fn classes_in_sight(facts: &Facts) -> Vec<Type> {
    let literals = facts.pool.history.classes().into_iter().rev();
    let locals =
        facts.model.sites.iter().rev().flat_map(|site| &site.locals).filter_map(|it| Some(Container::of(&it.ty)?.1));
    let classes = literals.chain(locals).map(|class| Container::of(&class).map_or(class, |(_, item)| item));
    classes
        .filter(|class| !class.is_jdk() && !facts.pool.types.is_a(class, "java.lang.Throwable"))
        .take(limit::FEW)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn the_text_that_the_parser_refused_becomes_an_object() {
        let proposed = proposals(propose, "aDocumentThatIsParsed", r#"files.find(_) -> "value""#);
        assert_eq!(proposed[0], r#"files.find(_) -> "{\"key\":\"value\"}""#);
    }
}
