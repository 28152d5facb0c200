//! A parser refused one of the program's strings, so it becomes a small JSON document. Other rules then change its key
//! and its value.

use stub::{Cause, Expr};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::tuning::cost;
use crate::values::Choice;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let cost = match facts.cause() {
        Some(Cause::MalformedJson) => cost::JSON,
        _ if facts.run.caught > 0 => cost::JSON_AFTER_CATCH,
        _ => return Vec::new(),
    };
    let documents = [(cost, r#"{"key":"value"}"#), (cost + cost::JSON_ARRAY, "[]")]
        .map(|(cost, it)| Choice::new(cost, Expr::string(it)));
    let plain = facts.inputs.iter().filter(|it| it.string().is_some_and(|text| !text.starts_with(['{', '['])));
    plain
        .flat_map(|input| documents.iter().filter_map(|it| Proposal::filling(facts.program, &input.slot, it)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::rules::recording::proposals;

    #[test]
    fn the_text_that_the_parser_refused_becomes_an_object() {
        let proposed = proposals(propose, "aDocumentThatIsParsed", r#"files.find(_) -> "value""#);
        assert_eq!(proposed[0], r#"files.find(_) -> "{\"key\":\"value\"}""#);
    }
}
