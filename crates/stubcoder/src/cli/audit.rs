//! `stubcoder audit`: what passing tests do not check.

use engine::{Audit, AuditFinding, Engine, Error, Fix, Location, Settings, Watch};
use tokio_util::sync::CancellationToken;

use super::arguments::{Audit as Command, Format};
use super::terminal::{self, Bar};
use super::{Exit, find, sarif};
use crate::disk::changes::Changes;
use crate::disk::discovery::Kind;
use crate::disk::saved_file::from_here;
use crate::jobs::audit::{self, Offer};
use crate::jobs::{json, unless_interrupted};
use crate::status;

pub(super) fn run(command: &Command, engine: &Engine, cancel: &CancellationToken) -> Result<Exit, Error> {
    let settings = Settings { encoding: command.io.encoding.clone(), ..command.flags.settings() };
    let request = audit::request(&find(&command.paths, Kind::AllJava, cancel)?, settings, command.since.clone())?;
    let (bar, format) = (Bar::new(1), if command.io.json { Format::Json } else { command.format });
    let watch = Watch { progress: &|progress| bar.report(&progress), cancel };
    let audit = unless_interrupted(engine.audit(&request, watch), cancel)?;
    if format == Format::Text {
        bar.aside(|| terminal::print(&terminal::inert(&audit.findings.iter().map(diagnostic).collect::<String>())));
    }
    let seeks_fixes = !command.no_fixes && (format != Format::Sarif || command.io.write);
    let fixes =
        if seeks_fixes { unless_interrupted(engine.fixes(&request, &audit, true, watch), cancel)? } else { Vec::new() };
    drop(bar);
    let offers = settle(command, &audit, fixes, format)?;
    match format {
        Format::Text => {}
        Format::Json => terminal::print_json(&json::audited(&audit, &offers)),
        Format::Sarif => terminal::print_json(&sarif::log(&audit)),
    }
    audit.left_out.iter().for_each(|it| terminal::tell(&format!("left out: {}: {}", it.test, it.reason)));
    let fixed: usize = offers.iter().map(|it| it.fix.findings.len()).sum();
    let remedy = match (fixed, command.io.write) {
        (0, _) => String::new(),
        (_, true) => format!(" Better stubs were written for {fixed}."),
        (_, false) => format!(" Better stubs would close {fixed}: pass --write to apply them."),
    };
    terminal::tell(&(status::audited(&audit) + &remedy));
    let left = audit.findings.len() - if command.io.write { fixed } else { 0 };
    Ok(match left {
        0 if audit.tests == 0 && !audit.left_out.is_empty() => Exit::UsageOrSetup,
        0 => Exit::Success,
        _ => Exit::StillFailing,
    })
}

fn settle(command: &Command, audit: &Audit, fixes: Vec<Fix>, format: Format) -> Result<Vec<Offer>, Error> {
    let mut changes = Changes::new(command.io.encoding.as_deref(), command.io.write);
    let show = |fix: &Fix, diff: &str| {
        if format == Format::Text {
            let places: Vec<_> = fix.findings.iter().map(|at| audit.findings[*at].at.place()).collect();
            let head = format!("fix: With these stubs, {} closes {}.\n", fix.test, places.join(", "));
            terminal::print(&format!("{}{diff}\n", terminal::inert(&head)));
        }
    };
    fixes.into_iter().map(|fix| audit::offer(fix, &mut changes, show)).collect()
}

/// As a compiler would tell it.
fn diagnostic(finding: &AuditFinding) -> String {
    let mut text = excerpt(&finding.at, "warning", &format!("{} [{}]", finding.message, finding.rule.name()));
    text.extend(status::run_by(finding).map(|tests| format!("      = {tests}\n")));
    text.extend(finding.related.iter().map(|(at, words)| excerpt(at, "note", words)));
    text + "\n"
}

fn excerpt(at: &Location, level: &str, message: &str) -> String {
    let (before, after) = (&at.text[at.line_start()..at.range.start], &at.text[at.range.start..]);
    let after = after.split(['\r', '\n']).next().unwrap_or_default();
    let indent: String = before.chars().map(|it| if it == '\t' { it } else { ' ' }).collect();
    let marks = "^".repeat(after[..after.len().min(at.range.len())].chars().count());
    let (file, line, column) = (from_here(&at.file), at.line, before.chars().count() + 1);
    format!(
        "{}:{line}:{column}: {level}: {message}\n{line:5} | {before}{after}\n      | {indent}{marks}\n",
        file.display()
    )
}
