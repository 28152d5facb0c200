//! A stream, a reader or an iterator can be used once, so a stub that is called twice makes a new one each time.

use stub::{Expr, Reaction};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::stubbed_groups;
use crate::values::content::is_stream;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (_, index, stub) in stubbed_groups(facts).filter(|(group, ..)| group.calls.len() > 1) {
        if let [Reaction::Return(value)] = &stub.reactions[..]
            && (is_stream(value) || matches!(value, Expr::Container { kind, .. } if kind.is_single_use()))
        {
            let program =
                facts.program.with_stub(index, |it| it.reactions = vec![Reaction::ReturnFresh(value.clone())]);
            proposals.push(Proposal::new(0.0, program));
        }
    }
    proposals
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn a_stream_that_is_asked_for_twice_is_made_anew() {
        let proposed = proposals(propose, "aStreamThatIsNeededTwice", r#"store.tags() -> Stream["tag"]"#);
        assert_eq!(proposed[0], r#"store.tags() -> new each time Stream["tag"]"#);
    }
}
