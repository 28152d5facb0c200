//! Runs the stubs in other zones and locales, and on other days. Those that fail only there are mended or refused,
//! unless it is the test's own text that holds only here.

use stub::{Answerer, Call, Elsewhere, Expr, FailureKind, Literal, Matcher, Observation, Program, TestModel, Type};

use super::Flaw;
use super::rewriting::{Variants, attempt};
use crate::facts::draft::Draft;
use crate::facts::local_answers::{Against, weighed_stubs};
use crate::rewrite::matchers::is_ours;
use crate::rewrite::{Keeps, relative_times};
use crate::session::Session;

/// Zone, locale and hours. Wherever the user is, one zone is half a day off and one locale writes numbers otherwise.
const PLACES: [(&str, &str, u32); 2] = [("Pacific/Kiritimati", "de-DE", 31), ("Pacific/Pago_Pago", "en-US", 90_013)];

const MORE_CORES: u32 = 5;

/// A run elsewhere that takes longer has needed a new JVM. Such a test gets as few of them as one that is slow anyway.
const SLOW_RUN_MICROS: u64 = 2_000_000;

/// For code that reads the clock: the other days of the week, and other parts of the month and the year.
const FURTHER_HOURS: [u32; 8] = [51, 83, 113, 125, 149, 17 * 24 + 2, 45 * 24 + 9, 400 * 24];

pub(super) fn hold(session: &Session, draft: &mut Draft) -> Result<(), Flaw> {
    if !has_values_of_its_own(draft.pool.model, &draft.program) || draft.run.sites_passed == 0 {
        return Ok(());
    }
    let is_by_clock = !weighed_stubs(draft.pool.model, &draft.program, &draft.run, Against::Clock).is_empty();
    if is_by_clock {
        let mut variants = Variants::default();
        while let Some(program) = variants.next(draft, relative_times::weighed_against_the_clock) {
            attempt(session, draft, program, Keeps::Path);
        }
        if !relative_times::weighed_against_the_clock(draft).is_empty() {
            return Err(Flaw::FailsElsewhere(later(FURTHER_HOURS[0])));
        }
    }
    // The guard keeps a run with another clock from the user's stores.
    if draft.run.store.is_some() {
        return Ok(());
    }
    let reads_clock = draft.run.reads_clock || is_by_clock;
    let start = session.runner.spent.get();
    for (done, place) in (0..).zip(places(reads_clock)) {
        let is_slow = draft.run.is_slow() || session.runner.spent.get() - start > done * SLOW_RUN_MICROS;
        if is_slow && done > u64::from(reads_clock) {
            break;
        }
        if failure(session, &draft.program, &place).is_some() {
            place.parts().iter().try_for_each(|part| mend(session, draft, part))?;
        }
    }
    Ok(())
}

/// Those in which a test must pass too.
pub(crate) fn places(reads_clock: bool) -> impl Iterator<Item = Elsewhere> {
    let places = PLACES.map(|(zone, locale, hours_later)| Elsewhere {
        zone: Some(zone.to_owned()),
        locale: Some(locale.to_owned()),
        hours_later,
        more_cores: MORE_CORES,
    });
    places.into_iter().chain(FURTHER_HOURS.into_iter().filter(move |_| reads_clock).map(later))
}

fn later(hours_later: u32) -> Elsewhere {
    Elsewhere { hours_later, ..Elsewhere::default() }
}

/// A repair that only carries the user's values over leaves the test as local as it was.
fn has_values_of_its_own(model: &TestModel, program: &Program) -> bool {
    program.stubs().any(|(_, stub)| stub.mends.is_none())
        || program.slots().iter().any(|slot| slot.expr.literal().is_some() && !model.spells(&slot.expr))
}

/// The run there, if it fails. One that the guard or the time limit stopped shows nothing.
fn failure(session: &Session, program: &Program, place: &Elsewhere) -> Option<Observation> {
    let run = session.runner.run_elsewhere(program, place).ok()?;
    run.failure_kind().is_some_and(|kind| kind != FailureKind::SideEffect).then_some(run)
}

fn mend(session: &Session, draft: &mut Draft, place: &Elsewhere) -> Result<(), Flaw> {
    let Some(there) = failure(session, &draft.program, place) else { return Ok(()) };
    if let Some(wider) = with_a_wider_matcher(draft, &there) {
        let is_mended = attempt(session, draft, wider.normalised(), Keeps::Pass);
        return if is_mended { mend(session, draft, place) } else { Err(Flaw::FailsElsewhere(place.clone())) };
    }
    for program in relative_times::portable_variants(draft, place).iter().map(Program::normalised) {
        if failure(session, &program, place).is_none() && attempt(session, draft, program, Keeps::Pass) {
            return Ok(());
        }
    }
    // Unless a value of ours was weighed against what differs there, it would fail with any stubs.
    let against = if place.hours_later > 0 { Against::Clock } else { Against::Machine };
    let is_the_tests_own = weighed_stubs(draft.pool.model, &draft.program, &draft.run, against).is_empty();
    if is_the_tests_own { Ok(()) } else { Err(Flaw::FailsElsewhere(place.clone())) }
}

/// The program with a type in place of the first spelled argument that is another there.
fn with_a_wider_matcher(draft: &Draft, there: &Observation) -> Option<Program> {
    let is_spelled = |expr: &Expr| !expr.contains(|it| matches!(it, Expr::Named(_) | Expr::Local(_)));
    let same_calls = draft.run.calls.iter().zip(&there.calls).take_while(|(here, it)| here.callee() == it.callee());
    let (here, there): (&Call, &Call) = same_calls.into_iter().find(|(here, it)| here.answer != it.answer)?;
    let (index, stub) = draft.program.stubs().find(|(index, _)| here.answer == Answerer::Program(*index))?;
    let is_new = |matcher: &Matcher| stub.mends.is_none() || is_ours(draft.pool.model, matcher, stub);
    let position = stub.matchers.iter().enumerate().position(|(position, matcher)| {
        here.arguments[position].shape != there.arguments[position].shape
            && matches!(matcher, Matcher::Eq(_) | Matcher::Spread(_))
            && matcher.exprs().into_iter().all(is_spelled)
            && is_new(matcher)
    })?;
    let is_text = |call: &Call| matches!(call.arguments[position].literal(), Some(Literal::String(_)));
    let wider = if is_text(here) && !there.arguments[position].is_null() {
        Matcher::Typed(Type::string())
    } else {
        Matcher::Any
    };
    Some(draft.program.with_stub(index, |it| it.matchers[position] = wider))
}
