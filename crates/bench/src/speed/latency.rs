//! How long a request takes, against Maven running the finished tests once.

use std::fs;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use engine::{AuditRequest, Engine, Watch};
use tokio_util::sync::CancellationToken;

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
    let mut figures = vec![
        Figure::new(("Warm request, median", middle), maven, "s", Target::AtMost(0.1)),
        Figure::new(("Warm request, 90th percentile", slow), maven, "s", Target::AtMost(0.3)),
        Figure::new(("First request", first), maven, "s", Target::AtMost(0.25)),
    ];
    figures.extend(run_after_an_edit(subject, cases)?);
    Ok(figures)
}

/// Of the first test class that is named after a production class. Each run follows a new comment in that one.
fn run_after_an_edit(subject: &Subject, cases: &[Case]) -> Result<Option<Figure>> {
    let named = cases.iter().find_map(|case| Some((case, subject.source_of(case.namesake())?)));
    let Some((case, source)) = named else { return Ok(None) };
    let (text, watch) = (fs::read_to_string(&source)?, Watch { progress: &|_| (), cancel: &CancellationToken::new() });
    let (mut ours, mut mavens) = (Vec::new(), Vec::new());
    for edit in 0..subject.options.baseline_runs {
        let edited = format!("{text}// Edit {edit}\n");
        fs::write(subject.in_copy(&source)?, &edited)?;
        mavens.push(maven(subject, &case.class)?);
        let (files, unsaved) = (vec![case.file.clone()], vec![(source.clone(), edited)]);
        let (request, start) =
            (AuditRequest { files, unsaved, settings: subject.settings.clone(), since: None }, Instant::now());
        let run = subject.engine.run_tests(&request, &[], watch)?;
        ours.push(start.elapsed().as_secs_f64());
        ensure!(run.failures.is_empty(), "tests that Maven passes failed: {:?}", run.failures);
    }
    fs::write(subject.in_copy(&source)?, text)?;
    Ok(median(ours).zip(median(mavens)).map(|(ours, maven)| {
        Figure::new(("A class's tests after an edit", ours), ("Maven after that edit", maven), "s", Target::AtMost(0.1))
    }))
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
    let runs = cases.iter().cycle().take(1 + subject.options.baseline_runs as usize);
    let seconds = runs.map(|case| maven(subject, &case.name())).collect::<Result<Vec<_>>>()?;
    median(seconds.into_iter().skip(1)).context("Maven was not timed")
}

fn maven(subject: &Subject, tests: &str) -> Result<f64> {
    let (module, extra) = (&subject.module, &subject.options.maven_arg);
    let picks_projects = extra.iter().any(|argument| argument.starts_with("-pl") || argument.starts_with("--projects"));
    let folder = subject.in_copy(if picks_projects { &module.project_root } else { &module.root })?;
    ensure!(folder.join("pom.xml").is_file(), "the baseline is Maven, and the module has no pom.xml");
    process::run(process::maven().args(["-o", "test", &format!("-Dtest={tests}")]).args(extra).current_dir(&folder))
}
