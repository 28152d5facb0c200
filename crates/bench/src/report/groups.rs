//! Sorts the attempts of all records into the rows of tables and the lines of plots.

use crate::attempt::Attempt;
use crate::options::Part;
use crate::record::{Record, spelling};

/// Attempts that share a row of a table or a line of a plot.
pub struct Group<'r> {
    pub name: String,
    pub attempts: Vec<&'r Attempt>,
}

impl<'r> Group<'r> {
    /// There is none without attempts.
    pub fn of(records: &'r [Record], part: Part, name: &str, belongs: impl Fn(&Attempt) -> bool) -> Option<Self> {
        let attempts: Vec<_> = of_part(records, part).flat_map(Record::attempts).filter(|it| belongs(it)).collect();
        (!attempts.is_empty()).then(|| Self { name: name.to_owned(), attempts })
    }

    /// A quantity of each solved attempt.
    pub fn solved(&self, quantity: impl Fn(&Attempt) -> f64) -> Vec<f64> {
        self.attempts.iter().filter(|attempt| attempt.solved).map(|attempt| quantity(attempt)).collect()
    }
}

pub fn of_part(records: &[Record], part: Part) -> impl Iterator<Item = &Record> {
    records.iter().filter(move |record| record.part == part)
}

pub fn by_module(records: &[Record], part: Part) -> Vec<Group<'_>> {
    let modules = of_part(records, part).map(std::slice::from_ref);
    modules.filter_map(|record| Group::of(record, part, &record[0].module, |_| true)).collect()
}

pub fn by_strategy(records: &[Record]) -> Vec<Group<'_>> {
    let group = |strategy| Group::of(records, Part::Strategies, &spelling(strategy), |it| it.strategy == strategy);
    engine::Strategy::ALL.into_iter().filter_map(group).collect()
}
