//! The benchmark: takes stubs out of passing tests or breaks them, has the engine restore them, and reports.
//!
//! Each part leaves one record a module in the output folder, and the report is made of all the records there.

mod ablation;
mod attempt;
mod breakage;
mod bugs;
mod fidelity;
mod new_class;
mod options;
mod plain;
mod process;
mod record;
mod report;
mod sample;
mod scratch;
mod speed;
mod statistics;
mod subject;
mod tools;

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Context, Result};
use clap::Parser;
use engine::{Settings, Strategy};

use attempt::Attempt;
use options::{Options, Part};
use record::{Measured, Record};
use sample::{Case, Task};
use subject::Subject;

fn main() -> ExitCode {
    let failures = run(&Options::parse()).unwrap_or_else(|error| complain(&error));
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Counts the modules and parts that failed: one that does must not cost the others their run.
fn run(options: &Options) -> Result<usize> {
    if options.prepare {
        tools::probe()?;
        return tools::bundled(&options.bundled).map(|_| 0);
    }
    let mut failures = 0;
    if !options.report {
        let modules =
            if options.modules.is_empty() { tools::bundled(&options.bundled)? } else { options.modules.clone() };
        for module in modules {
            failures += benchmark(&module, options).unwrap_or_else(|error| complain(&error));
        }
    }
    std::io::stdout().write_all(report::write(&options.out)?.as_bytes())?;
    if failures > 0 {
        eprintln!("{failures} of the measurements failed; the report lacks them, or has those of an earlier run.");
    }
    Ok(failures)
}

fn benchmark(module: &Path, options: &Options) -> Result<usize> {
    let subject = Subject::open(module, options).with_context(|| module.display().to_string())?;
    let cases = sample::draw(&subject).with_context(|| subject.name.clone())?;
    let mut failures = 0;
    for part in options.parts() {
        let start = Instant::now();
        match measure(part, &subject, &cases).with_context(|| format!("{}, {}", subject.name, part.name())) {
            Ok(measured) => Record::new(part, &subject, cases.len(), measured).save(&options.out)?,
            Err(error) => failures += complain(&error),
        }
        eprintln!("{}: {} took {:.0?}", subject.name, part.name(), start.elapsed());
    }
    Ok(failures)
}

fn measure(part: Part, subject: &Subject, cases: &[Case]) -> Result<Measured> {
    Ok(match part {
        Part::Generate => Measured::Attempts(attempts(subject, cases, Task::Generate, &[Strategy::Directed])),
        Part::NewClass => Measured::Attempts(attempts(subject, cases, Task::NewClass, &[Strategy::Directed])),
        Part::Bugs => Measured::Strengths(bugs::strengths(subject, cases)),
        Part::BugRepair => Measured::BugRepairs(bugs::repairs(subject, cases)),
        Part::Repair => Measured::Attempts(attempts(subject, cases, Task::Repair, &[Strategy::Directed])),
        Part::Strategies => {
            // Otherwise the first evolution would pay for starting the spare workers.
            let evolving = Settings { strategy: Strategy::Dominance, ..subject.settings.clone() };
            Attempt::generate(&subject.engine, &cases[0], &evolving);
            Measured::Attempts(attempts(subject, cases, Task::Generate, &Strategy::ALL))
        }
        Part::Rules => Measured::Ablations(ablation::measure(subject, cases)),
        Part::Fidelity => Measured::Likenesses(fidelity::compare(subject, cases, Task::Generate)?),
        Part::RepairFidelity => Measured::Likenesses(fidelity::compare(subject, cases, Task::Repair)?),
        Part::Latency => Measured::Figures(speed::latency(subject, cases)?),
        Part::Memory => Measured::Figures(speed::memory(subject, cases)?),
        Part::Audit => Measured::Figures(speed::audit(subject, cases)?),
        Part::Scale => Measured::Figures(speed::scale(subject, cases)?),
    })
}

fn attempts(subject: &Subject, cases: &[Case], task: Task, strategies: &[Strategy]) -> Vec<Attempt> {
    let mut attempts = Vec::new();
    for case in cases {
        for seed in 0..subject.options.seeds {
            let Some(text) = case.text(task, seed) else { continue };
            for &strategy in strategies {
                let settings = Settings { seed, strategy, ..subject.settings.clone() };
                attempts.push(Attempt::make(&subject.engine, case, task, &text, &settings));
            }
        }
    }
    attempts
}

fn complain(error: &anyhow::Error) -> usize {
    eprintln!("error: {error:#}");
    1
}
