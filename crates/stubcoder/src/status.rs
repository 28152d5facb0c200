//! The words for a search under way and for its results, the same in an editor and on a terminal.

use engine::{Audit, AuditFinding, Covered, Finding, Nearest, Phase, Progress, Remark, Rule, Verdict};

pub fn describe(progress: &Progress) -> String {
    let Progress { runs, oracles_met, oracles, .. } = progress;
    let phase = match progress.phase {
        Phase::ResolvingProject => "Resolving the project".into(),
        Phase::Compiling => "Compiling".into(),
        Phase::Searching if *runs == 0 => "Running the test as it is".into(),
        Phase::Searching => {
            let stuck = progress.stuck_on.as_ref().map(|it| format!("; stuck on {it}")).unwrap_or_default();
            format!("Searching: run {runs}, {oracles_met} of {oracles} oracles met{stuck}")
        }
        Phase::Minimising => format!("Minimising: run {runs}"),
        Phase::Auditing => format!("Auditing: run {runs}"),
        Phase::Exploring => format!("Exploring: run {runs}"),
        Phase::Running => "Running".into(),
        Phase::Proving => "Proving".into(),
    };
    match &progress.test {
        Some(test) => format!("{phase} ({test})"),
        None => phase,
    }
}

const HELD: &str = "held";

/// What is done to many tests at once.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Job {
    Generate,
    Repair,
}

impl Job {
    pub fn verdict(self, finding: &Finding) -> &'static str {
        let [solved, passing, not_stubs, unsolved, held] = self.verdicts();
        match finding.verdict {
            Verdict::Solved => solved,
            Verdict::AlreadyPassing => passing,
            Verdict::NotAStubProblem => not_stubs,
            Verdict::Unsolved if finding.held.is_some() => held,
            Verdict::Unsolved => unsolved,
        }
    }

    /// How many tests came to each verdict. Held repairs are counted only if there are any.
    pub fn totals<'a>(self, findings: impl IntoIterator<Item = &'a Finding> + Clone) -> Vec<(usize, &'static str)> {
        let count = |words| (findings.clone().into_iter().filter(|it| self.verdict(it) == words).count(), words);
        self.verdicts().into_iter().map(count).filter(|total| *total != (0, HELD)).collect()
    }

    fn verdicts(self) -> [&'static str; 5] {
        [
            if self == Self::Repair { "repaired" } else { "generated" },
            "already passing",
            "not a stub problem",
            "unsolved",
            HELD,
        ]
    }
}

/// The finding's message, and under it the nearest stubs, if it has any.
pub fn explanation(finding: &Finding) -> String {
    finding.nearest.iter().fold(finding.message.clone(), |message, stubs| format!("{message}\n{}", nearest(stubs)))
}

pub fn nearest(nearest: &Nearest) -> String {
    let lines: String = nearest.stubs.lines().map(|line| format!("\n    {line}")).collect();
    format!("These stubs came nearest. They are unproven: the test still fails with them.{lines}")
}

pub fn still_fails(finding: &Finding) -> bool {
    matches!(finding.verdict, Verdict::Unsolved | Verdict::NotAStubProblem)
}

/// The doubts about an edit. Each starts alike, which tells it from the news that a test got no edit.
pub fn warnings(findings: &[Finding]) -> impl Iterator<Item = String> {
    findings.iter().flat_map(|it| it.warnings.iter().map(|warning| format!("Check the edit to {}. {warning}", it.test)))
}

/// The sum of an audit.
pub fn audited(audit: &Audit) -> String {
    let findings =
        if audit.findings.is_empty() { "No findings".to_owned() } else { count(audit.findings.len(), "finding") };
    let untried = if audit.untried > 0 { format!(", and {} could not be tried", audit.untried) } else { String::new() };
    format!("{findings}. {} caught {}{untried}.", count(audit.tests, "test"), count(audit.caught, "planted fault"))
}

/// The sum of new tests, and a line for each possible bug and each piece of code that was not reached.
pub fn covered(covered: &Covered) -> String {
    let Covered { tests, faults, caught_before, caught_after, .. } = covered;
    let (file, faults) = (covered.file.file_name().unwrap_or_default().display(), count(*faults, "planted fault"));
    let head = match tests.len() {
        0 if covered.faults == 0 && covered.unreached.is_empty() => "There is nothing to test.".to_owned(),
        0 => format!("No test was written. The tests catch {caught_before} of {faults}."),
        written => format!(
            "{} for {file}. Of {faults}, {caught_after} are now caught; {caught_before} were.",
            count(written, "test")
        ),
    };
    let line = |label: &str, it: &Remark| format!("\n{label}: {}: {}", it.at.place(), it.message);
    let bugs = covered.possible_bugs.iter().map(|it| line("possible bug", it));
    std::iter::once(head).chain(bugs).chain(covered.unreached.iter().map(|it| line("not reached", it))).collect()
}

fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The tests that let a fault through.
pub fn run_by(finding: &AuditFinding) -> Option<String> {
    const NAMED: usize = 3;
    let (named, rest) = finding.tests.split_at(finding.tests.len().min(NAMED));
    let rest = if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
    (finding.rule == Rule::SurvivingFault).then(|| format!("Run by {}{rest}.", named.join(", ")))
}
