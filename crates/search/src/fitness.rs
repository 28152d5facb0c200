//! The paper's three objectives, and the tie-breaks under them.

use std::cmp::Ordering;
use std::collections::{BTreeMap, HashSet};

use stub::{Answerer, FailureKind, Literal, Observation, Relation, TestModel};

use crate::distance;
use crate::facts::oracles;

/// It spreads the count of used stubs over the steep part of tanh.
const UTILISATION_SCALE: f64 = 10.0;
/// For assertion status, exercise coverage and stub utilisation, as in the paper.
const WEIGHTS: [f64; 3] = [4.0, 2.0, 1.0];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Fitness {
    pub assertion_status: f64,
    pub exercise_coverage: f64,
    pub stub_utilisation: f64,
    pub blocks: usize,
    /// How near the comparisons that never held came to holding.
    pub branch_closeness: f64,
}

impl Fitness {
    pub fn of(model: &TestModel, observation: &Observation) -> Self {
        if matches!(observation.failure_kind(), Some(FailureKind::Invalid | FailureKind::SideEffect)) {
            return Self::default();
        }
        let used: HashSet<_> =
            observation.calls.iter().map(|call| call.answer).filter(|it| matches!(it, Answerer::Program(_))).collect();
        Self {
            assertion_status: (observation.oracles_met() as f64 + oracles::closeness(observation))
                / model.oracles.max(1) as f64,
            exercise_coverage: f64::from(observation.sites_passed) / model.sites.len().max(1) as f64,
            stub_utilisation: (used.len() as f64 / UTILISATION_SCALE).tanh(),
            blocks: observation.coverage.len(),
            branch_closeness: branch_closeness(observation),
        }
    }

    pub fn objectives(&self) -> [f64; 3] {
        [self.assertion_status, self.exercise_coverage, self.stub_utilisation]
    }

    /// A later phase of the test outranks an earlier one.
    pub fn by_dominance(&self, other: &Self) -> Ordering {
        self.objectives().partial_cmp(&other.objectives()).unwrap_or(Ordering::Equal)
    }

    pub fn by_tie_breaks(&self, other: &Self) -> Ordering {
        self.blocks.cmp(&other.blocks).then(self.branch_closeness.total_cmp(&other.branch_closeness))
    }

    pub fn weighted_sum(&self) -> f64 {
        self.objectives().iter().zip(WEIGHTS).rev().map(|(objective, weight)| weight * objective).sum()
    }
}

fn branch_closeness(observation: &Observation) -> f64 {
    let mut nearest = BTreeMap::new();
    for comparison in observation.comparisons.iter().filter(|it| matches!(it.test, Relation::Equal | Relation::Order)) {
        if comparison.left.literal().and_then(Literal::number).is_some() {
            let best = nearest.entry(comparison.id).or_insert(0.0_f64);
            *best = best.max(1.0 - distance::between(&comparison.right, &comparison.left));
        }
    }
    nearest.values().sum()
}
