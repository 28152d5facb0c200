//! A test may pass on a shorter path than its author meant. Its idle variables, what it verifies and what its
//! neighbours stub all point to the fuller one.

use std::collections::HashSet;

use stub::{Answerer, Call, Element, Expr, Observation, Program, Reaction, Role, Usage};

use super::Draft;
use crate::directed::steps::{self, Steps};
use crate::values::{Choice, Want};

const IDLE_STEPS_TRIED: usize = 8;
const NEIGHBOURS_ASKED: usize = 5;
const HABITS_TRIED: usize = 12;

impl Draft<'_, '_> {
    /// Returns whether the path changed, which the oracles then did not notice.
    pub(super) fn take_the_fuller_path(&mut self) -> bool {
        let blocks = self.observation.coverage.clone();
        if !self.lab.model.repairing {
            while self.use_an_idle_variable() {}
            self.follow_habits();
        }
        let changed = blocks != self.observation.coverage;
        if changed {
            self.drop_unused_stubs();
            self.improve(Self::without_a_part, Self::attempt_alike);
        }
        changed
    }

    /// A variable that the test declares and never uses is meant for a stub.
    fn use_an_idle_variable(&mut self) -> bool {
        let (used, blocks, size) =
            (self.idle_names(&self.program), self.observation.coverage.len(), self.program.elements.len());
        if used.len() == self.all_idle().len() {
            return false;
        }
        let uses_more = |program: &Program| {
            let names = self.idle_names(program);
            names.is_superset(&used) && names.len() > used.len()
        };
        let options = steps::from(self.lab, &self.program, &self.observation, false)
            .into_iter()
            .map(|step| step.program.normalised());
        let options: Vec<_> = options.filter(uses_more).take(IDLE_STEPS_TRIED).collect();
        let is_fuller = |program: &Program, run: &Observation| {
            run.coverage.len() > blocks || run.coverage.len() == blocks && program.elements.len() <= size
        };
        options.into_iter().any(|option| self.attempt_if(option, is_fuller))
    }

    fn follow_habits(&mut self) {
        let mut tried = HashSet::new();
        while tried.len() < HABITS_TRIED {
            let calls = self.observation.calls.iter().filter(|call| call.answer == Answerer::Default && !call.is_act);
            let mut options = calls.flat_map(|call| self.habits(call).into_iter().map(move |choice| (call, choice)));
            let key = |call: &Call, choice: &Choice| {
                crate::lab::hash_of(&(&call.method, &call.arguments, &choice.expr, &choice.elements))
            };
            let Some((call, choice)) = options.find(|(call, choice)| tried.insert(key(call, choice))) else { return };
            let mut program = self.program.clone();
            let matchers = Steps::new(self.lab, &self.program, &self.observation).matchers_among_others(call);
            let reactions = vec![Reaction::Return(choice.add_to(&mut program))];
            program.elements.push(Element::Stub(call.stub(matchers, reactions)));
            drop(options);
            let (blocks, caught) = (self.observation.coverage.len(), self.observation.caught);
            self.attempt_if(program, |_, run| {
                run.caught < caught || run.caught == caught && run.coverage.len() > blocks
            });
        }
    }

    /// What half or more of the most alike neighbours have the call return; or any likely value, if the test verifies the call or the
    /// run swallowed an exception.
    fn habits(&self, call: &Call) -> Vec<Choice> {
        let (model, mut choices) = (self.lab.model, Vec::new());
        for neighbour in model.neighbours.iter().take(NEIGHBOURS_ASKED) {
            for (_, stub) in neighbour.stubs().filter(|(_, stub)| stub.callee() == call.callee()) {
                let values =
                    stub.reactions.iter().filter(|it| matches!(it, Reaction::Return(value) if *value != Expr::NULL));
                choices.extend(values.map(|it| Choice::copied(0.0, neighbour, &it.exprs()[0], call.site)));
            }
        }
        let is_stubbed_in = |neighbour: &&Program| neighbour.stubs().any(|(_, stub)| stub.callee() == call.callee());
        let asked = || model.neighbours.iter().filter(|it| it.stubs().next().is_some()).take(NEIGHBOURS_ASKED);
        if 2 * asked().filter(is_stubbed_in).count() < asked().count() {
            choices.clear();
        }
        let throws =
            self.program.stubs().any(|(_, stub)| stub.reactions.iter().any(|it| matches!(it, Reaction::Throw(_))));
        let swallows = self.observation.caught > 0 && !throws && model.exceptions.is_empty() && call.returned.is_null();
        if swallows
            || call.returned.is_null()
                && model.verified.iter().any(|(method, _)| *method == call.method)
                && call.method.returns.is_string()
        {
            choices.extend(self.lab.first_value(&Want::returned_by(&call.method, call.site)));
        }
        crate::values::ranked(choices, 2)
    }

    fn all_idle(&self) -> HashSet<&str> {
        let locals = self.lab.model.sites.iter().flat_map(|site| &site.locals);
        locals.filter(|local| local.usage == Usage::Idle).map(|local| local.name.as_str()).collect()
    }

    /// The idle variables that the program's values use.
    pub(super) fn idle_names(&self, program: &Program) -> HashSet<String> {
        let (idle, values) = (self.all_idle(), program.slots().into_iter().filter(|slot| slot.role == Role::Value));
        values
            .filter_map(|slot| if let Expr::Named(name) = slot.expr { Some(name) } else { None })
            .filter(|name| idle.contains(name.as_str()))
            .collect()
    }
}
