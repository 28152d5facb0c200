//! The production instructions that one run of a test executes, as the probe's agent records them.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use serde::Deserialize;

use crate::plain::{Plain, QUICK_START};
use crate::process;

/// The id of its class in the upper half, and its place in the class in the lower.
pub type Instruction = u64;

#[derive(Deserialize)]
pub struct Trace {
    classes: HashMap<u64, String>,
    pub executed: HashSet<Instruction>,
    /// One for each thread.
    pub paths: Vec<Vec<Instruction>>,
}

impl Trace {
    pub fn take(test: &Plain, production: &[PathBuf]) -> Result<Self> {
        let file = test.file("trace.json");
        let mut arguments = QUICK_START.map(String::from).to_vec();
        arguments.extend([
            format!("-javaagent:{}", test.probe.jar.display()),
            format!("-Dprobe.classes={}", std::env::join_paths(production)?.display()),
            format!("-Dprobe.trace={}", file.display()),
        ]);
        process::run(&mut test.junit(&arguments)?)?;
        Ok(serde_json::from_slice(&fs::read(file)?)?)
    }

    /// The executed class that the test class is named after, or else the one with the most executed instructions.
    pub fn class_under_test(&self, test_class: &str) -> Option<String> {
        let mut counts: HashMap<&str, usize> = HashMap::new();
        for class in self.executed.iter().filter_map(|instruction| self.classes.get(&(instruction >> 32))) {
            *counts.entry(outermost(class)).or_default() += 1;
        }
        let test_name = simple_name(outermost(test_class));
        let rank = |&(class, count): &(&str, usize)| {
            let name = simple_name(class);
            (test_name.starts_with(name).then_some(name.len()), count, class.to_owned())
        };
        counts.into_iter().max_by_key(rank).map(|(class, _)| class.to_owned())
    }
}

pub fn outermost(class: &str) -> &str {
    class.split('$').next().unwrap_or(class)
}

fn simple_name(class: &str) -> &str {
    class.rsplit('.').next().unwrap_or(class)
}
