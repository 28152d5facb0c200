//! Repair: the test must check as much afterwards as it did before.

use std::cmp::Ordering;

use stub::{Answerer, Call, Element, ExistingStub, Expr, Matcher, MockKind, Program, StubCall};

use super::draft::Draft;
use super::repair::revive;
use crate::facts::Facts;
use crate::rules::repair::align_matchers::aligned;
use crate::rules::repair::retarget::kept_reactions;
use crate::rules::repair::successor::successors;
use crate::tuning::limit;
use crate::values::{ValueRequest, reified};

/// A stub that was mended while others were still broken may have lost matchers to the nulls that they left. They are
/// fitted again to the call that it answers now.
pub(super) fn realign_matchers(draft: &mut Draft) {
    for old in draft.pool.model.existing.iter().filter(|it| !it.compiles) {
        let Some(index) = draft.program.mending(old.id) else { continue };
        let (Some(stub), Some(call)) = (draft.program.stub(index), draft.run.answered_by(index).next()) else {
            continue;
        };
        let wildcards = |matchers: &[Matcher]| matchers.iter().filter(|it| **it == Matcher::Any).count();
        let mut variants = aligned(&Facts::of(draft.pool, &draft.program, &draft.run), old, call);
        let kept = |matchers: &[Matcher]| old.arguments.iter().filter(|(it, _)| matchers.contains(it)).count();
        variants.retain(|(_, it)| wildcards(it) < wildcards(&stub.matchers) || kept(it) > kept(&stub.matchers));
        variants.retain(|(_, it)| kept(it) >= kept(&stub.matchers));
        let keeping = variants.into_iter().take(limit::REVIVALS).map(|(_, matchers)| matchers);
        keeping
            .into_iter()
            .any(|matchers| draft.attempt_alike(draft.program.with_stub(index, |it| it.matchers = matchers)));
    }
}

/// A sound stub whose method is called with other arguments is aimed at that call, though the test passes without it.
pub(super) fn revive_missed_stubs(draft: &mut Draft) {
    for old in draft.pool.model.existing.iter().filter(|it| it.compiles) {
        let is_missed = |call: &Call| call.answer == Answerer::Default && old.method.as_ref() == Some(&call.method);
        if draft.program.dropped.contains(&old.id)
            && draft.program.mending(old.id).is_none()
            && draft.run.calls.iter().any(is_missed)
        {
            revive(draft, old);
        }
    }
}

/// An argument that the user spelt out stays exact, with its new value, if that can be written.
pub(super) fn keep_exact_matchers(draft: &mut Draft) {
    for old in &draft.pool.model.existing {
        let Some(index) = draft.program.mending(old.id).or_else(|| rival(draft, old)) else { continue };
        let Some(stub) = draft.program.stub(index).filter(|it| !it.method.varargs).cloned() else { continue };
        let is_exact = |matcher: &Matcher| matches!(matcher, Matcher::Eq(_));
        let has_lost_one = old.arguments.iter().any(|(it, _)| is_exact(it) && !stub.matchers.contains(it));
        // Where parameters have become one object, that holds what was exact.
        let was_exact = |position: usize| match stub.matchers.len().cmp(&old.arguments.len()) {
            Ordering::Equal => is_exact(&old.arguments[position].0) && (old.compiles || has_lost_one),
            Ordering::Less => {
                has_lost_one
                    && matches!(stub.matchers[position], Matcher::Any | Matcher::Typed(_))
                    && !stub.method.parameter(position, false).is_jdk()
            }
            Ordering::Greater => false,
        };
        for position in (0..stub.matchers.len()).filter(|it| was_exact(*it) && !is_exact(&stub.matchers[*it])) {
            let value = draft.run.answered_by(index).next().map(|call| call.arguments[position].clone());
            let request = ValueRequest::new(&stub.method.parameter(position, false), stub.site, "");
            value.map(|value| reified(draft.pool, &value, &request)).into_iter().flatten().any(|choice| {
                let mut program = draft.program.clone();
                let value = choice.add_to(&mut program);
                draft.attempt_alike(program.with_stub(index, |it| it.matchers[position] = Matcher::Eq(value)))
            });
        }
    }
}

/// A new stub on the method of one of the user's that answers nothing any more.
fn rival(draft: &Draft, old: &ExistingStub) -> Option<usize> {
    let is_idle =
        draft.pool.model.repairing && draft.run.calls.iter().all(|call| call.answer != Answerer::Statement(old.id));
    let is_rival = |stub: &StubCall| stub.mends.is_none() && old.method.as_ref() == Some(&stub.method);
    draft.program.stubs().find(|(_, stub)| is_idle && is_rival(stub)).map(|(index, _)| index)
}

/// A broken stub that this test does without follows its method all the same, where that is clear: other tests may
/// need it, and this one said something with it.
pub(super) fn follow_unused_stubs(draft: &mut Draft) {
    let model = draft.pool.model;
    let is_strict = draft.run.strict_runner || draft.run.calls.is_empty() || draft.run.calls.iter().any(|it| it.strict);
    for old in model.existing.iter().filter(|it| !it.compiles) {
        if draft.program.dropped.contains(&old.id)
            && draft.program.mending(old.id).is_none()
            && (old.in_other_file || !is_strict)
            && let Some(program) = followed(draft, old)
        {
            draft.attempt(program);
        }
    }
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
    let is_likely = old.in_other_file || first.name_distance <= limit::RELATED_NAME;
    (first.is_certain || is_likely && fitting.next().is_none()).then_some(program)
}
