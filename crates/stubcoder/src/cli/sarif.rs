//! An audit as a SARIF 2.1.0 log, for code scanning.

use std::path::{Path, PathBuf};

use engine::{Audit, AuditFinding, Location, Rule};
use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::status;

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

pub fn log(audit: &Audit) -> Value {
    let rule = |rule: Rule| json!({ "id": rule.name(), "shortDescription": { "text": rule.summary() } });
    let left_out = audit.left_out.iter().map(
        |it| json!({ "level": "warning", "message": message(&format!("{} was left out. {}", it.test, it.reason)) }),
    );
    json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "StubCoder", "version": env!("CARGO_PKG_VERSION"), "rules": Rule::ALL.map(rule) } },
            "columnKind": "unicodeCodePoints",
            "invocations": [{ "executionSuccessful": true, "toolExecutionNotifications": Vec::from_iter(left_out) }],
            "results": Vec::from_iter(audit.findings.iter().map(result)),
        }],
    })
}

fn result(finding: &AuditFinding) -> Value {
    let tests = status::run_by(finding).map(|tests| format!(" {tests}")).unwrap_or_default();
    let related =
        finding.related.iter().map(|(at, words)| json!({ "physicalLocation": place(at), "message": message(words) }));
    json!({
        "ruleId": finding.rule.name(),
        "level": "warning",
        "message": message(&(finding.message.clone() + &tests)),
        "locations": [{ "physicalLocation": place(&finding.at) }],
        "relatedLocations": Vec::from_iter(related),
    })
}

/// Brackets would start a link, and braces a placeholder.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}") })
}

fn place(at: &Location) -> Value {
    let ((start_line, start_column), (end_line, end_column)) = (at.start(), at.end());
    json!({
        "artifactLocation": { "uri": uri(&at.file) },
        "region": { "startLine": start_line, "startColumn": start_column, "endLine": end_line, "endColumn": end_column },
    })
}

/// Code scanning wants it relative to the repository. Outside any, it is relative to the current folder.
fn uri(file: &Path) -> String {
    let top = file.ancestors().find(|folder| folder.join(".git").exists()).map(Path::to_owned);
    let base: Option<PathBuf> = top.or_else(|| dunce::canonicalize(".").ok());
    let Ok(url) = Url::from_file_path(file) else { return file.display().to_string() };
    base.and_then(|it| Url::from_directory_path(it).ok()?.make_relative(&url)).unwrap_or_else(|| url.to_string())
}
