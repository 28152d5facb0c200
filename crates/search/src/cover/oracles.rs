//! Chooses a test's checks by the faults that they catch, and makes assertions and verifications of them.

use std::collections::{BTreeSet, HashSet};

use stub::strictness::mismatched_calls;
use stub::{Act, Assertion, Call, Case, Exposure, Expr, FailureKind, FaultId, Matcher, Root, Verification};

use super::checks::{self, Check, Of, calls_like, can_be_verified, changes_something, is_command};
use crate::evaluator::Stop;
use crate::facts::calls::stored_argument;
use crate::facts::draft::Draft;
use crate::intent::vocabulary::is_a_command;
use crate::session::Session;

/// The most checks of the main path's results that no fault asks for.
const FURTHER_CHECKS: usize = 24;
/// The most checks of what sets another path apart.
const CONTRASTS: usize = 2;
/// A run that waits in vain costs a quarter of a second.
const WAITS: usize = 3;

/// What a test checks, whether or not a fault asks for it.
pub(super) enum Focus {
    /// All that the code made.
    Main,
    /// How the outcome differs from that of the most similar way.
    Contrast {
        places: Vec<String>,
        /// The last command of that way which this one does not give.
        omitted: Option<Box<Call>>,
    },
}

impl Focus {
    /// Each draft comes with its checks.
    pub fn contrast((draft, own): (&Draft, &[Check]), (other, theirs): (&Draft, &[Check])) -> Self {
        let signatures: HashSet<_> = theirs.iter().map(Check::signature).collect();
        let made: HashSet<_> = theirs.iter().filter(|it| !it.is_of_an_input(&other.run)).map(Check::place).collect();
        // That the code has left a part alone is news only where the other way sets it.
        let differs = |it: &&Check| {
            let is_left = it.expected.is_blank() || it.is_of_an_input(&draft.run);
            !signatures.contains(&it.signature()) && (!is_left || made.contains(&it.place()))
        };
        let is_made = |it: &&Check| !it.is_derived() && it.call().is_none_or(changes_something);
        let mut checks: Vec<_> = own.iter().filter(differs).filter(is_made).collect();
        let given: Vec<_> = draft.values().into_iter().map(|it| it.expr).collect();
        checks.sort_by_key(|it| it.expected.exprs().iter().any(|value| given.contains(value)));
        let is_omitted = |it: &&Call| {
            matches!(it.mock, Expr::Named(_))
                && can_be_verified(draft, it)
                && other.run.act.as_ref().is_some_and(|act| calls_like(it, &other.run).all(|at| at >= act.calls_before))
                && is_a_command(&it.method)
                && calls_like(it, &draft.run).next().is_none()
        };
        let omitted = other
            .run
            .calls
            .iter()
            .filter(is_omitted)
            .max_by_key(|it| (stored_argument(it).is_some(), changes_something(it)));
        let takes_its_place = |it: &Call| {
            can_be_verified(draft, it) && is_a_command(&it.method) && calls_like(it, &other.run).next().is_none()
        };
        let is_refused = draft.run.has_thrown();
        Self::Contrast {
            places: checks.into_iter().map(Check::place).take(CONTRASTS).collect(),
            omitted: omitted
                .filter(|_| !is_refused && !draft.run.calls.iter().any(takes_its_place))
                .cloned()
                .map(Box::new),
        }
    }
}

pub(super) struct Oracles {
    pub checks: Vec<Check>,
    /// The positions of those that the test is to have.
    pub chosen: BTreeSet<usize>,
    pub caught: Vec<FaultId>,
}

impl Oracles {
    /// Plants those of the `faults` that could show.
    pub fn choose(
        session: &Session,
        draft: &Draft,
        checks: Vec<Check>,
        faults: &HashSet<FaultId>,
        focus: &Focus,
    ) -> Result<Self, Stop> {
        let mut oracles = Self { checks, chosen: BTreeSet::new(), caught: Vec::new() };
        if let Focus::Contrast { omitted: Some(call), .. } = focus {
            oracles.checks.push(Check::count(call, &draft.run));
        }
        let mut detectors = oracles.plant(session, draft, faults)?;
        oracles.chosen = oracles.outcome(draft, focus);
        detectors.sort_by_key(Vec::len);
        for own in detectors {
            // A stub has asked for a query already, and a blank is what the code need not have made.
            let rank = |at: &&usize| {
                let check = &oracles.checks[**at];
                let is_stubbed = check.call().is_some_and(|it| draft.stub_of(it).is_some());
                (is_stubbed, check.expected.is_blank(), check.is_derived())
            };
            if own.iter().all(|it| !oracles.chosen.contains(it)) {
                oracles.chosen.extend(own.iter().min_by_key(rank).copied());
            }
        }
        oracles.chosen.extend(oracles.further(draft, matches!(focus, Focus::Main)));
        Ok(oracles)
    }

    /// The result, the message or else the parts of an exception, and what sets the way apart.
    fn outcome(&self, draft: &Draft, focus: &Focus) -> BTreeSet<usize> {
        let is_whole = |it: &Check| matches!(it.of, Of::Result | Of::Message) && it.is_of_the_whole();
        let mut chosen: BTreeSet<_> = self.positions(is_whole).collect();
        if draft.run.has_thrown() {
            let is_a_part = |it: &Check| matches!(it.of, Of::Result) && !it.expected.is_blank() && !it.is_derived();
            chosen.extend(self.positions(is_a_part).take(if chosen.is_empty() { CONTRASTS } else { 0 }));
        } else if let Focus::Contrast { places, omitted } = focus {
            chosen.extend(
                self.positions(|it| it.call().zip(omitted.as_deref()).is_some_and(|(a, b)| a.callee() == b.callee())),
            );
            chosen.extend(places.iter().filter_map(|place| self.positions(|it| it.place() == *place).next()));
        }
        chosen
    }

    /// For the main path the rest of what the code made; for another, one check if it has none.
    fn further(&self, draft: &Draft, is_main: bool) -> Vec<usize> {
        if draft.run.has_thrown() {
            return Vec::new();
        }
        let last_call = draft.run.calls.iter().rfind(|it| can_be_verified(draft, it) && is_a_command(&it.method));
        // An act that returns nothing is known by what it stores.
        let has_result = self.chosen().any(|it| matches!(it.of, Of::Result));
        let is_the_only_result = |call: &Call| !has_result && stored_argument(call).is_some();
        let is_made = |it: &Check| match &it.of {
            _ if it.expected.is_blank() || it.is_derived() => false,
            Of::Result => true,
            Of::Count(call) if is_command(draft, call) && draft.stub_of(call).is_none() => true,
            Of::Count(call) => self.chosen.is_empty() && last_call.is_some_and(|it| it.callee() == call.callee()),
            Of::Argument { call, .. } => {
                call.method.returns.is_void() || self.verifies(call) || is_main && is_the_only_result(call)
            }
            Of::Object(..) => !it.is_of_an_input(&draft.run),
            Of::Message => false,
        };
        let most = if is_main { FURTHER_CHECKS } else { usize::from(self.chosen.is_empty()) };
        // One object may be passed to several calls, and then be the result.
        let is_repeated = |at: usize| {
            let own = &self.checks[at];
            let is_alike = |it: &Check| (&it.actual, &it.expected) == (&own.actual, &own.expected) && is_made(it);
            !own.is_of_the_whole() && own.call().is_some() && self.checks[..at].iter().any(is_alike)
        };
        self.positions(&is_made).filter(|it| !self.chosen.contains(it) && !is_repeated(*it)).take(most).collect()
    }

    /// For each fault that only a check would catch, the positions of the checks that do.
    fn plant(&mut self, session: &Session, draft: &Draft, faults: &HashSet<FaultId>) -> Result<Vec<Vec<usize>>, Stop> {
        let (own, mut runs, mut waits) = (&draft.run, Vec::new(), 0);
        for fault in own.faults.iter().filter(|it| it.exposure == Exposure::Live && faults.contains(&it.id)) {
            let run = session.runner.observe_with_fault(&draft.program, fault.id)?;
            waits += usize::from(run.failure_kind() == Some(FailureKind::Blocked));
            let ending = |it: &stub::Observation| it.act.as_ref().map(Act::thrown);
            match run.failure_kind() {
                Some(FailureKind::Invalid | FailureKind::SideEffect) => {}
                None if ending(&run) == ending(own) && mismatched_calls(&draft.program, &run).is_empty() => {
                    runs.push((fault.id, run));
                }
                _ => self.caught.push(fault.id),
            }
            if waits == WAITS {
                break;
            }
        }
        // A call that only a fault makes is one that the test can forbid.
        for call in runs.iter().flat_map(|(_, run)| &run.calls).filter(|it| can_be_verified(draft, it)) {
            if self.checks.iter().filter_map(Check::call).all(|it| it.callee() != call.callee())
                && calls_like(call, own).next().is_none()
            {
                self.checks.push(Check::count(call, own));
            }
        }
        let mut all = Vec::new();
        for (fault, run) in runs {
            // A question's arguments matter only if it is asked.
            let counts = |it: &Check| {
                it.call().is_none_or(|call| {
                    is_command(draft, call) || calls_like(call, &run).count() == calls_like(call, own).count()
                })
            };
            let detectors: Vec<_> = self.positions(|it| counts(it) && !it.holds(&run, own)).collect();
            self.caught.extend((!detectors.is_empty()).then_some(fault));
            all.push(detectors);
        }
        Ok(all)
    }

    fn positions(&self, test: impl Fn(&Check) -> bool) -> impl Iterator<Item = usize> {
        (0..self.checks.len()).filter(move |at| test(&self.checks[*at]))
    }

    pub fn chosen(&self) -> impl Iterator<Item = &Check> {
        self.chosen.iter().map(|at| &self.checks[*at])
    }

    pub fn verifies(&self, call: &Call) -> bool {
        self.chosen().filter_map(Check::call).any(|it| it.callee() == call.callee())
    }

    /// Nothing, if the test would have no oracle.
    pub fn case(&self, draft: &Draft) -> Option<Case> {
        let mut case = Case {
            program: draft.program.clone(),
            thrown: draft.run.act.as_ref()?.thrown(),
            message: None,
            assertions: Vec::new(),
            verifications: Vec::new(),
            idle_settings: Vec::new(),
        };
        for check in self.chosen() {
            match &check.of {
                Of::Message => case.message = check.expected.value(),
                Of::Result => case.assertions.push(assertion(check, Root::Result, draft)),
                Of::Object(var, _) => case.assertions.push(assertion(check, Root::Object(*var), draft)),
                Of::Count(_) | Of::Argument { .. } => {}
            }
        }
        let is_count = |it: &&Check| matches!(it.of, Of::Count(_));
        let mut calls: Vec<_> = self.checks.iter().filter(is_count).filter_map(Check::call).collect();
        calls.retain(|it| self.verifies(it));
        calls.sort_by_key(|it| checks::calls_like(it, &draft.run).next().unwrap_or(usize::MAX));
        calls.into_iter().for_each(|call| self.verify(draft, call, &mut case));
        (case.thrown.is_some() || !self.chosen.is_empty()).then_some(case)
    }

    /// One verification for each set of arguments that the test can write; or else one for all the calls, with a captor
    /// for the arguments that are checked.
    fn verify(&self, draft: &Draft, call: &Call, case: &mut Case) {
        let place = |check: &Check| match &check.of {
            Of::Argument { call: own, nth, position } if own.callee() == call.callee() => Some((*nth, *position)),
            _ => None,
        };
        let matcher = |nth: usize, position: usize| {
            let whole = self.checks.iter().find(|it| it.is_of_the_whole() && place(it) == Some((nth, position)));
            let is_varargs = call.method.varargs && position + 1 == call.arguments.len();
            match whole.and_then(|it| it.expected.value()) {
                Some(Expr::Container { items, .. }) if is_varargs => {
                    Matcher::Spread(items.into_iter().map(Matcher::Eq).collect())
                }
                value => value.map_or(Matcher::Any, Matcher::Eq),
            }
        };
        let (times, positions) = (calls_like(call, &draft.run).count(), 0..call.arguments.len());
        let each: Vec<Vec<_>> = (0..times).map(|nth| positions.clone().map(|at| matcher(nth, at)).collect()).collect();
        let verification =
            |matchers, times| Verification { mock: call.mock.clone(), method: call.method.clone(), matchers, times };
        if times > 0 && each.iter().flatten().all(|it| *it != Matcher::Any) {
            for matchers in &each {
                let own = verification(matchers.clone(), each.iter().filter(|it| *it == matchers).count());
                case.verifications.extend(Some(own).filter(|it| !case.verifications.contains(it)));
            }
            return;
        }
        let shared =
            |at: usize| each.first().map(|it| it[at].clone()).filter(|first| each.iter().all(|it| it[at] == *first));
        let matchers: Vec<_> = positions.map(|at| shared(at).unwrap_or(Matcher::Any)).collect();
        for (check, (nth, position)) in self.chosen().filter_map(|it| Some((it, place(it)?))) {
            let root = Root::Argument { verification: case.verifications.len(), position, nth };
            case.assertions.extend((matchers[position] == Matcher::Any).then(|| assertion(check, root, draft)));
        }
        case.verifications.push(verification(matchers, times));
    }
}

fn assertion(check: &Check, root: Root, draft: &Draft) -> Assertion {
    let expected = check.expected.clone();
    Assertion {
        root,
        actual: check.actual.clone(),
        ty: check.ty.clone(),
        expected,
        each: check.each.clone(),
        is_kept: check.is_of_an_input(&draft.run),
    }
}
