//! The goals that would let a test catch more faults. They come from the faults that cannot show in its run.

use stub::{Answerer, Branch, Call, Exposure, Expr, FaultKind, Literal, Reaction, Slot, Type, Value};

use super::{Goal, is_nothing, shortcuts, thrown};
use crate::facts::calls::{distinct, is_open};
use crate::facts::draft::Draft;
use crate::facts::{items, path};
use crate::tuning::limit;
use crate::values::may_throw;

/// A stub that throws may keep the act from most of its code, or meet none of its handlers. The failure comes from a
/// later call, or is of a class that the code catches. A handler may also be meant to supply the null that a stub returns.
pub(super) fn other_failures(draft: &Draft) -> Vec<Goal> {
    let (pool, mut goals) = (draft.pool, Vec::new());
    let is_general = |ty: &Type| ["RuntimeException", "Exception", "Throwable", "Error"].contains(&ty.simple_name());
    for (call, reaction) in draft.run.calls.iter().filter_map(|it| Some((it, draft.stub_of(it)?.1.reactions.first()?)))
    {
        let class = thrown(reaction);
        if class.is_none() && !matches!(reaction, Reaction::Return(value) if value.is_empty()) {
            continue;
        }
        let is_skipped =
            |it: &Call| draft.run.calls.iter().all(|made| made.site != call.site || made.method != it.method);
        let later = pool.history.seen_calls().into_iter().rev().filter(|it| is_skipped(it) && it.site >= call.site);
        let later = later.filter(|it| class.is_some_and(|class| may_throw(pool, &it.method, class))).take(1);
        goals.extend(later.map(|it| Goal::Throw { call: Some(Call { site: call.site, ..it }), class: class.cloned() }));
        let is_handled = |it: &Type| Some(it) != class && !is_general(it) && may_throw(pool, &call.method, it);
        let handled = pool.history.classes().into_iter().filter(is_handled).take(limit::TWO);
        goals.extend(handled.map(|it| Goal::Throw { call: Some(call.clone()), class: Some(it) }));
    }
    goals
}

/// A mock's default often turns the code away early, to an end that the oracles accept as well: a filter with no rules
/// lets every request through. Unless the test says that this is meant, the call is answered.
pub(super) fn defaults_that_skip_code(draft: &Draft) -> Vec<Goal> {
    let (intent, deciding) = (&draft.pool.intent, path::deciding_calls(&draft.run));
    if intent.tells_of_a_short_path() || intent.is_about_failure() {
        return Vec::new();
    }
    let calls =
        draft.run.calls.iter().enumerate().filter(|(at, it)| deciding.contains(at) || it.returned.has_no_items());
    // Of several acts the last is answered first, so that the others still take the way that they do.
    let open = distinct(calls.rev().map(|(_, call)| call).filter(|call| is_open(call) && is_nothing(call)));
    open.into_iter().rev().take(limit::FEW).cloned().map(Goal::Find).collect()
}

/// A filter, a choice or a switch is tested only by items that go different ways. And a branch may keep the code from
/// computing the number that an oracle gets straight from a stub, or from falling back on its own.
pub(super) fn one_way_branches(draft: &Draft) -> Vec<Goal> {
    let is_computation = |it: &&stub::Fault| it.kind == FaultKind::Operator && it.exposure == Exposure::Unreached;
    let may_skip = shortcuts::supplied_numbers(draft).next().is_some() && !draft.pool.intent.tells_of_a_short_path();
    let skips = |branch: &Branch| {
        may_skip
            && draft
                .run
                .faults
                .iter()
                .filter(is_computation)
                .any(|it| it.place.file == branch.place.file && it.place >= branch.place)
    };
    let is_supplied = |leaf| {
        let call = path::answer_of(&draft.run, leaf).map(|(call, _)| call);
        shortcuts::supplied_numbers(draft)
            .any(|(_, it)| call.is_some_and(|call| std::ptr::eq(call, it) && it.returned.literal().is_some()))
    };
    let is_worth_turning = |branch: &&Branch| {
        let mut ours = path::deciders(&draft.run, branch).into_iter().filter(|leaf| {
            path::answer_of(&draft.run, *leaf).is_some_and(|(call, _)| matches!(call.answer, Answerer::Program(_)))
        });
        // Where the code draws at random, a further item could be the one that is drawn.
        ours.any(|leaf| {
            skips(branch)
                || is_supplied(leaf)
                || !draft.run.draws_at_random && items::collection_behind(draft, leaf).is_some()
        })
    };
    let branches = path::one_way_branches(&draft.run).filter(is_worth_turning).take(limit::FEW);
    branches.map(|it| Goal::Turn { branch: it.id, from: it.outcome }).collect()
}

/// The code that is meant for the items of a nested collection does not run without any, while one text of ours may stand
/// for all that it would have made of them.
pub(super) fn empty_collections(draft: &Draft) -> Vec<Goal> {
    let is_supplied = |actual: &Value| {
        matches!(actual.literal(), Some(Literal::String(_)))
            && actual.origin.is_some_and(|it| draft.origins().has_answer(it))
    };
    let may_skip = (draft.run.faults.iter().any(|it| it.exposure == Exposure::Unreached)
        || shortcuts::supplied_separators(draft) > 0)
        && draft.run.oracles.iter().filter_map(|it| it.actual.as_ref()).any(is_supplied)
        && !draft.pool.intent.tells_of_a_short_path();
    let is_empty =
        |it: &Slot| matches!(&it.expr, Expr::Container { kind, items, .. } if items.is_empty() && !kind.holds_one());
    let lists = draft.values().into_iter().filter(|it| may_skip && !it.outermost && is_empty(it)).take(limit::TWO);
    lists.map(|list| Goal::AddItem { list, items: items::count(&draft.program) }).collect()
}

/// A sum is right with either sign if a term is zero, and with any loop if it has one term. So is a product with either
/// operator if a factor is one.
pub(super) fn neutral_operands(draft: &Draft) -> Vec<Goal> {
    let has_numbers = draft.new_stubs().flat_map(|(_, it)| &it.reactions).any(|it| *it != Reaction::Return(Expr::NULL));
    let inert = draft.run.faults.iter().filter(|it| has_numbers && it.exposure == Exposure::Inert);
    let arithmetic = inert.filter(|it| matches!(it.kind, FaultKind::Operator | FaultKind::Sum));
    arithmetic.take(limit::FEW).map(|it| Goal::Expose(it.id)).collect()
}
