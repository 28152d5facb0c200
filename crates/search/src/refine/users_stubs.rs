//! Refines stubs that the user wrote, with which the test passes already.

use stub::{Container, Element, Expr, Matcher, Program, StatementId, StubCall};

use super::rewriting::rewrite;
use super::{Flaw, Refined, elsewhere, first_draft, refine, sound_stubs};
use crate::facts::existing::modelled;
use crate::rewrite::NARROWING;
use crate::session::Session;

/// Only their wildcards change.
pub(crate) fn narrowed(session: &Session, stubs: &[StatementId]) -> Result<Refined, Flaw> {
    let mut draft = first_draft(session, lifted(session, stubs).normalised())?;
    rewrite(session, &mut draft, NARROWING);
    sound_stubs::restore(session, &mut draft)?;
    elsewhere::hold(session, &mut draft)?;
    Ok(Refined { program: draft.program, observation: draft.run, strength: None, shortcuts: Vec::new() })
}

/// They are refined as if the search had found them. Each then takes the place of its old self, and none may be lost.
pub(crate) fn strengthened(session: &Session, stubs: &[StatementId]) -> Result<Refined, Flaw> {
    let old = lifted(session, stubs);
    let mut winner = old.clone();
    for stub in winner.stubs_mut() {
        stub.mends = None;
        stub.matchers.iter_mut().filter(|it| it.is_wildcard()).for_each(|it| *it = Matcher::Any);
    }
    winner.rewrite(&mut as_a_container);
    let mut refined = refine(session, winner.normalised())?;
    for (_, was) in old.stubs() {
        let is_heir = |it: &&mut StubCall| it.mends.is_none() && it.callee() == was.callee();
        let heir = refined.program.stubs_mut().find(is_heir).ok_or(Flaw::AtOddsWithSoundStubs)?;
        (heir.mends, heir.site) = (was.mends, was.site);
    }
    Ok(refined)
}

/// The search can add an item to a list only in its own form of one.
fn as_a_container(expr: &mut Expr) {
    if let Expr::Call { method, arguments, .. } = &*expr
        && method.owner.is_jdk()
        && ["of", "asList", "singletonList"].contains(&method.name.as_str())
        && let Some((kind @ Container::List, element)) = Container::of(&method.returns)
    {
        *expr = Expr::Container { kind, element, items: arguments.clone(), mutable: false };
    }
}

/// Those that a program can hold, in place of their statements.
fn lifted(session: &Session, stubs: &[StatementId]) -> Program {
    let mut program = Program::default();
    for stub in stubs.iter().filter_map(|id| modelled(session.pool.model.existing(*id))) {
        program.dropped.extend(stub.mends);
        program.elements.push(Element::Stub(stub));
    }
    program
}
