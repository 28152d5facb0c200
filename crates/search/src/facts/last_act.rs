//! A stub that served earlier acts, whose oracles are met, may need another value only for the act that fails. The run
//! is read as if a copy of the stub had stood before that act, so that a rule can change the copy alone.

use stub::{Answerer, Element, Expr, Observation, Program, Reaction, StubCall};

use crate::tuning::limit;
use crate::values::Choice;

/// A program that behaves as the one that ran, and the run that it would have had.
pub(crate) struct Restubbed {
    pub program: Program,
    pub run: Observation,
    /// How many of its elements are those of the program that ran. The copy and what it needs follow.
    earlier: usize,
}

impl Restubbed {
    /// One for each of the last few stubs that answered both the last act and an earlier one.
    pub fn of(program: &Program, run: &Observation) -> Vec<Self> {
        let stubs = program.stubs().filter(|_| run.oracles_met() > 0);
        let mut found: Vec<_> = stubs.filter_map(|(index, stub)| Self::with_copy(program, run, index, stub)).collect();
        found.drain(..found.len().saturating_sub(limit::TWO));
        found
    }

    /// Whether a variant of the program changes the copy, and leaves the earlier acts as they are.
    pub fn is_only_change_in(&self, variant: &Program) -> bool {
        let (earlier, copy) = self.program.elements.split_at(self.earlier);
        variant.elements.starts_with(earlier) && !variant.elements[self.earlier..].starts_with(copy)
    }

    fn with_copy(program: &Program, run: &Observation, index: usize, stub: &StubCall) -> Option<Self> {
        let ([Reaction::Return(value)], site) = (&stub.reactions[..], run.calls.last()?.site) else { return None };
        let sites = (run.answered_by(index).next()?.site, run.answered_by(index).last()?.site);
        let value = Choice::copied(0.0, program, value, site);
        // The calls on a mock of ours are known by its variable, which the copy would not have.
        let has_mocks = matches!(stub.mock, Expr::Local(_)) || Program::of(value.elements.clone()).stubs().count() > 0;
        if stub.mends.is_some() || has_mocks || sites.0 >= site || sites.1 != site {
            return None;
        }
        let (mut copy, mut run) = (program.clone(), run.clone());
        let reactions = vec![Reaction::Return(value.add_to(&mut copy))];
        let added = Program::of(copy.elements[program.elements.len()..].to_vec());
        for (old, new) in Program::of(value.elements).definitions().zip(added.definitions()) {
            run.reads.iter_mut().filter(|(var, _)| *var == old.var).for_each(|(var, _)| *var = new.var);
        }
        for call in run.calls.iter_mut().filter(|it| it.site == site && it.answer == Answerer::Program(index)) {
            call.answer = Answerer::Program(copy.elements.len());
        }
        copy.elements.push(Element::Stub(StubCall { site, reactions, ..stub.clone() }));
        Some(Self { program: copy, run, earlier: program.elements.len() })
    }
}
