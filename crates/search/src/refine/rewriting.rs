//! Applies a table of rewrites. A run checks each change.

use std::collections::HashSet;

use stub::strictness::mismatched_calls;
use stub::{Answerer, Detail, Expr, Program, StubCall};

use crate::context::hash_of;
use crate::evaluator::passes;
use crate::facts::draft::Draft;
use crate::facts::path;
use crate::rewrite::{Keeps, Rewrite};
use crate::session::Session;

/// The most variants of one rewrite: four for each element of the largest program.
const RUNS: usize = 200;

/// Deals out the variants of a draft that changes meanwhile. A change that was refused is not tried again.
#[derive(Default)]
pub(crate) struct Variants {
    tried: HashSet<u64>,
    dealt: usize,
}

impl Variants {
    /// In normal form.
    pub fn next(&mut self, draft: &Draft, of: fn(&Draft) -> Vec<Program>) -> Option<Program> {
        self.dealt += 1;
        self.tried.insert(hash_of(&draft.program));
        let mut variants = if self.dealt <= RUNS { of(draft) } else { Vec::new() }.into_iter();
        variants.find_map(|variant| {
            let lacking = |one: &Program, other: &Program| -> Vec<u64> {
                one.elements.iter().filter(|it| !other.elements.contains(it)).map(hash_of).collect()
            };
            let change = (
                lacking(&variant, &draft.program),
                lacking(&draft.program, &variant),
                &variant.dropped,
                &variant.holes,
            );
            let is_new = change.0.is_empty() && change.1.is_empty() || self.tried.insert(hash_of(&change));
            is_new
                .then(|| variant.normalised())
                .filter(|it| self.tried.insert(hash_of(it)) && draft.pool.model.admits(it))
        })
    }
}

pub(crate) fn rewrite(session: &Session, draft: &mut Draft, table: &[Rewrite]) {
    for rewrite in table.iter().filter(|it| it.serves(&session.pool) && session.is_on(it.name)) {
        let mut variants = Variants::default();
        while let Some(program) = variants.next(draft, rewrite.variants) {
            if attempt(session, draft, program, rewrite.keeps) {
                session.note_use(rewrite.name);
            }
        }
    }
}

/// Adopts the program if it passes and keeps that much.
pub(crate) fn attempt(session: &Session, draft: &mut Draft, mut program: Program, keeps: Keeps) -> bool {
    let run = session.run_completed(&mut program, Detail::Scored, false).ok();
    let Some(run) = run.filter(|it| passes(draft.pool.model, it)) else { return false };
    let new = Draft { pool: draft.pool, program, run };
    if !holds(keeps, draft, &new) && draft.run.calls.iter().chain(&new.run.calls).any(|it| it.is_on_other_thread) {
        // Another thread may have changed the path by its timing.
        let again = session.run(&draft.program, Detail::Scored).ok().filter(|it| it.failure.is_none());
        again.into_iter().for_each(|run| draft.run = run);
    }
    holds(keeps, draft, &new).then(|| *draft = new).is_some()
}

fn holds(keeps: Keeps, old: &Draft, new: &Draft) -> bool {
    let is_used = |draft: &Draft, index: usize| draft.run.answered_by(index).next().is_some();
    // A run shows no call on a mock that only a deep stub leads to.
    let is_watched = |stub: &StubCall| !matches!(stub.mock, Expr::Call { .. });
    let unused =
        |draft: &Draft| draft.program.stubs().filter(|(index, it)| is_watched(it) && !is_used(draft, *index)).count();
    let mended = |draft: &Draft| {
        draft.program.stubs().filter(|(index, it)| it.mends.is_some() && is_used(draft, *index)).count()
    };
    let unanswered = |draft: &Draft| {
        let calls = draft.run.calls.iter().filter(|it| !it.is_on_other_thread && it.answer == Answerer::Default);
        calls.filter(|call| draft.program.stubs().any(|(_, stub)| stub.callee() == call.callee())).count()
    };
    let refused = |draft: &Draft| mismatched_calls(&draft.program, &draft.run).len();
    if old.run.act.is_some() && !path::is_as_telling(&new.run, &old.run) {
        return false;
    }
    match keeps {
        Keeps::Pass => new.run.caught <= old.run.caught,
        Keeps::Mend => mended(new) > mended(old),
        Keeps::Path => {
            path::ways(&new.run) == path::ways(&old.run)
                && new.run.caught <= old.run.caught
                && unused(new) <= unused(old)
                && unanswered(new) <= unanswered(old)
                && refused(new) <= refused(old)
        }
    }
}
