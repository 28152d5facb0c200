//! Repairs the tests of a file one after another, each on the text that the last one left.

use source::{File, Method};
use stub::FailureKind;

use crate::workbench::Workbench;
use crate::{
    Effort, Error, FileOutcome, Finding, Outcome, Phase, Target, Verdict, edits, explain, leftovers, plain_run, solve,
};

pub(crate) fn repair(
    bench: &Workbench,
    original: &File,
    tests: &[Method],
    only: Option<&Target>,
) -> Result<FileOutcome, Error> {
    bench.enter(Phase::Compiling);
    let failures = plain_run::survey(bench, original, tests)?;
    let methods = original.methods();
    let (mut file, mut findings) = (original.clone(), Vec::new());
    for (test, failure) in tests.iter().zip(failures) {
        let finding = |verdict, message: &str| Finding {
            test: test.label(),
            verdict,
            message: message.to_owned(),
            effort: Effort::default(),
        };
        match failure {
            None => findings.push(finding(Verdict::AlreadyPassing, explain::ALREADY_PASSING)),
            // The build does not count it as failing, and nobody asked for it.
            Some(failure) if failure.kind == FailureKind::Skipped && only.is_none() => {}
            Some(failure) if failure.kind.did_not_run() => {
                findings.push(finding(Verdict::NotAStubProblem, &explain::not_run(&failure)))
            }
            Some(_) => {
                let position = methods.iter().position(|it| it.range() == test.range()).unwrap_or_default();
                let current = file.methods().swap_remove(position);
                let selection = match only {
                    Some(Target::Range(range)) => edits::moved(range, original.text(), file.text()),
                    _ => current.range().start..current.range().start,
                };
                let solution = match solve::repair(bench, &file, current, selection) {
                    Err(Error::Setup(message) | Error::Usage(message)) => {
                        solve::Solution { finding: finding(Verdict::NotAStubProblem, &message), text: None }
                    }
                    other => other?,
                };
                let was_helped = solution.finding.verdict == Verdict::AlreadyPassing && file.text() != original.text();
                findings.push(if was_helped {
                    finding(Verdict::Solved, "It passes with the shared stubs repaired.")
                } else {
                    solution.finding
                });
                if let Some(text) = solution.text {
                    file = File::parse(&text)?;
                }
            }
        }
    }
    let passing = findings.iter_mut().find(|finding| finding.verdict == Verdict::AlreadyPassing);
    let tidied = passing.map(|finding| leftovers::remove(bench, &file, finding)).transpose()?.flatten();
    Ok(FileOutcome { findings, edits: edits::between(original.text(), tidied.as_deref().or(Some(file.text()))) })
}

/// The repairs of several tests, told as one.
pub(crate) fn as_one(outcome: FileOutcome) -> Outcome {
    let count = |verdict| outcome.findings.iter().filter(|finding| finding.verdict == verdict).count();
    let order = [Verdict::Solved, Verdict::Unsolved, Verdict::NotAStubProblem, Verdict::AlreadyPassing];
    let telling = order.iter().find_map(|verdict| outcome.findings.iter().find(|finding| finding.verdict == *verdict));
    let mut finding = telling.expect("a target has at least one test").clone();
    let failing = count(Verdict::Unsolved) + count(Verdict::NotAStubProblem);
    finding.message += &format!(
        " Of {} tests, {} repaired and {failing} still failing.",
        outcome.findings.len(),
        count(Verdict::Solved)
    );
    Outcome { finding, edits: outcome.edits }
}
