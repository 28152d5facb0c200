//! The words for a search under way and for its results, the same in an editor and on a terminal.

use engine::{Finding, Phase, Progress, Verdict};

pub fn describe(progress: &Progress) -> String {
    let Progress { runs, oracles_met, oracles, .. } = progress;
    let phase = match progress.phase {
        Phase::ResolvingProject => "Resolving the project".into(),
        Phase::Compiling => "Compiling".into(),
        Phase::Searching if *runs == 0 => "Running the test as it is".into(),
        Phase::Searching => format!("Searching: run {runs}, {oracles_met} of {oracles} oracles met"),
        Phase::Minimising => format!("Minimising: run {runs}"),
        Phase::Proving => "Proving".into(),
    };
    match &progress.test {
        Some(test) => format!("{phase} ({test})"),
        None => phase,
    }
}

const REPAIR_VERDICTS: [&str; 5] = ["repaired", "already passing", "not a stub problem", "unsolved", HELD];
const HELD: &str = "held";

pub fn repair_verdict(finding: &Finding) -> &'static str {
    let [repaired, passing, not_stubs, unsolved, held] = REPAIR_VERDICTS;
    match finding.verdict {
        Verdict::Solved => repaired,
        Verdict::AlreadyPassing => passing,
        Verdict::NotAStubProblem => not_stubs,
        Verdict::Unsolved if finding.held.is_some() => held,
        Verdict::Unsolved => unsolved,
    }
}

/// How many tests of a repair came to each verdict. Held repairs are counted only if there are any.
pub fn totals<'a>(findings: impl IntoIterator<Item = &'a Finding> + Clone) -> Vec<(usize, &'static str)> {
    let count = |words| (findings.clone().into_iter().filter(|it| repair_verdict(it) == words).count(), words);
    REPAIR_VERDICTS.into_iter().map(count).filter(|total| *total != (0, HELD)).collect()
}

pub fn still_fails(finding: &Finding) -> bool {
    matches!(finding.verdict, Verdict::Unsolved | Verdict::NotAStubProblem)
}

/// The doubts about an edit. Each starts alike, which tells it from the news that a test got no edit.
pub fn warnings(findings: &[Finding]) -> impl Iterator<Item = String> {
    findings.iter().flat_map(|it| it.warnings.iter().map(|warning| format!("Check the edit to {}. {warning}", it.test)))
}
