//! Connects the values that a run compared with the places in the program that supplied them.

use stub::{Answerer, Element, Expr, Literal, Method, Observation, OriginId, Program, Shape, Slot, Source, Value};

use super::origins::text_of;
use super::{Constraint, Facts};
use crate::values::ValuePool;

/// A slot of the program that supplies a value.
pub(crate) struct Input {
    pub slot: Slot,
    /// The literal that it is known to hold.
    pub value: Option<Literal>,
}

/// What the run's origins say of the way from a stub's value to a compared one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trail {
    /// The compared value was made from it.
    Traced,
    /// The compared value has no origin, as after a library has serialised it, so it may have been.
    Lost,
    Unrelated,
}

impl Input {
    pub(super) fn new(pool: &ValuePool, slot: Slot) -> Self {
        let value = match &slot.expr {
            Expr::Named(name) => pool.history.value_of(name).and_then(|value| value.literal().cloned()),
            Expr::Field { .. } => {
                pool.model.expressions.iter().find(|own| own.expr == slot.expr).and_then(|own| own.constant.clone())
            }
            expr => written_literal(expr).cloned(),
        };
        Self { slot, value }
    }

    pub fn string(&self) -> Option<&str> {
        if let (Some(Literal::String(text)), None) = (&self.value, parsed_text(&self.slot.expr)) {
            Some(text)
        } else {
            None
        }
    }

    /// Whether it holds this value, allowing for parsing, printing, trimming and a change of case.
    pub fn holds(&self, value: &Value) -> bool {
        let prints_as = |own: &str| text_of(&value.shape).is_some_and(|it| it.trim().eq_ignore_ascii_case(own.trim()));
        match (&self.value, &self.slot.expr, &value.shape) {
            (Some(Literal::Null), ..) => value.is_null(),
            (Some(own), ..) => {
                own.number().is_some_and(|number| value.literal().and_then(Literal::number) == Some(number))
                    || prints_as(&own.text())
            }
            (_, Expr::Field { name, .. }, _) if prints_as(name) => true,
            (_, Expr::Container { items, .. }, Shape::Items(_, seen)) => items.len() == seen.len(),
            (_, Expr::Map { entries, .. }, Shape::Entries(seen)) => entries.len() == seen.len(),
            (_, expr, _) => value.names.contains(expr),
        }
    }
}

/// The text of a decimal or a time that is written as `new BigDecimal("1.5")` or `Instant.parse("…")`.
pub(crate) fn parsed_text(expr: &Expr) -> Option<&Literal> {
    let (Expr::New { method, arguments, .. } | Expr::Call { method, arguments, .. }) = expr else { return None };
    let is_value = ["java.math.", "java.time."].iter().any(|package| method.owner.name().starts_with(package));
    if let [Expr::Literal(text @ Literal::String(_))] = &arguments[..] { is_value.then_some(text) } else { None }
}

/// The literal that it is, or that it is parsed from.
pub(crate) fn written_literal(expr: &Expr) -> Option<&Literal> {
    expr.literal().or_else(|| parsed_text(expr))
}

/// All but the new stubs that answered no call, and what only those need.
pub(super) fn live_elements(program: &Program, run: &Observation) -> Vec<usize> {
    let used = program.without_unused_stubs(run);
    let stubs = used.stubs().flat_map(|(index, _)| used.slice(index));
    let live: Vec<_> = stubs.chain(used.holes.values().flat_map(|filling| used.slice_of(&filling.expr))).collect();
    (0..program.elements.len()).filter(|index| live.contains(&program.elements[*index])).collect()
}

impl Facts<'_, '_> {
    /// The way to the constraint's actual value from the sources that `is_source` picks.
    pub fn trail(&self, constraint: &Constraint, is_source: impl Fn(&Source) -> bool) -> Trail {
        match constraint.actual.origin {
            None => Trail::Lost,
            Some(origin) if self.origins.leaves(origin).any(|leaf| is_source(self.origins.source(leaf))) => {
                Trail::Traced
            }
            // A library may have dropped the origin of one piece, and kept those of the test's variables around it.
            Some(origin)
                if constraint.is_oracle()
                    && self.origins.leaves(origin).all(|leaf| self.origins.call_of(leaf).is_none()) =>
            {
                Trail::Lost
            }
            Some(_) => Trail::Unrelated,
        }
    }

    pub fn trail_from(&self, input: &Input, constraint: &Constraint) -> Trail {
        let stub = input.slot.element.filter(|index| self.program.stub(*index).is_some());
        let first_call = |index| self.run.calls.iter().position(|call| call.answer == Answerer::Program(index));
        if stub.is_some_and(|index| first_call(index).is_none_or(|call| !constraint.follows(call))) {
            return Trail::Unrelated;
        }
        self.trail(constraint, |source| self.supplies(input, source))
    }

    /// The inputs that hold the value of an answer or a variable. There are several only if the path cannot tell them
    /// apart.
    pub fn inputs_behind(&self, leaf: OriginId) -> Vec<&Input> {
        let (source, Some(shape)) = (self.origins.source(leaf), self.origins.shape(leaf)) else { return Vec::new() };
        let value = Value::from(shape.clone());
        let mut inputs: Vec<_> =
            self.inputs.iter().filter(|it| it.holds(&value) && self.supplies(it, source)).collect();
        if inputs.iter().any(|it| leads_to(source, &it.slot.label)) {
            inputs.retain(|it| leads_to(source, &it.slot.label));
        }
        inputs
    }

    /// Whether the input is a part of the stub that gave this answer. A hole feeds a variable of the test's, which any
    /// stub may return.
    fn supplies(&self, input: &Input, source: &Source) -> bool {
        let Some(element) = input.slot.element.map(|index| &self.program.elements[index]) else { return true };
        let Source::Answer { call, .. } = source else { return self.feeds_a_hole(element) };
        match self.run.calls.get(*call).map(|call| call.answer) {
            Some(Answerer::Program(index)) if self.program.slice(index).contains(element) => true,
            _ => self.feeds_a_hole(element),
        }
    }

    fn feeds_a_hole(&self, element: &Element) -> bool {
        self.program.holes.values().any(|filling| self.program.slice_of(&filling.expr).contains(element))
    }
}

/// Whether the source is this property of some value.
pub(crate) fn leads_to(source: &Source, property: &str) -> bool {
    let (Source::Answer { path, .. } | Source::Variable { path, .. }) = source else { return false };
    path.last().is_some_and(|last| Method::property_of(last).eq_ignore_ascii_case(property))
}
