//! Whether a run showed anything that no earlier run had.

use std::collections::{BTreeSet, HashSet};

use stub::{Cause, Failure, Observation, Relation, Value};

use crate::context::hash_of;
use crate::facts::oracles::failed_pair;

/// Operands that are further apart are of other orders of size, as a time and a sample are.
const WIDE_GAP: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Novelty {
    /// It ran code, or made a call, or failed in a way, that no run before it had.
    Discovery,
    /// It combined known pieces of a path in a new way.
    Path,
    /// Only its values are new.
    Values,
}

/// Hashes of the blocks, calls, failures, paths and values that runs have shown.
#[derive(Default)]
pub(super) struct Seen(HashSet<u64>);

impl Seen {
    pub fn lacks_code_of(&self, run: &Observation) -> bool {
        run.coverage.iter().any(|block| !self.0.contains(&hash_of(block)))
    }

    /// Nothing, if earlier runs showed all that this one does.
    pub fn add(&mut self, run: &Observation) -> Option<Novelty> {
        let pieces = pieces(run);
        let path = hash_of(&pieces);
        // An empty collection shows little where it stands in place of null, yet it is the way to a full one.
        let answers = run.calls.iter().filter(|call| call.returned.literal().is_none());
        let kinds: BTreeSet<_> =
            answers.map(|call| hash_of(&(&call.method, call.returned.ty(), call.returned.parts().len()))).collect();
        let compared: Vec<_> = run.comparisons.iter().map(|it| (it.left.literal(), it.right.literal())).collect();
        let arguments: Vec<_> = run.calls.iter().flat_map(|call| &call.arguments).map(Value::literal).collect();
        let values = hash_of(&(path, compared, arguments, failed_pair(run).map(|(_, actual)| actual)));
        let found = [
            (Novelty::Discovery, pieces.iter().filter(|piece| self.0.insert(**piece)).count() > 0),
            (Novelty::Path, self.0.insert(hash_of(&(path, kinds)))),
            (Novelty::Values, self.0.insert(values)),
        ];
        found.into_iter().find_map(|(novelty, is_new)| is_new.then_some(novelty))
    }
}

fn pieces(run: &Observation) -> BTreeSet<u64> {
    let blocks = run.coverage.iter().map(hash_of);
    let calls = run.calls.iter().map(|call| hash_of(&call.method));
    let keys = run.missed_keys.iter().map(|(_, key)| hash_of(key));
    let members =
        run.comparisons.iter().filter(|it| it.test == Relation::Member).map(|it| hash_of(&(it.id, &it.right)));
    // A time that comes near its bound is a step, though the branch turns only with a second change.
    let gaps = run.comparisons.iter().filter(|it| it.test == Relation::Order).filter_map(|it| {
        let gap = (it.left.literal()?.number()? - it.right.literal()?.number()?).abs();
        Some(hash_of(&(it.id, gap > WIDE_GAP)))
    });
    let reads = run.reads.iter().map(|(_, name)| hash_of(name));
    let ending = hash_of(&(run.failure.as_ref().map(point_of), run.oracles_met(), run.caught, run.parses.len()));
    blocks.chain(calls).chain(keys).chain(members).chain(gaps).chain(reads).chain([ending]).collect()
}

/// A series of casts or of indexed reads is one block, in which only the failure shows how far the code got.
fn point_of(failure: &Failure) -> u64 {
    let index = if let Some(Cause::IndexOutOfBounds { index, .. }) = failure.cause { Some(index) } else { None };
    hash_of(&(failure.kind, &failure.class, failure.line, &failure.place, failure.cast(), index))
}
