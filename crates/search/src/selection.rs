//! Of the programs that pass, the one with which the test catches most faults, and only then the shortest.
//! A winner that takes a shortcut is held back while a new search, which may not take it, looks for a rival.

use std::cmp::Reverse;

use stub::{Answerer, Expr, Observation, Program, Reaction, StatementId, StubCall, Type};

use crate::evaluator::Stop;
use crate::facts::origins::Origins;
use crate::facts::shortcuts::Shortcut;
use crate::polish::{Flaw, Polished, polish};
use crate::rules::repair::roots::roots;
use crate::schedule::Directed;
use crate::session::Session;
use crate::tuning::limit;

pub(crate) fn strongest(session: &Session, baseline: &Observation, winner: Program) -> Result<Polished, Flaw> {
    session.runner.spent.set(0);
    let mut best = polish(session, winner)?;
    if let Some(rival) = keeping_the_users_stubs(session, baseline, &best.program) {
        return Ok(rival);
    }
    let (mut latest, mut banned) = (best.shortcuts.clone(), Vec::<Shortcut>::new());
    for _ in 0..limit::RIVALS {
        latest.retain(|shortcut| shortcut.is_avoidable() && !banned.contains(shortcut));
        if latest.is_empty() {
            break;
        }
        let runs = if latest.iter().any(|it| it.is_suspect) {
            limit::RUNS_FOR_A_RIVAL
        } else {
            limit::RUNS_FOR_A_DOUBTFUL_RIVAL
        };
        banned.append(&mut latest);
        tracing::debug!(program = %best.program, ?banned, "looking for a rival");
        let most_nulls = if expects_any_exception(session) { nulls(&best.program) } else { usize::MAX };
        let allows = |program: &Program| nulls(program) <= most_nulls && banned.iter().all(|it| !it.is_in(program));
        let found = Directed::new(roots(&session.pool), baseline).find(session, runs, &allows);
        let Some(mut rival) = found.ok().flatten().and_then(|rival| polish(session, rival).ok()) else { break };
        latest.clone_from(&rival.shortcuts);
        if is_stronger(session, &mut rival, &mut best) == Ok(true) {
            best = rival;
        }
    }
    Ok(best)
}

/// A repair may have bent one of the user's stubs to the null or the zero that another call gave for lack of a stub.
/// It is better to answer that call.
fn keeping_the_users_stubs(session: &Session, baseline: &Observation, winner: &Program) -> Option<Polished> {
    let model = session.pool.model;
    let bends = |stub: &StubCall| match stub.mends.map(|id| model.existing(id)) {
        Some(old) if stub.matchers.len() < old.arguments.len() => false,
        Some(old) => !stub.method.varargs && old.arguments.iter().any(|(it, _)| !stub.matchers.contains(it)),
        None => model.existing.iter().any(|old| old.name == stub.method.name),
    };
    let allows = |program: &Program| {
        let is_kept = |id: &StatementId| program.mending(*id).is_some() || !model.existing(*id).compiles;
        program.stubs().all(|(_, stub)| !bends(stub)) && program.dropped.iter().all(is_kept)
    };
    let run = (model.repairing && !allows(winner)).then(|| session.trace(winner).ok())??;
    let origins = Origins(&run.origins);
    let is_default = |leaf| {
        origins.call_of(leaf).is_some_and(|call| run.calls.get(call).is_some_and(|it| it.answer == Answerer::Default))
    };
    let calls = winner.stubs().filter(|(_, stub)| bends(stub)).flat_map(|(index, _)| run.answered_by(index));
    calls
        .flat_map(|call| &call.arguments)
        .flat_map(|it| it.origin)
        .flat_map(|id| origins.leaves(id))
        .find(|it| is_default(*it))?;
    let rival = Directed::new(roots(&session.pool), baseline).find(session, limit::RUNS_FOR_A_DOUBTFUL_RIVAL, &allows);
    polish(session, rival.ok()??).ok()
}

/// Such a test would also pass by a crash on a null.
fn expects_any_exception(session: &Session) -> bool {
    session
        .pool
        .model
        .exceptions
        .iter()
        .any(|ty| session.pool.types.is_a(&Type::class("java.lang.RuntimeException"), ty.name()))
}

fn nulls(program: &Program) -> usize {
    program.stubs().flat_map(|(_, stub)| &stub.reactions).filter(|it| **it == Reaction::Return(Expr::NULL)).count()
}

fn is_stronger(session: &Session, rival: &mut Polished, best: &mut Polished) -> Result<bool, Stop> {
    let (Some(rivals), Some(bests)) = (&mut rival.strength, &mut best.strength) else { return Ok(false) };
    let by_faults = rivals.compare(session, &rival.program, (bests, &best.program))?;
    let plainness = |it: &Polished| Reverse((it.shortcuts.len(), it.program.elements.len()));
    Ok(by_faults.then(plainness(rival).cmp(&plainness(best))).is_gt())
}
