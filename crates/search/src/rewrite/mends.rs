//! Repair: each of the user's stubs stays, and stays as it was written, as far as the test passes with that.

use stub::{
    Answerer, Call, Element, ExistingStub, Expr, Literal, MockKind, Program, Reaction, StatementId, StubCall, Type,
    Usage,
};

use crate::facts::draft::Draft;
use crate::facts::existing::modelled;
use crate::intent::words::RELATED_NAME;
use crate::rules::matchers::any_arguments;
use crate::rules::repair::retarget::{close_retargetings, is_unused, kept_reactions};
use crate::rules::repair::successor::{belongs_elsewhere, successors};
use crate::tuning::limit;

/// The search may have lent a broken stub to a new call that comes before its own. That call gets a stub in the test,
/// if this test or others need the old one for the method that it was written for.
pub(super) fn release_broken_stubs(draft: &Draft) -> Vec<Program> {
    let released = |existing: &ExistingStub| {
        let index = draft.program.mending(existing.id)?;
        let call = draft.run.answered_by(index).next()?;
        let is_own = |it: &Call| it.mock == call.mock && !belongs_elsewhere(draft.pool, existing, &it.method);
        (!is_own(call) && (existing.shared || draft.run.calls.iter().any(is_own))).then(|| {
            draft
                .program
                .with_stub(index, |it| (it.site, it.matchers, it.mends) = (call.site, any_arguments(call), None))
        })
    };
    draft.pool.model.existing.iter().filter(|it| !it.compiles).filter_map(released).collect()
}

/// The test may pass without a stub that does not compile. If the stub's call is still made, it is mended anyway.
pub(super) fn revive_broken_stubs(draft: &Draft) -> Vec<Program> {
    left_out(draft).filter(|it| !it.compiles).flat_map(|it| revived(draft, it)).collect()
}

/// A sound stub whose method is called with other arguments is aimed at that call, though the test passes without it.
pub(super) fn revive_missed_stubs(draft: &Draft) -> Vec<Program> {
    let is_missed = |old: &&ExistingStub| {
        draft.run.calls.iter().any(|it| it.answer == Answerer::Default && old.method.as_ref() == Some(&it.method))
    };
    left_out(draft).filter(|it| it.compiles).filter(is_missed).flat_map(|it| revived(draft, it)).collect()
}

pub(super) fn revert_needless_mends(draft: &Draft) -> Vec<Program> {
    let model = draft.pool.model;
    let holes = model.holes.iter().filter(|hole| hole.compiles).map(|hole| {
        let mut program = draft.program.clone();
        program.holes.remove(&hole.id);
        program
    });
    let stubs = draft.program.dropped.iter().filter_map(|id| {
        let (existing, index) = (model.existing(*id), draft.program.mending(*id));
        let mut program = index.map_or_else(|| draft.program.clone(), |index| draft.program.without(index));
        match modelled(existing) {
            Some(original) if index.and_then(|it| draft.program.stub(it)) == Some(&original) => return None,
            Some(original) => program.elements.push(Element::Stub(original)),
            None if existing.compiles => drop(program.dropped.remove(id)),
            None => return None,
        }
        Some(program)
    });
    holes.chain(stubs).collect()
}

/// The code has switched from the method of a stub that nothing uses if a new stub on that mock works with its very
/// values, or returns a variable that the test had no more use for. Otherwise an unused stub may well be sound.
pub(super) fn move_unused_stubs(draft: &Draft) -> Vec<Program> {
    let (model, mut variants) = (draft.pool.model, Vec::new());
    for existing in model.existing.iter().filter(|it| !it.shared && !is_used(draft, it.id)) {
        let Some((old, unused)) = draft.program.stubs().find(|(_, it)| it.mends == Some(existing.id)) else { continue };
        let rest = draft.program.without(old);
        let Some((index, heir)) = rest.stubs().find(|(_, it)| it.mends.is_none() && it.mock == unused.mock) else {
            continue;
        };
        let moved = rest.with_stub(index, |it| (it.site, it.mends) = (unused.site, unused.mends));
        let mut values = unused.reactions.iter().flat_map(Reaction::exprs);
        let is_telling = values.any(|it| !matches!(it.literal(), Some(Literal::Null | Literal::Boolean(_))));
        variants.extend(is_telling.then(|| moved.with_stub(index, |it| it.reactions.clone_from(&unused.reactions))));
        let is_idle = |it: &Expr| matches!(it, Expr::Named(name) if model.variable(heir.site, name).is_some_and(|it| it.usage == Usage::Idle));
        let returns_an_idle_one = heir.reactions.iter().flat_map(Reaction::exprs).any(|it| it.contains(is_idle));
        variants.extend((returns_an_idle_one && heir.method != unused.method).then_some(moved));
    }
    variants
}

/// A broken stub that this test does without follows its method all the same, where that is clear: other tests may
/// need it, and this one said something with it.
pub(super) fn follow_unused_stubs(draft: &Draft) -> Vec<Program> {
    let is_strict = draft.run.strict_runner || draft.run.calls.is_empty() || draft.run.calls.iter().any(|it| it.strict);
    left_out(draft)
        .filter(|it| !it.compiles && (it.in_other_file || !is_strict))
        .filter_map(|it| followed(draft, it))
        .collect()
}

fn followed(draft: &Draft, old: &ExistingStub) -> Option<Program> {
    let mock = old.mock.as_ref().filter(|mock| matches!(mock.expr, Expr::Named(_)))?;
    let is_stubbed =
        |method| draft.pool.model.existing.iter().any(|it| it.compiles && it.method.as_ref() == Some(method));
    let successors = successors(draft.pool, old, &mock.ty);
    let mut fitting = successors.iter().filter(|it| it.is_certain || !is_stubbed(&it.method)).filter_map(|successor| {
        let mut program = draft.program.clone();
        let reactions = kept_reactions(draft.pool, old, &successor.method, &mut program)?;
        program.elements.push(Element::Stub(StubCall {
            site: old.site,
            mock: mock.expr.clone(),
            kind: MockKind::Plain,
            method: successor.method.clone(),
            matchers: successor.matchers.clone(),
            reactions: reactions.into_iter().map(|(_, reaction)| reaction).collect(),
            mends: Some(old.id),
        }));
        Some((successor, program))
    });
    let (first, program) = fitting.next()?;
    // The tests that would show a guess about another file's stub to be wrong are run before it is offered.
    let is_likely = old.in_other_file || first.name_distance <= RELATED_NAME;
    (first.is_certain || is_likely && fitting.next().is_none()).then_some(program)
}

fn left_out<'d>(draft: &'d Draft) -> impl Iterator<Item = &'d ExistingStub> {
    let is_left_out =
        |it: &&ExistingStub| draft.program.dropped.contains(&it.id) && draft.program.mending(it.id).is_none();
    draft.pool.model.existing.iter().filter(is_left_out)
}

/// The stub, aimed at each call that resembles its own.
fn revived(draft: &Draft, existing: &ExistingStub) -> Vec<Program> {
    let facts = draft.facts();
    let is_allowed = |program: &Program| {
        program.stubs().all(|(_, it)| it.mends != Some(existing.id) || may_move_to(draft, existing, it))
    };
    let close = close_retargetings(&facts, existing, &draft.program).filter(is_allowed).take(limit::FEW);
    // A stub that the search made for the same call would answer it first.
    let without_rivals = |mut program: Program| {
        let mended = program.mending(existing.id).and_then(|index| program.stub(index)).cloned();
        let is_rival =
            |stub: &StubCall| stub.mends.is_none() && mended.as_ref().is_some_and(|it| it.callee() == stub.callee());
        program.elements.retain(|element| !matches!(element, Element::Stub(stub) if is_rival(stub)));
        program
    };
    close
        .filter(|_| is_unused(&facts, existing))
        .flat_map(|program| [without_rivals(program.clone()), program])
        .collect()
}

/// Other tests rely on a shared stub, so it goes to no method but that which has taken the place of its own.
fn may_move_to(draft: &Draft, existing: &ExistingStub, stub: &StubCall) -> bool {
    !existing.shared || !belongs_elsewhere(draft.pool, existing, &stub.method)
}

/// A new stub on the same mock is written where the stub that must go stood, with the values of that if they fit.
pub(crate) fn in_the_place_of(draft: &Draft, existing: &ExistingStub) -> Vec<Program> {
    let mock = existing.mock.as_ref().map(|mock| &mock.expr);
    let heirs = draft
        .new_stubs()
        .filter(|(_, stub)| mock.is_none_or(|it| stub.mock == *it) && may_move_to(draft, existing, stub));
    let Some((index, heir)) = heirs.min_by_key(|(_, stub)| belongs_elsewhere(draft.pool, existing, &stub.method))
    else {
        return Vec::new();
    };
    let moved = draft.program.with_stub(index, |it| (it.site, it.mends) = (existing.site, Some(existing.id)));
    let fits = |(reaction, ty): &(Reaction, Type)| {
        matches!(reaction, Reaction::Return(_)) && draft.pool.types.fits(ty, &heir.method.returns)
    };
    let old = existing.reactions.iter().map(|(reaction, _)| reaction.clone()).collect();
    let with_old_values = existing.reactions.iter().all(fits).then(|| moved.with_stub(index, |it| it.reactions = old));
    with_old_values.into_iter().chain([moved]).collect()
}

pub(crate) fn is_used(draft: &Draft, id: StatementId) -> bool {
    draft.program.mending(id).is_some_and(|index| draft.run.answered_by(index).next().is_some())
}
