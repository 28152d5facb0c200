//! The search puts each stub just before its call. An author keeps them together, at the cursor, in the order of use.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use stub::{Answerer, Call, Element, Expr, Matcher, MockKind, Program, Reaction, SiteId, StubCall};

use crate::facts::draft::Draft;

/// Strict runners refuse a stub that answers no call.
pub(super) fn drop_unused_stubs(draft: &Draft) -> Vec<Program> {
    vec![draft.program.without_unused_stubs(&draft.run)]
}

/// At the site that is wished for, or else at the nearest to it where they work. Failing that, the first ones go there.
pub(super) fn gather_stubs(draft: &Draft) -> Vec<Program> {
    let (model, together) = (draft.pool.model, with_their_mocks(draft.program.clone()));
    let own: Vec<SiteId> = together.stubs().filter(|(_, it)| it.mends.is_none()).map(|(_, stub)| stub.site).collect();
    let Some(first) = own.iter().min().copied() else { return Vec::new() };
    let is_outside = |site: &SiteId| *site <= first && model.site(*site).path.len() == 1;
    let outside = model.site_ids().rfind(is_outside).unwrap_or(first);
    let wish = if model.repairing { site_among_the_users(draft) } else { model.preferred }.unwrap_or(outside);
    let wish = before_other_threads(draft).map_or(wish, |site| site.min(wish));
    let is_possible = |site: &SiteId| model.site(*site).host == model.site(first).host && *site <= first.max(wish);
    let mut sites: Vec<SiteId> = model.site_ids().filter(is_possible).collect();
    sites.sort_by_key(|site| (site.0.abs_diff(wish.0), Reverse(*site)));
    let moved = |only: Option<SiteId>, to: SiteId| {
        let mut program = together.clone();
        let stubs = program.stubs_mut().filter(|it| it.mends.is_none() && only.is_none_or(|site| it.site == site));
        stubs.for_each(|it| it.site = to);
        if model.repairing { with_their_mocks(program) } else { program }.normalised()
    };
    let all = sites.into_iter().map(|site| moved(None, site)).chain([moved(Some(first), wish), together.normalised()]);
    all.take_while(|it| *it != draft.program).collect()
}

/// The last site before another thread calls a mock that has new stubs. Mockito may take such a call for the one that
/// is being stubbed, so a stub at a later site makes the test fail now and then.
fn before_other_threads(draft: &Draft) -> Option<SiteId> {
    let is_stubbed = |mock: &Expr| draft.program.stubs().any(|(_, it)| it.mock == *mock && it.mends.is_none());
    draft.run.calls.iter().filter(|call| call.is_on_other_thread && is_stubbed(&call.mock)).map(|call| call.site).min()
}

/// Just after the last of the test's stubs that is used before our first, or else before them all.
fn site_among_the_users(draft: &Draft) -> Option<SiteId> {
    let model = draft.pool.model;
    let stub_of =
        |answer: Answerer| if let Answerer::Program(index) = answer { draft.program.stub(index) } else { None };
    let is_new = |answer: Answerer| {
        stub_of(answer).is_some_and(|stub| stub.mends.is_none() && !matches!(stub.mock, Expr::Local(_)))
    };
    let ours = draft.run.calls.iter().position(|call| is_new(call.answer))?;
    let earlier = draft.run.calls[..ours].iter().filter_map(|call| match call.answer {
        Answerer::Statement(id) => Some(id),
        other => stub_of(other)?.mends,
    });
    let after = earlier.map(|id| model.existing(id)).filter(|it| !it.shared).map(|it| SiteId(it.site.0 + 1)).max();
    let first = model.existing.iter().filter(|it| !it.shared).map(|it| it.site).min();
    after.filter(|site| (site.0 as usize) < model.sites.len()).or(first)
}

/// The new stubs of each mock that the program makes stand where it is first handed out.
fn with_their_mocks(mut program: Program) -> Program {
    for var in program.definitions().map(|it| it.var).collect::<Vec<_>>().into_iter().rev() {
        let mock = Expr::Local(var);
        let users = (0..program.elements.len()).filter(|index| program.elements[*index].uses().contains(&var));
        let first = users
            .filter(|index| program.stub(*index).is_none_or(|stub| stub.mock != mock))
            .map(|index| program.site_of(index))
            .min();
        program
            .stubs_mut()
            .filter(|stub| stub.mock == mock && stub.mends.is_none())
            .for_each(|stub| stub.site = first.unwrap_or(stub.site));
    }
    program
}

/// A sequence is for one act that calls twice. An answer that only a later act gets is stubbed just before that.
pub(super) fn stub_before_each_act(draft: &Draft) -> Vec<Program> {
    draft.program.stubs().filter_map(|(index, stub)| split_at_last_act(draft, index, stub)).collect()
}

fn split_at_last_act(draft: &Draft, index: usize, stub: &StubCall) -> Option<Program> {
    let sites: Vec<_> = draft.run.answered_by(index).map(|call| call.site).take(stub.reactions.len()).collect();
    let at = (1..sites.len()).rev().find(|at| sites[*at] > sites[at - 1])?;
    // In the `when` form, stubbing a call again would run its last reaction.
    let is_live = !matches!(stub.reactions[at - 1], Reaction::Return(_));
    if stub.mends.is_some() || is_live && stub.kind == MockKind::Static {
        return None;
    }
    let mut program = draft.program.with_stub(index, |it| it.reactions.truncate(at));
    program.elements.push(Element::Stub(StubCall {
        site: sites[at],
        kind: if is_live { MockKind::Live } else { stub.kind },
        reactions: stub.reactions[at..].to_vec(),
        ..stub.clone()
    }));
    Some(program)
}

/// The stubs for an act that opens a `try` or a loop stand before that, unless the cursor is there.
pub(super) fn stub_before_the_block(draft: &Draft) -> Vec<Program> {
    let model = draft.pool.model;
    let moved = |site: SiteId| {
        let outside = SiteId(site.0.checked_sub(1)?);
        let (inner, outer) = (model.site(site), model.site(outside));
        let mut program = draft.program.clone();
        program.stubs_mut().filter(|it| it.site == site).for_each(|it| it.site = outside);
        (inner.host == outer.host && inner.path.split_last()?.1 == outer.path && model.preferred != Some(site))
            .then_some(program)
    };
    let sites: BTreeSet<_> = draft.program.stubs().map(|(_, stub)| stub.site).collect();
    sites.into_iter().filter_map(moved).collect()
}

/// A stub that only says again what the one before it says.
pub(super) fn drop_repeated_stubs(draft: &Draft) -> Vec<Program> {
    let repeats = |(index, stub): &(usize, &StubCall)| {
        let earlier = draft.program.stubs().filter(|(other, it)| other < index && it.is_on_same_call(stub)).last();
        stub.mends.is_none() && earlier.is_some_and(|(_, it)| it.reactions[it.reactions.len() - 1..] == stub.reactions)
    };
    draft.program.stubs().filter(repeats).map(|(index, _)| draft.program.without(index)).collect()
}

pub(super) fn order_by_first_call(draft: &Draft) -> Vec<Program> {
    let first_call = |index: usize| draft.run.calls.iter().position(|call| call.answer == Answerer::Program(index));
    let of_its_method =
        |stub: &StubCall| Vec::from_iter(draft.program.stubs().filter(|(_, it)| it.callee() == stub.callee()));
    // Of two stubs that match one call the later wins, so they keep their order.
    let is_apart = |stub: &StubCall| {
        let is_keyed =
            |it: &StubCall| it.mends.is_none() && it.matchers.iter().all(|matcher| matches!(matcher, Matcher::Eq(_)));
        of_its_method(stub).into_iter().all(|(_, it)| is_keyed(it) && (it == stub || it.matchers != stub.matchers))
    };
    let mut elements: Vec<_> = draft.program.elements.iter().cloned().enumerate().collect();
    elements.sort_by_key(|(index, element)| match element {
        Element::Stub(stub) if is_apart(stub) => first_call(*index),
        Element::Stub(stub) => of_its_method(stub).into_iter().filter_map(|(it, _)| first_call(it)).min(),
        Element::Define(_) => None,
    });
    vec![Program { elements: elements.into_iter().map(|(_, element)| element).collect(), ..draft.program.clone() }]
}

/// In the `when` form, stubbing a call again would set off the exception of the stub before. That stub may be new, or gone.
pub(super) fn choose_stubbing_form(draft: &Draft) -> Vec<Program> {
    let mut program = draft.program.clone();
    for stub in program.stubs_mut().filter(|it| it.mends.is_none()) {
        let calls: Vec<&Call> = draft.run.calls.iter().filter(|it| it.callee() == stub.callee()).collect();
        let is_ours = draft.pool.model.existing.iter().all(|it| it.name != stub.method.name)
            && calls.iter().all(|it| it.answer != Answerer::Elsewhere && it.kind == MockKind::Plain);
        let others: Vec<_> =
            draft.program.stubs().map(|(_, it)| it).filter(|it| it.callee() == stub.callee()).collect();
        let earlier = others.iter().rfind(|it| it.site < stub.site && it.is_on_same_call(stub));
        let is_keyed = |it: &&StubCall| it.matchers.iter().all(|matcher| matches!(matcher, Matcher::Eq(_)));
        let is_apart = others.iter().all(is_keyed) && others.iter().filter(|it| it.is_on_same_call(stub)).count() == 1;
        if is_ours && !calls.is_empty() && (is_apart || others.first() == Some(&&*stub)) {
            stub.kind = MockKind::Plain;
        } else if is_ours && earlier.is_some_and(|it| matches!(it.reactions.last(), Some(Reaction::Throw(_)))) {
            stub.kind = MockKind::Live;
        }
    }
    vec![program]
}
