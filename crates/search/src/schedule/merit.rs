//! What a run that failed is worth, in the units of a proposal's cost: how far it got, less what its program costs.

use std::collections::HashSet;

use stub::{FailureKind, Observation, Program, Reaction};

use crate::evaluator::silent_callbacks;
use crate::facts::awaited::{Approach, Awaited};
use crate::facts::{existing, oracles};
use crate::tuning::{limit, merit};
use crate::values::documents::lookups;
use crate::values::{ValuePool, throw_cost};

/// The oracles that were met, and a fraction for the one that failed.
pub(super) fn nearness(run: &Observation) -> f64 {
    let near = oracles::closeness(run);
    let closeness = oracles::share_of_right_parts(run).map_or(near, |exact| near + merit::RIGHT_PARTS * (exact - near));
    run.oracles_met() as f64 + closeness
}

/// `baseline` holds the blocks that the test runs as it is.
pub(super) fn of(pool: &ValuePool, baseline: &HashSet<i32>, program: &Program, run: &Observation) -> f64 {
    let model = pool.model;
    let worth = |call: &Approach| merit::AWAITED_CALL + merit::AWAITED_ARGUMENTS * call.share_of_right_arguments();
    let new_blocks = run.coverage.iter().filter(|block| !baseline.contains(block)).count().min(limit::NEW_BLOCKS);
    let ending = match run.failure_kind() {
        None | Some(FailureKind::UnusedStub) => merit::RAN_TO_THE_END,
        Some(FailureKind::Assertion) => merit::REACHED_AN_ORACLE,
        Some(FailureKind::Blocked | FailureKind::Runaway) => merit::STOPPED,
        _ => 0.0,
    };
    let reactions = || program.stubs().filter(|(_, stub)| stub.mends.is_none()).flat_map(|(_, stub)| &stub.reactions);
    let throws = reactions().filter(|reaction| matches!(reaction, Reaction::Throw(_))).count();
    let swallowed = if throws == 0 { run.caught.min(limit::SWALLOWED_EXCEPTIONS) } else { 0 };
    let size =
        program.elements.len() + reactions().count() + program.definitions().map(|it| it.steps.len()).sum::<usize>();
    let lookups: HashSet<_> = lookups(program, run).map(|it| it.id).collect();
    merit::ORACLE * nearness(run)
        + merit::STATEMENT * f64::from(run.sites_passed)
        + ending
        + Awaited::of(pool, run).approaches.iter().map(worth).sum::<f64>()
        + merit::NEW_CODE * (new_blocks as f64).sqrt()
        + merit::LOOKUP * lookups.len() as f64
        + merit::SILENT_CALLBACK * silent_callbacks(model, run) as f64
        + merit::SWALLOWED_EXCEPTION * f64::from(swallowed)
        + merit::SIZE * size.min(limit::USUAL_SIZE) as f64
        + merit::LARGE_SIZE * size.saturating_sub(limit::USUAL_SIZE) as f64
        + merit::THROW * throw_cost(model) * throws as f64
        - existing::damage(model, program)
}
