//! Where a library built a text, its origin does not say how. The program's values are looked for in it, and each is
//! replaced by its part of the expected text.

use stub::{Expr, Literal, Relation, Slot};

use crate::facts::origins::text_of;
use crate::facts::{Constraint, Facts, templates};
use crate::rules::Proposal;
use crate::rules::values::{LIST_SEPARATORS, suspects};
use crate::tuning::{cost, limit};
use crate::values::{Choice, is_near_now};

/// A part of the text that a slot holds.
#[derive(Clone, Copy)]
struct Piece<'a> {
    slot: &'a Slot,
    whole: &'a str,
    start: usize,
    text: &'a str,
}

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for constraint in facts.constraints.iter().filter(|it| it.relation != Relation::Split) {
        let is_text = matches!(constraint.actual.literal(), Some(Literal::String(_)) | None);
        let texts = text_of(&constraint.actual.shape).zip(text_of(&constraint.wanted.shape));
        let Some((actual, wanted)) = texts.filter(|(actual, wanted)| is_text && actual != wanted) else { continue };
        let inputs = suspects(facts, constraint);
        let held: Vec<_> = inputs.iter().filter_map(|it| Some((&it.slot, it.value.as_ref()?.text()))).collect();
        proposals.extend(within_actual(facts, constraint, &held, &actual, &wanted));
        for (slot, text) in
            held.iter().filter(|(slot, text)| slot.ty.is_string() && *text != actual && actual.len() > 1)
        {
            for at in text.rfind(&actual).into_iter().chain(text.find(&actual)) {
                let replaced = Expr::string(format!("{}{wanted}{}", &text[..at], &text[at + actual.len()..]));
                proposals.extend(Proposal::filling(
                    facts.program,
                    slot,
                    &Choice::new(constraint.cost + cost::LIKELY, replaced),
                ));
            }
        }
    }
    proposals
}

/// For the values that stand inside the actual text: the long ones together, then all together, then each alone.
fn within_actual(
    facts: &Facts,
    constraint: &Constraint,
    held: &[(&Slot, String)],
    actual: &str,
    wanted: &str,
) -> Vec<Proposal> {
    let whole = held.iter().map(|(slot, text)| Piece { slot, whole: text, start: 0, text });
    let items =
        held.iter().filter(|(_, text)| !actual.contains(text.as_str())).flat_map(|(slot, text)| items(slot, text));
    let is_inside = |it: &Piece| {
        it.text != actual && actual.contains(it.text) && (it.slot.ty.unboxed().is_some() || it.text.len() > 1)
    };
    let inside: Vec<_> = whole.chain(items).filter(is_inside).collect();
    let long = inside.iter().filter(|it| it.text.len() >= limit::TELLING_TEXT).copied().collect();
    let singles = inside.iter().take(limit::FEW).map(|single| (cost::LIKELY, vec![*single]));
    let groups = [(cost::TIE_BREAK, long), (cost::SLIGHT, inside.clone())].into_iter().chain(singles);
    let proposals = groups.map(|(cost, group): (f64, Vec<Piece>)| {
        let markers: Vec<_> = group.iter().map(|piece| piece.text.to_owned()).collect();
        let mut program = facts.program.clone();
        for (index, solved) in templates::solve_markers(actual, wanted, &markers) {
            let Piece { slot, whole, start, text } = group[index];
            let literal = Literal::String(format!("{}{solved}{}", &whole[..start], &whole[start + text.len()..]));
            if let Some(literal) = literal.converted(&slot.ty).filter(|it| !is_near_now(facts.pool, it)) {
                program.fill(slot.index, literal.into());
            }
        }
        Proposal::new(constraint.cost + cost, program)
    });
    proposals.filter(|proposal| proposal.program != *facts.program).collect()
}

/// A text may be a list, of which the code uses one item at a time.
fn items<'a>(slot: &'a Slot, whole: &'a str) -> impl Iterator<Item = Piece<'a>> {
    whole.split(LIST_SEPARATORS).scan(0, move |next, text| {
        let start = std::mem::replace(next, *next + text.len() + 1);
        Some(Piece { slot, whole, start, text })
    })
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn a_value_is_found_in_the_json_that_a_library_wrote() {
        let proposed = proposals(propose, "aTextThatALibraryBuilds", r#"files.find(_) -> "clerk""#);
        assert_eq!(proposed[0], r#"files.find(_) -> "Ines""#);
    }
}
