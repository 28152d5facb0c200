//! Turns the records of an output folder into one JSON file, Markdown tables and two plots.

mod bugs;
mod cells;
mod groups;
mod plots;
mod tables;

use std::fs;
use std::path::Path;

use anyhow::Result;

use crate::options::Part;
use crate::record::Record;
use groups::{Group, by_module, by_strategy};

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
