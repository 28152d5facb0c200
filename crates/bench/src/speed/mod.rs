//! Time and memory, each figure beside a baseline from the same run and with its target.

mod latency;
mod memory;
mod scale;
mod throughput;

use serde::{Deserialize, Serialize};

pub use latency::latency;
pub use memory::memory;
pub use scale::scale;
pub use throughput::throughput;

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
    AtLeast(f64),
}

impl Figure {
    fn new((name, value): (&str, f64), (baseline_name, baseline): (&str, f64), unit: &str, target: Target) -> Self {
        Self { name: name.into(), value, baseline_name: baseline_name.into(), baseline, unit: unit.into(), target }
    }

    pub fn ratio(&self) -> f64 {
        self.value / self.baseline
    }

    pub fn holds(&self) -> bool {
        match self.target {
            Target::AtMost(bound) => self.ratio() <= bound,
            Target::AtLeast(bound) => self.ratio() >= bound,
        }
    }
}
