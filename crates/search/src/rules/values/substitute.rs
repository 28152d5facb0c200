//! A value of the program that reached a comparison unchanged is replaced by the other operand. This is the
//! input-to-state idea of the RedQueen fuzzer.

use stub::{Expr, Literal, Relation, Shape, Slot};

use crate::facts::{Constraint, Facts, Input, templates};
use crate::rules::Proposal;
use crate::rules::values::holders;
use crate::tuning::{cost, limit};
use crate::values::{Choice, ValueRequest, reified};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for constraint in &facts.constraints {
        let holders = holders(facts, constraint);
        let cost = constraint.cost + cost::TIE_BREAK * holders.len().saturating_sub(1) as f64;
        for input in holders.into_iter().take(limit::SOME) {
            for choice in replacements(facts, input, constraint).into_iter().map(|choice| choice.plus(cost)) {
                proposals.extend(Proposal::filling(facts.program, &input.slot, &choice));
                proposals.extend(for_the_next_call(facts, &input.slot, &choice).filter(|_| constraint.is_oracle()));
            }
        }
    }
    proposals
}

fn replacements(facts: &Facts, input: &Input, constraint: &Constraint) -> Vec<Choice> {
    let slot = &input.slot;
    let request = ValueRequest::new(&slot.ty, slot.site, &slot.label);
    let is_common = matches!(input.value, Some(Literal::Null | Literal::Boolean(_)));
    let chance = if is_common && constraint.actual.origin.is_none() { cost::FAIR } else { 0.0 };
    let mut targets = constraint.targets(&slot.ty);
    targets.extend(joined(input, constraint).map(|text| (-cost::TIE_BREAK, Literal::String(text).into())));
    if let (Shape::Constant(ty, name), true) =
        (&constraint.actual.shape, constraint.actual.shape == constraint.wanted.shape)
    {
        let info = facts.pool.types.describe(ty);
        let others = info
            .constants
            .iter()
            .filter_map(|it| if let Expr::Field { name, .. } = &it.expr { Some(name) } else { None });
        let others = others.filter(|other| *other != name).take(limit::TWO);
        targets.extend(others.map(|other| (0.0, Shape::Constant(ty.clone(), other.clone()).into())));
    }
    let written =
        |(extra, target)| reified(facts.pool, &target, &request).into_iter().map(move |it| it.plus(chance + extra));
    targets.into_iter().flat_map(written).collect()
}

/// The input's text with the piece that the code looked for in it.
fn joined(input: &Input, constraint: &Constraint) -> Option<String> {
    let (own, Some(Literal::String(piece))) = (input.string()?, constraint.wanted.literal()) else { return None };
    match constraint.relation {
        _ if own.contains(piece.as_str()) => None,
        Relation::StartsWith => Some(format!("{piece}{own}")),
        Relation::Contains if own.contains(' ') => Some(format!("{own} {piece}")),
        Relation::EndsWith | Relation::Contains => Some(format!("{own}{piece}")),
        Relation::Split => Some(format!("{own}{}{own}2", templates::separator(piece))),
        _ => None,
    }
}

/// The value may have been right for the calls so far, and only the next call need another.
fn for_the_next_call(facts: &Facts, slot: &Slot, choice: &Choice) -> Option<Proposal> {
    let index = slot.element?;
    if facts.run.answered_by(index).count() <= facts.program.stub(index)?.reactions.len() {
        return None;
    }
    let longer = facts.program.with_stub(index, |it| it.reactions.extend(it.reactions.last().cloned()));
    let copy = longer.slots().into_iter().rfind(|it| it.element == slot.element && it.expr == slot.expr)?;
    Some(Proposal::new(choice.cost + cost::PROBABLE, longer.filled(&copy, &choice.elements, &choice.expr)))
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn a_key_of_ours_becomes_the_one_that_is_looked_up() {
        let proposed =
            proposals(propose, "aKeyThatStandsInTwoPlaces", r#"files.sizes() -> {null: 1}; files.find(_) -> "atlas""#);
        assert!(
            proposed.iter().any(|it| it == r#"files.sizes() -> {"atlas": 1}; files.find(_) -> "atlas""#),
            "{proposed:#?}"
        );
    }
}
