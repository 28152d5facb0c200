//! Sorts a repair by what it does to the test's meaning. It reads runs, and makes none.

use std::collections::HashSet;

use stub::{Answerer, Call, Expr, Observation, Reaction, StubCall};

use crate::report::explain;
use crate::review::changes::{Change, Repair};
use crate::review::earlier::EarlierRun;
use crate::review::flows;
use crate::review::reasons::{self, Reason};

/// A number that has this many more digits than any of the test's own is the remainder of a division.
const UNROUND_DIGITS: usize = 8;

/// From the least doubtful to the most.
#[derive(Clone, Debug)]
pub(crate) enum Judgement {
    FollowsInterface,
    /// It seems to, but the runs cannot show that. It is written with this warning.
    Unconfirmed(String),
    /// Only the developer knows whether the code's change was meant.
    ChangesTest(Reason),
    /// It would leave the test unable to see what it is there to see, so it is never offered.
    Weakens(String),
    /// As `Weakens`, and the earlier code shows that any other repair would too.
    HidesChange(String),
}

impl Judgement {
    pub fn or_worse(self, other: Self) -> Self {
        let rank = |it: &Self| match it {
            Self::FollowsInterface => 0,
            Self::Unconfirmed(_) => 1,
            Self::ChangesTest(_) => 2,
            Self::Weakens(_) => 3,
            Self::HidesChange(_) => 4,
        };
        if rank(&other) > rank(&self) { other } else { self }
    }
}

pub(super) fn judge(repair: Repair, earlier: Option<&EarlierRun>) -> Judgement {
    let changes: Vec<_> = repair.changes().into_iter().filter(|change| !repair.follows_interface(change)).collect();
    let each = changes.iter().map(|change| judge_change(change, repair, earlier));
    let judgement = each.fold(Judgement::FollowsInterface, Judgement::or_worse);
    match (earlier, judgement) {
        (Some(earlier), Judgement::Weakens(_)) => hidden(repair, earlier),
        (Some(earlier), _) if replaces_result(&changes, repair, &earlier.run) => hidden(repair, earlier),
        (Some(earlier), Judgement::ChangesTest(_))
            if changes.iter().any(|it| changes_value(it, repair))
                && flows::calculates_with_changed_answer(repair.run, &earlier.run) =>
        {
            hidden(repair, earlier)
        }
        (Some(earlier), judgement) => judgement.or_worse(lost_calls(repair, earlier)),
        (None, judgement) => judgement,
    }
}

fn judge_change(change: &Change, repair: Repair, earlier: Option<&EarlierRun>) -> Judgement {
    let changes_test = || Judgement::ChangesTest(reasons::of(change, repair, earlier));
    if let Some(what) = weakening(change, repair) {
        return Judgement::Weakens(what);
    }
    match (change, earlier) {
        (&Change::Added { new, index }, _)
            if reasons::overrides_stub(index, repair) || reasons::missed_stub(new, index, repair).is_some() =>
        {
            changes_test()
        }
        (&Change::Added { new, index }, None) => {
            let call = repair.run.answered_by(index).next();
            let doubt = "There is no earlier code on which the test passes, to show that this call is new. Check that it is meant.";
            Judgement::Unconfirmed(
                Reason::at(call, format!("calls `{}`, which got a stub. {doubt}", new.method.name)).text,
            )
        }
        (&Change::Added { new, index }, Some(earlier)) if was_made(new, index, repair, &earlier.run) => changes_test(),
        (&Change::Added { new, index }, Some(_)) if decides_outcome(new, index, repair) => {
            let call = repair.run.answered_by(index).next();
            let predicate =
                format!("now calls `{}`, and the test would check that stub's own answer.", new.method.name);
            Judgement::ChangesTest(Reason::at(call, predicate))
        }
        (Change::Added { .. }, Some(_)) => Judgement::FollowsInterface,
        // It said nothing before, either.
        (Change::Removed(old), Some(earlier))
            if !old.compiles && earlier.run.calls.iter().all(|it| it.method.name != old.name) =>
        {
            Judgement::FollowsInterface
        }
        _ => changes_test(),
    }
}

/// What is wrong with a change of a sound stub, whatever the earlier code did.
fn weakening(change: &Change, repair: Repair) -> Option<String> {
    let (old, new): (Vec<&Expr>, Vec<&Expr>) = match *change {
        Change::Mended { old, new, .. } if old.compiles && old.name == new.method.name => {
            let passes_on =
                old.reactions.iter().any(|(it, _)| matches!(it, Reaction::Answer(_) | Reaction::RealMethod));
            if passes_on && new.reactions.iter().all(|it| matches!(it, Reaction::Return(_))) {
                return Some(format!("a fixed value in place of what `{}` computes", old.name));
            }
            (
                old.reactions.iter().flat_map(|(it, _)| it.exprs()).collect(),
                new.reactions.iter().flat_map(Reaction::exprs).collect(),
            )
        }
        Change::Refilled { hole, filling } if hole.compiles => (vec![&hole.written.expr], vec![&filling.expr]),
        _ => return None,
    };
    let atoms = |values: &[&Expr]| values.iter().flat_map(|value| repair.atoms(value)).collect::<Vec<_>>();
    let (was, is) = (atoms(&old), atoms(&new));
    if !was.is_empty() && new.iter().any(|it| repair.makes_mock(it)) && !old.iter().any(|it| repair.is_mock(it)) {
        return Some("mocks in place of the test's data".to_owned());
    }
    let decimals = |atom: &String| atom.parse::<f64>().ok().and(atom.split_once('.')).map_or(0, |(_, rest)| rest.len());
    let most = was.iter().map(decimals).max().unwrap_or(0);
    is.iter()
        .find(|it| decimals(it) >= most + UNROUND_DIGITS)
        .map(|number| format!("the number {number}, solved backwards from the expected result"))
}

fn hidden(repair: Repair, earlier: &EarlierRun) -> Judgement {
    let failure =
        || format!("The test passed on {}, and now fails: {}.", earlier.version, explain::failure(repair.baseline));
    Judgement::HidesChange(reasons::difference(repair.baseline, earlier).unwrap_or_else(failure))
}

fn changes_value(change: &Change, repair: Repair) -> bool {
    match *change {
        Change::Mended { old, new, .. } => old.compiles && !repair.keeps_reactions(old, new),
        Change::Added { .. } | Change::Removed(_) => true,
        Change::Refilled { hole, .. } => hole.compiles,
    }
}

/// Whether an oracle that checked a result of the code now checks the answer of a new or changed stub.
fn replaces_result(changes: &[Change], repair: Repair, earlier: &Observation) -> bool {
    let is_changed = |call: &Call| {
        changes.iter().any(|change| match *change {
            Change::Mended { old, new, index } => {
                call.answer == Answerer::Program(index) && !repair.keeps_reactions(old, new)
            }
            Change::Added { index, .. } => call.answer == Answerer::Program(index),
            _ => false,
        })
    };
    let pairs = repair.run.oracles.iter().zip(&earlier.oracles).filter(|(new, old)| new.name == old.name);
    pairs.filter_map(|(new, old)| new.actual.as_ref().zip(old.actual.as_ref())).any(|(new, old)| {
        flows::answering_call(repair.run, new).is_some_and(is_changed) && flows::is_made_by_code(earlier, old)
    })
}

/// Whether the earlier code made the call of a new stub: with these arguments, or as often with others.
fn was_made(new: &StubCall, index: usize, repair: Repair, earlier: &Observation) -> bool {
    let is_same = |call: &&Call| {
        call.method.name == new.method.name && (call.mock == new.mock || matches!(new.mock, Expr::Local(_)))
    };
    let before: Vec<_> = earlier.calls.iter().filter(is_same).collect();
    let is_known = |call: &Call| before.iter().any(|old| reasons::have_equal_shapes(&old.arguments, &call.arguments));
    !before.is_empty()
        && (before.len() >= repair.run.calls.iter().filter(is_same).count()
            || repair.run.answered_by(index).any(is_known))
}

/// Whether a new stub throws, runs a mock's own code, which may make a verified call, or hands an oracle its operand.
fn decides_outcome(new: &StubCall, index: usize, repair: Repair) -> bool {
    let checked = repair.run.oracles.iter().filter_map(|oracle| oracle.actual.as_ref());
    new.reactions.iter().any(|it| matches!(it, Reaction::Throw(_) | Reaction::RealMethod))
        || checked
            .filter_map(|value| flows::answering_call(repair.run, value))
            .any(|call| call.answer == Answerer::Program(index))
}

/// What follows from the calls of the earlier run that the repaired test no longer sees.
fn lost_calls(repair: Repair, earlier: &EarlierRun) -> Judgement {
    let mends = repair
        .program
        .stubs()
        .filter_map(|(_, new)| Some((repair.model.existing(new.mends?).name.clone(), new.method.name.clone())));
    let renames: Vec<_> = mends.chain(repair.model.renames.iter().cloned()).collect();
    let is_now = |old: &str, call: &Call| {
        call.method.name == old || renames.iter().any(|(was, is)| was == old && *is == call.method.name)
    };
    let stubs = |calls: &mut dyn Iterator<Item = &Call>| {
        calls.map(|it| it.answer).filter(|it| *it != Answerer::Default).collect::<HashSet<_>>().len()
    };
    let adds_stubs = repair.program.stubs().any(|(_, new)| new.mends.is_none());
    let judge_call = |old: &Call| {
        let name = &old.method.name;
        let now: Vec<_> = repair.run.calls.iter().filter(|call| is_now(name, call)).collect();
        let used_before = stubs(&mut earlier.run.calls.iter().filter(|call| call.method.name == *name));
        match now.first() {
            None if used_before > 0 => Judgement::ChangesTest(reasons::not_called(name, Some(earlier))),
            None if adds_stubs => Judgement::Unconfirmed(format!(
                "The code makes a new call, which got a stub, and no longer calls `{name}` as it did on {}. Check that this is meant.",
                earlier.version
            )),
            Some(call) if !call.method.returns.is_void() && stubs(&mut now.iter().copied()) < used_before => {
                Judgement::ChangesTest(Reason::at(
                    Some(call),
                    format!("no longer calls `{name}` in every way that the test stubs."),
                ))
            }
            _ => Judgement::FollowsInterface,
        }
    };
    earlier
        .run
        .calls
        .iter()
        .filter(|call| !call.is_act)
        .map(judge_call)
        .fold(Judgement::FollowsInterface, Judgement::or_worse)
}
