//! The code computed a compared value from answers of mocks, so that computation is solved for them.

use stub::{Answerer, Expr, Method, Operation, OriginId, Program, Receiver, Relation, Source, Type, Value};

use crate::facts::inversion::Inversion;
use crate::facts::origins::text_of;
use crate::facts::{Constraint, Facts};
use crate::rules::Proposal;
use crate::rules::assignment::assigned;
use crate::tuning::{cost, limit};
use crate::values::{ValueRequest, name_for};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let inversion = Inversion { are_tied: &|one, other| are_tied(facts, one, other), ..Inversion::of(facts) };
    let mut proposals = Vec::new();
    // A text that only has to hold a piece is better extended than replaced, unless the code joined it from several.
    let is_joined =
        |origin| matches!(facts.origins.source(origin), Source::Computed { operation: Operation::Concatenate, .. });
    let is_solvable = |it: &&Constraint| match it.relation {
        Relation::Equal | Relation::Order => true,
        relation => relation != Relation::Split && it.actual.origin.is_some_and(is_joined),
    };
    for constraint in facts.constraints.iter().filter(is_solvable) {
        let is_computed = |origin: &OriginId| matches!(facts.origins.source(*origin), Source::Computed { .. });
        let Some((origin, ty)) = constraint.actual.origin.filter(is_computed).zip(constraint.actual.ty()) else {
            continue;
        };
        for (extra, target) in constraint.targets(&ty) {
            let printed = with_its_text(facts, origin, &target);
            proposals.extend(printed.map(|it| Proposal::new(constraint.cost + extra - cost::TIE_BREAK, it)));
            let solutions = text_of(&target.shape).map(|text| inversion.solve(origin, &text)).unwrap_or_default();
            for (rank, solution) in solutions.iter().take(limit::FEW).enumerate() {
                let cost = constraint.cost + extra + cost::by_rank(rank);
                proposals.push(Proposal::new(cost, assigned(facts, solution)));
            }
        }
    }
    proposals.retain(|proposal| proposal.program != *facts.program);
    proposals
}

/// The code parsed a text into a value that the test has a name for, so the text is that value's. It may be new in each run.
fn with_its_text(facts: &Facts, parsed: OriginId, target: &Value) -> Option<Program> {
    let Source::Computed { operation: Operation::Convert, operands, .. } = facts.origins.source(parsed) else {
        return None;
    };
    let ty = target.ty().filter(|it| !it.is_string() && target.literal().is_none())?;
    let slot = &facts.inputs_behind(*operands.first()?).into_iter().find(|it| it.slot.ty.is_string())?.slot;
    let name = name_for(facts.pool, target, &ValueRequest::new(&ty, slot.site, &slot.label))?;
    let print = Method::new(ty, "toString", Vec::new(), Type::string()).into();
    Some(facts.program.filled(slot, &[], &Expr::call(Receiver::Value(Box::new(name)), &print, Vec::new())))
}

/// Whether two answers have one place in the program, or would get one stub.
fn are_tied(facts: &Facts, one: OriginId, other: OriginId) -> bool {
    let answer = |leaf: OriginId| match facts.origins.source(leaf) {
        Source::Answer { call, path } => Some((facts.run.calls.get(*call)?, path, facts.origins.shape(leaf))),
        _ => None,
    };
    answer(one).zip(answer(other)).is_some_and(|((a, a_path, a_shape), (b, b_path, b_shape))| {
        (a.callee(), a.answer, a_path, a_shape) == (b.callee(), b.answer, b_path, b_shape)
            && (a.answer != Answerer::Default || a.arguments == b.arguments)
    })
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn a_factor_is_divided_out() {
        let proposed =
            proposals(propose, "aRecordWhoseNumberIsMultiplied", r#"v0 = new Item("code", 1); store.item(_) -> v0"#);
        assert_eq!(proposed[0], r#"v0 = new Item("code", 125); store.item(_) -> v0"#);
    }

    #[test]
    fn the_pieces_of_a_text_go_to_the_properties_that_they_came_from() {
        let proposed = proposals(
            propose,
            "partsOfAStringGoToTheSettersThatAreRead",
            "v0 = new Customer(); store.customer(_) -> Optional[v0]",
        );
        assert_eq!(
            proposed[0],
            r#"v0 = new Customer().setName("Ines").setCity("Porto"); store.customer(_) -> Optional[v0]"#
        );
    }
}
