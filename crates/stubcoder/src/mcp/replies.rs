//! What the tools return, the most pressing first. The field names are public: add to them, but never rename.
//!
//! The schemas call counts `i32`, since validators know no format for unsigned numbers.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use engine::{Audit, AuditFinding, CodeLine, Error, Finding, MockCall, Remark, TestFailure, TestRun, Verdict};
use schemars::JsonSchema;
use serde::Serialize;

use super::room::{Room, short};
use crate::disk::saved_file::from_here;
use crate::jobs::audit::Offer;
use crate::jobs::cover::Report;
use crate::jobs::report::FileReport;
use crate::status::{self, Job};

/// The tests that fail alike are told once, with so many of their names.
const NAMED_TESTS: usize = 5;
const HELD: &str = "A repair exists, but it changes what the test says, so only the user can accept it. If the change of the code is not intended, mend the code. Otherwise ask the user to run `stubcoder repair --review`.";

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Reply<T> {
    summary: String,
    #[serde(flatten)]
    body: T,
    /// The files that could not be worked on, each with the cause.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    problems: Vec<String>,
    /// How many items of each list were left out, to keep this short. Ask for fewer files, or one method, to see them.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    #[schemars(with = "Option<BTreeMap<String, i32>>")]
    omitted: BTreeMap<String, usize>,
}

#[derive(Serialize, JsonSchema)]
pub struct Ran {
    #[schemars(with = "i32")]
    passed: usize,
    /// Errors of the compiler count too.
    #[schemars(with = "i32")]
    failed: usize,
    #[schemars(with = "i32")]
    skipped: usize,
    /// Errors of the compiler come first.
    failures: Vec<Failure>,
}

#[derive(Serialize, JsonSchema, PartialEq)]
#[serde(rename_all = "camelCase")]
struct Failure {
    /// The first few of the tests that fail in this way.
    tests: Vec<String>,
    #[schemars(with = "i32")]
    count: usize,
    /// `path:line` in the test.
    at: String,
    message: String,
    /// The innermost line of production code on the way to the failure.
    #[serde(skip_serializing_if = "Option::is_none")]
    thrown_at: Option<String>,
    /// The calls on mocks whose answers led to the failure, or else the last that had no stub.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    calls: Vec<String>,
}

#[derive(Serialize, JsonSchema)]
pub struct Stubbed {
    /// Those that need attention come first. Those that passed already are only counted.
    tests: Vec<Test>,
    #[serde(flatten)]
    edit: Edit,
}

#[derive(Serialize, JsonSchema)]
struct Edit {
    /// A unified diff, for `git apply`. Its tests were compiled and run, and they pass.
    diff: String,
    /// Whether files were changed.
    written: bool,
}

#[derive(Serialize, JsonSchema)]
struct Test {
    test: String,
    verdict: Outcome,
    message: String,
    /// Reasons to doubt the edit, though it passes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
    /// The stubs that came nearest. The test still fails with them.
    #[serde(skip_serializing_if = "Option::is_none")]
    nearest: Option<String>,
}

#[derive(Serialize, JsonSchema, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "kebab-case")]
enum Outcome {
    Held,
    NotAStubProblem,
    Unsolved,
    Solved,
}

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Audited {
    /// The most telling first.
    findings: Vec<Gap>,
    /// The tests that have no part in the findings, each with the reason.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    left_out: Vec<String>,
    #[serde(flatten)]
    edit: Edit,
}

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
struct Gap {
    /// `wrong-reason`, `idle-oracle`, `surviving-fault`, `unrun-code` or `unused-stub`.
    rule: &'static str,
    at: String,
    message: String,
    /// The diff closes it.
    fixed: bool,
}

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Covered {
    /// Crashes on input that the code has to reckon with. No test expects them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    possible_bugs: Vec<String>,
    /// Those that were written or completed.
    tests: Vec<String>,
    /// The code that still no test runs, each with the reason.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unreached: Vec<String>,
    #[serde(flatten)]
    edit: Edit,
}

impl<T> Reply<T> {
    fn new(summary: String, problems: Vec<String>, body: impl FnOnce(&mut Room) -> T) -> Self {
        let mut room = Room::new();
        let body = body(&mut room);
        let problems = room.list("problems", problems.iter().map(|it| short(it)));
        Self { summary, body, problems, omitted: room.omitted }
    }
}

pub fn ran(run: &TestRun, problems: Vec<String>) -> Reply<Ran> {
    let (passed, failed, skipped) = (run.passed, run.failures.len(), run.skipped);
    let (mut ranked, mut failures) = (Vec::from_iter(&run.failures), Vec::<Failure>::new());
    ranked.sort_by_key(|it| it.compiles);
    for new in ranked.into_iter().map(failure) {
        let is_alike = |it: &&mut Failure| {
            (&it.message, it.thrown_at.as_ref().unwrap_or(&it.at))
                == (&new.message, new.thrown_at.as_ref().unwrap_or(&new.at))
        };
        match failures.iter_mut().find(is_alike) {
            Some(known) => {
                known.count += 1;
                known.tests.extend(new.tests.into_iter().filter(|_| known.count <= NAMED_TESTS));
            }
            None => failures.push(new),
        }
    }
    Reply::new(format!("{passed} passed, {failed} failed, {skipped} skipped."), problems, |room| Ran {
        passed,
        failed,
        skipped,
        failures: room.list("failures", failures),
    })
}

fn failure(failure: &TestFailure) -> Failure {
    let file = from_here(&failure.file).display().to_string();
    Failure {
        tests: vec![failure.test.clone()],
        count: 1,
        at: failure.line.map_or(file, |line| place(&failure.file, line)),
        message: format!("{}{}", if failure.compiles { "" } else { "It does not compile: " }, short(&failure.message)),
        thrown_at: failure.thrown_at.as_ref().map(|CodeLine { file, line }| place(file, *line)),
        calls: failure.calls.iter().map(mock_call).collect(),
    }
}

fn mock_call(call: &MockCall) -> String {
    let at = call.at.as_ref().map(|it| format!(" at {}", place(&it.file, it.line))).unwrap_or_default();
    let stub = match (call.stub_line, call.is_stubbed) {
        (Some(line), _) => format!("by the stub on line {line}"),
        (None, true) => "by a stub".to_owned(),
        (None, false) => "since no stub matches it".to_owned(),
    };
    short(&format!("`{}`{at} returned {}, {stub}.", call.call, call.returned))
}

pub fn stubbed(job: Job, reports: &[FileReport], mut problems: Vec<String>) -> Reply<Stubbed> {
    let findings = reports.iter().flat_map(|report| &report.findings);
    let totals = job.totals(findings.clone()).into_iter().filter(|(count, _)| *count > 0);
    let totals = Vec::from_iter(totals.map(|(count, verdict)| format!("{count} {verdict}"))).join(", ");
    let mut tests: Vec<_> = findings.filter_map(test).collect();
    tests.sort_by_key(|it| (it.verdict, it.warnings.is_empty()));
    problems.extend(reports.iter().filter_map(|it| Some(problem(&it.file, it.error.as_ref()?))));
    Reply::new(format!("Tests: {totals}."), problems, |room| Stubbed {
        edit: edit(room, reports.iter().map(|it| (it.diff.as_str(), it.written))),
        tests: room.list("tests", tests),
    })
}

fn test(finding: &Finding) -> Option<Test> {
    let verdict = match finding.verdict {
        Verdict::AlreadyPassing => return None,
        Verdict::Solved => Outcome::Solved,
        Verdict::NotAStubProblem => Outcome::NotAStubProblem,
        Verdict::Unsolved if finding.held.is_some() => Outcome::Held,
        Verdict::Unsolved => Outcome::Unsolved,
    };
    Some(Test {
        test: finding.test.clone(),
        verdict,
        message: finding
            .held
            .as_ref()
            .map_or_else(|| short(&finding.message), |it| format!("{} {HELD}", short(&it.reason))),
        warnings: finding.warnings.iter().map(|it| short(it)).collect(),
        nearest: finding.nearest.as_ref().map(|it| short(&it.stubs)),
    })
}

pub fn audited(audit: &Audit, offers: &[Offer], problems: Vec<String>) -> Reply<Audited> {
    let gap = |(index, finding): (usize, &AuditFinding)| {
        let related = finding.related.as_ref().map(|(at, words)| format!("{}: {words}", place(&at.file, at.line)));
        let sentences = [Some(finding.message.clone()), status::run_by(finding), related];
        Gap {
            rule: finding.rule.name(),
            at: place(&finding.at.file, finding.at.line),
            message: short(&Vec::from_iter(sentences.into_iter().flatten()).join(" ")),
            fixed: offers.iter().any(|it| it.fix.findings.contains(&index)),
        }
    };
    Reply::new(status::audited(audit), problems, |room| Audited {
        edit: edit(room, offers.iter().map(|it| (it.diff.as_str(), it.written))),
        findings: room.list("findings", audit.findings.iter().enumerate().map(gap)),
        left_out: room.list("leftOut", audit.left_out.iter().map(|it| short(&format!("{}: {}", it.test, it.reason)))),
    })
}

pub fn covered(reports: &[(PathBuf, Result<Report, Error>)], mut problems: Vec<String>) -> Reply<Covered> {
    problems.extend(reports.iter().filter_map(|(file, it)| Some(problem(file, it.as_ref().err()?))));
    let done = || reports.iter().filter_map(|(_, it)| it.as_ref().ok());
    let sum = |part: fn(&engine::Covered) -> usize| done().map(|it| part(&it.covered)).sum::<usize>();
    let summary = format!(
        "New tests: {}. Planted faults: {}, of which {} are now caught; {} were.",
        sum(|it| it.tests.len()),
        sum(|it| it.faults),
        sum(|it| it.caught_after),
        sum(|it| it.caught_before)
    );
    let remark = |it: &Remark| short(&format!("{}: {}", place(&it.at.file, it.at.line), it.message));
    Reply::new(summary, problems, |room| Covered {
        edit: edit(room, done().map(|it| (it.diff.as_str(), it.written))),
        possible_bugs: room.list("possibleBugs", done().flat_map(|it| &it.covered.possible_bugs).map(remark)),
        tests: room.list("tests", done().flat_map(|it| it.covered.tests.clone())),
        unreached: room.list("unreached", done().flat_map(|it| &it.covered.unreached).map(remark)),
    })
}

fn edit<'d>(room: &mut Room, diffs: impl Iterator<Item = (&'d str, bool)> + Clone) -> Edit {
    Edit { written: diffs.clone().any(|(_, written)| written), diff: room.diff(diffs.map(|(diff, _)| diff)) }
}

fn place(file: &Path, line: u32) -> String {
    format!("{}:{line}", from_here(file).display())
}

fn problem(file: &Path, error: &Error) -> String {
    let (name, cause) = (file.display().to_string(), error.to_string());
    if cause.starts_with(&name) { cause } else { format!("{name}: {cause}") }
}
