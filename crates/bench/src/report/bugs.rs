//! The rows of the two tables on planted bugs.

use super::cells::{row, share};
use crate::bugs::{BugRepair, Strength};
use crate::record::{Record, spelling};
use crate::sample::Task;

pub const STRENGTH: &str = "| Task | Solved tests with a bug | Bugs still caught | As strong | Silently weaker \
    | Strong, yet warned of | Failed to measure |\n|---|--:|--:|--:|--:|--:|--:|";
pub const REPAIRS: &str = "| | Bugs | Refused | Edit with a warning | Hidden |\n|---|--:|--:|--:|--:|";

pub fn strength_rows(records: &[Record]) -> Vec<String> {
    let all: Vec<_> = records.iter().flat_map(Record::strengths).collect();
    Task::ALL.into_iter().filter_map(|task| strength_row(task, &all)).collect()
}

fn strength_row(task: Task, all: &[&Strength]) -> Option<String> {
    let solved: Vec<_> = all.iter().filter(|it| it.task == task).collect();
    let tried: Vec<_> = solved.iter().filter(|it| it.caught.len() + it.missed.len() > 0).collect();
    let sum = |count: fn(&Strength) -> usize| tried.iter().map(|it| count(it)).sum::<usize>();
    let of_tried = |holds: fn(&Strength) -> bool| share(tried.iter().filter(|it| holds(it)).count(), tried.len());
    let cells = [
        spelling(task),
        tried.len().to_string(),
        share(sum(|it| it.caught.len()), sum(|it| it.caught.len() + it.missed.len())),
        of_tried(|it| it.missed.is_empty()),
        of_tried(|it| !it.missed.is_empty() && !it.warned),
        of_tried(|it| it.missed.is_empty() && it.warned),
        solved.iter().filter(|it| it.error.is_some()).count().to_string(),
    ];
    (!solved.is_empty()).then(|| row(&cells))
}

pub fn repair_rows(records: &[Record]) -> Vec<String> {
    let modules = records.iter().map(|it| (it.module.as_str(), it.bug_repairs().iter().collect::<Vec<_>>()));
    let all = ("**All**", records.iter().flat_map(Record::bug_repairs).collect());
    modules.chain([all]).filter(|(_, repairs)| !repairs.is_empty()).map(|(name, it)| repair_row(name, &it)).collect()
}

fn repair_row(name: &str, repairs: &[&BugRepair]) -> String {
    let ending = |solved: bool, warned: bool| {
        let matching = repairs.iter().filter(|it| (it.attempt.solved, it.attempt.warned) == (solved, warned));
        share(matching.count(), repairs.len())
    };
    row(&[name.to_owned(), repairs.len().to_string(), ending(false, false), ending(true, true), ending(true, false)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_test_that_misses_a_bug_is_silently_weaker_only_without_a_warning() {
        let strength = |caught: usize, missed: usize, warned| Strength {
            test: String::new(),
            task: Task::NewClass,
            caught: vec![String::new(); caught],
            missed: vec![String::new(); missed],
            warned,
            error: None,
        };
        let all = [
            strength(3, 0, false),
            strength(2, 0, true),
            strength(1, 1, true),
            strength(0, 1, false),
            strength(0, 0, true),
        ];
        assert_eq!(
            strength_row(Task::NewClass, &all.each_ref()).unwrap(),
            "| new-class | 4 | 6 of 8 (75%) | 2 of 4 (50%) | 1 of 4 (25%) | 1 of 4 (25%) | 0 |"
        );
    }
}
