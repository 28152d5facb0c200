//! Reads a run's path: which way each branch went, and which answers decided that.

use std::collections::BTreeSet;

use stub::{Act, Branch, BranchId, Call, Comparison, Exposure, FailureKind, Observation, OriginId, Source, Type};

use super::origins::Origins;

/// Each branch with each of its outcomes. Another thread may or may not get to its own in time, so those are left out.
pub(crate) fn ways(run: &Observation) -> BTreeSet<(BranchId, i32)> {
    run.path.iter().filter(|it| !it.is_on_other_thread).map(|it| (it.id, it.outcome)).collect()
}

/// A probe's way through one file, and its end.
#[derive(PartialEq)]
pub(crate) struct Course {
    pub ways: BTreeSet<(BranchId, i32)>,
    thrown: Option<Option<Type>>,
    handlers: u32,
    failure: Option<FailureKind>,
}

pub(crate) fn course(run: &Observation, file: &str) -> Course {
    let own = run.path.iter().filter(|it| it.place.file == file && !it.is_on_other_thread);
    Course {
        ways: own.map(|it| (it.id, it.outcome)).collect(),
        thrown: run.act.as_ref().map(Act::thrown),
        handlers: run.caught,
        failure: run.failure_kind(),
    }
}

/// Whether a probe's run takes the path of the `other`, ends as that does, and could show the same faults.
pub(crate) fn is_as_telling(run: &Observation, other: &Observation) -> bool {
    let mut live = other.faults.iter().filter(|it| it.exposure == Exposure::Live);
    let ending = |it: &Observation| it.act.as_ref().map(Act::thrown);
    (ways(run), ending(run), run.caught) == (ways(other), ending(other), other.caught)
        && live.all(|it| run.faults.contains(it))
}

/// The last decision of each branch that always went one way, in the order of the path.
pub(crate) fn one_way_branches(run: &Observation) -> impl Iterator<Item = &Branch> {
    run.path.iter().enumerate().filter_map(|(position, branch)| {
        let is_last = run.path[position + 1..].iter().all(|it| it.id != branch.id);
        (is_last && run.path.iter().all(|it| it.id != branch.id || it.outcome == branch.outcome)).then_some(branch)
    })
}

pub(crate) fn comparisons<'r>(run: &'r Observation, branch: &Branch) -> impl Iterator<Item = &'r Comparison> {
    branch.comparisons.iter().filter_map(|position| run.comparisons.get(*position))
}

/// The answers, or parts of them, on which the branch decided.
pub fn deciders(run: &Observation, branch: &Branch) -> BTreeSet<OriginId> {
    let origins = Origins(&run.origins);
    let compared = comparisons(run, branch).flat_map(|it| [it.left.origin, it.right.origin]).flatten();
    let leaves = compared.chain(branch.operands.iter().copied()).flat_map(|origin| origins.leaves(origin));
    leaves.filter(|leaf| origins.call_of(*leaf).is_some()).collect()
}

/// The positions of the calls whose answers decided a branch.
pub fn deciding_calls(run: &Observation) -> BTreeSet<usize> {
    let leaves = run.path.iter().flat_map(|branch| deciders(run, branch));
    leaves.filter_map(|leaf| Origins(&run.origins).call_of(leaf)).collect()
}

/// The call that gave an answer, and the way from its result to that part.
pub(crate) fn answer_of(run: &Observation, leaf: OriginId) -> Option<(&Call, &[String])> {
    let Source::Answer { call, path } = Origins(&run.origins).source(leaf) else { return None };
    Some((run.calls.get(*call)?, path))
}
