//! Says what the code does that the test does not allow for. Every sentence is read off a run.

use stub::{Answerer, Call, ExistingStub, Expr, Matcher, Observation, Place, Reaction, StubCall, Value};

use crate::report::explain::{self, brief, call_name};
use crate::review::changes::{Change, Repair, flattened};
use crate::review::earlier::EarlierRun;
use crate::review::flows;

/// Why a repair needs the developer's word.
#[derive(Clone, Debug)]
pub(crate) struct Reason {
    pub text: String,
    /// The line of production code that it is about.
    pub place: Option<Place>,
}

impl Reason {
    pub fn new(text: String) -> Self {
        Self { text, place: None }
    }

    /// A sentence about what the code does in a call.
    pub(super) fn at(call: Option<&Call>, predicate: String) -> Self {
        let place = call.and_then(|call| call.place.clone());
        Self { text: format!("{} {predicate}", place.as_ref().map_or("The code".to_owned(), Place::to_string)), place }
    }
}

pub(super) fn of(change: &Change, repair: Repair, earlier: Option<&EarlierRun>) -> Reason {
    match *change {
        Change::Mended { old, new, index } => {
            let call = repair.run.answered_by(index).next();
            let has_moved = old.name != new.method.name || old.mock.as_ref().is_some_and(|it| it.expr != new.mock);
            if has_moved && old.compiles {
                let stubbed = old.mock.as_ref().map_or(old.name.clone(), |mock| call_name(&mock.expr, &old.name));
                Reason::at(
                    call,
                    format!("calls `{}`; the test stubs `{stubbed}`.", call_name(&new.mock, &new.method.name)),
                )
            } else if !repair.keeps_matchers(old, new, index) || repair.keeps_reactions(old, new) {
                other_arguments(old, &new.matchers, call, repair)
            } else {
                other_answer(Some(old), new, call, repair, earlier)
            }
        }
        Change::Added { new, index } => {
            let call = repair.run.answered_by(index).next();
            match missed_stub(new, index, repair) {
                _ if overrides_stub(index, repair) => other_answer(None, new, call, repair, earlier),
                Some(old) => other_arguments(old, &new.matchers, call, repair),
                None => {
                    let passed = earlier.map(|it| format!(" On {} the test passed with no stub for it.", it.version));
                    let failure = explain::failure(repair.baseline);
                    Reason::at(
                        call,
                        format!("calls `{}`.{} Now: {failure}.", new.method.name, passed.unwrap_or_default()),
                    )
                }
            }
        }
        Change::Removed(old) => match repair.run.calls.iter().find(|call| is_on(old, call)) {
            Some(call) if repair.baseline.calls.iter().all(|it| it.answer != Answerer::Statement(old.id)) => {
                other_arguments(old, &[], Some(call), repair)
            }
            Some(call) => {
                Reason::at(Some(call), format!("calls `{}`, and the test passes only without its stub.", old.name))
            }
            None => not_called(&old.name, earlier),
        },
        Change::Refilled { hole, filling } => {
            let old = if hole.written.expr.can_be_evaluated() {
                format!("`{}`", hole.written.expr)
            } else {
                "the old value".into()
            };
            let text = format!(
                "The test passes only if its stubs get `{}` in place of {old}.",
                brief(&filling.expr.to_string())
            );
            with_failure(Reason { text, place: None }, repair, earlier)
        }
    }
}

pub(crate) fn not_called(name: &str, earlier: Option<&EarlierRun>) -> Reason {
    let call = earlier.and_then(|it| Some((it, it.run.calls.iter().find(|call| call.method.name == name)?)));
    let text = match call {
        Some((earlier, Call { place: Some(place), .. })) => {
            format!("The code no longer calls `{name}`, as {place} did on {}; the test stubs it.", earlier.version)
        }
        Some(_) => format!("The code no longer calls `{name}`; the test stubs it."),
        None => format!("The code does not call `{name}` in this test, which stubs it."),
    };
    Reason { text, place: None }
}

/// Whether the call that a new stub answers had a stub of the user's.
pub(crate) fn overrides_stub(index: usize, repair: Repair) -> bool {
    repair.run.answered_by(index).any(|call| {
        let is_same = |old: &&Call| old.callee() == call.callee() && have_equal_shapes(&old.arguments, &call.arguments);
        repair.baseline.calls.iter().filter(is_same).any(|old| old.answer != Answerer::Default)
    })
}

/// The user's stub on the method of a new one, if it is reached and answers nothing.
pub(super) fn missed_stub<'a>(new: &StubCall, index: usize, repair: Repair<'a>) -> Option<&'a ExistingStub> {
    let call = repair.run.answered_by(index).next()?;
    repair.model.existing.iter().find(|old| {
        old.method.as_ref() == Some(&new.method)
            && is_on(old, call)
            && repair.run.stubbed.contains(&old.id)
            && repair.program.mending(old.id).is_none()
            && repair.run.calls.iter().all(|call| call.answer != Answerer::Statement(old.id))
    })
}

pub(super) fn have_equal_shapes(one: &[Value], other: &[Value]) -> bool {
    one.iter().map(Value::to_string).eq(other.iter().map(Value::to_string))
}

pub(super) fn is_on(stub: &ExistingStub, call: &Call) -> bool {
    stub.name == call.method.name && stub.mock.as_ref().is_none_or(|mock| mock.expr == call.mock)
}

/// Names the first argument that the user's matcher does not take.
fn other_arguments(old: &ExistingStub, new: &[Matcher], call: Option<&Call>, repair: Repair) -> Reason {
    let name = call.map_or(&old.name, |call| &call.method.name);
    let arguments = call.map_or(&[][..], |call| &call.arguments);
    let (new, written) = (flattened(new), old.arguments.iter().map(|(matcher, _)| matcher));
    let differs = |(position, (matcher, value)): &(usize, (&Matcher, &Value))| match matcher {
        _ if new.get(*position) == Some(matcher) => false,
        Matcher::Eq(expr) => repair.atoms(expr) != [value.to_string().trim_matches('"')] && !value.names.contains(expr),
        _ => !matcher.is_wildcard() || value.is_null(),
    };
    let is_aligned = arguments.len() == old.arguments.len() && call.is_some_and(|call| !call.method.varargs);
    let predicate = match written.clone().zip(arguments).enumerate().find(differs).filter(|_| is_aligned) {
        Some((_, (matcher, value))) => {
            let note = if matcher.is_wildcard() { ", which does not match null" } else { "" };
            format!(
                "passes {} to `{name}`; the test stubs {}{note}.",
                brief(&value.to_string()),
                spelled(matcher, repair)
            )
        }
        None => {
            let passed = arguments.iter().map(Value::to_string).collect::<Vec<_>>().join(", ");
            let stubbed = written.map(|it| spelled(it, repair)).collect::<Vec<_>>().join(", ");
            format!("passes ({}) to `{name}`; the test stubs ({}).", brief(&passed), brief(&stubbed))
        }
    };
    Reason::at(call, predicate)
}

pub(super) fn spelled(matcher: &Matcher, repair: Repair) -> String {
    match matcher {
        Matcher::Eq(Expr::Literal(_)) => matcher.to_string(),
        Matcher::Eq(Expr::Named(name)) => match repair.baseline.variables.iter().find(|(it, _)| it == name) {
            Some((_, value)) => format!("`{name}`, which is {}", brief(&value.to_string())),
            None => format!("`{name}`"),
        },
        _ => format!("`{}`", brief(&matcher.to_string().replace("ArgumentMatchers.", "").replace("Mockito.", ""))),
    }
}

fn other_answer(
    old: Option<&ExistingStub>,
    new: &StubCall,
    call: Option<&Call>,
    repair: Repair,
    earlier: Option<&EarlierRun>,
) -> Reason {
    let is_same = |it: &&Call| call.is_some_and(|call| it.callee() == call.callee()) && it.answer != Answerer::Default;
    let was = match (old, repair.baseline.calls.iter().find(is_same)) {
        (Some(old), _)
            if old
                .reactions
                .iter()
                .all(|(it, _)| !it.exprs().is_empty() && it.exprs().iter().all(Expr::can_be_evaluated)) =>
        {
            format!("`{}`", brief(&old.reactions.iter().map(|(it, _)| it.to_string()).collect::<Vec<_>>().join(", ")))
        }
        (None, Some(stubbed)) => brief(&stubbed.returned.to_string()),
        _ => "another".to_owned(),
    };
    let needed = call.filter(|_| matches!(new.reactions[..], [Reaction::Return(_)]));
    let needed = needed.map_or("a new answer".to_owned(), |call| brief(&call.returned.to_string()));
    let reason = Reason::at(
        call,
        format!("needs {needed} from `{}` for the test to pass; the test stubs {was}.", new.method.name),
    );
    if old.is_none_or(|old| old.compiles) { with_failure(reason, repair, earlier) } else { reason }
}

fn with_failure(reason: Reason, repair: Repair, earlier: Option<&EarlierRun>) -> Reason {
    let passed = earlier.map(|it| format!(" passed on {}, and", it.version)).unwrap_or_default();
    Reason {
        text: format!("{} As written it{passed} fails: {}.", reason.text, explain::failure(repair.baseline)),
        ..reason
    }
}

/// What the code gives a mock or an oracle now that it did not give before, and from which line on.
pub(crate) fn difference(now: &Observation, earlier: &EarlierRun) -> Option<String> {
    let before = &earlier.run;
    let in_oracle = now.failing_oracle().and_then(|oracle| {
        let position = now.oracles.iter().position(|it| std::ptr::eq(it, oracle))?;
        let old = before.oracles.get(position).filter(|it| it.name == oracle.name)?.actual.as_ref()?;
        let place = if oracle.line > 0 { format!(" on line {}", oracle.line) } else { String::new() };
        Some((format!("`{}`{place}", oracle.name), old, oracle.actual.as_ref()?))
    });
    let same_calls = before.calls.iter().zip(&now.calls).take_while(|(old, new)| old.method.name == new.method.name);
    // Arguments such as the time differ in every run, and no stub minds that.
    let missed = same_calls.filter(|(old, new)| old.answer != Answerer::Default && new.answer == Answerer::Default);
    let in_calls = missed.flat_map(|(old, new)| {
        old.arguments.iter().zip(&new.arguments).map(|(old, it)| (format!("`{}`", new.method.name), old, it))
    });
    let (receiver, old, new) =
        in_oracle.into_iter().chain(in_calls).find(|(_, old, new)| old.to_string() != new.to_string())?;
    let place = flows::first_new_result(now, new, before).map(|place| format!(" at {place}")).unwrap_or_default();
    let (old, new) = (brief(&old.to_string()), brief(&new.to_string()));
    Some(format!(
        "The code now computes something else{place}: {receiver} got {old} on {}, and gets {new}.",
        earlier.version
    ))
}

/// For a `verify` that held on the earlier code, and fails now.
pub(crate) fn lost_verification(now: &Observation, earlier: &EarlierRun) -> Option<String> {
    let oracle = now.failing_oracle().filter(|it| it.line > 0)?;
    let wanted = oracle.wanted.as_ref()?;
    let place = earlier.run.calls.iter().find(|call| call.method == wanted.method)?.place.as_ref()?;
    Some(format!(
        "The code no longer calls `{}` as {place} did on {}. If that is intended, change the `verify` on line {} yourself.",
        wanted.method.name, earlier.version, oracle.line
    ))
}
