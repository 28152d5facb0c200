//! A stub or a `verify` may still compile though its signature has changed: the old method stays as an overload, or
//! parameters of one type have changed places. They then count as broken.

use std::sync::Arc;

use stub::{Answerer, Call, ExistingStub, Method, Observation, Succession};

use crate::compile::analysis::AnalysedTest;
use crate::report::error::Error;
use crate::review::earlier::EarlierRun;
use crate::review::reviewer::Reviewer;

/// Whether the test has such a statement, as far as that is cheap to know.
pub(crate) fn may_be_outdated(reviewer: &Reviewer, test: &AnalysedTest, run: &Observation) -> bool {
    let verifications = test.plan.modelled_verifications(&test.readings);
    let mut sound = test.model.existing.iter().chain(verifications.iter().map(|it| &it.call)).filter(|it| it.compiles);
    sound.any(|old| {
        old.method.as_ref().is_some_and(|method| successor(method, run).is_some())
            || old.arguments.len() > 1 && reviewer.succession(old).is_some_and(|it| it.is_reordered())
    })
}

/// Marks them in the test's model. The test must be loaded again afterwards.
pub(crate) fn outdate(reviewer: &Reviewer, test: &mut AnalysedTest, run: &Observation) -> Result<(), Error> {
    let Some(earlier) = reviewer.earlier_run(&test.host.label())? else { return Ok(()) };
    let moved = moved(run, &earlier);
    // Arguments that differ from those with which the test passed may be in the new order already.
    let is_outdated = |old: &mut ExistingStub, is_as_before: bool| {
        old.succession = old.succession.take().or_else(|| reviewer.succession(old));
        let is_reordered = is_as_before && old.succession.as_ref().is_some_and(Succession::is_reordered);
        old.compiles && (is_reordered || old.method.as_ref().is_some_and(|it| moved.contains(it)))
    };
    let is_same = |one: &ExistingStub, other: &ExistingStub| one.name == other.name && one.arguments == other.arguments;
    for stub in &mut test.model.existing {
        let is_as_before = earlier.stubs.iter().any(|it| is_same(it, stub));
        stub.compiles &= !is_outdated(stub, is_as_before);
    }
    for (at, mut verification) in test.plan.modelled_verifications(&test.readings).into_iter().enumerate() {
        let is_as_before = earlier.verifications.get(at).is_some_and(|it| is_same(it, &verification.call));
        if is_outdated(&mut verification.call, is_as_before) {
            test.model.broken_verifications.push(verification);
        }
    }
    Ok(())
}

/// The methods that the earlier code called, where the code now calls an overload that it did not have then.
/// A move between two overloads that were both there changes no signature, and may well be a bug.
fn moved(run: &Observation, earlier: &EarlierRun) -> Vec<Arc<Method>> {
    let has_made_way = |old: &&Call| {
        successor(&old.method, run).is_some_and(|new| {
            // Only the methods of the classes that the earlier run called are known.
            let is_known = earlier.run.calls.iter().any(|it| it.method.owner.erased() == new.method.owner.erased());
            new.mock == old.mock
                && is_known
                && earlier.overloads.contains(&old.method)
                && !earlier.overloads.contains(&new.method)
        })
    };
    earlier.run.calls.iter().filter(has_made_way).map(|old| old.method.clone()).collect()
}

/// A call without a stub, of the method's name, in a run that never calls the method itself.
fn successor<'r>(old: &Method, run: &'r Observation) -> Option<&'r Call> {
    let is_called = run.calls.iter().any(|call| *call.method == *old);
    run.calls.iter().find(|call| !is_called && call.method.name == old.name && call.answer == Answerer::Default)
}
