//! Whether a new stub only lets the test past a call that is new, or also takes away a complaint that may be right.

use source::File;
use stub::{Answerer, Call, Expr, Failure, Observation, Reaction, Shape, StubCall};

use crate::report::explain::{self, brief};
use crate::review::changes::{Change, Repair};
use crate::review::earlier::EarlierRun;
use crate::review::flows;
use crate::review::reasons::{self, Reason};

/// What Mockito throws at a call that a verification does not allow, or not there.
const UNWANTED_CALL: [&str; 5] = [
    "NoInteractionsWanted",
    "NeverWantedButInvoked",
    "TooManyActualInvocations",
    "MoreThanAllowedActualInvocations",
    "VerificationInOrderFailure",
];
/// The oracles that refuse every call which is not verified. Under strict stubs, one that has a stub is.
const NO_MORE_CALLS: [&str; 4] = [
    "verifyNoMoreInteractions",
    "verifyZeroInteractions",
    "shouldHaveNoMoreInteractions",
    "shouldHaveZeroInteractions",
];

/// What shows whether the test's verifications allow a call.
pub(super) struct CallChecks<'a> {
    pub file: &'a File,
    /// The run of the repair without its new stubs, if it has any.
    pub unstubbed: Option<Observation>,
}

impl CallChecks<'_> {
    /// How the test refuses a call, until it gets the new stubs.
    fn refusal(&self) -> Option<String> {
        let is_unwanted = |failure: &Failure| UNWANTED_CALL.iter().any(|class| failure.class.ends_with(class));
        self.unstubbed.as_ref().filter(|run| run.failure.as_ref().is_some_and(is_unwanted)).map(explain::failure)
    }

    /// The oracle that allows no more calls on the mock. One that names anything but mocks, as in a helper, may mean any.
    fn closing(&self, mock: &Expr, run: &Observation) -> Option<String> {
        let may_be_it = |name: &&str| {
            let is_mock = run.variables.iter().any(|(it, value)| it == name && matches!(value.shape, Shape::Mock(_)));
            *mock == Expr::Named((*name).to_owned()) || !is_mock && !name.ends_with("Mockito")
        };
        let mut oracles = run.oracles.iter().filter(|oracle| NO_MORE_CALLS.contains(&oracle.name.as_str()));
        let oracle = oracles.find(|oracle| {
            let names = self.file.names_on(oracle.line);
            names.is_empty() || names.iter().any(may_be_it)
        })?;
        let place = if oracle.line > 0 { format!(" on line {}", oracle.line) } else { String::new() };
        Some(format!("`{}`{place}", oracle.name))
    }
}

/// Why the program's stub at `index`, which stands for none of the user's, needs the developer's word.
pub(super) fn doubt(
    new: &StubCall,
    index: usize,
    repair: Repair,
    checks: &CallChecks,
    earlier: Option<&EarlierRun>,
) -> Option<Reason> {
    let (name, call) = (&new.method.name, repair.run.answered_by(index).next());
    let says = |predicate: String| Some(Reason::at(call, predicate));
    let as_changed = || Some(reasons::of(&Change::Added { new, index }, repair, earlier));
    if reasons::overrides_stub(index, repair) || reasons::missed_stub(new, index, repair).is_some() {
        return as_changed();
    }
    if let Some(oracle) = checks.closing(&new.mock, repair.run) {
        return says(format!("calls `{name}`, which {oracle} does not allow. A stub would make it count as verified."));
    }
    if let Some(refusal) = checks.refusal() {
        return says(format!("calls `{name}`, and a stub for it would silence a verification: {refusal}."));
    }
    if let Some(call) = call.filter(|call| is_spoken_for(call, index, repair)) {
        let passed = brief(&Vec::from_iter(call.arguments.iter().map(ToString::to_string)).join(", "));
        return says(format!(
            "calls `{name}` with ({passed}), beside the calls of it that the test stubs or verifies."
        ));
    }
    let Some(earlier) = earlier else {
        return says(format!(
            "calls `{name}`, which has no stub. There is no earlier code on which the test passes, to show that this call is new."
        ));
    };
    let is_same = |old: &Call| old.method.name == *name && (old.mock == new.mock || matches!(new.mock, Expr::Local(_)));
    if earlier.run.calls.iter().any(is_same) {
        return as_changed();
    }
    if new.reactions.iter().any(|it| matches!(it, Reaction::ReturnArgument(_))) {
        return says(format!(
            "now passes a value through `{name}`, and the test holds only if that returns it as it is."
        ));
    }
    if decides_outcome(new, index, repair) {
        return says(format!("now calls `{name}`, and the test would check that stub's own answer."));
    }
    let value = brief(&flows::taken_from_answer(repair.run, index, &earlier.run)?.to_string());
    says(format!("now makes {value} from the answer of `{name}`. On {} it did without that.", earlier.version))
}

/// Whether the test already says how a method of that name is called on that mock, by a stub or by a verification.
fn is_spoken_for(call: &Call, index: usize, repair: Repair) -> bool {
    let is_users = |answer: Answerer| match answer {
        Answerer::Default => false,
        Answerer::Program(other) => other != index && repair.program.stub(other).is_some_and(|it| it.mends.is_some()),
        Answerer::Statement(_) | Answerer::Elsewhere => true,
    };
    let is_sibling = |other: &&Call| other.mock == call.mock && other.method.name == call.method.name;
    let mut stubs = repair.model.existing.iter().filter(|it| repair.run.stubbed.contains(&it.id));
    repair.run.calls.iter().filter(is_sibling).any(|other| is_users(other.answer))
        || stubs.any(|old| reasons::is_on(old, call))
        || repair.model.verified.iter().any(|(method, _)| *method == call.method && method.owner == call.method.owner)
}

/// Whether a new stub throws, runs a mock's own code, which may make a verified call, or hands an oracle its operand.
fn decides_outcome(new: &StubCall, index: usize, repair: Repair) -> bool {
    let checked = repair.run.oracles.iter().filter_map(|oracle| oracle.actual.as_ref());
    new.reactions.iter().any(|it| matches!(it, Reaction::Throw(_) | Reaction::RealMethod))
        || checked
            .filter_map(|value| flows::answering_call(repair.run, value))
            .any(|call| call.answer == Answerer::Program(index))
}
