//! Of the programs that pass, the one with which the test catches most faults, and only then the shortest.
//! A winner that takes a shortcut is held back while a new search, which may not take it, looks for a rival.

use std::cmp::Reverse;

use stub::{Expr, Observation, Program, Reaction, Type};

use crate::evaluator::Stop;
use crate::facts::shortcuts::Shortcut;
use crate::polish::{Flaw, Polished, polish};
use crate::rules::repair::roots::roots;
use crate::schedule::Directed;
use crate::session::Session;
use crate::tuning::limit;

pub(crate) fn strongest(session: &Session, baseline: &Observation, winner: Program) -> Result<Polished, Flaw> {
    session.runner.spent.set(0);
    let mut best = polish(session, winner)?;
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
