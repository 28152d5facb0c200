//! The audit of a test class beside PIT on the class that it is named after: time, and the lines with survivors.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use engine::{Audit, AuditRequest, Engine, Location, Rule, Watch};
use tokio_util::sync::CancellationToken;

use super::figure::{Figure, Target};
use super::{memory, scale};
use crate::fidelity::mutants;
use crate::plain::Plain;
use crate::sample::Case;
use crate::subject::Subject;
use crate::tools;

pub fn audit(subject: &Subject, cases: &[Case]) -> Result<Vec<Figure>> {
    let (probe, mut figures, mut seen) = (tools::probe()?, Vec::new(), BTreeSet::new());
    for case in cases.iter().filter(|case| seen.insert(&case.file)) {
        let class = case.namesake();
        let Some(source) = subject.source_of(class) else { continue };
        let plain = Plain::new(subject, case, &probe)?;
        let (pit, survivors) =
            mutants::survivors(&plain, &subject.production(), class, subject.settings.most_workers())?;
        let engine = Engine::new();
        let measured = measure(&engine, subject, case, Baseline { pit, survivors, source }, figures.is_empty());
        engine.shutdown();
        figures.extend(measured?);
    }
    ensure!(!figures.is_empty(), "no test of the sample is named after a class");
    Ok(figures)
}

struct Baseline {
    pit: f64,
    survivors: BTreeSet<u32>,
    source: PathBuf,
}

fn measure(engine: &Engine, subject: &Subject, case: &Case, baseline: Baseline, scales: bool) -> Result<Vec<Figure>> {
    let watch = Watch { progress: &|_| (), cancel: &CancellationToken::new() };
    let request = AuditRequest {
        files: vec![case.file.clone()],
        unsaved: Vec::new(),
        settings: subject.settings.clone(),
        since: None,
    };
    let timed = |request: &AuditRequest| {
        let start = Instant::now();
        engine.audit(request, watch).map(|audit| (start.elapsed().as_secs_f64(), audit))
    };
    let (start, (cold, audit)) = (Instant::now(), timed(&request)?);
    engine.fixes(&request, &audit, true, watch)?;
    let (with_fixes, (warm, _)) = (start.elapsed().as_secs_f64(), timed(&request)?);
    ensure!(audit.tests > 0, "no test of {} could be audited: {:?}", case.class, audit.left_out);

    let (class, pit) = (baseline.source.file_stem().context("a source has a name")?.display(), ("PIT", baseline.pit));
    let figure = |name: &str, value, baseline, unit, bound| {
        Figure::new((&format!("{name}: {class}"), value), baseline, unit, Target::AtMost(bound))
    };
    let mut figures = vec![
        figure("Cold audit", cold, pit, "s", 0.5),
        figure("Cold audit with better stubs", with_fixes, pit, "s", 0.5),
        figure("Warm audit", warm, pit, "s", 0.15),
    ];
    let untold = untold(&audit, &baseline);
    if !baseline.survivors.is_empty() {
        eprintln!("{}: PIT has survivors, and the audit no finding, on lines {untold:?}", baseline.source.display());
        let all = ("with a survivor of PIT's", baseline.survivors.len() as f64);
        figures.push(figure("Lines without a finding", untold.len() as f64, all, "lines", 0.1));
    }
    if scales {
        // Both sizes are unsaved texts, and so both are compiled.
        let seconds =
            |text: String| timed(&AuditRequest { unsaved: vec![(case.file.clone(), text)], ..request.clone() });
        seconds(format!("{}\n", case.original))?;
        let usual = ("the usual size", seconds(format!("{}\n", case.original))?.0);
        figures.push(figure(
            "Ten times the tests",
            seconds(scale::with_ten_times_the_tests(&case.original)?)?.0,
            usual,
            "s",
            10.0,
        ));
        let limit = ("the limit", memory::WORKER_LIMIT);
        figures.push(figure("Worker's memory after that", memory::read()?.largest_worker, limit, "MB", 1.0));
    }
    Ok(figures)
}

/// A finding tells of all the lines of its range.
fn untold(audit: &Audit, baseline: &Baseline) -> Vec<u32> {
    let of_code = audit.findings.iter().filter(|it| matches!(it.rule, Rule::SurvivingFault | Rule::UnrunCode));
    let told: Vec<&Location> = of_code.map(|it| &it.at).filter(|at| at.file == baseline.source).collect();
    let is_told = |line: &u32| told.iter().any(|at| (at.start().0..=at.end().0).contains(&(*line as usize)));
    baseline.survivors.iter().copied().filter(|line| !is_told(line)).collect()
}
