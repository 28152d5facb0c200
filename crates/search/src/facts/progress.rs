//! How far a run got on its way through the test and the act. How much code it covered says nothing of that: a run
//! that crashes early in the act may have gone through a large helper first.

use std::cmp::Ordering;

use stub::{Call, FailureKind, Observation, Place};

#[derive(Clone, Debug, PartialEq)]
pub struct Progress {
    oracles: usize,
    statements: u32,
    /// The lines of the calls that were under way when the act crashed, the outermost first.
    crash: Option<Vec<Place>>,
    /// It crashed, though its last call on a mock gave it something. On one line, that is the later crash.
    is_past_its_last_call: bool,
}

impl Progress {
    pub fn of(run: &Observation) -> Self {
        let crash =
            run.failure.as_ref().filter(|it| !matches!(it.kind, FailureKind::Assertion | FailureKind::UnusedStub));
        let gave_something = |call: &Call| !call.returned.is_null() && !call.returned.has_no_items();
        let is_past_its_last_call = crash.is_some() && run.calls.last().is_some_and(gave_something);
        Self {
            is_past_its_last_call,
            oracles: run.oracles_met(),
            statements: run.sites_passed,
            crash: crash.map(|it| it.trail.clone()),
        }
    }
}

/// Two crashes are in no order if their calls part in different files.
impl PartialOrd for Progress {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let in_the_test = |it: &Self| (it.oracles, it.statements, it.crash.is_none());
        match (in_the_test(self).cmp(&in_the_test(other)), &self.crash, &other.crash) {
            (Ordering::Equal, Some(own), Some(others)) if own != others => {
                let (own, other) = own.iter().zip(others).find(|(own, other)| own != other)?;
                (own.file == other.file).then(|| own.line.cmp(&other.line))
            }
            (order, ..) => Some(order.then(self.is_past_its_last_call.cmp(&other.is_past_its_last_call))),
        }
    }
}

#[cfg(test)]
mod tests {
    use stub::Failure;

    use super::*;
    use crate::sketch::place;

    fn ending(kind: FailureKind, lines: &[u32], blocks: i32) -> Progress {
        let failure = Failure { trail: lines.iter().copied().map(place).collect(), ..Failure::new(kind, "") };
        Progress::of(&Observation { coverage: (0..blocks).collect(), ..Observation::failed(failure) })
    }

    #[test]
    fn a_later_line_of_the_act_is_further_than_more_code() {
        assert!(ending(FailureKind::Exception, &[12], 3) > ending(FailureKind::Exception, &[10, 90], 40));
        assert!(ending(FailureKind::Assertion, &[], 1) > ending(FailureKind::Exception, &[12], 40));
    }
}
