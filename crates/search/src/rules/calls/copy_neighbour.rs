//! Tests of one class are often near copies, so all the stubs of a neighbour that the program lacks are taken over.

use stub::{Element, Expr, Matcher, Program, SiteId, StubCall};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::tuning::{cost, limit};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let Some(site) = facts.run.calls.iter().map(|call| call.site).min() else { return Vec::new() };
    let neighbours = facts.model.neighbours.iter().filter(|it| it.stubs().count() > 1);
    let mut proposals = Vec::new();
    for (rank, neighbour) in neighbours.take(limit::SOME).enumerate() {
        let cost = cost::WEAK + cost::LIKELY * rank as f64;
        proposals.push(Proposal::new(cost + cost::SLIGHT, copied(facts, neighbour.clone(), site)));
        proposals.push(Proposal::new(cost, copied(facts, for_any_arguments(neighbour), site)));
    }
    proposals
}

/// Stubs of one method keep the arguments that tell them apart.
fn for_any_arguments(neighbour: &Program) -> Program {
    let is_only = |stub: &StubCall| neighbour.stubs().filter(|(_, it)| it.callee() == stub.callee()).count() == 1;
    let mut loose = neighbour.clone();
    for matcher in loose.stubs_mut().filter(|stub| is_only(stub)).flat_map(|stub| &mut stub.matchers) {
        if !matches!(matcher, Matcher::Written(_)) {
            *matcher = Matcher::Any;
        }
    }
    loose
}

fn copied(facts: &Facts, mut neighbour: Program, site: SiteId) -> Program {
    neighbour.elements.retain(|element| match element {
        Element::Stub(stub) => facts.program.stubs().all(|(_, own)| own.callee() != stub.callee()),
        Element::Define(_) => true,
    });
    neighbour.stubs_mut().for_each(|stub| stub.site = site);
    let is_in_scope = |index: usize| {
        neighbour.slice(index).iter().flat_map(Element::exprs).all(|expr| facts.model.can_name(site, expr))
    };
    let usable = (0..neighbour.elements.len()).filter(|index| neighbour.stub(*index).is_none() || is_in_scope(*index));
    let mut program = facts.program.clone();
    program.graft(&usable.map(|index| neighbour.elements[index].clone()).collect::<Vec<_>>(), &Expr::NULL);
    program
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn the_stubs_are_copied_for_any_arguments_first() {
        let proposed = proposals(propose, "allTheStubsOfANeighbour", "");
        assert_eq!(
            proposed[0],
            r#"files.owner() -> Office.read("/customers/ines.json"); files.find(_) -> "clerk"; files.pages() -> 12"#
        );
    }
}
