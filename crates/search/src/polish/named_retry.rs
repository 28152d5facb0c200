//! A test whose name speaks of a retry also passes if the first attempt succeeds, and then tests no retry.

use stub::{Observation, Program, Reaction, StubCall};

use super::draft::Draft;
use super::minimise::drop_unused_stubs;
use crate::facts::title::Title;
use crate::schedule::Directed;
use crate::tuning::limit;
use crate::values::exceptions;

/// A stub throws before it answers, if the code then calls it again and the test still passes.
pub(super) fn fail_the_first_attempt(draft: &mut Draft) {
    let title = Title::of(draft.pool.model);
    let is_named = ["retry", "retries", "retried"].iter().any(|word| title.affirms(word));
    let has_failure = draft.program.throws() > 0 || draft.program.stubs().any(|(_, stub)| stub.reactions.len() > 1);
    if !is_named || has_failure || !draft.pool.model.exceptions.is_empty() {
        return;
    }
    let mut roots = Vec::new();
    for (index, stub) in draft.program.stubs().filter(|(index, _)| draft.run.answered_by(*index).count() == 1) {
        let thrown = exceptions(draft.pool, &stub.method, stub.site).into_iter().filter(|it| it.elements.is_empty());
        let failing =
            thrown.map(|it| draft.program.with_stub(index, |stub| stub.reactions.insert(0, Reaction::Throw(it.expr))));
        roots.extend(failing.collect::<Vec<_>>().into_iter().rev());
    }
    let allows = |program: &Program| program.stubs().any(|(_, stub)| fails_first(stub));
    let mut search = Directed::new(roots, &draft.run).seeking(is_retried);
    let found = search.find(draft.session, limit::RUNS_FOR_A_NAMED_EXCEPTION, &allows);
    if found.ok().flatten().is_some_and(|program| draft.attempt(program)) {
        drop_unused_stubs(draft);
    }
}

fn fails_first(stub: &StubCall) -> bool {
    matches!(stub.reactions[..], [Reaction::Throw(_), Reaction::Return(_)])
}

fn is_retried(program: &Program, run: &Observation) -> bool {
    program.stubs().any(|(index, stub)| fails_first(stub) && run.answered_by(index).count() > 1)
}
