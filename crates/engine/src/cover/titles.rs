//! What sets a test apart from that of the main path, for its name.

use std::ops::Range;

use search::Found;
use source::{Circumstance, Entry, Habits, Title};
use stub::{Branch, Exposure, FaultKind, Observation, Program, Shape, Type};

use crate::audit::subjects::Subject;

pub(super) struct Titles<'a> {
    pub subject: &'a Subject,
    pub method: &'a str,
    /// The methods that are called before it.
    pub after: &'a [Entry],
    pub returns: &'a Type,
    /// The exploration's, with their full data.
    pub ways: &'a [(Program, Observation)],
}

impl Titles<'_> {
    /// With as few circumstances as make it differ from the names that are `taken`.
    pub fn name(&self, found: &Found, habits: &Habits, taken: &dyn Fn(&str) -> bool) -> String {
        let all = self.circumstances(found);
        let name = |chosen: &[Circumstance]| {
            let title = Title::new(self.method, self.returns, &found.case, chosen);
            let alone = Some(title.name(habits)).filter(|it| !chosen.is_empty() && !taken(it));
            alone.unwrap_or_else(|| title.after(self.after.iter().map(|it| it.name.as_str())).name(habits))
        };
        let pairs = all.iter().skip(1).map(|it| name(&[all[0].clone(), it.clone()]));
        let first = name(&all[..all.len().min(1)]);
        let numbered = (2..).map(|number| format!("{first}{number}"));
        [first.clone()].into_iter().chain(pairs).chain(numbered).find(|it| !taken(it)).unwrap_or_default()
    }

    pub fn title(&self, found: &Found) -> Title {
        Title::new(self.method, self.returns, &found.case, &self.circumstances(found))
    }

    /// The most telling first: for a refusal what came last, and otherwise where the paths part.
    fn circumstances(&self, found: &Found) -> Vec<Circumstance> {
        let (run, main, is_main) = (&self.ways[found.way].1, &self.ways[0].1, found.way == 0);
        let usual = self.verdicts(main);
        let mut verdicts = self.verdicts(run);
        verdicts.retain(|it| !usual.contains(it) || is_main && found.case.thrown.is_some());
        if found.case.thrown.is_some() {
            verdicts.reverse();
        }
        let file = &self.subject.source.file;
        let words = |range: &Range<usize>, verdict| file.condition(range, verdict).map(Circumstance::Condition);
        let mut all: Vec<_> = verdicts.iter().filter_map(|(range, verdict)| words(range, Some(*verdict))).collect();
        let bounds =
            self.subject.faults.iter().filter(|it| it.kind == FaultKind::Boundary && found.faults.contains(&it.id));
        let at = if is_main { all.len() } else { 0 };
        all.splice(at..at, bounds.filter(|_| !is_main).filter_map(|it| words(&it.range, None)));
        let had_items =
            |call: &stub::Call| main.calls.iter().any(|it| it.method == call.method && !it.returned.has_no_items());
        let missing =
            run.calls.iter().rfind(|it| it.returned.has_no_items() && had_items(it) && run.coverage != main.coverage);
        let missing = missing.map(|it| match it.mock.is_arguments() {
            true => Circumstance::Condition(format!("{}IsEmpty", &it.method.name["get".len()..])),
            false => Circumstance::Missing(it.method.returns.bound()),
        });
        let failing =
            run.calls.iter().find(|it| it.thrown.is_some()).map(|it| Circumstance::Failing(it.method.name.clone()));
        let is_another_case = |it: &&Branch| {
            it.comparisons.len() > 1 && main.path.iter().any(|own| own.id == it.id && own.outcome != it.outcome)
        };
        let selected = run.path.iter().filter(is_another_case).filter_map(|it| {
            match &run.comparisons.get(it.comparisons[0])?.left.shape {
                Shape::Constant(ty, name) => Some(Circumstance::Constant(ty.clone(), name.clone())),
                _ => None,
            }
        });
        let at = if found.case.thrown.is_some() { all.len() } else { 0 };
        all.splice(at..at, selected);
        all.splice(0..0, failing.into_iter().chain(missing));
        all.dedup();
        all
    }

    /// The conditions that came out one way only, in the order of the run.
    fn verdicts(&self, run: &Observation) -> Vec<(Range<usize>, bool)> {
        let inert = run.faults.iter().filter(|it| it.exposure == Exposure::Inert);
        let placed = inert.filter_map(|fault| self.subject.faults.iter().find(|it| it.id == fault.id));
        placed.filter_map(|it| Some((it.range.clone(), it.verdict?))).collect()
    }
}
