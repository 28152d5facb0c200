//! Reads a run's graph of origins.

use std::collections::BTreeSet;

use stub::{Literal, Operation, Origin, OriginId, Place, Primitive, Shape, Source, Value};

use crate::times;

#[derive(Clone, Copy)]
pub struct Origins<'a>(pub &'a [Origin]);

impl<'a> Origins<'a> {
    /// An id that the run does not have counts as a constant.
    pub fn source(self, id: OriginId) -> &'a Source {
        self.0.get(id.0).map_or(&Source::Constant, |origin| &origin.source)
    }

    pub fn shape(self, id: OriginId) -> Option<&'a Shape> {
        self.0.get(id.0)?.shape.as_ref()
    }

    pub fn text(self, id: OriginId) -> Option<String> {
        text_of(self.shape(id)?)
    }

    pub fn number(self, id: OriginId) -> Option<f64> {
        number_of(self.shape(id)?)
    }

    pub fn is_char(self, id: OriginId) -> bool {
        matches!(self.shape(id), Some(Shape::Literal(Literal::Integer(Primitive::Char, _))))
    }

    /// The position of the call that it is the answer of, or a part of the answer.
    pub fn call_of(self, id: OriginId) -> Option<usize> {
        if let Source::Answer { call, .. } = self.source(id) { Some(*call) } else { None }
    }

    /// The origin and all that it was computed from, each after its own operands.
    pub fn ancestry(self, id: OriginId) -> BTreeSet<OriginId> {
        let (mut found, mut open) = (BTreeSet::new(), vec![id]);
        while let Some(id) = open.pop() {
            if found.insert(id)
                && let Source::Computed { operands, .. } = self.source(id)
            {
                open.extend(operands);
            }
        }
        found
    }

    /// The answers and variables that it was made from.
    pub fn leaves(self, id: OriginId) -> impl Iterator<Item = OriginId> {
        let is_leaf = move |id: &OriginId| matches!(self.source(*id), Source::Answer { .. } | Source::Variable { .. });
        self.ancestry(id).into_iter().filter(is_leaf)
    }

    /// Whether a mock's answer had a part in it.
    pub fn has_answer(self, id: OriginId) -> bool {
        self.leaves(id).any(|leaf| self.call_of(leaf).is_some())
    }

    /// The answer that it is, perhaps as another type.
    pub fn answer_behind(self, id: OriginId) -> Option<OriginId> {
        match self.source(id) {
            Source::Answer { .. } => Some(id),
            Source::Computed { operation: Operation::Convert, operands, .. } => self.answer_behind(*operands.first()?),
            _ => None,
        }
    }

    /// The last line of production code whose arithmetic went into the value, or into a part of it.
    pub fn computation_in(self, value: &Value) -> Option<&'a Place> {
        use Operation::{Add, Divide, Multiply, Subtract};
        let steps = value.with_all_parts().into_iter().filter_map(|it| it.origin).flat_map(|it| self.ancestry(it));
        steps.rev().find_map(|step| match self.source(step) {
            Source::Computed { operation: Add | Subtract | Multiply | Divide, place, .. } => place.as_ref(),
            _ => None,
        })
    }

    /// Whether code that has no summary had a part in it.
    pub fn is_opaque(self, id: OriginId) -> bool {
        self.ancestry(id)
            .iter()
            .any(|it| matches!(self.source(*it), Source::Computed { operation: Operation::Other, .. }))
    }
}

/// The value as it is printed, if it is a literal other than null, an enum's constant or a value class of the JDK.
pub(crate) fn text_of(shape: &Shape) -> Option<String> {
    match shape {
        Shape::Literal(Literal::Null) => None,
        Shape::Literal(literal) => Some(literal.text()),
        Shape::Text(_, text) | Shape::Constant(_, text) => Some(text.clone()),
        _ => None,
    }
}

/// The number that it is or spells. A time counts milliseconds.
pub(crate) fn number_of(shape: &Shape) -> Option<f64> {
    times::millis(shape).or_else(|| text_of(shape)?.trim().parse().ok().filter(|number: &f64| number.is_finite()))
}
