//! What each rule of the directed search is worth: a search with all rules, and again without each that it ran.

use std::collections::BTreeMap;

use engine::{RuleSet, Settings};
use serde::{Deserialize, Serialize};

use crate::attempt::Attempt;
use crate::sample::{Case, Task};
use crate::subject::Subject;

#[derive(Serialize, Deserialize)]
pub struct Ablation {
    pub with_all: Attempt,
    /// By the rule's name. A rule of which no candidate was run is left out, since the search did without it.
    pub without: BTreeMap<String, Attempt>,
}

pub fn measure(subject: &Subject, cases: &[Case]) -> Vec<Ablation> {
    let tasks = cases.iter().flat_map(|case| [Task::Generate, Task::Repair].map(|task| (case, task)));
    tasks
        .filter_map(|(case, task)| Some(ablate(subject, case, task, &case.text(task, subject.settings.seed)?)))
        .collect()
}

fn ablate(subject: &Subject, case: &Case, task: Task, text: &str) -> Ablation {
    let attempt = |off: RuleSet| {
        let settings =
            Settings { disabled_rules: subject.settings.disabled_rules.with(off), ..subject.settings.clone() };
        Attempt::make(&subject.engine, case, task, text, &settings)
    };
    let with_all = attempt(RuleSet::default());
    // A search that fails runs nearly every rule, and would use up its budget again for each.
    let rules = with_all.rules_run.iter().filter(|_| with_all.solved);
    let without = rules.filter_map(|name| Some((name.clone(), attempt(RuleSet::named(name)?)))).collect();
    Ablation { with_all, without }
}
