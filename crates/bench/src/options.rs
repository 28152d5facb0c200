//! The command line.

use std::path::PathBuf;

use clap::{Parser, ValueEnum, value_parser};
use engine::PartSet;
use serde::{Deserialize, Serialize};

/// Takes stubs out of passing tests or breaks them, and measures how StubCoder restores them.
#[derive(Debug, Parser)]
pub struct Options {
    /// Folders of compiled modules [default: the bundled set]
    #[arg(value_name = "MODULE")]
    pub modules: Vec<PathBuf>,
    /// What to measure [default: everything]
    #[arg(long, value_delimiter = ',')]
    part: Vec<Part>,
    /// Tests to draw from each module
    #[arg(long, default_value_t = 5, value_parser = value_parser!(u32).range(1..))]
    pub sample: u32,
    /// Decides which tests are drawn and how they are broken
    #[arg(long, default_value_t = 0)]
    pub sample_seed: u64,
    /// Draw only tests with at least so many stubs in their own body
    #[arg(long, default_value_t = 1)]
    pub stubs: usize,
    /// Searches for each test, with the seeds from 0 up
    #[arg(long, default_value_t = 3, value_parser = value_parser!(u64).range(1..))]
    pub seeds: u64,
    /// The most bugs to plant for each test
    #[arg(long, default_value_t = 3, value_parser = value_parser!(u32).range(1..))]
    pub bugs: u32,
    /// Switch off this rule, source of goals or rewrite in every part; repeat it for more
    #[arg(long, value_name = "NAME", value_parser = rule)]
    pub without: Vec<PartSet>,
    /// Seconds for one search
    #[arg(long, default_value_t = 10, value_parser = value_parser!(u64).range(1..=86_400))]
    pub budget: u64,
    /// The most JVMs for one search [default: the engine's]
    #[arg(long)]
    pub workers: Option<usize>,
    /// Timed runs of Maven
    #[arg(long, default_value_t = 3, value_parser = value_parser!(u32).range(1..))]
    pub baseline_runs: u32,
    /// Requests between the two readings of memory
    #[arg(long, default_value_t = 200)]
    pub requests: usize,
    /// A file in each module that holds its test classpath [default: ask the build tool]
    #[arg(long, value_name = "FILE")]
    pub classpath_file: Option<PathBuf>,
    /// An argument for the JVMs that run tests; repeat it for more
    #[arg(long, allow_hyphen_values = true, value_name = "ARG")]
    pub jvm_arg: Vec<String>,
    /// An argument for the Maven baseline; repeat it for more
    #[arg(long, allow_hyphen_values = true, value_name = "ARG")]
    pub maven_arg: Vec<String>,
    /// Only these projects of the bundled set
    #[arg(long, value_delimiter = ',', value_name = "NAME", conflicts_with = "modules")]
    pub bundled: Vec<String>,
    /// Where records, tables and plots go. Records of other parts and modules stay, and join the report
    #[arg(long, default_value = "target/benchmark", value_name = "FOLDER")]
    pub out: PathBuf,
    /// Only fetch PIT and build the tracer and the bundled set, so that later runs need no network
    #[arg(long)]
    pub prepare: bool,
    /// Only write the report again from the records
    #[arg(long, conflicts_with = "prepare")]
    pub report: bool,
}

/// In the order in which they run. Memory is read before traces have swollen this process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Part {
    /// Success, time, generations and size without the stubs
    Generate,
    /// The same for a test as the first of its class
    NewClass,
    /// The same with one stub broken
    Repair,
    /// Generation by each of the five strategies
    Strategies,
    /// Generation and repair without each rule of the directed search
    Rules,
    /// Warm and first requests against Maven
    Latency,
    /// The engine's and the workers' memory, before and after many requests
    Memory,
    /// Ten times the classpath, and ten times the test file
    Scale,
    /// The audit of each test class of the sample against PIT
    Audit,
    /// Instructions, paths and killed mutants of generated stubs against the author's
    Fidelity,
    /// The same for repaired stubs
    RepairFidelity,
    /// How many planted bugs a test still catches with our stubs, of those that it catches with the author's
    Bugs,
    /// Whether a repair hides a planted bug
    BugRepair,
}

fn rule(name: &str) -> Result<PartSet, String> {
    PartSet::named(name).ok_or_else(|| format!("the names are {}", PartSet::ALL.names().collect::<Vec<_>>().join(", ")))
}

impl Options {
    pub fn parts(&self) -> impl Iterator<Item = Part> {
        Part::value_variants().iter().copied().filter(|part| self.part.is_empty() || self.part.contains(part))
    }
}

impl Part {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}
