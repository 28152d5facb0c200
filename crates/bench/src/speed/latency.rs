//! How long a request takes, against Maven running the finished test once.

use anyhow::{Context, Result, bail, ensure};
use engine::Engine;

use super::figure::{Figure, Target};
use crate::attempt::Attempt;
use crate::process;
use crate::sample::Case;
use crate::statistics::{median, ninetieth_percentile};
use crate::subject::Subject;

pub fn latency(subject: &Subject, cases: &[Case]) -> Result<Vec<Figure>> {
    let (first, warm) = requests(subject, cases)?;
    let solved = || warm.iter().filter(|attempt| attempt.solved).map(|attempt| attempt.seconds);
    let (Some(middle), Some(slow)) = (median(solved()), ninetieth_percentile(solved())) else {
        bail!("no test was solved after the first; draw a larger sample");
    };
    let maven = ("`mvn -o test -Dtest=…`", maven_seconds(subject, cases)?);
    Ok(vec![
        Figure::new(("Warm request, median", middle), maven, "s", Target::AtMost(0.2)),
        Figure::new(("Warm request, 90th percentile", slow), maven, "s", Target::AtMost(0.6)),
        Figure::new(("First request", first), maven, "s", Target::AtMost(1.2)),
    ])
}

/// The seconds of the first test that a new engine solves, and its attempts at the later ones. The engine that drew
/// the sample will not do, since its JVM has already run each of them.
fn requests(subject: &Subject, cases: &[Case]) -> Result<(f64, Vec<Attempt>)> {
    let solved_first = cases.iter().enumerate().find_map(|(index, case)| {
        let engine = Engine::new();
        let first = Attempt::generate(&engine, case, &subject.settings);
        let later = cases[index + 1..].iter().map(|case| Attempt::generate(&engine, case, &subject.settings));
        let measured = first.solved.then(|| (first.seconds, later.collect()));
        engine.shutdown();
        measured
    });
    solved_first.context("no test was solved")
}

/// On the author's text, so that Maven has nothing to compile. A first run is not counted, in case it has.
fn maven_seconds(subject: &Subject, cases: &[Case]) -> Result<f64> {
    let (module, extra) = (&subject.module, &subject.options.maven_arg);
    let picks_projects = extra.iter().any(|argument| argument.starts_with("-pl") || argument.starts_with("--projects"));
    let folder = subject.in_copy(if picks_projects { &module.project_root } else { &module.root })?;
    ensure!(folder.join("pom.xml").is_file(), "the baseline is Maven, and the module has no pom.xml");
    let run = |case: &Case| {
        let mut maven = process::maven();
        process::run(maven.args(["-o", "test", &format!("-Dtest={}", case.name())]).args(extra).current_dir(&folder))
    };
    let runs = cases.iter().cycle().take(1 + subject.options.baseline_runs as usize);
    let seconds = runs.map(run).collect::<Result<Vec<_>>>()?;
    median(seconds.into_iter().skip(1)).context("Maven was not timed")
}
