//! What the user is told when no stubs were found: what stands in the way, and what would help.

use search::{Origins, deciding_calls};
use stub::{Answerer, Call, Cause, FailureKind, Observation, TestModel, Type};

use crate::report::explain::{Refusal, call_name, clause, compiler_message, failure};
use crate::report::obstacle::roots_of_the_failure;

/// The most calls that a message names.
const NAMED_CALLS: usize = 3;

/// How a search ended without a result.
pub(crate) struct Ending<'a> {
    pub model: &'a TestModel,
    /// The run that came nearest to passing.
    pub nearest: &'a Observation,
    pub timed_out: bool,
    /// The side effects that the guard stopped.
    pub stopped: &'a [String],
    /// The classes that Mockito refused to mock.
    pub unmockable: &'a [Type],
    /// Why the last winner was not offered, if there was one.
    pub refusal: Option<&'a Refusal>,
    /// What the nearest run shows to be beyond the test's mocks.
    pub advice: Option<&'a str>,
}

impl Ending<'_> {
    pub fn message(&self) -> String {
        if let Some(Refusal::Flaky(failure) | Refusal::FailsAtFirst(failure)) = self.refusal {
            return format!(
                "The test is flaky: with the same stubs it both passed and failed ({}). Nothing was changed. Remove its dependence on chance or timing first.",
                clause(&failure.message)
            );
        }
        let what = if self.model.repairing { "No stub repair was found" } else { "No stubs were found" };
        let when = if self.timed_out { " before time ran out" } else { "" };
        let opening = format!("{what}{when}. The nearest run: {}.", failure(self.nearest));
        let need = || self.need().filter(|_| !matches!(self.refusal, Some(Refusal::FailsElsewhere(_))));
        let sentences = [
            Some(opening),
            self.refusal.and_then(refused),
            self.advice.map(str::to_owned).or_else(|| self.obstacle()).or_else(need),
        ];
        sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// What no stub can get past.
    fn obstacle(&self) -> Option<String> {
        if !self.stopped.is_empty() {
            return Some(format!(
                "Some runs were stopped from {}. If that is safe, turn on the setting allowSideEffects.",
                self.stopped.join(", ")
            ));
        }
        let failure = self.nearest.failure.as_ref()?;
        if let Some(Cause::UnsetField(field)) = &failure.cause {
            let place = failure.place.as_ref().map_or("The code".to_owned(), ToString::to_string);
            return Some(format!(
                "{place} uses `{field}`, which is null and comes from no mock. Give the class under test a mock or a value for it."
            ));
        }
        let calls = suspects(self.nearest);
        if let Some(call) = calls.iter().find(|it| it.method.returns.is_reflected_member()) {
            return Some(format!(
                "{} needs a particular `{}`, and a mock of that would break Mockito. Put the real one in a variable of the test.",
                described(call),
                call.method.returns.simple_name()
            ));
        }
        let call = calls.into_iter().find(|it| self.unmockable.contains(&it.method.returns.erased()))?;
        Some(format!(
            "{} needs an instance of `{}`, which the test cannot construct and Mockito cannot mock. Put one in a variable of the test, or use Mockito's inline mock maker.",
            described(call),
            call.method.returns.simple_name()
        ))
    }

    /// Which calls need which answer. It advises only what the nearest run supports.
    fn need(&self) -> Option<String> {
        let (run, calls) = (self.nearest, suspects(self.nearest));
        let failure = run.failure.as_ref()?;
        let names = calls.iter().map(|call| described(call)).collect::<Vec<_>>().join(" or ");
        let remedy = "Stub that yourself, and ask again for the rest.";
        let is_users = |call: &&Call| matches!(call.answer, Answerer::Statement(_) | Answerer::Elsewhere);
        let wanted = run.failing_oracle().and_then(|it| it.wanted.as_ref());
        let is_made_otherwise = failure.cause.is_none()
            && deciding_calls(run).is_empty()
            && wanted.is_some_and(|it| run.calls.iter().any(|call| call.method == it.method));
        Some(match (&failure.cause, calls.first()) {
            _ if failure.kind == FailureKind::Runaway => {
                "No answer of a mock was found that ends it. Look for an endless loop in the code.".to_owned()
            }
            (_, Some(_)) if calls.iter().all(is_users) => format!(
                "That comes from your own stub of {names}. If its value is right, the code may be wrong and the test right to fail."
            ),
            (Some(Cause::Null { origin: Some(_) }), Some(call)) if !behind(run).is_empty() => {
                match call.returned.is_null() {
                    true => format!(
                        "{names} must return an instance of `{}`. {remedy}",
                        call.method.returns.bound().simple_name()
                    ),
                    false => format!("{names} must return a value in which that part is not null. {remedy}"),
                }
            }
            _ if failure.kind == FailureKind::Blocked => {
                let waited = if calls.is_empty() { String::new() } else { format!(" after {names}") };
                format!("The test waits{waited}. If a mock is to end that wait, write its answer yourself.")
            }
            (_, Some(_)) if !behind(run).is_empty() => {
                format!(
                    "That value comes from {names}, and no answer was found that leads to the expected one. {remedy}"
                )
            }
            _ if is_made_otherwise => {
                "No mock's answer has a part in that call, so the code may be wrong and the test right to fail."
                    .to_owned()
            }
            _ if self.timed_out => {
                "The search was still getting further, or its runs are slow. A greater timeoutSeconds may help."
                    .to_owned()
            }
            (_, Some(_)) => {
                format!("The last calls without a stub are {names}. No answer that was tried for them got further.")
            }
            (_, None) if run.calls.iter().any(|it| matches!(it.answer, Answerer::Program(_))) => {
                "Every call that returns a value has a stub, and no other value got further.".to_owned()
            }
            (_, None) => {
                "No answer of a mock was found to change that, so the code may be wrong and the test right to fail."
                    .to_owned()
            }
        })
    }
}

/// What the search is stuck on, for a line of progress.
pub(crate) fn stuck_on(run: &Observation) -> String {
    let call = suspects(run).first().map(|call| format!(", after {}", described(call)));
    failure(run) + &call.unwrap_or_default()
}

fn refused(refusal: &Refusal) -> Option<String> {
    Some(match refusal {
        Refusal::DoesNotCompile(error) => {
            format!("Stubs that passed did not compile as text: {}.", compiler_message(error))
        }
        Refusal::Fails(failure) => {
            format!("Stubs that passed in the search failed their proof: {}.", clause(&failure.message))
        }
        Refusal::FailsElsewhere(place) => format!(
            "Stubs that passed here would fail {place}, so they are not offered. Let the test hand the code its clock, zone or locale."
        ),
        Refusal::Breaks(test) => format!("A change to the shared stubs would have broken `{test}`."),
        Refusal::Weakens(what) => format!("It would pass with {what}, and then test less, so that is not offered."),
        Refusal::Flaky(_) | Refusal::FailsAtFirst(_) => return None,
    })
}

/// The calls whose answers led to the failure, or else the last that got none. There is one for each method.
pub(crate) fn suspects(run: &Observation) -> Vec<&Call> {
    let mut calls = behind(run);
    if calls.is_empty() {
        let is_open = |call: &&Call| call.answer == Answerer::Default && !call.method.returns.is_void() && !call.is_act;
        calls = run.calls.iter().rev().filter(is_open).collect();
    }
    let mut distinct: Vec<&Call> = Vec::new();
    for call in calls {
        if distinct.len() < NAMED_CALLS && distinct.iter().all(|it| it.callee() != call.callee()) {
            distinct.push(call);
        }
    }
    distinct
}

/// The calls that the null, or the value that the failing oracle got, came from.
fn behind(run: &Observation) -> Vec<&Call> {
    let (origins, roots) = (Origins(&run.origins), roots_of_the_failure(run));
    roots.into_iter().flat_map(|it| origins.leaves(it)).filter_map(|it| run.calls.get(origins.call_of(it)?)).collect()
}

fn described(call: &Call) -> String {
    let place = call.place.as_ref().map(|place| format!(" at {place}")).unwrap_or_default();
    format!("`{}`{place}", call_name(&call.mock, &call.method.name))
}
