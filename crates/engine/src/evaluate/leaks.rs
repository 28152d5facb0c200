//! Notices state that runs leave behind, from what later runs of the same program show.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use stub::{FailureKind, Literal, Observation, Place, Program};

/// A count that has grown in so many runs of one program in a row does not grow by chance.
const TELLING_RISES: u8 = 2;
/// A greater number may be a time, which rises anyway.
const LARGEST_COUNT: i64 = 100_000;

/// How and where a run ended, without the values and messages that may differ between two runs by chance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ending {
    sites_passed: u32,
    failure: Option<(FailureKind, String, Option<u32>, Option<Place>)>,
}

impl Ending {
    pub fn of(run: &Observation) -> Self {
        let failure = run.failure.as_ref().map(|it| (it.kind, it.class.clone(), it.line, it.place.clone()));
        Self { sites_passed: run.sites_passed, failure }
    }

    /// Whether this is a new failure, which comes no later than the program's `first` run ended.
    pub fn is_setback_from(&self, first: &Self) -> bool {
        matches!(self.failure, Some((FailureKind::Exception | FailureKind::Assertion, ..)))
            && self != first
            && self.sites_passed <= first.sites_passed
    }
}

#[derive(Default)]
pub(crate) struct Leaks {
    hasher: RandomState,
    /// For each program, the count that its failing oracle last got, and how often in a row that has grown.
    counts: HashMap<u64, (i64, u8)>,
    /// How each program's first run ended, at each patience.
    endings: HashMap<u64, Ending>,
}

impl Leaks {
    /// How the program's first run ended, if this run is a setback from that.
    pub fn setback_in(&mut self, program: &Program, patience: u32, run: &Observation) -> Option<Ending> {
        let ending = Ending::of(run);
        let first = self.endings.entry(self.hasher.hash_one((program, patience))).or_insert_with(|| ending.clone());
        (ending.is_setback_from(first) && !run.draws_at_random).then(|| first.clone())
    }

    /// Whether this run shows a count that keeps growing.
    pub fn show_in(&mut self, program: &Program, run: &Observation) -> bool {
        let actual = run.failing_oracle().and_then(|oracle| oracle.actual.as_ref()?.literal());
        let Some(&Literal::Integer(_, count @ 0..LARGEST_COUNT)) = actual else { return false };
        let (last, rises) = self.counts.entry(self.hasher.hash_one(program)).or_insert((count, 0));
        (*rises, *last) = (if count > *last { rises.saturating_add(1) } else { 0 }, count);
        *rises >= TELLING_RISES
    }
}
