//! A search runs the user's stubs as parts of its programs. Those that it left unchanged become the user's own again.

use stub::strictness::refused_stubs;
use stub::{Detail, Element, FailureKind, StatementId};

use super::Flaw;
use super::rewriting::attempt;
use crate::facts::draft::Draft;
use crate::facts::existing::modelled;
use crate::rewrite::Keeps;
use crate::rewrite::mends::{in_the_place_of, is_used};
use crate::session::Session;

/// Mockito reports refused stubs a few at a time.
const ROUNDS: usize = 4;

/// Those that strict stubs then refuse are dropped.
pub(super) fn restore(session: &Session, draft: &mut Draft) -> Result<(), Flaw> {
    let (model, mut program) = (draft.pool.model, draft.program.clone());
    program.elements.retain(|element| match element {
        Element::Stub(stub) => stub
            .mends
            .is_none_or(|id| modelled(model.existing(id)).as_ref() != Some(stub) || !program.dropped.remove(&id)),
        Element::Define(_) => true,
    });
    let is_unreached = |id: &StatementId| model.existing(*id).shared && !draft.run.stubbed.contains(id);
    program.dropped.retain(|id| !is_unreached(id));
    let mut refused = Vec::new();
    for _ in 0..ROUNDS {
        let restored = program.normalised();
        let Ok(run) = session.run(&restored, Detail::Scored) else {
            draft.program = restored;
            return Ok(());
        };
        let culprits: Vec<_> = match run.failure_kind() {
            None => {
                (draft.program, draft.run) = (restored, run);
                for id in refused {
                    let mut heirs = in_the_place_of(draft, model.existing(id)).into_iter();
                    heirs.any(|it| attempt(session, draft, it.normalised(), Keeps::Pass));
                }
                return Ok(());
            }
            Some(FailureKind::UnusedStub) => refused_stubs(model, &run),
            Some(FailureKind::ArgumentMismatch) => {
                refused_stubs(model, &run).into_iter().filter(|id| !is_used(draft, *id)).collect()
            }
            _ if restored == draft.program => {
                return Err(run.failure.map(Box::new).map_or(Flaw::AtOddsWithSoundStubs, Flaw::Unrepeatable));
            }
            _ => Vec::new(),
        };
        if !model.repairing || culprits.is_empty() {
            break;
        }
        program.dropped.extend(&culprits);
        refused.extend(culprits);
    }
    Err(Flaw::AtOddsWithSoundStubs)
}
