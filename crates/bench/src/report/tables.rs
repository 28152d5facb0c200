//! The report as Markdown: a table for each question, under a line that says what was sampled.

use std::collections::{BTreeMap, BTreeSet};

use super::bugs;
use super::cells::{row, share};
use super::groups::{Group, by_module, by_strategy, of_part};
use crate::fidelity::Likeness;
use crate::options::Part;
use crate::record::{Record, spelling};
use crate::statistics::{mean, median, ninetieth_percentile};

const SUCCESS: &str = "| | Tests solved | Searches solved | Median s | p90 s | Median runs | Mean generations \
    | Mean size | Author's size |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|";
const FIDELITY: &str = "| | Solved tests | Same instructions | Median Jaccard | Same path | Median similarity \
    | Same mutants killed | Median Jaccard | All of the author's killed | Failed to measure |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|";
const RULES: &str =
    "| Without | Solved searches that used it | Lost | Other edit | Runs added |\n|---|--:|--:|--:|--:|";
const SPEED: &str = "| Figure | Module | Measured | Baseline | Ratio | Target | Holds |\n|---|---|--:|---|--:|---|---|";

pub fn all(records: &[Record]) -> String {
    let section = |title: &str, parts: &[Part], head: &str, rows: Vec<String>| {
        let sources: Vec<_> = records.iter().filter(|record| parts.contains(&record.part)).collect();
        (!rows.is_empty()).then(|| format!("### {title}\n\n{}\n\n{head}\n{}\n", conditions(&sources), rows.join("\n")))
    };
    let success = |groups: Vec<Group>| groups.iter().map(success_row).collect();
    let speed = [Part::Latency, Part::Memory, Part::Scale];
    let sections = [
        section("Generation", &[Part::Generate], SUCCESS, success(with_total(records, Part::Generate))),
        section("Generation in a new class", &[Part::NewClass], SUCCESS, success(with_total(records, Part::NewClass))),
        section("Repair", &[Part::Repair], SUCCESS, success(with_total(records, Part::Repair))),
        section("Repair by breakage", &[Part::Repair], SUCCESS, success(by_breakage(records))),
        section("Planted bugs", &[Part::Bugs], bugs::STRENGTH, bugs::strength_rows(records)),
        section("Repairs asked for a bug", &[Part::BugRepair], bugs::REPAIRS, bugs::repair_rows(records)),
        section("Strategies", &[Part::Strategies], SUCCESS, success(by_strategy(records))),
        section("Rules", &[Part::Rules], RULES, rule_rows(records)),
        section("Fidelity of generated stubs", &[Part::Fidelity], FIDELITY, fidelity_rows(records, Part::Fidelity)),
        section("Fidelity of repairs", &[Part::RepairFidelity], FIDELITY, fidelity_rows(records, Part::RepairFidelity)),
        section("Speed and memory", &speed, SPEED, speed_rows(records)),
    ];
    sections.into_iter().flatten().collect::<Vec<_>>().join("\n")
}

fn conditions(records: &[&Record]) -> String {
    let values = |value: fn(&Record) -> u64| {
        let distinct: BTreeSet<_> = records.iter().map(|record| value(record)).collect();
        distinct.iter().map(u64::to_string).collect::<Vec<_>>().join(" or ")
    };
    let modules: BTreeSet<_> = records.iter().map(|record| record.module.as_str()).collect();
    format!(
        "Modules: {}. Tests drawn from each: {}, with sample seed {}. Budget: {} s. JDK {} on {} cores.",
        Vec::from_iter(modules).join(", "),
        values(|it| it.tests as u64),
        values(|it| it.sample_seed),
        values(|it| it.budget_seconds),
        values(|it| it.jdk.into()),
        values(|it| it.cores as u64),
    )
}

fn with_total(records: &[Record], part: Part) -> Vec<Group<'_>> {
    by_module(records, part).into_iter().chain(Group::of(records, part, "**All**", |_| true)).collect()
}

fn by_breakage(records: &[Record]) -> Vec<Group<'_>> {
    let kinds: BTreeSet<_> = records.iter().flat_map(Record::attempts).filter_map(|it| it.breakage).collect();
    let group = |kind| Group::of(records, Part::Repair, &spelling(kind), |it| it.breakage == Some(kind));
    kinds.into_iter().filter_map(group).collect()
}

/// As in the paper, a test counts as solved if at least half of its searches succeed.
fn success_row(group: &Group) -> String {
    let mut margins: BTreeMap<&str, i64> = BTreeMap::new();
    for attempt in &group.attempts {
        *margins.entry(&attempt.test).or_default() += if attempt.solved { 1 } else { -1 };
    }
    let seconds = group.solved(|it| it.seconds);
    row(&[
        group.name.clone(),
        share(margins.values().filter(|margin| **margin >= 0).count(), margins.len()),
        share(seconds.len(), group.attempts.len()),
        number(median(seconds.clone()), 2),
        number(ninetieth_percentile(seconds), 2),
        number(median(group.solved(|it| it.runs as f64)), 0),
        number(mean(group.solved(|it| it.generations as f64)), 1),
        number(mean(group.solved(|it| it.size as f64)), 1),
        number(mean(group.solved(|it| it.authors_size as f64)), 1),
    ])
}

/// Runs are compared over the searches that are solved both with and without the rule.
fn rule_rows(records: &[Record]) -> Vec<String> {
    let searches: Vec<_> = records.iter().flat_map(Record::ablations).filter(|it| it.with_all.solved).collect();
    let rule_row = |rule: &str| {
        let pairs: Vec<_> = searches.iter().filter_map(|it| Some((&it.with_all, it.without.get(rule)?))).collect();
        let solved = || pairs.iter().filter(|(_, without)| without.solved);
        let added: i64 = solved().map(|(with, without)| without.runs as i64 - with.runs as i64).sum();
        let lost = pairs.len() - solved().count();
        let changed = searches.iter().filter(|it| it.needed.iter().any(|name| name == rule)).count() - lost;
        row(&[
            format!("`{rule}`"),
            share(pairs.len(), searches.len()),
            lost.to_string(),
            changed.to_string(),
            format!("{added:+}"),
        ])
    };
    engine::PartSet::ALL.names().filter(|_| !searches.is_empty()).map(rule_row).collect()
}

fn fidelity_rows(records: &[Record], part: Part) -> Vec<String> {
    let mut rows: Vec<_> = of_part(records, part).map(|it| fidelity_row(&it.module, it.likenesses())).collect();
    let all: Vec<_> = of_part(records, part).flat_map(Record::likenesses).cloned().collect();
    rows.extend((!all.is_empty()).then(|| fidelity_row("**All**", &all)));
    rows
}

fn fidelity_row(name: &str, likenesses: &[Likeness]) -> String {
    let measures: [fn(&Likeness) -> Option<f64>; 3] = [|it| it.instructions, |it| it.path, |it| it.mutants];
    let mut cells = vec![name.to_owned(), likenesses.len().to_string()];
    for measure in measures {
        let values: Vec<_> = likenesses.iter().filter_map(measure).collect();
        cells.push(share(values.iter().filter(|value| **value == 1.0).count(), values.len()));
        cells.push(number(median(values), 4));
    }
    let lost: Vec<_> = likenesses.iter().filter_map(|likeness| likeness.lost.as_ref()).collect();
    cells.push(share(lost.iter().filter(|mutants| mutants.is_empty()).count(), lost.len()));
    cells.push(likenesses.iter().filter(|likeness| likeness.error.is_some()).count().to_string());
    row(&cells)
}

/// The same figure of all modules stands together.
fn speed_rows(records: &[Record]) -> Vec<String> {
    let mut rows = BTreeMap::new();
    for record in records {
        for (index, figure) in record.figures().iter().enumerate() {
            let cells = [
                figure.name.clone(),
                record.module.clone(),
                format!("{} {}", rounded(figure.value), figure.unit),
                format!("{} {}, {}", rounded(figure.baseline), figure.unit, figure.baseline_name),
                format!("{}×", rounded(figure.ratio())),
                format!("at most {}×", figure.bound()),
                if figure.holds() { "yes" } else { "**no**" }.to_owned(),
            ];
            rows.insert((record.part, index, &record.module), row(&cells));
        }
    }
    rows.into_values().collect()
}

fn number(value: Option<f64>, decimals: usize) -> String {
    value.map_or_else(|| "–".to_owned(), |value| format!("{value:.decimals$}"))
}

fn rounded(value: f64) -> String {
    number(Some(value), usize::from(value < 100.0) + usize::from(value < 10.0))
}
