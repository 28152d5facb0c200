//! What a run that failed is worth, in the units of a proposal's cost: how far it got, less what its program costs.

use std::collections::HashSet;

use stub::{FailureKind, Observation, Program, Reaction};

use crate::evaluator::silent_callbacks;
use crate::facts::awaited::{Approach, Awaited};
use crate::facts::{existing, oracles};
use crate::values::documents::lookups;
use crate::values::{ValuePool, throw_cost};

/// Each one met is the surest progress, and outweighs a fair guess.
const ORACLE: f64 = 3.5;
/// For each statement of the test that was passed.
const STATEMENT: f64 = 1.5;
/// For each verified call that was made, whether or not the test came to its `verify`.
const AWAITED_CALL: f64 = 1.5;
/// The same again, times the share of its arguments that are right.
const AWAITED_ARGUMENTS: f64 = 1.0;
/// Only strictness or a silent callback is left.
const RAN_TO_THE_END: f64 = 3.0;
/// A wrong result is further than a crash.
const REACHED_AN_ORACLE: f64 = 1.0;
/// Such runs are slow, and cover much code to no purpose.
const STOPPED: f64 = -1.5;
/// Times the root of the new blocks, of which the first say most.
const NEW_CODE: f64 = 0.8;
/// For each key asked of a document: a chain of them is one block.
const LOOKUP: f64 = 0.5;
/// Its oracles did not run.
const SILENT_CALLBACK: f64 = -2.0;
/// The code caught one that no stub threw, which is a dead end.
const SWALLOWED_EXCEPTION: f64 = -1.0;
/// For each part of the program, so that the shorter of two wins.
const SIZE: f64 = -0.12;
/// For each part beyond the usual size: a test that needs so many needs more.
const LARGE_SIZE: f64 = -0.03;
/// How much of an oracle's nearness is the share of its parts that are exactly right.
const RIGHT_PARTS: f64 = 0.7;
/// Times a throw's cost, since catch clauses are new code that is too easy to reach.
const THROW: f64 = -0.5;
/// The parts of about six stubs.
const USUAL_SIZE: usize = 12;
/// More new code is a library's worth, not progress.
const NEW_BLOCKS: usize = 400;
/// More catch clauses say no more.
const SWALLOWED_EXCEPTIONS: u32 = 2;

/// The oracles that were met, and a fraction for the one that failed.
pub(super) fn nearness(run: &Observation) -> f64 {
    let near = oracles::closeness(run);
    let closeness = oracles::share_of_right_parts(run).map_or(near, |exact| near + RIGHT_PARTS * (exact - near));
    run.oracles_met() as f64 + closeness
}

/// `baseline` holds the blocks that the test runs as it is.
pub(super) fn of(pool: &ValuePool, baseline: &HashSet<i32>, program: &Program, run: &Observation) -> f64 {
    let model = pool.model;
    let worth = |call: &Approach| AWAITED_CALL + AWAITED_ARGUMENTS * call.share_of_right_arguments();
    let new_blocks = run.coverage.iter().filter(|block| !baseline.contains(block)).count().min(NEW_BLOCKS);
    let ending = match run.failure_kind() {
        None | Some(FailureKind::UnusedStub) => RAN_TO_THE_END,
        Some(FailureKind::Assertion) => REACHED_AN_ORACLE,
        Some(FailureKind::Blocked | FailureKind::Runaway) => STOPPED,
        _ => 0.0,
    };
    let reactions = || program.stubs().filter(|(_, stub)| stub.mends.is_none()).flat_map(|(_, stub)| &stub.reactions);
    let throws = reactions().filter(|reaction| matches!(reaction, Reaction::Throw(_))).count();
    let swallowed = if throws == 0 { run.caught.min(SWALLOWED_EXCEPTIONS) } else { 0 };
    let size =
        program.elements.len() + reactions().count() + program.definitions().map(|it| it.steps.len()).sum::<usize>();
    let lookups: HashSet<_> = lookups(program, run).map(|it| it.id).collect();
    ORACLE * nearness(run)
        + STATEMENT * f64::from(run.sites_passed)
        + ending
        + Awaited::of(pool, run).approaches.iter().map(worth).sum::<f64>()
        + NEW_CODE * (new_blocks as f64).sqrt()
        + LOOKUP * lookups.len() as f64
        + SILENT_CALLBACK * silent_callbacks(model, run) as f64
        + SWALLOWED_EXCEPTION * f64::from(swallowed)
        + SIZE * size.min(USUAL_SIZE) as f64
        + LARGE_SIZE * size.saturating_sub(USUAL_SIZE) as f64
        + THROW * throw_cost(pool) * throws as f64
        - existing::damage(model, program)
}
