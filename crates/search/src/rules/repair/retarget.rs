//! Aims a stub of the user's at another call, keeping its matchers and values where they fit.

use stub::{Answerer, Call, Element, ExistingStub, Expr, Method, MockKind, Program, Reaction, StubCall};

use super::adapt_value::adapted;
use super::align_matchers::aligned;
use super::successor::is_heir;
use crate::facts::existing::is_orphaned;
use crate::facts::{Facts, calls};
use crate::rules::choices::answers;
use crate::rules::matchers::stub_for;
use crate::rules::reaction_choice::ReactionChoice;
use crate::tuning::limit;
use crate::values::{ValuePool, ValueRequest};

/// In place of a distance of names: another test of this request had the same repair.
const KNOWN_RENAME: f64 = -0.2;
/// A method moved to another collaborator.
const OTHER_MOCK: f64 = 0.5;
/// Two changes at once are rare.
const OTHER_MOCK_AND_NAME: f64 = 3.0;
/// The call has a stub already.
const ANSWERED_CALL: f64 = 1.5;
/// The user's value is lost.
const NEW_VALUE: f64 = 2.5;
/// A base and a weight on the distance of names. A stub that does not compile must move, however far.
const MOVE_BROKEN_STUB: (f64, f64) = (-3.0, 2.0);
/// One that is merely unused moves only to a call that resembles it.
const MOVE_UNUSED_STUB: (f64, f64) = (-1.5, 3.0);
/// The distance of a name from its renamed form.
const NEAR_NAME: f64 = 0.33;

pub(crate) struct Retargeting {
    pub cost: f64,
    pub program: Program,
    /// The call resembles the stub's own, and the stub keeps its reactions.
    is_close: bool,
}

/// The stubs that a repair may change, and that the run reached and did not use.
pub(crate) fn suspects<'a>(facts: &'a Facts) -> impl Iterator<Item = &'a ExistingStub> {
    facts.model.existing.iter().filter(|it| facts.model.repairing && it.may_change() && is_unused(facts, it))
}

pub(crate) fn is_unused(facts: &Facts, existing: &ExistingStub) -> bool {
    let answer = facts.program.mending(existing.id).map_or(Answerer::Statement(existing.id), Answerer::Program);
    facts.run.calls.iter().all(|call| call.answer != answer)
        && (!existing.shared || facts.run.stubbed.contains(&existing.id))
}

/// `program` with the stub on each call that it could be meant for.
pub(crate) fn retargetings(facts: &Facts, existing: &ExistingStub, program: &Program) -> Vec<Retargeting> {
    let mut rest = program.mending(existing.id).map_or_else(|| program.clone(), |index| program.without(index));
    rest.dropped.insert(existing.id);
    let is_open = |call: &&Call| !call.is_act && (call.answer == Answerer::Default || !existing.compiles);
    calls::distinct(facts.run.calls.iter().filter(is_open))
        .into_iter()
        .flat_map(|call| onto(facts, existing, call, &rest))
        .collect()
}

/// Those in which the call resembles the stub's own and its reactions are kept, the likeliest first.
pub(crate) fn close_retargetings(
    facts: &Facts,
    existing: &ExistingStub,
    program: &Program,
) -> impl Iterator<Item = Program> + use<> {
    let mut all = retargetings(facts, existing, program);
    all.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    all.into_iter().filter(|it| it.is_close).map(|it| it.program)
}

/// How a call relates to the one that a stub was written for.
struct Likeness {
    cost: f64,
    is_close: bool,
}

/// Nothing, if the stub cannot be meant for the call.
fn likeness(facts: &Facts, existing: &ExistingStub, call: &Call) -> Option<Likeness> {
    let is_successor = matches!(call.mock, Expr::Local(_)) && is_orphaned(facts.model, facts.program, existing);
    let stays = is_on_same_mock(existing, call) || is_successor;
    let is_known_rename = is_heir(existing, &call.method)
        || facts.model.renames.contains(&(existing.name.clone(), call.method.name.clone()));
    let renaming =
        if is_known_rename { KNOWN_RENAME } else { crate::intent::words::names(&existing.name, &call.method.name) };
    let (is_answered, is_same_name) = (call.answer != Answerer::Default, existing.name == call.method.name);
    // A stub that compiles and is merely unused may well be sound.
    let may_be_sound = existing.compiles && !is_successor;
    // On another mock, it would hide the stub that the call has already.
    let is_ruled_out = !stays && (is_answered || may_be_sound && renaming > crate::intent::words::RELATED_NAME);
    if is_ruled_out || !(matches!(call.mock, Expr::Named(_)) || is_successor) {
        return None;
    }
    let moving = if stays {
        0.0
    } else if is_same_name {
        OTHER_MOCK
    } else {
        OTHER_MOCK_AND_NAME
    };
    let (base, weight) = if may_be_sound { MOVE_UNUSED_STUB } else { MOVE_BROKEN_STUB };
    let nearest_name = if may_be_sound {
        NEAR_NAME
    } else if is_answered {
        crate::intent::words::RELATED_NAME
    } else {
        1.0
    };
    Some(Likeness {
        cost: base + weight * renaming + moving + if is_answered { ANSWERED_CALL } else { 0.0 },
        is_close: (stays || is_same_name) && renaming <= nearest_name,
    })
}

fn is_on_same_mock(existing: &ExistingStub, call: &Call) -> bool {
    existing.mock.as_ref().is_none_or(|mock| mock.expr == call.mock)
}

fn onto(facts: &Facts, existing: &ExistingStub, call: &Call, rest: &Program) -> Vec<Retargeting> {
    let Some(likeness) = likeness(facts, existing, call) else { return Vec::new() };
    let mut kept = rest.clone();
    let reactions = kept_reactions(facts.pool, existing, &call.method, &mut kept);
    let mut found = Vec::new();
    for (cost, matchers) in aligned(facts, existing, call) {
        let (cost, kind) =
            (likeness.cost + cost, if call.kind == MockKind::Static { call.kind } else { MockKind::Plain });
        let stub = StubCall { site: existing.site, mends: Some(existing.id), kind, ..stub_for(call, matchers) };
        if let Some(reactions) = &reactions {
            let mut program = kept.clone();
            program.elements.push(Element::Stub(StubCall {
                reactions: reactions.iter().map(|(_, it)| it.clone()).collect(),
                ..stub
            }));
            found.push(Retargeting { cost: cost + reactions[0].0, program, is_close: likeness.is_close });
        } else if is_on_same_mock(existing, call) && !existing.compiles {
            for choice in answers(facts, call, existing.site, limit::SOME) {
                let cost = cost + NEW_VALUE + choice.cost;
                let program = ReactionChoice::of(choice, Reaction::Return).added(rest, stub.clone());
                found.push(Retargeting { cost, program, is_close: false });
            }
        }
    }
    found
}

/// The stub's reactions as they suit a method, each with its cost. What they need is added to the program.
pub(crate) fn kept_reactions(
    pool: &ValuePool,
    existing: &ExistingStub,
    method: &Method,
    program: &mut Program,
) -> Option<Vec<(f64, Reaction)>> {
    let (request, is_void) = (ValueRequest::returned_by(method, existing.site), method.returns.is_void());
    let reactions = existing.reactions.iter().map(|(reaction, ty)| match reaction {
        Reaction::Return(value) => {
            let choice = adapted(pool, value, ty, &request).filter(|_| !is_void)?.choice;
            Some((choice.cost, Reaction::Return(choice.add_to(program))))
        }
        Reaction::Nothing if !is_void => None,
        other => other.exprs().iter().all(Expr::can_be_evaluated).then(|| (0.0, other.clone())),
    });
    reactions.collect()
}
