//! Takes out all that the test passes without.

use stub::{Definition, Element, Expr, Program, Reaction, Role};

use super::Draft;
use crate::directed::merely_throws;
use crate::values::{Choice, Want};

const READY_VALUES_TRIED: usize = 5;

impl Draft<'_, '_> {
    /// Strict runners refuse a stub that answers no call.
    pub(super) fn drop_unused_stubs(&mut self) {
        let mut used = self.program.clone();
        let mut index = 0;
        used.elements.retain(|element| {
            index += 1;
            !matches!(element, Element::Stub(stub) if stub.mends.is_none() && self.observation.answered_by(index - 1).next().is_none())
        });
        self.attempt(used);
    }

    pub(super) fn minimise(&mut self) {
        self.drop_unused_stubs();
        loop {
            let before = self.program.clone();
            self.improve(Self::without_a_stub, Self::attempt_smaller);
            self.improve(Self::without_a_part, Self::attempt_smaller);
            self.improve(Self::with_a_ready_value, Self::attempt_alike);
            if before.stubs().count() == self.program.stubs().count() {
                return;
            }
        }
    }

    /// A stub that passes on the test's own data stays if the code runs further with it.
    fn attempt_smaller(&mut self, smaller: Program) -> bool {
        let (idle, blocks) = (self.idle_names(&self.program).len(), self.observation.coverage.len());
        let keeps_idle = self.idle_names(&smaller.normalised()).len() == idle;
        let (lab, merely_threw) = (self.lab, merely_throws(self.lab, &self.program, &self.observation));
        self.attempt_if(smaller, |program, run| {
            (keeps_idle || run.coverage.len() >= blocks) && (merely_threw || !merely_throws(lab, program, run))
        })
    }

    fn without_a_stub(&self) -> Vec<Program> {
        let own =
            self.program.stubs().filter(|(_, stub)| stub.mends.is_none()).map(|(index, _)| self.program.without(index));
        let mut smaller: Vec<_> = own.collect();
        smaller.reverse();
        // A failure deep in a chain of our own mocks may as well happen at its start.
        let throws = self
            .program
            .stubs()
            .filter(|(_, it)| matches!(it.mock, Expr::Local(_)) && matches!(it.reactions[..], [Reaction::Throw(_)]));
        for (_, thrower) in throws {
            for (index, stub) in
                self.program.stubs().filter(|(_, it)| it.reactions == [Reaction::Return(thrower.mock.clone())])
            {
                let exceptions = self
                    .lab
                    .exceptions(&stub.method, stub.site)
                    .into_iter()
                    .filter(|it| it.elements.is_empty())
                    .take(1);
                smaller.extend(
                    exceptions.map(|it| {
                        self.program.with_stub(index, |stub| stub.reactions = vec![Reaction::Throw(it.expr)])
                    }),
                );
            }
        }
        smaller
    }

    /// An object that took several statements to build may be at hand in one expression.
    fn with_a_ready_value(&self) -> Vec<Program> {
        let mut shorter = Vec::new();
        for slot in self.program.slots().iter().filter(|it| it.role == Role::Value && matches!(it.expr, Expr::Local(_)))
        {
            let built = Program::of(self.program.slice_of(&slot.expr));
            if built.elements.len() + built.definitions().map(|it| it.steps.len()).sum::<usize>() > 2
                && built.stubs().all(|(_, it)| it.mends.is_none())
            {
                let values = self.lab.values(&Want::new(&slot.ty, slot.site, &slot.label));
                let is_ready = |it: &&Choice| {
                    matches!(&it.elements[..], [] | [Element::Define(Definition { init: Expr::Call { .. }, .. })])
                        && it.expr != Expr::NULL
                };
                let ready = values
                    .iter()
                    .filter(is_ready)
                    .filter(|it| Program::of(it.elements.clone()).definitions().all(|it| it.steps.is_empty()));
                shorter
                    .extend(ready.take(READY_VALUES_TRIED).map(|it| self.program.filled(slot, &it.elements, &it.expr)));
            }
        }
        shorter
    }

    pub(super) fn without_a_part(&self) -> Vec<Program> {
        let mut smaller = Vec::new();
        for (index, stub) in self.program.stubs().filter(|(_, stub)| stub.mends.is_none() && stub.reactions.len() > 1) {
            smaller.extend(
                (0..stub.reactions.len())
                    .rev()
                    .map(|at| self.program.with_stub(index, |it| drop(it.reactions.remove(at)))),
            );
        }
        for definition in self.program.definitions() {
            smaller.extend(
                (0..definition.steps.len())
                    .map(|at| self.program.with_definition(definition.var, |it| drop(it.steps.remove(at)))),
            );
        }
        for slot in self.program.slots().iter().filter(|slot| slot.role == Role::Value) {
            let count = match &slot.expr {
                Expr::Container { items, kind, .. } if !kind.holds_one() && (items.len() > 1 || !slot.outermost) => {
                    items.len()
                }
                Expr::Map { entries, .. } => entries.len(),
                _ => 0,
            };
            for at in (0..count).rev() {
                let mut shorter = slot.expr.clone();
                match &mut shorter {
                    Expr::Container { items, .. } => drop(items.remove(at)),
                    Expr::Map { entries, .. } => drop(entries.remove(at)),
                    _ => {}
                }
                smaller.push(self.program.filled(slot, &[], &shorter));
            }
        }
        smaller
    }
}
