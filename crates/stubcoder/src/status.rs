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

pub fn repair_verdict(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Solved => "repaired",
        Verdict::AlreadyPassing => "already passing",
        Verdict::NotAStubProblem => "not a stub problem",
        Verdict::Unsolved => "unsolved",
    }
}

/// How many tests of a repair came to each verdict.
pub fn tally<'a>(findings: impl IntoIterator<Item = &'a Finding> + Clone) -> [(usize, &'static str); 4] {
    [Verdict::Solved, Verdict::AlreadyPassing, Verdict::NotAStubProblem, Verdict::Unsolved].map(|verdict| {
        (findings.clone().into_iter().filter(|finding| finding.verdict == verdict).count(), repair_verdict(verdict))
    })
}

pub fn still_fails(finding: &Finding) -> bool {
    matches!(finding.verdict, Verdict::Unsolved | Verdict::NotAStubProblem)
}

/// The doubts about an edit. Each starts alike, which tells it from the news that a test got no edit.
pub fn warnings(findings: &[Finding]) -> impl Iterator<Item = String> {
    findings.iter().flat_map(|it| it.warnings.iter().map(|warning| format!("Check the edit to {}. {warning}", it.test)))
}
