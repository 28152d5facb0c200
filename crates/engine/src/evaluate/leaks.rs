//! Notices state that only some candidates leave behind, which the runs of the test as it is cannot show.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use stub::{Literal, Observation, Program};

/// A count that has grown in so many runs of one program in a row does not grow by chance.
const TELLING_RISES: u8 = 2;
/// A greater number may be a time, which rises anyway.
const LARGEST_COUNT: i64 = 100_000;

#[derive(Default)]
pub(crate) struct Leaks {
    hasher: RandomState,
    /// For each program, the count that its failing oracle last got, and how often in a row that has grown.
    counts: HashMap<u64, (i64, u8)>,
}

impl Leaks {
    /// Whether this run shows a leak.
    pub fn show_in(&mut self, program: &Program, run: &Observation) -> bool {
        let actual = run.failing_oracle().and_then(|oracle| oracle.actual.as_ref()?.literal());
        let Some(&Literal::Integer(_, count @ 0..LARGEST_COUNT)) = actual else { return false };
        let (last, rises) = self.counts.entry(self.hasher.hash_one(program)).or_insert((count, 0));
        (*rises, *last) = (if count > *last { rises.saturating_add(1) } else { 0 }, count);
        *rises >= TELLING_RISES
    }
}
