//! The one measure of a program that passes. Every choice between two such programs is [`is_better`].

use std::cmp::{Ordering, Reverse};

use stub::{Answerer, Element, Exposure, Expr, FaultId};

use crate::evaluator::Stop;
use crate::facts::draft::Draft;
use crate::facts::path;
use crate::goals::{Goal, shortcuts};
use crate::session::Session;
use crate::strength::{self, Detection};
use crate::values::documents;

// What a caught fault is worth, and what the lines of a program cost, in one unit. A stub pays for itself with one
// fault that an oracle catches, or with three that only crash the code.
const CAUGHT_BY_ORACLE: i64 = 10;
const CAUGHT_BY_CRASH: i64 = 3;
const STUB: i64 = 7;
const FURTHER_REACTION: i64 = 5;
const PART: i64 = 1;

/// The most faults that are planted in one of two programs because only that one reaches them.
const CONTESTED: usize = 16;

/// An earlier field outranks all later ones.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    /// Shortcuts that the test gives no reason for, and exceptions that the code swallows unasked.
    dishonesty: Reverse<usize>,
    /// The goals that it meets, of those that the test states.
    scenario: usize,
    /// The faults that it catches, less the cost of its lines and of the work that its texts do for the code.
    strength: i64,
    /// Shortcuts that may be meant, and branches that a mock's default decides.
    doubts: Reverse<usize>,
    /// The blocks of production code that run.
    code: usize,
}

impl Score {
    /// Without any fault.
    fn of(draft: &Draft, stated: &[Goal]) -> Self {
        let (suspect, doubtful): (Vec<_>, Vec<_>) = shortcuts::of(draft).into_iter().partition(|it| it.is_suspect);
        let deciding = path::deciding_calls(&draft.run).into_iter().filter_map(|at| draft.run.calls.get(at));
        Self {
            dishonesty: Reverse(suspect.len() + shortcuts::swallowed_exceptions(draft)),
            scenario: stated.iter().filter(|goal| goal.is_met(draft.pool.model, &draft.program, &draft.run)).count(),
            strength: -cost(draft) - CAUGHT_BY_ORACLE * shortcuts::supplied_separators(draft) as i64,
            doubts: Reverse(doubtful.len() + deciding.filter(|it| it.answer == Answerer::Default).count()),
            code: draft.run.coverage.len(),
        }
    }

    fn rank(&self) -> (Reverse<usize>, usize) {
        (self.dishonesty, self.scenario)
    }

    fn catching(self, session: &Session, draft: &Draft, faults: &[FaultId]) -> Result<Self, Stop> {
        Ok(Self { strength: self.strength + worth(session, draft, faults)?, ..self })
    }
}

/// Both are judged on one set of faults. Each fault is a run, so only those are planted that can tell the two apart.
pub(crate) fn is_better(session: &Session, stated: &[Goal], rival: &Draft, present: &Draft) -> Result<bool, Stop> {
    let (rivals, presents) = (Score::of(rival, stated), Score::of(present, stated));
    if rivals.rank() != presents.rank() || !session.measures_strength {
        return Ok(rivals > presents);
    }
    let mut faults = only_live_in(rival, present);
    let gain = worth(session, rival, &faults)?;
    if rivals.strength + gain < presents.strength {
        return Ok(false);
    }
    faults.extend(only_live_in(present, rival));
    let loss = worth(session, present, &faults)?;
    // On another path the oracles may notice fewer of the faults that both reach, or more where a default is gone.
    let may_win = rivals.strength + gain >= presents.strength + loss || rivals.doubts > presents.doubts;
    if may_win && path::ways(&rival.run) != path::ways(&present.run) {
        faults.extend(strength::sample(&present.run));
    }
    Ok(rivals.catching(session, rival, &faults)? > presents.catching(session, present, &faults)?)
}

/// Whether the rival is ahead in anything but its length.
pub(crate) fn could_be_better(
    session: &Session,
    stated: &[Goal],
    rival: &Draft,
    present: &Draft,
) -> Result<bool, Stop> {
    let (rivals, presents) = (Score::of(rival, stated), Score::of(present, stated));
    Ok(match rivals.rank().cmp(&presents.rank()) {
        Ordering::Equal => {
            rivals.doubts > presents.doubts
                || rivals.strength > presents.strength && shortcuts::supplied_separators(present) > 0
                || rivals.code > presents.code && rivals.strength >= presents.strength
                || worth(session, rival, &only_live_in(rival, present))? > 0
        }
        order => order.is_gt(),
    })
}

/// Whether the rival would be better if it passed, caught every fault that is new to it, and were no longer.
pub(crate) fn is_promising(stated: &[Goal], rival: &Draft, present: &Draft) -> bool {
    let (rivals, presents) = (Score::of(rival, stated), Score::of(present, stated));
    let is_inert = |id: &FaultId| rival.run.faults.iter().any(|it| it.id == *id && it.exposure == Exposure::Inert);
    let lost = only_live_in(present, rival).into_iter().filter(is_inert).count();
    let hope = CAUGHT_BY_ORACLE * (only_live_in(rival, present).len() as i64 - lost as i64);
    rivals.rank() > presents.rank() || rivals.strength + hope > presents.strength
}

fn only_live_in(draft: &Draft, other: &Draft) -> Vec<FaultId> {
    let shared = strength::live(&other.run);
    strength::live(&draft.run).into_iter().filter(|it| !shared.contains(it)).take(CONTESTED).collect()
}

fn worth(session: &Session, draft: &Draft, faults: &[FaultId]) -> Result<i64, Stop> {
    let worth = |detection| match detection {
        Detection::Missed => 0,
        Detection::ByCrash => CAUGHT_BY_CRASH,
        Detection::ByOracle => CAUGHT_BY_ORACLE,
    };
    Ok(strength::plant(session, draft, faults)?.into_values().map(worth).sum())
}

/// The stubs of a mock that the program makes are the properties of a piece of data, and cost as little as setters.
fn cost(draft: &Draft) -> i64 {
    let elements = draft.program.elements.iter().map(|element| match element {
        Element::Define(it) => PART * (1 + it.steps.len() as i64),
        Element::Stub(it) => {
            let own = if matches!(it.mock, Expr::Local(_)) { PART } else { STUB };
            let further_calls = it.reactions.iter().map(|it| it.steps().len().saturating_sub(1)).sum::<usize>();
            own + FURTHER_REACTION * (it.reactions.len() as i64 - 1) + PART * further_calls as i64
        }
    });
    let items = draft.values().into_iter().map(|slot| match &slot.expr {
        Expr::Container { items, .. } => items.len(),
        Expr::Map { entries, .. } => entries.len(),
        other => documents::written_in(other).map_or(0, |it| documents::parts(&it).len()),
    });
    elements.sum::<i64>() + PART * items.sum::<usize>() as i64
}

#[cfg(test)]
mod tests {
    use stub::{FaultKind, Literal};

    use super::*;
    use crate::sketch::Sketch;

    /// Whether a stub is kept that brings one more fault within reach.
    fn keeps_a_stub(value: i64, is_caught: bool) -> bool {
        let bare = || Sketch::named("sells").calls("getStock", "int");
        let mut stubbed = bare().returning(Literal::int(value)).with_fault(FaultKind::Operator, Exposure::Live);
        stubbed.caught.extend(is_caught.then_some(FaultId(0)));
        let Sketch { program, run, .. } = bare().with_fault(FaultKind::Operator, Exposure::Unreached);
        stubbed
            .read(|session, draft| is_better(session, &[], draft, &Draft { pool: draft.pool, program, run }).unwrap())
    }

    #[test]
    fn a_stub_must_pay_for_its_line_and_no_fault_pays_for_a_shortcut() {
        assert_eq!([keeps_a_stub(5, true), keeps_a_stub(5, false), keeps_a_stub(-5, true)], [true, false, false]);
    }
}
