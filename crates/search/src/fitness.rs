//! The paper's three objectives, and the tie-breaks under them.

use std::cmp::Ordering;
use std::collections::{BTreeMap, HashSet};

use stub::{Answerer, Call, FailureKind, Literal, Observation, Relation, TestModel, Value, Wanted};

use crate::distance;

/// The paper's constant that spreads the count of used stubs over the steep part of tanh.
const UTILISATION_SCALE: f64 = 10.0;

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
            assertion_status: (observation.oracles_met() as f64 + oracle_closeness(observation))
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
        self.stub_utilisation + 2.0 * self.exercise_coverage + 4.0 * self.assertion_status
    }
}

/// How near the failing oracle came to passing, from 0 to below 1.
pub(crate) fn oracle_closeness(observation: &Observation) -> f64 {
    let Some(oracle) = observation.failing_oracle() else { return 0.0 };
    let distance = if let Some(wanted) = &oracle.wanted {
        let miscounted = counts(observation).map_or(0.0, |(wanted, made)| distance::between(&wanted, &made));
        nearest_call(wanted, observation).map_or(1.0, |(_, distance)| 0.6 * distance + 0.35 * miscounted)
    } else {
        failed_pair(observation).map_or(1.0, |(expected, actual)| distance::between(&expected, &actual))
    };
    0.95 * (1.0 - distance)
}

/// What the failing oracle expected and what it got: from its operands, or else from its message.
pub(crate) fn failed_pair(observation: &Observation) -> Option<(Value, Value)> {
    let operands = observation.failing_oracle().and_then(|oracle| {
        let (expected, actual) = (oracle.expected.first()?, oracle.actual.as_ref()?);
        let counts = oracle.name.ends_with("Size")
            || expected.literal().is_some_and(|it| it.number().is_some()) && !oracle.name.starts_with("contains");
        Some(match &actual.shape {
            stub::Shape::Items(_, items) if counts => (expected.clone(), Literal::int(items.len() as i64).into()),
            _ => (expected.clone(), actual.clone()),
        })
    });
    operands.or_else(|| counts(observation)).or_else(|| {
        let message = &observation.failure.as_ref().filter(|failure| failure.kind == FailureKind::Assertion)?.message;
        let (expected, actual) = message.split_once("xpected:")?.1.split_once("but was:")?;
        let value = |text: &str| {
            let text = text.trim().lines().next().unwrap_or_default();
            let text = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(text);
            let parsed = text.parse().ok().map(Literal::int).or((text == "null").then_some(Literal::Null));
            Value::from(parsed.unwrap_or_else(|| Literal::String(text.to_owned())))
        };
        Some((value(expected), value(actual)))
    })
}

/// How often a `verify` wanted its call, and how often it was made.
fn counts(observation: &Observation) -> Option<(Value, Value)> {
    let message = &observation.failure.as_ref()?.message;
    let count = |lead: &str| {
        Some(Literal::int(message.split_once(lead)?.1.split_once(" time")?.0.rsplit(' ').next()?.parse().ok()?).into())
    };
    count("Wanted ").zip(count("But was "))
}

/// The calls of the wanted method, and how far the arguments of each are from the wanted ones.
pub(crate) fn calls_like<'a>(wanted: &Wanted, observation: &'a Observation) -> Vec<(&'a Call, f64)> {
    let calls = observation
        .calls
        .iter()
        .filter(|call| call.method == wanted.method && wanted.mock.as_ref().is_none_or(|it| *it == call.mock));
    let distance = |call: &Call| {
        let pairs = wanted.arguments.iter().zip(&call.arguments);
        pairs.filter_map(|(want, got)| Some(distance::between(want.as_ref()?, got))).sum::<f64>()
            / call.arguments.len().max(1) as f64
    };
    calls.map(|call| (call, distance(call))).collect()
}

fn nearest_call<'a>(wanted: &Wanted, observation: &'a Observation) -> Option<(&'a Call, f64)> {
    calls_like(wanted, observation).into_iter().min_by(|a, b| a.1.total_cmp(&b.1))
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

/// How many callbacks hold oracles of which none ran.
pub(crate) fn silent_callbacks(model: &TestModel, observation: &Observation) -> usize {
    model
        .callbacks
        .iter()
        .filter(|lines| observation.oracles.iter().all(|oracle| !lines.contains(&oracle.line)))
        .count()
}
