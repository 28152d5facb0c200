//! A program that passes, with a run that shows all that the score reads.

use stub::{Answerer, Call, Expr, Observation, Program, Role, Slot, StubCall};

use super::Facts;
use super::origins::Origins;
use crate::values::ValuePool;

#[derive(Clone)]
pub(crate) struct Draft<'a, 'p> {
    pub pool: &'a ValuePool<'p>,
    /// In normal form.
    pub program: Program,
    pub run: Observation,
}

impl<'p> Draft<'_, 'p> {
    pub fn facts(&self) -> Facts<'_, 'p> {
        Facts::of(self.pool, &self.program, &self.run)
    }

    pub fn origins(&self) -> Origins<'_> {
        Origins(&self.run.origins)
    }

    /// The stubs that stand for none of the user's, each with its index.
    pub fn new_stubs(&self) -> impl Iterator<Item = (usize, &StubCall)> {
        self.program.stubs().filter(|(_, stub)| stub.mends.is_none())
    }

    /// The places of the values that the stubs answer with, and of their parts.
    pub fn values(&self) -> Vec<Slot> {
        self.program.slots().into_iter().filter(|slot| slot.role == Role::Value).collect()
    }

    /// The new stub that answered the call, with its index.
    pub fn stub_of(&self, call: &Call) -> Option<(usize, &StubCall)> {
        self.new_stubs().find(|(index, _)| call.answer == Answerer::Program(*index))
    }

    /// The program with another value in a slot.
    pub fn with(&self, slot: &Slot, value: &Expr) -> Program {
        self.program.filled(slot, &[], value)
    }
}
