//! What sets a test apart from the others of its method, for its name.

use std::ops::Range;

use search::Found;
use source::{Circumstance, Entry, Habits, SourceFault, Title};
use stub::{Branch, Call, Exposure, FaultKind, Literal, Observation, Program, Reaction, Shape, Type};

use crate::audit::subjects::Subject;

pub(super) struct Titles<'a> {
    pub subject: &'a Subject,
    /// The subject's, as a run's places have it.
    pub file: &'a str,
    pub method: &'a str,
    /// The methods that are called before it.
    pub after: &'a [Entry],
    pub returns: &'a Type,
    /// The tests of the method, in their order.
    pub tests: &'a [Found],
    /// The exploration's, with their full data.
    pub ways: &'a [(Program, Observation)],
}

impl Titles<'_> {
    /// With as few circumstances as make it differ from the names that are `taken`.
    pub fn name(&self, found: &Found, habits: &Habits, taken: &dyn Fn(&str) -> bool) -> String {
        let all = self.circumstances(found);
        let title = |chosen: &[Circumstance]| Title::new(self.method, self.returns, &found.case, chosen);
        let name = |chosen: &[Circumstance]| {
            let alone = Some(title(chosen).name(habits)).filter(|it| !chosen.is_empty() && !taken(it));
            alone.unwrap_or_else(|| title(chosen).after(self.after.iter().map(|it| it.name.as_str())).name(habits))
        };
        let pairs = all.iter().skip(1).map(|it| name(&[all[0].clone(), it.clone()]));
        let first = name(&all[..all.len().min(1)]);
        let by_message = title(&[]).saying(&found.case).map(|it| it.name(habits));
        let numbered = (2..).map(|number| format!("{first}{number}"));
        let mut names = Some(first.clone()).filter(|_| !all.is_empty()).into_iter().chain(by_message).chain(pairs);
        let is_free = |it: &String| !taken(it);
        names.find(is_free).or_else(|| [first.clone()].into_iter().chain(numbered).find(is_free)).unwrap_or_default()
    }

    pub fn title(&self, found: &Found) -> Title {
        Title::new(self.method, self.returns, &found.case, &self.circumstances(found))
    }

    /// Those first that no earlier test has.
    fn circumstances(&self, found: &Found) -> Vec<Circumstance> {
        let earlier = self
            .tests
            .iter()
            .filter(|it| it.way < found.way && it.case.thrown.is_some() == found.case.thrown.is_some());
        let known: Vec<_> = earlier.flat_map(|it| self.all_differences(it)).collect();
        let mut all = self.all_differences(found);
        all.sort_by_key(|it| known.contains(it));
        all
    }

    /// From the most similar way, and then from the main one.
    fn all_differences(&self, found: &Found) -> Vec<Circumstance> {
        let mut all = self.differences(found, &self.ways[found.neighbour].1);
        for other in self.differences(found, &self.ways[0].1) {
            all.extend((!all.contains(&other)).then_some(other));
        }
        all
    }

    /// The most telling first: for a refusal what came last, and otherwise where the paths part.
    fn differences(&self, found: &Found, other: &Observation) -> Vec<Circumstance> {
        let (run, is_main, is_refused) = (&self.ways[found.way].1, found.way == 0, found.case.thrown.is_some());
        let usual = self.verdicts(other);
        let mut verdicts = self.verdicts(run);
        verdicts.retain(|it| !usual.contains(it) || is_main && is_refused);
        let file = &self.subject.source.file;
        let stack = run.act.iter().flat_map(|it| &it.stack).filter(|it| it.file == self.file);
        let thrown_at: Vec<_> = stack.map(|it| it.line).collect();
        if is_refused {
            verdicts.retain(|(range, _)| file.decides(range, &thrown_at));
            verdicts.reverse();
        }
        let words = |range: &Range<usize>, verdict| file.condition(range, verdict).map(Circumstance::Condition);
        let conditions = verdicts.iter().filter_map(|(range, verdict)| words(range, Some(*verdict)));
        let is_a_bound = |it: &&SourceFault| it.kind == FaultKind::Boundary && found.faults.contains(&it.id);
        let bounds = self.subject.faults.iter().filter(is_a_bound).filter(|_| !is_main);
        let bounds = bounds.filter_map(|it| words(&it.range, None));
        let had_items =
            |call: &Call| other.calls.iter().any(|it| it.method == call.method && !it.returned.has_no_items());
        let missing = run.calls.iter().rfind(|it| it.returned.has_no_items() && had_items(it));
        let has_a_twin = |call: &Call| {
            let is_alike = |it: &&Call| it.method != call.method && it.method.returns == call.method.returns;
            run.calls
                .iter()
                .take_while(|it| !std::ptr::eq(*it, call))
                .filter(is_alike)
                .any(|it| !it.mock.is_arguments())
        };
        let missing = missing.map(|it| match it.mock.is_arguments() {
            true => Circumstance::Condition(format!("{}IsEmpty", &it.method.name["get".len()..])),
            false if has_a_twin(it) => Circumstance::Fruitless(it.method.name.clone()),
            false => Circumstance::Missing(it.method.returns.bound()),
        });
        let failing = run.calls.iter().find(|it| it.thrown.is_some());
        let class = failing.and_then(|it| Some(Circumstance::Thrown(it.thrown.clone()?)));
        let failing = failing.map(|it| Circumstance::Failing(it.method.name.clone()));
        let is_another_case = |it: &&Branch| other.path.iter().all(|own| (own.id, own.outcome) != (it.id, it.outcome));
        let selected = run.path.iter().filter(is_another_case).filter_map(|it| {
            let value = match &run.comparisons.get(*it.comparisons.last()?)?.left.shape {
                Shape::Constant(_, name) | Shape::Literal(Literal::String(name)) => name,
                _ => return None,
            };
            file.case(it.place.line, value).filter(|_| it.place.file == self.file).map(Circumstance::Condition)
        });
        let called_back = found.case.stubs().find_map(|stub| match &stub.reactions[0] {
            Reaction::Invoke { method, .. } if !is_main => Some(Circumstance::CalledBack(method.name.clone())),
            _ => None,
        });
        let (conditions, selected) = (Vec::from_iter(bounds.chain(conditions)), Vec::from_iter(selected));
        let decided = if is_refused { [conditions, selected] } else { [selected, conditions] };
        let mut all: Vec<_> =
            failing.into_iter().chain(missing).chain(decided.concat()).chain(called_back).chain(class).collect();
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
