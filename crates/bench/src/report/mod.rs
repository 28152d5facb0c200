//! Turns the records of an output folder into one JSON file, Markdown tables and two plots.

mod plots;
mod tables;

use std::fs;
use std::path::Path;

use anyhow::Result;

use crate::attempt::Attempt;
use crate::options::Part;
use crate::record::{Record, spelling};

/// Attempts that share a row of a table or a line of a plot.
struct Group<'r> {
    name: String,
    attempts: Vec<&'r Attempt>,
}

/// Returns the tables.
pub fn write(out: &Path) -> Result<String> {
    let records = Record::load_all(out)?;
    let markdown = tables::all(&records);
    fs::write(out.join("benchmark.json"), serde_json::to_string_pretty(&records)?)?;
    fs::write(out.join("benchmark.md"), &markdown)?;

    let tasks = [(Part::Generate, "generation"), (Part::Repair, "repair")];
    let tasks = tasks.into_iter().filter_map(|(part, name)| Group::of(&records, part, name, |_| true)).collect();
    let panels = [("Generation and repair", tasks), ("Generation by strategy", by_strategy(&records))];
    let panels: Vec<_> = panels.into_iter().filter(|(_, groups)| !groups.is_empty()).collect();
    if !panels.is_empty() {
        plots::solved_against_time(&panels, &out.join("benchmark-solved.svg"))?;
    }
    let modules = by_module(&records, Part::Generate);
    if !modules.is_empty() {
        plots::phases(&modules, &out.join("benchmark-phases.svg"))?;
    }
    Ok(markdown)
}

impl<'r> Group<'r> {
    /// There is none without attempts.
    fn of(records: &'r [Record], part: Part, name: &str, belongs: impl Fn(&Attempt) -> bool) -> Option<Self> {
        let attempts: Vec<_> = of_part(records, part).flat_map(Record::attempts).filter(|it| belongs(it)).collect();
        (!attempts.is_empty()).then(|| Self { name: name.to_owned(), attempts })
    }

    /// A quantity of each solved attempt.
    fn solved(&self, quantity: impl Fn(&Attempt) -> f64) -> Vec<f64> {
        self.attempts.iter().filter(|attempt| attempt.solved).map(|attempt| quantity(attempt)).collect()
    }
}

fn of_part(records: &[Record], part: Part) -> impl Iterator<Item = &Record> {
    records.iter().filter(move |record| record.part == part)
}

fn by_module(records: &[Record], part: Part) -> Vec<Group<'_>> {
    let modules = of_part(records, part).map(std::slice::from_ref);
    modules.filter_map(|record| Group::of(record, part, &record[0].module, |_| true)).collect()
}

fn by_strategy(records: &[Record]) -> Vec<Group<'_>> {
    let group = |strategy| Group::of(records, Part::Strategies, &spelling(strategy), |it| it.strategy == strategy);
    engine::Strategy::ALL.into_iter().filter_map(group).collect()
}
