//! Repair: gives the user back every stub and value that did not have to change.

use stub::{
    Detail, Element, ExistingStub, FailureKind, Literal, Matcher, Method, Program, Reaction, StatementId, Type,
};

use super::{Draft, Flaw};
use crate::directed::mending::LIKELY_MEND;
use crate::directed::steps::Steps;
use crate::existing::{as_meant, is_orphaned, modelled};

const REVIVALS_TRIED: usize = 4;

impl Draft<'_, '_> {
    /// The test may pass without a stub that does not compile. If the stub's call is still made, it is mended anyway.
    pub(super) fn revive_broken_stubs(&mut self) {
        for existing in self.lab.model.existing.iter().filter(|it| !it.compiles) {
            if self.program.mending(existing.id).is_none() && !self.revive(existing) {
                self.take_the_place_of(existing);
            }
        }
    }

    /// The stubs of a mock that was replaced move to its successor, or else go with it.
    pub(super) fn rehome_orphans(&mut self) {
        for existing in self.lab.model.existing.iter().filter(|it| it.may_change()) {
            let index = self.program.mending(existing.id).filter(|_| !self.is_used(existing.id));
            if let Some(index) = index.filter(|_| is_orphaned(self.lab, &self.program, existing))
                && !self.revive(existing)
            {
                self.attempt(self.program.without(index));
            }
        }
    }

    /// Aims the stub at a call that it then answers.
    fn revive(&mut self, existing: &ExistingStub) -> bool {
        let mut steps = Steps::new(self.lab, &self.program, &self.observation);
        steps.mend_one(existing);
        let likely: Vec<_> =
            steps.cheapest_first().into_iter().filter(|step| step.cost < LIKELY_MEND).take(REVIVALS_TRIED).collect();
        likely.into_iter().any(|step| {
            self.attempt_if(step.program, |program, run| {
                program.mending(existing.id).is_some_and(|index| run.answered_by(index).next().is_some())
            })
        })
    }

    /// A new stub on the same mock is written where the stub that must go stood.
    fn take_the_place_of(&mut self, existing: &ExistingStub) -> bool {
        let mock = existing.mock.as_ref().map(|mock| &mock.expr);
        let heir =
            self.program.stubs().find(|(_, stub)| stub.mends.is_none() && mock.is_none_or(|mock| stub.mock == *mock));
        heir.map(|(index, _)| index).is_some_and(|index| {
            let moved = self.program.with_stub(index, |it| (it.site, it.mends) = (existing.site, Some(existing.id)));
            let with_old_values = moved.with_stub(index, |stub| {
                let fits = |(reaction, ty): &(Reaction, Type)| {
                    matches!(reaction, Reaction::Return(_)) && self.lab.fits(ty, &stub.method.returns)
                };
                if existing.reactions.iter().all(fits) {
                    stub.reactions = existing.reactions.iter().map(|(reaction, _)| reaction.clone()).collect();
                }
            });
            self.attempt(with_old_values) || self.attempt(moved)
        })
    }

    /// The code has switched from the method of a stub that nothing uses if a new stub on that mock works with its very
    /// values, or returns a variable that the test had no more use for. Otherwise an unused stub may well be sound.
    pub(super) fn move_unused_stubs(&mut self) {
        for existing in self.lab.model.existing.iter().filter(|it| !it.shared) {
            let Some(old) = self.program.mending(existing.id).filter(|_| !self.is_used(existing.id)) else {
                continue;
            };
            let Some(unused) = self.program.stub(old).cloned() else { continue };
            let rest = self.program.without(old);
            let Some((index, heir)) = rest.stubs().find(|(_, it)| it.mends.is_none() && it.mock == unused.mock) else {
                continue;
            };
            let mut values = unused.reactions.iter().flat_map(Reaction::exprs);
            let is_telling = values.any(|it| !matches!(it.literal(), Some(Literal::Null | Literal::Boolean(_))));
            let was_replaced = !self.idle_names(&Program::of(vec![Element::Stub(heir.clone())])).is_empty()
                && heir.method != unused.method;
            let moved = rest.with_stub(index, |it| (it.site, it.mends) = (unused.site, unused.mends));
            if !(is_telling && self.attempt_alike(moved.with_stub(index, |it| it.reactions = unused.reactions)))
                && was_replaced
            {
                self.attempt_alike(moved);
            }
            self.take_back_matchers(existing, &unused.method, &unused.matchers);
        }
    }

    /// A stub that took the place of one on the same method gets those of its matchers that still match.
    fn take_back_matchers(&mut self, existing: &ExistingStub, method: &Method, written: &[Matcher]) {
        for (position, matcher) in written.iter().enumerate() {
            let Some(index) = self.program.mending(existing.id) else { return };
            if self.program.stub(index).is_some_and(|it| *it.method == *method && it.matchers[position] == Matcher::Any)
            {
                self.attempt_alike(self.program.with_stub(index, |it| it.matchers[position] = as_meant(matcher)));
            }
        }
    }

    pub(super) fn revert_needless_mends(&mut self) {
        let model = self.lab.model;
        for hole in model.holes.iter().filter(|hole| hole.compiles) {
            let mut program = self.program.clone();
            program.holes.remove(&hole.id);
            if self.program.holes.get(&hole.id).is_some_and(|filling| filling.expr == hole.written.expr) {
                self.program = program;
            } else {
                self.attempt(program);
            }
        }
        for id in self.program.dropped.clone() {
            let existing = model.existing(id);
            let mut program =
                self.program.mending(id).map_or_else(|| self.program.clone(), |index| self.program.without(index));
            match modelled(existing) {
                Some(original) => program.elements.push(Element::Stub(original)),
                None if existing.compiles => drop(program.dropped.remove(&id)),
                None => continue,
            }
            self.attempt(program);
        }
    }

    /// Turns the unchanged stubs back into the user's statements, and drops those that strict stubs refuse.
    pub(super) fn restore_sound_stubs(&mut self) -> Result<(), Flaw> {
        let model = self.lab.model;
        let mut program = self.program.clone();
        program.elements.retain(|element| match element {
            Element::Stub(stub) => stub
                .mends
                .is_none_or(|id| modelled(model.existing(id)).as_ref() != Some(stub) || !program.dropped.remove(&id)),
            Element::Define(_) => true,
        });
        let unreached = |id: &StatementId| model.existing(*id).shared && !self.observation.stubbed.contains(id);
        program.dropped.retain(|id| !unreached(id));
        let mut refused = Vec::new();
        for _ in 0..4 {
            let program_now = program.normalised();
            let Ok(observation) = self.lab.run(&program_now, Detail::Brief) else {
                self.program = program_now;
                return Ok(());
            };
            // Where we only foresee what the strict runner will say, another test may still use a shared stub.
            let is_thrown = observation.failure.as_ref().is_some_and(|failure| !failure.class.is_empty());
            let culprits: Vec<_> = match observation.failure_kind() {
                None => {
                    (self.program, self.observation) = (program_now, observation);
                    for id in refused {
                        self.take_the_place_of(model.existing(id));
                    }
                    return Ok(());
                }
                Some(FailureKind::UnusedStub) => observation
                    .unused
                    .iter()
                    .filter(|id| !model.existing(**id).shared || is_thrown && model.existing(**id).may_change())
                    .copied()
                    .collect(),
                Some(FailureKind::ArgumentMismatch) => {
                    let name = &observation.calls.last().ok_or(Flaw::AtOddsWithSoundStubs)?.method.name;
                    observation
                        .unused
                        .iter()
                        .filter(|id| {
                            model.existing(**id).name == *name
                                && model.existing(**id).may_change()
                                && !self.is_used(**id)
                        })
                        .copied()
                        .collect()
                }
                _ if program_now == self.program => {
                    return Err(observation.failure.map_or(Flaw::AtOddsWithSoundStubs, Flaw::Unrepeatable));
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

    fn is_used(&self, id: StatementId) -> bool {
        self.program.mending(id).is_some_and(|index| self.observation.answered_by(index).next().is_some())
    }
}
