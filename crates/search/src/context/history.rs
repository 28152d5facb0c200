//! What the runs of a search have shown so far, whichever program they ran.

use std::cell::{Cell, Ref, RefCell};
use std::collections::{HashMap, HashSet};

use stub::{Call, Expr, Literal, Observation, Place, Program, StatementId, Type, Typed, Value};

/// Each request for values looks through them all.
const CONSTANTS: usize = 600;

/// A shorter one may stand in any text by chance.
const TELLING_PIECE: usize = 4;

#[derive(Default)]
pub(crate) struct History {
    constants: RefCell<Vec<Typed>>,
    variables: RefCell<HashMap<String, Value>>,
    reached: RefCell<HashSet<StatementId>>,
    calls: RefCell<Vec<Call>>,
    mapped_exceptions: RefCell<Vec<(Type, i64)>>,
    has_met_outside: Cell<bool>,
    unmockable: RefCell<HashSet<Type>>,
    withheld: RefCell<HashSet<String>>,
    computations: RefCell<HashMap<u32, Place>>,
}

impl History {
    pub fn learn(&self, run: &Observation) {
        let mut constants = self.constants.borrow_mut();
        for constant in &run.constants {
            if constants.len() < CONSTANTS && !constants.contains(constant) {
                constants.push(constant.clone());
            }
        }
        self.variables.borrow_mut().extend(run.variables.iter().cloned());
        if !run.mapped_exceptions.is_empty() {
            self.mapped_exceptions.replace(run.mapped_exceptions.clone());
        }
        self.has_met_outside.set(self.has_met_outside.get() || run.reads_clock || !run.decisions.is_empty());
        self.withheld.borrow_mut().extend(run.withheld.iter().map(|piece| piece.to_lowercase()));
        self.unmockable.borrow_mut().extend(run.failure.as_ref().and_then(|it| it.unmockable()).map(Type::erased));
        self.reached.borrow_mut().extend(&run.stubbed);
        let mut calls = self.calls.borrow_mut();
        for call in run.calls.iter().filter(|call| !call.is_act && matches!(call.mock, Expr::Named(_))) {
            if calls.iter().all(|seen| seen.callee() != call.callee()) {
                calls.push(call.clone());
            }
        }
    }

    /// The literals, constants and caught exception classes of the code that has run.
    pub fn constants(&self) -> Ref<'_, Vec<Typed>> {
        self.constants.borrow()
    }

    /// The classes of which that code has a literal or a catch clause, in the order in which they were seen.
    pub fn classes(&self) -> Vec<Type> {
        let class =
            |it: &Typed| if let Some(Literal::Class(class)) = it.expr.literal() { Some(class.clone()) } else { None };
        self.constants.borrow().iter().filter_map(class).collect()
    }

    /// It grows whenever a run shows something that bears on the choice of values.
    pub fn size(&self) -> usize {
        self.constants.borrow().len() + self.unmockable.borrow().len()
    }

    /// Whether Mockito has refused to mock the class.
    pub fn is_unmockable(&self, ty: &Type) -> bool {
        self.unmockable.borrow().contains(&ty.erased())
    }

    /// The exceptions that Spring turns into a response, each with its status or zero.
    pub fn mapped_exceptions(&self) -> Ref<'_, Vec<(Type, i64)>> {
        self.mapped_exceptions.borrow()
    }

    /// Whether any run read the clock, or weighed a stub's value against something of this machine.
    pub fn has_met_outside(&self) -> bool {
        self.has_met_outside.get()
    }

    /// Whether the program spells a piece of an expected text that came from this machine or this moment.
    pub fn is_withheld_from(&self, program: &Program) -> bool {
        let withheld = self.withheld.borrow();
        let is_withheld = |literal: &Literal| {
            let text = literal.text().to_lowercase();
            withheld.iter().any(|piece| text == *piece || piece.len() >= TELLING_PIECE && text.contains(piece))
        };
        !withheld.is_empty() && program.slots().iter().filter_map(|slot| slot.expr.literal()).any(is_withheld)
    }

    pub fn note_computation(&self, oracle_line: u32, place: &Place) {
        self.computations.borrow_mut().insert(oracle_line, place.clone());
    }

    /// Where any run computed the value that the oracle on this line of the test got.
    pub fn computation_for(&self, oracle_line: u32) -> Option<Place> {
        self.computations.borrow().get(&oracle_line).cloned()
    }

    pub fn value_of(&self, variable: &str) -> Option<Value> {
        self.variables.borrow().get(variable).cloned()
    }

    /// Whether any run came to this stub of the user's.
    pub fn has_reached(&self, stub: StatementId) -> bool {
        self.reached.borrow().contains(&stub)
    }

    /// One call of each method of the test's own mocks.
    pub fn seen_calls(&self) -> Vec<Call> {
        self.calls.borrow().clone()
    }
}
