//! A goal and the facts of a run give the programs that may meet it. They need not pass: the directed search goes on
//! from them. Nothing here runs or scores a program.

pub(crate) mod branches;
mod calls;
mod fixtures;
mod operands;
pub(crate) mod smaller;

use stub::{Element, Program};

use crate::facts::draft::Draft;
use crate::goals::Goal;
use crate::rules::repair::roots::roots;

/// The likeliest first.
pub(crate) fn proposals(goal: &Goal, draft: &Draft) -> Vec<Program> {
    match goal {
        Goal::Turn { branch, .. } => branches::turned(draft, *branch),
        Goal::Expose(fault) => operands::exposing(draft, *fault),
        Goal::AddItem { list, .. } => branches::first_items(draft, list),
        Goal::Use(fixture) => fixtures::using(draft, fixture),
        Goal::Find(call) => calls::finding(draft, call),
        Goal::FindNothing(call) => calls::finding_nothing(draft, call),
        Goal::Throw { call, class } => calls::throwing(draft, call.as_ref(), class.as_ref()),
        Goal::FailOnce(call) => calls::failing_once(draft, call),
        Goal::Avoid(shortcut) => {
            let mut rest = draft.program.clone();
            rest.elements.retain(|it| !matches!(it, Element::Stub(stub) if stub.method == shortcut.method));
            [rest].into_iter().chain(roots(draft.pool)).collect()
        }
        Goal::KeepStubs => roots(draft.pool).into_iter().rev().collect(),
    }
}
