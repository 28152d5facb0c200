//! What a rule gives back.

use stub::{Program, Slot};

use crate::values::Choice;

/// A program to try. The cheaper it is, the sooner it is run.
pub(crate) struct Proposal {
    pub cost: f64,
    pub program: Program,
}

impl Proposal {
    pub fn new(cost: f64, program: Program) -> Self {
        Self { cost, program }
    }

    /// The program with another value in a slot, at that value's cost. There is none if the value is there already.
    pub fn filling(program: &Program, slot: &Slot, choice: &Choice) -> Option<Self> {
        (slot.expr != choice.expr || !choice.elements.is_empty())
            .then(|| Self::new(choice.cost, program.filled(slot, &choice.elements, &choice.expr)))
    }
}
