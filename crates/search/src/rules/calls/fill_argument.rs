//! A mock that is handed an object may be meant to complete it, as a repository gives an entity its id. A property that
//! was unset in the argument is set by the stub, which returns the argument if it returns that type.

use stub::{Afterwards, Call, Literal, Reaction, Shape, Value};

use crate::facts::calls::stored_argument;
use crate::facts::{Facts, path};
use crate::rules::Proposal;
use crate::rules::matchers::{any_arguments, stub_for};
use crate::rules::reaction_choice::ReactionChoice;
use crate::tuning::{cost, limit};
use crate::values::{Choice, ValueRequest, reified, setter_for};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let mut proposals = Vec::new();
    for group in facts.calls.iter().filter(|group| group.is_alone) {
        let (call, stored) = (group.first(), stored_argument(group.first()));
        let rest = match group.stub {
            Some((index, stub))
                if stub.mends.is_none() && matches!(stub.reactions[..], [Reaction::ReturnArgument(_)]) =>
            {
                facts.program.without(index)
            }
            None if call.answer == stub::Answerer::Default && call.method.returns.is_void() => facts.program.clone(),
            _ => continue,
        };
        for index in (0..call.arguments.len()).filter(|index| stored.is_none_or(|it| it == *index)) {
            let then = if stored.is_some() { Afterwards::Argument } else { Afterwards::Result };
            for choice in settings(facts, call, index, then) {
                let program = choice.added(&rest, stub_for(call, any_arguments(call)));
                proposals.push(Proposal::new(group.cost + cost::FAIR + choice.cost, program));
            }
        }
    }
    proposals
}

/// For each unset property of the argument, the values that an oracle wanted where it found a default.
fn settings(facts: &Facts, call: &Call, argument: usize, then: Afterwards) -> Vec<ReactionChoice> {
    let (Shape::Object(_, fields), ty) = (&call.arguments[argument].shape, call.method.parameter(argument, false))
    else {
        return Vec::new();
    };
    let is_unset =
        |value: &Value| value.literal().is_some_and(|it| it.ty().is_none_or(|ty| *it == Literal::default_of(&ty)));
    // What the code took from a mock is for that mock's stub to give.
    let is_answered = |value: &Value| {
        value.origin.and_then(|it| path::answer_of(facts.run, it)).is_some_and(|(_, path)| path.is_empty())
    };
    let unset: Vec<_> = fields.iter().filter(|(_, value)| is_unset(value) && !is_answered(value)).collect();
    let class = call.arguments[argument].ty().filter(|_| ty.is_object()).unwrap_or(ty);
    let mut choices = Vec::new();
    for (name, value) in unset {
        let wanted = facts.constraints.iter().filter(|it| it.is_oracle() && it.actual.shape == value.shape);
        for constraint in wanted.take(limit::TWO) {
            let info = facts.pool.types.describe(&class);
            let Some(setter) = setter_for(&info.methods, name) else { continue };
            let request = ValueRequest::new(&setter.parameters[0], call.site, name);
            let setting = |value: Choice| {
                ReactionChoice::of(value.plus(constraint.cost), |value| {
                    Reaction::invoke(argument, setter, vec![value], then)
                })
            };
            choices.extend(reified(facts.pool, &constraint.wanted, &request).into_iter().take(1).map(setting));
        }
    }
    choices
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn the_unset_id_gets_the_expected_value() {
        let proposed = proposals(propose, "whatIsSavedGetsItsId", "ledger.save(_) -> ReturnArgument(0)");
        assert_eq!(proposed[0], "ledger.save(_) -> $0.setId(77) then $0");
    }
}
