//! Candidates a second, on a test that is made to fail so that the search lasts its whole budget.

use std::fs;

use anyhow::{Context, Result, ensure};
use engine::{Settings, Strategy};
use source::{File, Outline};

use super::figure::{Figure, Target};
use crate::attempt::Attempt;
use crate::plain::Plain;
use crate::sample::{Case, Task};
use crate::statistics::median;
use crate::subject::Subject;
use crate::{process, tools};

/// Each figure is that of the test with the median ratio, or the lower of the middle two.
pub fn throughput(subject: &Subject, cases: &[Case]) -> Result<Vec<Figure>> {
    let budget = subject.options.budget;
    let mut columns: [Vec<Figure>; 3] = Default::default();
    for case in cases {
        let text = doomed(case)?;
        // Only evolution hands batches to a second worker.
        let search = |workers, timeout_seconds| {
            let (workers, strategy) = (Some(workers), Strategy::Dominance);
            let settings = Settings { workers, strategy, timeout_seconds, ..subject.settings.clone() };
            Attempt::make(&subject.engine, case, Task::Generate, &text, &settings)
        };
        // This warms both workers, and shows whether the test has enough candidates to keep them busy.
        if search(2, 2 * budget).running_seconds() >= budget as f64 {
            let figures = figures(subject, case, rate(search(1, budget))?, rate(search(2, budget))?)?;
            for (column, figure) in columns.iter_mut().zip(figures) {
                eprintln!(
                    "  {}: {:.0} beside {:.1} /s, {}",
                    figure.name, figure.value, figure.baseline, figure.baseline_name
                );
                column.push(figure);
            }
        }
    }
    ensure!(!columns[0].is_empty(), "every search ran out of candidates before its budget; draw a larger sample");
    let middle = |mut column: Vec<Figure>| {
        column.sort_by(|one, other| one.ratio().total_cmp(&other.ratio()));
        column.swap_remove((column.len() - 1) / 2)
    };
    Ok(columns.map(middle).into())
}

fn rate(attempt: Attempt) -> Result<f64> {
    ensure!(attempt.runs > 0, "no candidate was run: {}", attempt.message);
    Ok(attempt.runs as f64 / attempt.running_seconds())
}

fn figures(subject: &Subject, case: &Case, one: f64, two: f64) -> Result<[Figure; 3]> {
    let probe = tools::probe()?;
    let plain = Plain::new(subject, case, &probe)?;
    let rate_file = plain.file("rate");
    process::run(plain.junit(&[])?.arg(subject.options.budget.to_string()).arg(&rate_file))?;
    let warm = fs::read_to_string(rate_file)?.parse()?;

    let from_scratch = |_| Ok(plain.compile(&case.original)? + process::run(&mut plain.junit(&[])?)?);
    let seconds = (0..subject.options.baseline_runs).map(from_scratch).collect::<Result<Vec<_>>>()?;
    let cold = 1.0 / median(seconds).context("javac was not timed")?;

    let alone = ("Candidates on one worker", one);
    Ok([
        Figure::new(alone, ("plain JUnit in a warm JVM", warm), "/s", Target::AtLeast(0.5)),
        Figure::new(alone, ("`javac` and a new JVM", cold), "/s", Target::AtLeast(200.0)),
        Figure::new(("Candidates on two workers", two), ("one worker", one), "/s", Target::AtLeast(1.6)),
    ])
}

/// The test without its stubs, failing after its last statement, so that a good candidate still runs all of it.
fn doomed(case: &Case) -> Result<String> {
    let file = File::parse(&case.stripped)?;
    let test = file.methods().into_iter().find(|method| method.is_test() && method.label() == case.label);
    let end = Outline::of(&file, &test.context("the test was lost with its stubs")?).body.end - 1;
    Ok([&case.stripped[..end], "throw new AssertionError();\n", &case.stripped[end..]].concat())
}
