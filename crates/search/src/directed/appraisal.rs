//! What a run that failed is worth: how far it got, and whether it showed anything new.

use std::collections::HashSet;

use stub::{Expr, FailureKind, Literal, Observation, Program, Reaction};

use super::evidence::overrun;
use super::frontier::Novelty;
use crate::existing;
use crate::fitness::{oracle_closeness, silent_callbacks};
use crate::lab::{Lab, hash_of};

pub(super) struct Appraiser {
    /// Hashes of the blocks, calls, failures, paths and values that runs have shown.
    seen: HashSet<u64>,
    baseline_blocks: HashSet<i32>,
}

impl Appraiser {
    pub fn new(baseline: &Observation) -> Self {
        Self { seen: HashSet::new(), baseline_blocks: baseline.coverage.iter().copied().collect() }
    }

    /// Nothing, if an earlier run showed all that this one does.
    pub fn novelty(&mut self, observation: &Observation) -> Option<Novelty> {
        let blocks = observation.coverage.iter().map(hash_of);
        let calls = observation.calls.iter().map(|call| hash_of(&call.method));
        // A run of casts or of indexed reads is one block, in which only the failure shows how far the code got.
        let failure = observation
            .failure
            .as_ref()
            .map(|it| (it.kind, &it.class, it.line, it.cast(), overrun(&it.message).map(|(index, _)| index)));
        let others = observation.missed_keys.iter().map(|(_, key)| hash_of(key)).chain([hash_of(&(
            failure,
            observation.oracles_met(),
            observation.caught,
        ))]);
        let mut pieces: Vec<_> =
            blocks.chain(calls).chain(others).chain(observation.reads.iter().map(|(_, name)| hash_of(name))).collect();
        pieces.sort_unstable();
        pieces.dedup();
        let path = hash_of(&pieces);
        let compared: Vec<_> =
            observation.comparisons.iter().map(|it| (it.left.literal(), it.right.literal())).collect();
        let arguments: Vec<_> =
            observation.calls.iter().flat_map(|call| &call.arguments).map(stub::Value::literal).collect();
        let values =
            hash_of(&(path, compared, arguments, crate::fitness::failed_pair(observation).map(|(_, actual)| actual)));

        // An empty collection shows little when it stands where null stood, yet it is the way to a full one.
        let answers = observation.calls.iter().filter(|call| call.returned.literal().is_none());
        let kinds: std::collections::BTreeSet<_> =
            answers.map(|call| hash_of(&(&call.method, call.returned.ty(), call.returned.parts().len()))).collect();
        let is_new =
            |seen: &mut HashSet<u64>, hashes: &[u64]| hashes.iter().filter(|hash| seen.insert(**hash)).count() > 0;
        let found = [
            (Novelty::Discovery, &pieces[..]),
            (Novelty::Path, &[hash_of(&(path, kinds))]),
            (Novelty::Values, &[values]),
        ];
        found.map(|(novelty, hashes)| is_new(&mut self.seen, hashes).then_some(novelty)).into_iter().flatten().next()
    }

    /// In the units of a step's cost. An exception that no stub threw, and that the code swallowed, is a dead end.
    pub fn merit(&self, lab: &Lab, program: &Program, observation: &Observation) -> f64 {
        let new_blocks = observation.coverage.iter().filter(|block| !self.baseline_blocks.contains(block)).count();
        let ending = match observation.failure_kind() {
            None | Some(FailureKind::UnusedStub) => 3.0,
            Some(FailureKind::Assertion) => 1.0,
            Some(FailureKind::Blocked | FailureKind::Runaway) => -1.5,
            _ => 0.0,
        };
        let reactions =
            || program.stubs().filter(|(_, stub)| stub.mends.is_none()).flat_map(|(_, stub)| &stub.reactions);
        let throws = reactions().filter(|reaction| matches!(reaction, Reaction::Throw(_))).count();
        let size = program.elements.len()
            + reactions().count()
            + program.definitions().map(|it| it.steps.len()).sum::<usize>();
        3.5 * (observation.oracles_met() as f64 + oracle_closeness(observation))
            + 1.5 * f64::from(observation.sites_passed)
            + ending
            + 0.8 * (new_blocks.min(400) as f64).sqrt()
            - 2.0 * silent_callbacks(lab.model, observation) as f64
            - if throws == 0 { 1.0 } else { 0.0 } * f64::from(observation.caught.min(2))
            - 0.12 * size as f64
            - 0.5 * lab.throw_cost() * throws as f64
            - existing::damage(lab, program)
    }
}

/// Whether a new stub throws what the test expects and no code catches it, which proves little about that code.
pub(crate) fn merely_throws(lab: &Lab, program: &Program, observation: &Observation) -> bool {
    let mut reactions = program.stubs().filter(|(_, stub)| stub.mends.is_none()).flat_map(|(_, stub)| &stub.reactions);
    observation.caught == 0
        && reactions.any(|reaction| match reaction {
            Reaction::Throw(Expr::New { ty, .. } | Expr::Literal(Literal::Class(ty))) => {
                lab.model.exceptions.iter().any(|it| lab.fits(ty, it))
            }
            _ => false,
        })
}
