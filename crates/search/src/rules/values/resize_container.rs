//! A collection or an array gets the size that an oracle counted or an index needed, one more item, or the reverse
//! order.

use stub::{Cause, Expr, Literal, Primitive, Program, Slot, Value};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::choices::{Current, choices};
use crate::tuning::{cost, limit};
use crate::values::VARIED_NUMBER;
use crate::values::{Choice, ValueRequest, with_siblings};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    facts.inputs.iter().flat_map(|input| resize(facts, &input.slot)).collect()
}

fn resize(facts: &Facts, slot: &Slot) -> Vec<Proposal> {
    let Expr::Container { kind, element, items, .. } = &slot.expr else { return Vec::new() };
    let request = ValueRequest::new(element, slot.site, slot.label.strip_suffix('s').unwrap_or(&slot.label));
    let holding = |grown: &Program, items: Vec<Expr>| {
        facts.program.filled_from(
            grown,
            slot,
            Expr::Container { kind: *kind, element: element.clone(), items, mutable: true },
        )
    };
    let is_new = |expr: &Expr| !matches!(expr, Expr::Named(_));
    let last = items.last().filter(|last| is_new(last)).map(|last| Choice::copied(0.0, facts.program, last, slot.site));
    let template = last.or_else(|| facts.pool.values(&request).iter().find(|it| is_new(&it.expr)).cloned());
    let most = if kind.holds_one() { 1 } else { limit::ITEMS };
    let mut proposals = Vec::new();
    for (cost, size) in sizes(facts, items.len()).into_iter().filter(|(_, size)| *size <= most) {
        let Some(template) = &template else { break };
        let resized = |(template, takes_siblings): (&Choice, bool)| {
            let (mut grown, mut items) = (facts.program.clone(), items[..size.min(items.len())].to_vec());
            while items.len() < size {
                let present = holding(&grown, items.clone());
                let sibling =
                    takes_siblings.then(|| with_siblings(facts.pool, template, &present, slot.site)).flatten();
                items.push(sibling.as_ref().unwrap_or(template).varied(&present).add_to(&mut grown));
            }
            holding(&grown, items)
        };
        let mut programs = Vec::from([(template, true), (&lowered(template), true), (template, false)].map(resized));
        programs.dedup();
        proposals.extend(programs.into_iter().map(|program| Proposal::new(cost, program)));
    }
    for choice in choices(facts, &request, Current::Nothing, limit::FEW) {
        if !kind.holds_one() && (!items.contains(&choice.expr) || !choice.elements.is_empty()) {
            let mut grown = facts.program.clone();
            let items = items.iter().cloned().chain([choice.add_to(&mut grown)]).collect();
            proposals.push(Proposal::new(cost::GUESS + choice.cost, holding(&grown, items)));
        }
    }
    if items.len() > 1 {
        proposals.push(Proposal::new(cost::POOR, holding(facts.program, items.iter().rev().cloned().collect())));
    }
    proposals
}

/// New items count on from the last one's numbers, or from 1, in case the last is meant to have the greatest.
fn lowered(item: &Choice) -> Choice {
    let mut lowered = item.clone();
    lowered.rewrite(&mut |expr| {
        if let Expr::Literal(Literal::Integer(Primitive::Int | Primitive::Long, number @ 2..VARIED_NUMBER)) = expr {
            *number = 1;
        }
    });
    lowered
}

fn sizes(facts: &Facts, size: usize) -> Vec<(f64, usize)> {
    let count = |value: &Value| match value.literal() {
        Some(Literal::Integer(_, count)) => usize::try_from(*count).ok(),
        _ => None,
    };
    let counted = facts.constraints.iter().filter(|it| it.is_oracle()).filter_map(|constraint| {
        let size = (size + count(&constraint.wanted)?).checked_sub(count(&constraint.actual)?)?;
        Some((constraint.cost + cost::LIKELY, size))
    });
    let indexed = match facts.cause() {
        Some(Cause::IndexOutOfBounds { index, length }) if *length == size => Some((-cost::LIKELY, index + 1)),
        _ => None,
    };
    let verified = (facts.missing_calls > 0).then_some((cost::PROBABLE, size + facts.missing_calls));
    counted.chain(indexed).chain(verified).chain([(cost::WEAK, size + 1)]).collect()
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn the_list_gets_as_many_items_as_the_oracle_counts() {
        let proposed = proposals(propose, "aListThatIsCounted", r#"files.names() -> List["name"]"#);
        assert_eq!(proposed[0], r#"files.names() -> List["name", "name2", "name3"]"#);
    }
}
