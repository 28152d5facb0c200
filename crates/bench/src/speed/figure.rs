//! A measurement beside its baseline, with the target for their ratio.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Figure {
    pub name: String,
    pub value: f64,
    pub baseline_name: String,
    pub baseline: f64,
    pub unit: String,
    pub target: Target,
}

/// A bound on a figure over its baseline.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Target {
    AtMost(f64),
}

impl Figure {
    pub(super) fn new(
        (name, value): (&str, f64),
        (baseline_name, baseline): (&str, f64),
        unit: &str,
        target: Target,
    ) -> Self {
        Self { name: name.into(), value, baseline_name: baseline_name.into(), baseline, unit: unit.into(), target }
    }

    pub fn ratio(&self) -> f64 {
        self.value / self.baseline
    }

    pub fn holds(&self) -> bool {
        self.ratio() <= self.bound()
    }

    pub fn bound(&self) -> f64 {
        let Target::AtMost(bound) = self.target;
        bound
    }
}
