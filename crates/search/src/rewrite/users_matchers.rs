//! Repair: a mended stub checks its arguments as closely as the user's did.

use std::cmp::Ordering;

use stub::{Answerer, ExistingStub, Matcher, Program, StubCall};

use crate::facts::draft::Draft;
use crate::facts::existing::{as_meant, modelled};
use crate::rules::repair::align_matchers::aligned;
use crate::tuning::limit;
use crate::values::{ValueRequest, reified};

/// A stub that took the place of one on the same method gets those of its matchers that still match.
pub(super) fn take_back_matchers(draft: &Draft) -> Vec<Program> {
    let mut variants = Vec::new();
    for (index, stub) in draft.program.stubs() {
        let old =
            stub.mends.and_then(|id| modelled(draft.pool.model.existing(id))).filter(|it| it.method == stub.method);
        for (position, matcher) in
            old.iter().flat_map(|it| &it.matchers).enumerate().filter(|(at, _)| stub.matchers[*at] == Matcher::Any)
        {
            variants.push(draft.program.with_stub(index, |it| it.matchers[position] = as_meant(matcher)));
        }
    }
    variants
}

/// A stub that was mended while others were still broken may have lost matchers to the nulls that they left. They are
/// fitted again to the call that it answers now.
pub(super) fn realign_matchers(draft: &Draft) -> Vec<Program> {
    let mut variants = Vec::new();
    for (index, stub) in draft.program.stubs() {
        let old = stub.mends.map(|id| draft.pool.model.existing(id)).filter(|it| !it.compiles);
        let Some((old, call)) = old.zip(draft.run.answered_by(index).next()) else { continue };
        let wildcards = |matchers: &[Matcher]| matchers.iter().filter(|it| **it == Matcher::Any).count();
        let kept = |matchers: &[Matcher]| old.arguments.iter().filter(|(it, _)| matchers.contains(it)).count();
        let is_closer = |it: &Vec<Matcher>| {
            kept(it).cmp(&kept(&stub.matchers)).then(wildcards(&stub.matchers).cmp(&wildcards(it))).is_gt()
        };
        let closer = aligned(&draft.facts(), old, call).into_iter().map(|(_, matchers)| matchers).filter(is_closer);
        variants.extend(
            closer.take(limit::FEW).map(|matchers| draft.program.with_stub(index, |it| it.matchers = matchers)),
        );
    }
    variants
}

/// An argument that the user spelt out stays exact, with its new value, if that can be written.
pub(super) fn keep_exact_matchers(draft: &Draft) -> Vec<Program> {
    let mut variants = Vec::new();
    for old in &draft.pool.model.existing {
        let Some(index) = draft.program.mending(old.id).or_else(|| rival(draft, old)) else { continue };
        let stub = draft.program.stub(index).filter(|it| !it.method.varargs);
        let Some((stub, call)) = stub.zip(draft.run.answered_by(index).next()) else { continue };
        let is_exact = |matcher: &Matcher| matches!(matcher, Matcher::Eq(_));
        let has_lost_one = old.arguments.iter().any(|(it, _)| is_exact(it) && !stub.matchers.contains(it));
        let was_exact = |position: usize| match stub.matchers.len().cmp(&old.arguments.len()) {
            Ordering::Equal => is_exact(&old.arguments[position].0) && (old.compiles || has_lost_one),
            // Where parameters have become one object, that holds what was exact.
            Ordering::Less => {
                has_lost_one
                    && matches!(stub.matchers[position], Matcher::Any | Matcher::Typed(_))
                    && !stub.method.parameter(position, false).is_jdk()
            }
            Ordering::Greater => false,
        };
        for position in (0..stub.matchers.len()).filter(|it| was_exact(*it) && !is_exact(&stub.matchers[*it])) {
            let request = ValueRequest::new(&stub.method.parameter(position, false), stub.site, "");
            for choice in reified(draft.pool, &call.arguments[position], &request) {
                let mut program = draft.program.clone();
                let value = choice.add_to(&mut program);
                variants.push(program.with_stub(index, |it| it.matchers[position] = Matcher::Eq(value)));
            }
        }
    }
    variants
}

/// A new stub on the method of one of the user's that answers nothing any more.
fn rival(draft: &Draft, old: &ExistingStub) -> Option<usize> {
    let is_idle =
        draft.pool.model.repairing && draft.run.calls.iter().all(|call| call.answer != Answerer::Statement(old.id));
    let is_rival = |stub: &StubCall| stub.mends.is_none() && old.method.as_ref() == Some(&stub.method);
    draft.program.stubs().find(|(_, stub)| is_idle && is_rival(stub)).map(|(index, _)| index)
}
