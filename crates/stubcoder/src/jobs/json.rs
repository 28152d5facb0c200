//! The objects of `--json`. Their field names and words are public: add to them, but never rename.

use std::path::{Path, PathBuf};

use engine::{Audit, AuditFinding, Check, Error, Finding, Location, Remark, Verdict};
use serde_json::{Value, json};

use super::audit::Offer;
use super::cover::Report;
use super::report::FileReport;
use crate::disk::saved_file::from_here;

pub fn generated(file: &Path, found: &Finding, offered_diff: &str, diff: &str, written: bool) -> Value {
    let mut object = finding(found, offered_diff);
    object["file"] = file.to_string_lossy().into();
    object["diff"] = diff.into();
    object["written"] = written.into();
    object
}

pub fn files(reports: &[FileReport]) -> Value {
    let file = |report: &FileReport| {
        json!({
            "file": report.file.to_string_lossy(),
            "tests": report.findings.iter().zip(&report.offered_diffs).map(|(it, diff)| finding(it, diff)).collect::<Vec<_>>(),
            "diff": report.diff,
            "written": report.written,
            "error": report.error.as_ref().map(error),
        })
    };
    let count = |verdict| reports.iter().flat_map(|it| &it.findings).filter(|it| it.verdict == verdict).count();
    json!({
        "files": reports.iter().map(file).collect::<Vec<_>>(),
        "summary": {
            "solved": count(Verdict::Solved),
            "alreadyPassing": count(Verdict::AlreadyPassing),
            "notAStubProblem": count(Verdict::NotAStubProblem),
            "unsolved": count(Verdict::Unsolved),
            "errors": reports.iter().filter(|report| report.error.is_some()).count(),
        },
    })
}

pub fn audited(audit: &Audit, offers: &[Offer]) -> Value {
    let located = |at: &Location, message: &str| {
        let ((line, column), (end_line, end_column)) = (at.start(), at.end());
        let file = from_here(&at.file).to_string_lossy().into_owned();
        json!({ "file": file, "line": line, "column": column, "endLine": end_line, "endColumn": end_column, "message": message })
    };
    let finding = |(index, finding): (usize, &AuditFinding)| {
        let mut object = located(&finding.at, &finding.message);
        object["rule"] = finding.rule.name().into();
        object["tests"] = json!(finding.tests);
        object["replacement"] = json!(finding.replacement);
        object["related"] = json!(finding.related.as_ref().map(|(at, words)| located(at, words)));
        object["fix"] = json!(offers.iter().position(|it| it.fix.findings.contains(&index)));
        object
    };
    let fix = |it: &Offer| json!({ "test": it.fix.test, "diff": it.diff, "written": it.written });
    json!({
        "findings": audit.findings.iter().enumerate().map(finding).collect::<Vec<_>>(),
        "fixes": offers.iter().map(fix).collect::<Vec<_>>(),
        "leftOut": audit.left_out.iter().map(|it| json!({ "test": it.test, "reason": it.reason })).collect::<Vec<_>>(),
        "summary": { "findings": audit.findings.len(), "tests": audit.tests, "caught": audit.caught, "untried": audit.untried },
    })
}

pub fn covered(reports: &[(PathBuf, Result<Report, Error>)]) -> Value {
    let remarks =
        |all: &[Remark]| Vec::from_iter(all.iter().map(|it| json!({ "line": it.at.line, "message": it.message })));
    let file = |(file, report): &(PathBuf, Result<Report, Error>)| match report {
        Err(cause) => json!({ "file": file.to_string_lossy(), "error": error(cause) }),
        Ok(Report { covered, diff, written }) => json!({
            "file": file.to_string_lossy(),
            "testFile": from_here(&covered.file).to_string_lossy(),
            "tests": covered.tests,
            "faults": covered.faults,
            "caughtBefore": covered.caught_before,
            "caughtAfter": covered.caught_after,
            "possibleBugs": remarks(&covered.possible_bugs),
            "unreached": remarks(&covered.unreached),
            "diff": diff,
            "written": written,
            "error": null,
        }),
    };
    json!({ "files": reports.iter().map(file).collect::<Vec<_>>() })
}

pub fn diagnosed(checks: &[Check]) -> Value {
    let check = |check: &Check| json!({ "subject": check.subject, "found": check.found, "remedy": check.remedy });
    json!({ "checks": checks.iter().map(check).collect::<Vec<_>>() })
}

pub fn failure(cause: &Error) -> Value {
    json!({ "error": error(cause) })
}

fn error(error: &Error) -> Value {
    let kind = match error {
        Error::Cancelled => "cancelled",
        Error::Usage(_) => "usage",
        Error::Setup(_) => "setup",
        Error::Internal(_) => "internal",
    };
    json!({ "kind": kind, "message": error.to_string() })
}

fn finding(finding: &Finding, offered_diff: &str) -> Value {
    let verdict = match finding.verdict {
        Verdict::Solved => "solved",
        Verdict::AlreadyPassing => "already-passing",
        Verdict::NotAStubProblem => "not-a-stub-problem",
        Verdict::Unsolved => "unsolved",
    };
    let effort = &finding.effort;
    json!({
        "test": finding.test,
        "verdict": verdict,
        "message": finding.message,
        "warnings": finding.warnings,
        "held": finding.held.as_ref().map(|held| json!({ "reason": held.reason, "diff": offered_diff })),
        "nearest": finding.nearest.as_ref().map(|nearest| json!({ "stubs": nearest.stubs, "diff": offered_diff })),
        "runs": effort.runs,
        "generations": effort.generations,
        "statements": effort.size,
        "seconds": {
            "resolving": effort.resolving.as_secs_f64(),
            "compiling": effort.compiling.as_secs_f64(),
            "searching": effort.searching.as_secs_f64(),
            "minimising": effort.minimising.as_secs_f64(),
            "proving": effort.proving.as_secs_f64(),
        },
    })
}
