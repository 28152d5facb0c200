//! Reads a run's graph of origins.

use std::collections::BTreeSet;

use stub::{Literal, Operation, Origin, OriginId, Primitive, Shape, Source};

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
