//! Takes out all that the test passes without, and puts in what keeps it on the path that its own data points to.

use std::collections::HashSet;

use stub::{Element, Expr, Program, Reaction, Role, Usage};

use super::Draft;
use crate::directed::steps;

const IDLE_STEPS_TRIED: usize = 8;

impl Draft<'_, '_> {
    pub(super) fn minimise(&mut self) {
        let mut used = self.program.clone();
        let mut index = 0;
        used.elements.retain(|element| {
            index += 1;
            !matches!(element, Element::Stub(stub) if stub.mends.is_none() && self.observation.answered_by(index - 1).next().is_none())
        });
        self.attempt(used);
        loop {
            let before = self.program.clone();
            self.improve(Self::without_a_stub, Self::attempt_smaller);
            self.improve(Self::without_a_part, Self::attempt_smaller);
            if before.stubs().count() == self.program.stubs().count() {
                return;
            }
        }
    }

    /// A stub that passes on the test's own data stays if the code runs further with it.
    fn attempt_smaller(&mut self, smaller: Program) -> bool {
        let (idle, blocks) = (self.idle_names(&self.program).len(), self.observation.coverage.len());
        let keeps_idle = self.idle_names(&smaller.normalised()).len() == idle;
        self.attempt_if(smaller, |_, observation| keeps_idle || observation.coverage.len() >= blocks)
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

    fn without_a_part(&self) -> Vec<Program> {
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

    /// A variable that the test declares and never uses is meant for a stub. Returns whether one changed the path.
    pub(super) fn use_idle_variables(&mut self) -> bool {
        let mut changed = false;
        while self.idle_names(&self.program).len() < self.all_idle().len() && !self.lab.scene.repairing {
            let (used, blocks) = (self.idle_names(&self.program), self.observation.coverage.len());
            let options = steps::from(self.lab, &self.program, &self.observation, false)
                .into_iter()
                .map(|step| step.program.normalised());
            let options: Vec<_> = options
                .filter(|it| {
                    let names = self.idle_names(it);
                    names.is_superset(&used) && names.len() > used.len()
                })
                .take(IDLE_STEPS_TRIED)
                .collect();
            let size = self.program.elements.len();
            let is_fuller = |program: &Program, run: &stub::Observation| {
                run.coverage.len() > blocks || run.coverage.len() == blocks && program.elements.len() <= size
            };
            if !options.into_iter().any(|option| self.attempt_if(option, is_fuller)) {
                break;
            }
            changed |= self.observation.coverage.len() > blocks;
        }
        changed
    }

    fn all_idle(&self) -> HashSet<&str> {
        let locals = self.lab.scene.sites.iter().flat_map(|site| &site.locals);
        locals.filter(|local| local.usage == Usage::Idle).map(|local| local.name.as_str()).collect()
    }

    /// The idle variables that the program's values use.
    fn idle_names(&self, program: &Program) -> HashSet<String> {
        let idle = self.all_idle();
        let named = program.slots().into_iter().filter(|slot| slot.role == Role::Value);
        named
            .filter_map(|slot| {
                if let Expr::Named(name) = slot.expr { idle.contains(name.as_str()).then_some(name) } else { None }
            })
            .collect()
    }
}
