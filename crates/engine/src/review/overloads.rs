//! A method whose signature changes may keep the old one as an overload, so that the stubs on it still compile.

use std::sync::Arc;

use stub::{Answerer, Call, Method, Observation, TestModel};

use crate::review::earlier::EarlierRun;

/// Whether the code calls another overload of a method that the test stubs or verifies. It is cheap to know.
pub(crate) fn may_have_moved(model: &TestModel, run: &Observation) -> bool {
    let stubbed = model.existing.iter().filter(|it| it.compiles).filter_map(|it| it.method.as_ref());
    let mut named = stubbed.chain(model.verified.iter().map(|(method, _)| method));
    named.any(|old| successor(old, run).is_some())
}

/// The methods that the earlier code called, where the code now calls an overload that it did not have then.
/// A move between two overloads that were both there changes no signature, and may well be a bug.
pub(crate) fn outdated(run: &Observation, earlier: &EarlierRun) -> Vec<Arc<Method>> {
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
