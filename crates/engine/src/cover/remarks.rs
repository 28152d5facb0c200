//! What the user hears beside the tests: of crashes, and of why some code was not reached.

use std::collections::HashSet;
use std::ops::Range;

use search::{Crash, Exploration};
use source::Unrun;
use stub::FailureKind;

use crate::audit::subjects::Subject;
use crate::report::cover::Remark;
use crate::report::explain;

/// What came of the search for one method.
pub(super) struct Attempt {
    pub reach: Vec<Range<usize>>,
    /// The error is why there was no search.
    pub exploration: Result<Exploration, String>,
}

pub(super) fn possible_bugs(subject: &Subject, exploration: &Exploration) -> Vec<Remark> {
    let remark = |Crash { failure, input }: &Crash| {
        let (file, class) = (&subject.source.file, failure.class.rsplit('.').next()?);
        let start = file.offset_of_line(failure.place.as_ref()?.line);
        let end = start + file.text()[start..].lines().next()?.len();
        Some(Remark { at: subject.source.at(start..end), message: format!("This throws `{class}` if {input}.") })
    };
    exploration.crashes.iter().filter_map(remark).collect()
}

/// For the code within the attempts' reach of which no block `ran`.
pub(super) fn unreached(subject: &Subject, ran: &HashSet<i32>, attempts: &[Attempt]) -> Vec<Remark> {
    let remark = |unrun: Unrun| {
        let (at, all, is_lambda) = match unrun {
            Unrun::Method(name, all) => (name, all, false),
            Unrun::Statements(all) => (all.clone(), all, false),
            Unrun::Lambda(all) => (all.clone(), all, true),
        };
        let blocks = subject.blocks_of(&all, is_lambda);
        let own = attempts.iter().filter(|it| it.reach.iter().any(|range| range.contains(&at.start)));
        let reason = own.map(|it| reason(it, &blocks)).min()?.1;
        Some(Remark { at: subject.source.at(at), message: reason })
    };
    subject.source.file.unrun(&subject.coverage(ran)).into_iter().filter_map(remark).collect()
}

/// With its rank, which is lower if it says more.
fn reason(attempt: &Attempt, blocks: &[i32]) -> (u8, String) {
    let exploration = match &attempt.exploration {
        Ok(exploration) => exploration,
        Err(cause) => return (3, cause.clone()),
    };
    let runs_it = |run: &&stub::Observation| blocks.iter().any(|it| run.coverage.contains(it));
    let dead_end = exploration.dead_ends.iter().find(runs_it);
    if let Some(run) = dead_end.or(exploration.dead_ends.first().filter(|_| exploration.ways.is_empty())) {
        let lacks_its_object = run.calls.iter().any(|it| it.method.name == stub::SUBJECT && it.returned.is_null());
        return match run.stopped.first().filter(|_| run.failure_kind().is_none_or(|it| it == FailureKind::SideEffect)) {
            Some(effect) => (0, format!("The guard stopped {effect}.")),
            None if run.failure.is_none() || lacks_its_object => {
                (0, "No real object of the class could be made.".to_owned())
            }
            None => (0, format!("No run got through it: {}.", explain::failure(run).trim_end_matches('.'))),
        };
    }
    match () {
        () if exploration.is_cut_short => (1, "Time ran out. Raise the time limit, or ask again.".to_owned()),
        () if exploration.ways.iter().any(|(_, run)| runs_it(&run)) => {
            (2, "A run got there, but no oracle was found that passes everywhere.".to_owned())
        }
        () => (4, "No arguments and no stubs were found that lead there.".to_owned()),
    }
}
