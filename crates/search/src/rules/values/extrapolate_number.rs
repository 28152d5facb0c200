//! Where a library computed a number, its origin does not say how. Each of the program's numbers is tried as if the
//! result followed it by a sum or a product.

use stub::{Literal, Primitive, Relation, Shape, Slot, Type, Value};

use crate::facts::Facts;
use crate::facts::origins::{number_of, text_of};
use crate::rules::Proposal;
use crate::rules::values::{holders, suspects};
use crate::tuning::{cost, limit};
use crate::values::{Choice, ValueRequest, is_near_now, rebuilt};

/// A product, a sum, a difference and a quotient, by how usual each is.
const EXTRAPOLATIONS: [f64; 4] = [0.0, 0.1, 0.6, 1.0];

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for constraint in &facts.constraints {
        let numbers = number_of(&constraint.actual.shape).zip(number_of(&constraint.wanted.shape));
        let Some((actual, wanted)) = numbers.filter(|(actual, wanted)| actual != wanted) else { continue };
        let is_text = matches!(constraint.actual.literal(), Some(Literal::String(_)));
        if !constraint.is_oracle() && (is_text || !holders(facts, constraint).is_empty()) {
            continue;
        }
        let base = constraint.cost + if constraint.is_oracle() { cost::GUESS } else { cost::POOR };
        let goal = wanted + if constraint.relation == Relation::Order { (wanted - actual).signum() } else { 0.0 };
        let inputs = suspects(facts, constraint);
        let numbers = inputs.iter().filter_map(|it| Some((&it.slot, it.value.as_ref()?.text().parse::<f64>().ok()?)));
        for (slot, own) in numbers.take(limit::SOME) {
            let guesses = [own * goal / actual, own + goal - actual, own - goal + actual, own * actual / wanted];
            for (cost, guess) in EXTRAPOLATIONS.into_iter().zip(guesses) {
                let Some(value) = written(facts, guess, slot, &constraint.wanted) else { continue };
                proposals.extend(Proposal::filling(facts.program, slot, &value.plus(base + cost)));
            }
        }
    }
    proposals
}

/// A decimal gets the scale of the wanted one.
fn written(facts: &Facts, number: f64, slot: &Slot, wanted: &Value) -> Option<Choice> {
    if !slot.ty.is("java.math.BigDecimal") {
        return as_literal(number, &slot.ty).filter(|it| !is_near_now(facts.pool, it)).map(Choice::of);
    }
    let scale = text_of(&wanted.shape)?.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let decimal = Shape::Text(slot.ty.clone(), format!("{number:.scale$}"));
    rebuilt(facts.pool, &decimal.into(), &ValueRequest::new(&slot.ty, slot.site, "")).filter(|_| number.is_finite())
}

fn as_literal(number: f64, ty: &Type) -> Option<Literal> {
    let whole = || Literal::Integer(Primitive::Long, number.round() as i64).converted(ty);
    let real = || Literal::Real(Primitive::Double, format!("{number:?}")).converted(ty);
    if !number.is_finite() {
        None
    } else if number.fract() == 0.0 {
        whole()
    } else {
        real().or_else(whole)
    }
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn a_product_is_tried_first() {
        let proposed = proposals(propose, "aNumberThatALibraryComputes", "files.pages() -> 12");
        assert_eq!(proposed[0], "files.pages() -> 1234");
    }
}
