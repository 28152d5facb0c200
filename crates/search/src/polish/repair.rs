//! Repair: gives the user back every stub and value that did not have to change.

use stub::strictness::refused_stubs;
use stub::{
    Call, Detail, Element, ExistingStub, FailureKind, Literal, Matcher, Method, Program, Reaction, StatementId,
    StubCall, Type,
};

use super::draft::{Draft, Flaw};
use crate::facts::Facts;
use crate::facts::existing::{as_meant, is_orphaned, modelled};
use crate::facts::shortcuts::idle_names;
use crate::rules::matchers::any_arguments;
use crate::rules::repair::retarget::{close_retargetings, is_unused};
use crate::rules::repair::successor::belongs_elsewhere;
use crate::tuning::limit;

/// The test may pass without a stub that does not compile. If the stub's call is still made, it is mended anyway.
pub(super) fn revive_broken_stubs(draft: &mut Draft) {
    for existing in draft.pool.model.existing.iter().filter(|it| !it.compiles) {
        release(draft, existing);
        if draft.program.mending(existing.id).is_none() && !revive(draft, existing) {
            take_the_place_of(draft, existing);
        }
    }
}

/// The search may have lent a broken stub to a new call that comes before its own. That call gets a stub in the test,
/// if this test or others need the old one for the method that it was written for.
fn release(draft: &mut Draft, existing: &ExistingStub) {
    let Some(index) = draft.program.mending(existing.id) else { return };
    let Some(call) = draft.run.answered_by(index).next() else { return };
    let is_own = |it: &Call| it.mock == call.mock && !belongs_elsewhere(draft.pool, existing, &it.method);
    if !is_own(call) && (existing.shared || draft.run.calls.iter().any(is_own)) {
        let (site, matchers) = (call.site, any_arguments(call));
        draft.attempt(draft.program.with_stub(index, |it| (it.site, it.matchers, it.mends) = (site, matchers, None)));
    }
}

/// Other tests rely on a shared stub, so it goes to no method but that which has taken the place of its own.
fn may_move_to(draft: &Draft, existing: &ExistingStub, stub: &StubCall) -> bool {
    !existing.shared || !belongs_elsewhere(draft.pool, existing, &stub.method)
}

/// A value that now passes through a new call stays the code's own, so that the test still checks it.
pub(super) fn pass_values_through(draft: &mut Draft) {
    let variants = |draft: &Draft| {
        let passing_on = |(index, stub): (usize, &StubCall)| {
            let (call, [Reaction::Return(_)]) = (draft.run.answered_by(index).next()?, &stub.reactions[..]) else {
                return None;
            };
            let is_returned = |at: &usize| {
                call.arguments[*at].shape == call.returned.shape
                    && stub.method.parameter(*at, false).erased() == stub.method.returns.erased()
            };
            let is_telling = !matches!(call.returned.literal(), Some(Literal::Null | Literal::Boolean(_)));
            let at = (0..call.arguments.len()).find(is_returned).filter(|_| is_telling && stub.mends.is_none())?;
            Some(draft.program.with_stub(index, |it| it.reactions = vec![Reaction::ReturnArgument(at)]))
        };
        draft.program.stubs().filter_map(passing_on).collect()
    };
    if draft.pool.model.repairing && !draft.pool.model.existing.is_empty() {
        draft.improve(variants, Draft::attempt_alike);
    }
}

/// The stubs of a mock that was replaced move to its successor, or else go with it.
pub(super) fn rehome_orphans(draft: &mut Draft) {
    for existing in draft.pool.model.existing.iter().filter(|it| it.may_change()) {
        let index = draft.program.mending(existing.id).filter(|_| !is_used(draft, existing.id));
        if let Some(index) = index.filter(|_| is_orphaned(draft.pool.model, &draft.program, existing))
            && !revive(draft, existing)
        {
            draft.attempt(draft.program.without(index));
        }
    }
}

/// Aims the stub at a call that it then answers.
pub(super) fn revive(draft: &mut Draft, existing: &ExistingStub) -> bool {
    let facts = Facts::of(draft.pool, &draft.program, &draft.run);
    let is_allowed = |program: &Program| {
        program.stubs().all(|(_, it)| it.mends != Some(existing.id) || may_move_to(draft, existing, it))
    };
    let close = close_retargetings(&facts, existing, &draft.program).filter(is_allowed).take(limit::REVIVALS);
    // A stub that the search made for the same call would answer it first.
    let without_rivals = |mut program: Program| {
        let mended = program.mending(existing.id).and_then(|index| program.stub(index)).cloned();
        let is_rival =
            |stub: &StubCall| stub.mends.is_none() && mended.as_ref().is_some_and(|it| it.callee() == stub.callee());
        program.elements.retain(|element| !matches!(element, Element::Stub(stub) if is_rival(stub)));
        program
    };
    let mut programs: Vec<_> = close.flat_map(|program| [without_rivals(program.clone()), program]).collect();
    programs.dedup();
    is_unused(&facts, existing)
        && programs.into_iter().any(|program| {
            draft.attempt_if(program, |program, run| {
                program.mending(existing.id).is_some_and(|index| run.answered_by(index).next().is_some())
            })
        })
}

/// A new stub on the same mock is written where the stub that must go stood.
fn take_the_place_of(draft: &mut Draft, existing: &ExistingStub) -> bool {
    let mock = existing.mock.as_ref().map(|mock| &mock.expr);
    let new = draft.program.stubs().filter(|(_, stub)| stub.mends.is_none() && mock.is_none_or(|it| stub.mock == *it));
    let heirs = new.filter(|(_, stub)| may_move_to(draft, existing, stub));
    let heir = heirs.min_by_key(|(_, stub)| belongs_elsewhere(draft.pool, existing, &stub.method));
    heir.map(|(index, _)| index).is_some_and(|index| {
        let moved = draft.program.with_stub(index, |it| (it.site, it.mends) = (existing.site, Some(existing.id)));
        let with_old_values = moved.with_stub(index, |stub| {
            let fits = |(reaction, ty): &(Reaction, Type)| {
                matches!(reaction, Reaction::Return(_)) && draft.pool.types.fits(ty, &stub.method.returns)
            };
            if existing.reactions.iter().all(fits) {
                stub.reactions = existing.reactions.iter().map(|(reaction, _)| reaction.clone()).collect();
            }
        });
        draft.attempt(with_old_values) || draft.attempt(moved)
    })
}

/// The code has switched from the method of a stub that nothing uses if a new stub on that mock works with its very
/// values, or returns a variable that the test had no more use for. Otherwise an unused stub may well be sound.
pub(super) fn move_unused_stubs(draft: &mut Draft) {
    for existing in draft.pool.model.existing.iter().filter(|it| !it.shared) {
        let Some(old) = draft.program.mending(existing.id).filter(|_| !is_used(draft, existing.id)) else {
            continue;
        };
        let Some(unused) = draft.program.stub(old).cloned() else { continue };
        let rest = draft.program.without(old);
        let Some((index, heir)) = rest.stubs().find(|(_, it)| it.mends.is_none() && it.mock == unused.mock) else {
            continue;
        };
        let mut values = unused.reactions.iter().flat_map(Reaction::exprs);
        let is_telling = values.any(|it| !matches!(it.literal(), Some(Literal::Null | Literal::Boolean(_))));
        let was_replaced = !idle_names(draft.pool.model, &Program::of(vec![Element::Stub(heir.clone())])).is_empty()
            && heir.method != unused.method;
        let moved = rest.with_stub(index, |it| (it.site, it.mends) = (unused.site, unused.mends));
        if !(is_telling && draft.attempt_alike(moved.with_stub(index, |it| it.reactions = unused.reactions)))
            && was_replaced
        {
            draft.attempt_alike(moved);
        }
        take_back_matchers(draft, existing, &unused.method, &unused.matchers);
    }
}

/// A stub that took the place of one on the same method gets those of its matchers that still match.
fn take_back_matchers(draft: &mut Draft, existing: &ExistingStub, method: &Method, written: &[Matcher]) {
    for (position, matcher) in written.iter().enumerate() {
        let Some(index) = draft.program.mending(existing.id) else { return };
        if draft.program.stub(index).is_some_and(|it| *it.method == *method && it.matchers[position] == Matcher::Any) {
            draft.attempt_alike(draft.program.with_stub(index, |it| it.matchers[position] = as_meant(matcher)));
        }
    }
}

pub(super) fn revert_needless_mends(draft: &mut Draft) {
    let model = draft.pool.model;
    for hole in model.holes.iter().filter(|hole| hole.compiles) {
        let mut program = draft.program.clone();
        program.holes.remove(&hole.id);
        if draft.program.holes.get(&hole.id).is_some_and(|filling| filling.expr == hole.written.expr) {
            draft.program = program;
        } else {
            draft.attempt(program);
        }
    }
    for id in draft.program.dropped.clone() {
        let existing = model.existing(id);
        let mut program =
            draft.program.mending(id).map_or_else(|| draft.program.clone(), |index| draft.program.without(index));
        match modelled(existing) {
            Some(original) => program.elements.push(Element::Stub(original)),
            None if existing.compiles => drop(program.dropped.remove(&id)),
            None => continue,
        }
        draft.attempt(program);
    }
}

/// Turns the unchanged stubs back into the user's statements, and drops those that strict stubs refuse.
pub(super) fn restore_sound_stubs(draft: &mut Draft) -> Result<(), Flaw> {
    let model = draft.pool.model;
    let mut program = draft.program.clone();
    program.elements.retain(|element| match element {
        Element::Stub(stub) => stub
            .mends
            .is_none_or(|id| modelled(model.existing(id)).as_ref() != Some(stub) || !program.dropped.remove(&id)),
        Element::Define(_) => true,
    });
    let unreached = |id: &StatementId| model.existing(*id).shared && !draft.run.stubbed.contains(id);
    program.dropped.retain(|id| !unreached(id));
    let mut refused = Vec::new();
    for _ in 0..limit::STRICTNESS_ROUNDS {
        let program_now = program.normalised();
        let Ok(observation) = draft.session.run(&program_now, Detail::Brief) else {
            draft.program = program_now;
            return Ok(());
        };

        let culprits: Vec<_> = match observation.failure_kind() {
            None => {
                (draft.program, draft.run) = (program_now, observation);
                for id in refused {
                    take_the_place_of(draft, model.existing(id));
                }
                return Ok(());
            }
            Some(FailureKind::UnusedStub) => refused_stubs(model, &observation),
            Some(FailureKind::ArgumentMismatch) => {
                refused_stubs(model, &observation).into_iter().filter(|id| !is_used(draft, *id)).collect()
            }
            _ if program_now == draft.program => {
                return Err(observation.failure.map(Box::new).map_or(Flaw::AtOddsWithSoundStubs, Flaw::Unrepeatable));
            }
            _ => Vec::new(),
        };
        if !model.repairing || culprits.is_empty() {
            break;
        }
        program.dropped.extend(&culprits);
        refused.extend(culprits);
    }
    Err(Flaw::AtOddsWithSoundStubs)
}

fn is_used(draft: &Draft, id: StatementId) -> bool {
    draft.program.mending(id).is_some_and(|index| draft.run.answered_by(index).next().is_some())
}
