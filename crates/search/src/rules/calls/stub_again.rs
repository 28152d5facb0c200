//! A call that a later act makes again is stubbed again before that act.

use stub::{Element, Expr, Program, Reaction, StubCall};

use crate::facts::Facts;
use crate::facts::calls::CallGroup;
use crate::rules::Proposal;
use crate::rules::calls::stubbed_groups;
use crate::rules::reactions::next_reactions;
use crate::tuning::{cost, limit};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (group, _, stub) in stubbed_groups(facts) {
        let Some(later) = group.calls.iter().find(|call| call.site > group.first().site) else { continue };
        let again = StubCall { site: later.site, reactions: Vec::new(), mends: None, ..stub.clone() };
        proposals.extend(with_each_value(facts, group, stub).map(|it| Proposal::new(group.cost + cost::SLIGHT, it)));
        let mut choices = next_reactions(facts, group, stub);
        choices.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        for choice in choices.iter().take(limit::FEW) {
            let program = choice.added(facts.program, again.clone());
            proposals.push(Proposal::new(group.cost + cost::LIKELY + choice.cost, program));
        }
    }
    proposals
}

/// A stub that returns a local stands before each later act too, if the test gives that local a new value.
fn with_each_value(facts: &Facts, group: &CallGroup, stub: &StubCall) -> Option<Program> {
    let is_reassigned = |expr: &Expr| matches!(expr, Expr::Named(name) if facts.model.variable(stub.site, name).is_some_and(|it| it.is_reassigned));
    let mut sites: Vec<_> =
        group.calls.iter().map(|call| call.site).filter(|site| *site > group.first().site).collect();
    sites.dedup();
    let mut program = facts.program.clone();
    program
        .elements
        .extend(sites.into_iter().map(|site| Element::Stub(StubCall { site, mends: None, ..stub.clone() })));
    stub.reactions.iter().flat_map(Reaction::exprs).any(|it| it.contains(is_reassigned)).then_some(program)
}
