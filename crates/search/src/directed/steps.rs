//! The steps that lead on from one program, given what its run showed.

use stub::{Element, Expr, Matcher, Observation, Program, SiteId, Slot, Value};

use super::evidence::Evidence;
use crate::existing;
use crate::lab::Lab;
use crate::values::{Choice, Want, ranked};

const MAX_STEPS: usize = 160;
/// Each step costs this much more than the one before, so that no program has the search to itself.
const CROWDING: f64 = 0.04;

pub(crate) struct Step {
    pub cost: f64,
    pub program: Program,
    /// Names it in the log, and groups it with the steps whose failures count against it.
    pub kind: &'static str,
}

pub(crate) struct Steps<'a, 'l> {
    pub lab: &'a Lab<'l>,
    pub program: &'a Program,
    pub observation: &'a Observation,
    pub(super) evidence: Evidence,
    pub(super) slots: Vec<Slot>,
    found: Vec<Step>,
}

/// The cheapest first. A `familiar` run showed nothing new but values, so only those are followed.
pub(crate) fn from(lab: &Lab, program: &Program, observation: &Observation, familiar: bool) -> Vec<Step> {
    let mut steps = Steps::new(lab, program, observation);
    steps.trace_values();
    steps.fill_in_figures();
    if !familiar {
        steps.mend();
        steps.answer_calls();
        steps.grow_values();
    }
    let (mut found, damage) = (steps.cheapest_first(), existing::damage(lab, program));
    found.truncate(2 * MAX_STEPS);
    found.iter_mut().for_each(|step| step.cost += (existing::damage(lab, &step.program) - damage).max(0.0));
    found.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    found.truncate(MAX_STEPS);
    found.iter_mut().enumerate().for_each(|(rank, step)| step.cost += CROWDING * rank as f64);
    found
}

impl<'a, 'l> Steps<'a, 'l> {
    pub fn new(lab: &'a Lab<'l>, program: &'a Program, observation: &'a Observation) -> Self {
        Self {
            lab,
            program,
            observation,
            evidence: Evidence::of(observation),
            slots: program.slots(),
            found: Vec::new(),
        }
    }

    pub fn cheapest_first(mut self) -> Vec<Step> {
        self.found.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        self.found
    }

    pub fn add(&mut self, kind: &'static str, cost: f64, program: Program) {
        self.found.push(Step { cost, program, kind });
    }

    pub fn fill(&mut self, kind: &'static str, slot: &Slot, choice: &Choice) {
        if slot.expr != choice.expr || !choice.elements.is_empty() {
            self.add(kind, choice.cost, self.program.filled(slot, &choice.elements, &choice.expr));
        }
    }

    /// The pool's values and those that the run asked for. `now` is the value that stands there at present, with the
    /// position of the call that gave it, if that is known.
    pub fn choices(&self, want: &Want, now: Option<(&Value, Option<usize>)>, most: usize) -> Vec<Choice> {
        let mut choices = Vec::new();
        for lead in &self.evidence.leads {
            let is_same = now.is_some_and(|(now, _)| now.shape == lead.have.shape);
            let remoteness = now
                .and_then(|(_, call)| call)
                .map_or(Some(if lead.is_oracle() { 0.0 } else { 0.6 }), |call| lead.remoteness(call));
            let Some(remoteness) = remoteness.filter(|_| is_same || lead.is_oracle()) else { continue };
            let flows = is_same || lead.have.is_null();
            for (extra, value) in lead.targets(&want.ty) {
                let cost = lead.cost + extra + remoteness + if flows { 0.0 } else { 1.3 };
                choices.extend(self.lab.reified_or_wrapped(&value, want).into_iter().map(|choice| choice.plus(cost)));
            }
        }
        for class in self
            .evidence
            .classes
            .iter()
            .filter(|class| class.erased() != want.ty.erased() && self.lab.fits(class, &want.ty))
        {
            let narrower = Want { ty: class.clone(), ..want.clone() };
            choices.extend(self.lab.values(&narrower).iter().take(4).map(|choice| choice.clone().plus(-1.0)));
        }
        for choice in self.lab.values(want).iter().take(most) {
            let is_sample = matches!(choice.expr.literal(), Some(stub::Literal::String(text)) if *text == crate::values::sample(&want.label));
            choices.push(if is_sample { choice.varied(self.program) } else { choice.clone() });
        }
        ranked(choices, most)
    }

    /// The values that a call could return instead.
    pub fn answers(&self, call: &stub::Call, site: SiteId, most: usize) -> Vec<Choice> {
        let position = self.observation.calls.iter().position(|other| std::ptr::eq(other, call));
        self.choices(&Want::returned_by(&call.method, site), Some((&call.returned, position)), most)
    }

    /// Matchers for the call that leave other calls of its method alone.
    pub fn matchers_among_others(&self, call: &stub::Call) -> Vec<Matcher> {
        let mut alike = self.observation.calls.iter().filter(|it| it.callee() == call.callee());
        if alike.any(|it| it.answer != call.answer) {
            self.exact_matchers(call, call.site)
        } else {
            vec![Matcher::Any; call.arguments.len()]
        }
    }

    /// Matchers for exactly these arguments, as far as they can be written.
    pub fn exact_matchers(&self, call: &stub::Call, site: SiteId) -> Vec<Matcher> {
        let matcher = |(index, argument): (usize, &Value)| {
            let want = Want::new(&call.method.parameter(index, false), site, "");
            let local = argument.names.iter().find(|name| matches!(name, Expr::Local(_))).cloned();
            let is_plain = !matches!(argument.shape, stub::Shape::Object(..));
            let rebuilt =
                || self.lab.rebuilt(argument, &want).filter(|it| is_plain && it.elements.is_empty()).map(|it| it.expr);
            let written = if argument.literal().is_some() {
                rebuilt()
            } else {
                self.lab.name_for(argument, &want).or(local).or_else(rebuilt)
            };
            written.map_or(Matcher::Any, Matcher::Eq)
        };
        call.arguments.iter().enumerate().map(matcher).collect()
    }
}

pub(crate) fn with_element(mut program: Program, element: Element) -> Program {
    program.elements.push(element);
    program
}
