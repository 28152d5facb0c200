//! `stubcoder doctor`: what was found in a project, and what to do about the rest.

use engine::{Check, Error};

use super::arguments::Doctor;
use super::{Exit, terminal};
use crate::disk::saved_file::problem;
use crate::jobs::json;

pub(super) fn run(command: &Doctor) -> Result<Exit, Error> {
    let path = dunce::canonicalize(&command.path).map_err(|cause| problem(&command.path, cause))?;
    let checks = engine::diagnose(&path, &command.flags.classpath(), command.flags.java_home().as_deref());
    if command.json {
        terminal::print_json(&json::diagnosed(&checks));
    } else {
        terminal::print(&terminal::inert(&table(&checks)));
    }
    Ok(if checks.iter().any(|check| check.remedy.is_some()) { Exit::UsageOrSetup } else { Exit::Success })
}

fn table(checks: &[Check]) -> String {
    let width = checks.iter().map(|check| check.subject.chars().count()).max().unwrap_or(0);
    let row = |check: &Check| {
        let state = if check.remedy.is_some() { "problem" } else { "ok" };
        let remedy = check.remedy.iter().flat_map(|remedy| remedy.lines());
        let remedy: String = remedy.map(|line| format!("{:9}{:width$}  {line}\n", "", "")).collect();
        format!("{state:9}{:width$}  {}\n{remedy}", check.subject, check.found.as_deref().unwrap_or("not found"))
    };
    checks.iter().map(row).collect()
}
