//! The one set of settings that the editors and the command line share. The names are public and fixed.

use std::path::PathBuf;

use search::PartSet;
use serde::{Deserialize, Serialize};

/// A search gives up after one such part of its time limit without progress.
const STALLS_IN_A_LIMIT: u32 = 4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Settings {
    /// The test classpath. When it is empty the build tool is asked.
    pub classpath: Vec<PathBuf>,
    pub java_home: Option<PathBuf>,
    pub jvm_args: Vec<String>,
    /// The time that one test may take, between its first run and its last proof.
    pub timeout_seconds: u64,
    pub seed: u64,
    /// The most JVMs for one search; by default the number of cores, up to four.
    pub workers: Option<usize>,
    pub strategy: Strategy,
    pub allow_side_effects: bool,
    /// Whether stubs are chosen by the planted faults that the test catches with them.
    pub plant_faults: bool,
    pub prewarm: bool,
    pub diagnostics: bool,
    /// That of the sources, in place of the one that the build declares. An editor decodes files itself.
    #[serde(skip)]
    pub encoding: Option<String>,
    /// For the benchmark. No editor or flag sets it.
    #[serde(skip)]
    pub switched_off: PartSet,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            classpath: Vec::new(),
            java_home: None,
            jvm_args: Vec::new(),
            timeout_seconds: 60,
            seed: 0,
            workers: None,
            strategy: Strategy::Directed,
            allow_side_effects: false,
            plant_faults: true,
            prewarm: true,
            diagnostics: true,
            encoding: None,
            switched_off: PartSet::default(),
        }
    }
}

impl Settings {
    /// The most JVMs for one search, and the most files that one command works on at once.
    pub fn most_workers(&self) -> usize {
        self.workers.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from).min(4)).max(1)
    }

    pub(crate) fn search_options(&self) -> search::Options {
        let patience = std::time::Duration::from_secs(self.timeout_seconds) / STALLS_IN_A_LIMIT;
        search::Options { patience, strategy: self.strategy.into(), seed: self.seed, switched_off: self.switched_off }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Strategy {
    Directed,
    Dominance,
    WeightedSum,
    Nsga2,
    Unguided,
}

impl Strategy {
    pub const ALL: [Self; 5] = [Self::Directed, Self::Dominance, Self::WeightedSum, Self::Nsga2, Self::Unguided];
}

impl From<Strategy> for search::Strategy {
    fn from(strategy: Strategy) -> Self {
        Self::Evolution(match strategy {
            Strategy::Directed => return Self::Directed,
            Strategy::Dominance => search::Selection::Dominance,
            Strategy::WeightedSum => search::Selection::WeightedSum,
            Strategy::Nsga2 => search::Selection::Nsga2,
            Strategy::Unguided => search::Selection::Unguided,
        })
    }
}
