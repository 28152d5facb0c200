//! In a repair, the user's stubs state the scenario.

use stub::{Answerer, Program, StatementId, StubCall, TestModel};

use super::Goal;
use crate::facts::draft::Draft;
use crate::facts::path;

/// A repair may have bent one of the user's stubs to the null or the zero that another call gave for lack of a stub.
/// It is better to answer that call.
pub(super) fn bent_stubs(draft: &Draft) -> Vec<Goal> {
    let bent = draft.program.stubs().filter(|(_, stub)| bends(draft.pool.model, stub));
    let arguments = bent.flat_map(|(index, _)| draft.run.answered_by(index)).flat_map(|call| &call.arguments);
    let mut leaves = arguments.filter_map(|it| it.origin).flat_map(|origin| draft.origins().leaves(origin));
    let is_default = |leaf| path::answer_of(&draft.run, leaf).is_some_and(|(call, _)| call.answer == Answerer::Default);
    Vec::from_iter(leaves.any(is_default).then_some(Goal::KeepStubs))
}

pub(super) fn are_kept(model: &TestModel, program: &Program) -> bool {
    let is_kept = |id: &StatementId| program.mending(*id).is_some() || !model.existing(*id).compiles;
    program.stubs().all(|(_, stub)| !bends(model, stub)) && program.dropped.iter().all(is_kept)
}

fn bends(model: &TestModel, stub: &StubCall) -> bool {
    match stub.mends.map(|id| model.existing(id)) {
        Some(old) if stub.matchers.len() < old.arguments.len() => false,
        Some(old) => !stub.method.varargs && old.arguments.iter().any(|(it, _)| !stub.matchers.contains(it)),
        None => model.existing.iter().any(|old| old.name == stub.method.name),
    }
}
