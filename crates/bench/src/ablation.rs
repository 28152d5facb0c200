//! What each rule, source of goals and rewrite is worth: a search with all, and again without each that it used.

use std::collections::BTreeMap;

use engine::{PartSet, Settings};
use serde::{Deserialize, Serialize};

use crate::attempt::Attempt;
use crate::sample::{Case, Task};
use crate::subject::Subject;

#[derive(Serialize, Deserialize)]
pub struct Ablation {
    pub with_all: Attempt,
    /// By name. One that the search did not use is left out.
    pub without: BTreeMap<String, Attempt>,
    /// Those without which the edit is another, or there is none.
    pub needed: Vec<String>,
}

pub fn measure(subject: &Subject, cases: &[Case]) -> Vec<Ablation> {
    let tasks = cases.iter().flat_map(|case| [Task::Generate, Task::Repair].map(|task| (case, task)));
    tasks
        .filter_map(|(case, task)| Some(ablate(subject, case, task, &case.text(task, subject.settings.seed)?)))
        .collect()
}

fn ablate(subject: &Subject, case: &Case, task: Task, text: &str) -> Ablation {
    let attempt = |off: PartSet| {
        let settings = Settings { switched_off: subject.settings.switched_off.with(off), ..subject.settings.clone() };
        Attempt::make(&subject.engine, case, task, text, &settings)
    };
    let with_all = attempt(PartSet::default());
    // A search that fails runs nearly every rule, and would use up its budget again for each.
    let rules = with_all.parts_used.iter().filter(|_| with_all.solved);
    let without: BTreeMap<_, _> =
        rules.filter_map(|name| Some((name.clone(), attempt(PartSet::named(name)?)))).collect();
    let needed =
        without.iter().filter(|(_, it)| it.finished != with_all.finished).map(|(name, _)| name.clone()).collect();
    Ablation { with_all, without, needed }
}
