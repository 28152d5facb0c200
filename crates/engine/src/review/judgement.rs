//! Sorts a repair by what it does to the test's meaning. It reads runs, and makes none.

use std::collections::HashSet;

use stub::{Answerer, Call, Expr, Observation, Reaction};

use crate::report::explain;
use crate::review::changes::{Change, Repair};
use crate::review::earlier::EarlierRun;
use crate::review::flows;
use crate::review::new_stubs::{self, CallChecks};
use crate::review::reasons::{self, Reason};

/// A number that has this many more digits than any of the test's own is the remainder of a division.
const UNROUND_DIGITS: usize = 8;

/// From the least doubtful to the most.
#[derive(Clone, Debug)]
pub(crate) enum Judgement {
    FollowsInterface,
    /// It seems to, but no earlier code shows that. Pointing at the test is the developer's word that it does.
    Unconfirmed(Reason),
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

/// Of the changes that do more than follow a signature.
pub(super) fn judge(repair: Repair, checks: &CallChecks, earlier: Option<&EarlierRun>) -> Judgement {
    let changes: Vec<_> = repair.changes().into_iter().filter(|change| !repair.follows_interface(change)).collect();
    let each = changes.iter().map(|change| judge_change(change, repair, checks, earlier));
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

fn judge_change(change: &Change, repair: Repair, checks: &CallChecks, earlier: Option<&EarlierRun>) -> Judgement {
    let changes_test = || Judgement::ChangesTest(reasons::of(change, repair, earlier));
    if let Some(what) = weakening(change, repair) {
        return Judgement::Weakens(what);
    }
    match (change, earlier) {
        (&Change::Added { new, index }, _) => new_stubs::doubt(new, index, repair, checks, earlier)
            .map_or(Judgement::FollowsInterface, Judgement::ChangesTest),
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
            None if adds_stubs => Judgement::ChangesTest(Reason::new(format!(
                "The code makes a new call, which needs a stub, and no longer calls `{name}` as it did on {}.",
                earlier.version
            ))),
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
