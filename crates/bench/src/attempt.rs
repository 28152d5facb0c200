//! One request to the engine, timed from outside, and what came of it.

use std::time::Instant;

use engine::{Effort, Engine, Request, Settings, Strategy, Target, Verdict, Watch};
use serde::{Deserialize, Serialize};
use tokio_util::sync::CancellationToken;

use crate::breakage::Kind;
use crate::sample::{Case, Task};

pub const PHASES: [&str; 5] = ["resolving", "compiling", "searching", "minimising", "proving"];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Attempt {
    pub test: String,
    pub breakage: Option<Kind>,
    pub strategy: Strategy,
    pub seed: u64,
    pub solved: bool,
    /// Whether the edit came with a warning.
    pub warned: bool,
    /// The engine's explanation, or its error. An error counts as unsolved.
    pub message: String,
    pub seconds: f64,
    /// The seconds in each of [`PHASES`].
    pub phases: [f64; 5],
    pub runs: usize,
    pub generations: usize,
    pub size: usize,
    pub authors_size: usize,
    /// The whole file, if it was solved.
    #[serde(skip)]
    pub finished: Option<String>,
    /// The rules of which a candidate was run, and the sources of goals and the rewrites that changed the edit.
    pub parts_used: Vec<String>,
}

impl Attempt {
    pub fn make(engine: &Engine, case: &Case, task: Task, text: &str, settings: &Settings) -> Self {
        Self::ask(engine, case, task, &case.request(text, settings))
    }

    pub fn ask(engine: &Engine, case: &Case, task: Task, request: &Request) -> Self {
        let (settings, target) = (&request.settings, Target::Test(case.label.clone()));
        let watch = Watch { progress: &|_| (), cancel: &CancellationToken::new() };
        let start = Instant::now();
        let outcome = match task {
            Task::Generate | Task::NewClass => engine.generate(request, &target, watch),
            Task::Repair => engine.repair(request, &target, watch),
        };
        let seconds = start.elapsed().as_secs_f64();
        let warned = outcome.as_ref().is_ok_and(|it| !it.finding.warnings.is_empty());
        let (finished, message, effort) = match outcome {
            Ok(engine::Outcome { finding, edit }) => {
                let finished = edit.text_of(&request.file).filter(|_| finding.verdict == Verdict::Solved);
                (finished, finding.message, finding.effort)
            }
            Err(error) => (None, format!("Error: {error}"), Effort::default()),
        };
        let ending = if finished.is_some() { "solved" } else { "unsolved" };
        eprintln!("  {}: {task:?}, {:?}: {ending} in {seconds:.2} s", case.label, settings.strategy);
        Self {
            test: case.name(),
            breakage: case.breakage.as_ref().filter(|_| task == Task::Repair).map(|breakage| breakage.kind),
            strategy: settings.strategy,
            seed: settings.seed,
            solved: finished.is_some(),
            warned: warned && finished.is_some(),
            phases: [effort.resolving, effort.compiling, effort.searching, effort.minimising, effort.proving]
                .map(|phase| phase.as_secs_f64()),
            runs: effort.runs,
            generations: effort.generations,
            size: effort.size,
            parts_used: effort.parts_used.names().map(str::to_owned).collect(),
            authors_size: case.new_class.as_ref().filter(|_| task == Task::NewClass).map_or(case.size, |it| it.size),
            message,
            seconds,
            finished,
        }
    }

    /// Generation for the test without its stubs.
    pub fn generate(engine: &Engine, case: &Case, settings: &Settings) -> Self {
        Self::make(engine, case, Task::Generate, &case.stripped, settings)
    }
}
