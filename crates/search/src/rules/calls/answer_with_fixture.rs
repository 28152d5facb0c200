//! A call that looks something up by a key gets the test's own object that has that key among its fields.

use stub::{Call, Container, Expr, Literal, Reaction, Shape, Usage, Variable};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::open_groups;
use crate::rules::matchers::{exact, stub_for};
use crate::rules::reaction_choice::ReactionChoice;
use crate::tuning::cost;
use crate::values::Choice;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for (group, cost) in open_groups(facts) {
        for call in group.distinct() {
            let fixtures =
                facts.model.variables(call.site).filter(|it| it.usage != Usage::Used && has_key(facts, it, call));
            for answer in fixtures.filter_map(|fixture| as_answer(facts, fixture, call)) {
                let stub = stub_for(call, exact(facts.pool, call, call.site));
                let program = ReactionChoice::of(answer, Reaction::Return).added(facts.program, stub);
                proposals.push(Proposal::new(cost + cost::TIE_BREAK, program));
            }
        }
    }
    proposals
}

fn has_key(facts: &Facts, variable: &Variable, call: &Call) -> bool {
    let Some(Shape::Object(_, fields)) = facts.pool.history.value_of(&variable.name).map(|it| it.shape) else {
        return false;
    };
    let is_key = |key: &Literal| {
        key.ty().is_some_and(|ty| *key != Literal::default_of(&ty)) && !matches!(key, Literal::Boolean(_))
    };
    let mut keys = call.arguments.iter().filter_map(|argument| argument.literal()).filter(|key| is_key(key));
    keys.any(|key| fields.iter().any(|(_, field)| field.literal() == Some(key)))
}

/// The variable itself, or in the `Optional` or the future that the call returns.
fn as_answer(facts: &Facts, variable: &Variable, call: &Call) -> Option<Choice> {
    let (name, returns) = (Choice::of(Expr::Named(variable.name.clone())), call.method.returns.bound());
    let is_of = |ty: &stub::Type| !ty.is_object() && facts.pool.types.fits(&variable.ty, ty);
    match Container::of(&returns) {
        Some((kind, element)) => {
            (kind.holds_one() && is_of(&element)).then(|| Choice::container(0.0, kind, &element, &[&name]))
        }
        None => is_of(&returns).then_some(name),
    }
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn the_object_with_the_id_that_is_asked_for_is_returned() {
        let proposed = proposals(propose, "eachKeyGetsTheFixtureThatHasIt", "");
        assert_eq!(proposed[0], "ledger.bill(9) -> Optional[water]");
    }
}
