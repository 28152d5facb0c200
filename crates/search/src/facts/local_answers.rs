//! The stubs whose values a run weighed against the clock or against this machine, and so may be right only here and now.

use std::collections::BTreeSet;

use stub::{Answerer, Element, Expr, Literal, Observation, Program, Reaction, TestModel};

use super::origins::Origins;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Against {
    Clock,
    /// The zone, the locale, the cores and the like.
    Machine,
}

/// Their indexes. One that answers with the test's own data is left out, since the test's author chose that.
pub(crate) fn weighed_stubs(model: &TestModel, program: &Program, run: &Observation, against: Against) -> Vec<usize> {
    let origins = Origins(&run.origins);
    // The clock is read in a zone.
    let decisions = run.decisions.iter().filter(|(_, is_by_clock)| *is_by_clock || against == Against::Machine);
    let calls = decisions.flat_map(|(id, _)| origins.leaves(*id)).filter_map(|leaf| origins.call_of(leaf));
    let stubs: BTreeSet<usize> = calls
        .filter_map(|call| if let Answerer::Program(index) = run.calls.get(call)?.answer { Some(index) } else { None })
        .collect();
    stubs.into_iter().filter(|index| has_a_value_of_ours(model, program, *index)).collect()
}

fn has_a_value_of_ours(model: &TestModel, program: &Program, index: usize) -> bool {
    let Some(stub) = program.stub(index) else { return false };
    let is_new = stub.mends.is_none();
    let is_ours = |expr: &Expr| match expr {
        Expr::Literal(Literal::Null | Literal::Boolean(_)) => false,
        // A test spells small numbers for all kinds of reasons.
        Expr::Literal(literal) => !model.spells(expr) || is_new && literal.text().len() <= 2,
        _ => is_new && expr.method().is_some_and(|it| it.name == "now"),
    };
    let answers = stub.reactions.iter().flat_map(Reaction::exprs);
    answers.into_iter().any(|answer| {
        answer.contains(is_ours)
            || program.slice_of(answer).iter().flat_map(Element::exprs).any(|expr| expr.contains(is_ours))
    })
}
