//! A captor that no `verify` fills becomes the matcher of a stub.

use stub::{Call, Cause, Expr, Matcher, Program, Reaction, Receiver, Variable};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::calls::open_groups;
use crate::rules::matchers::{any_arguments, stub_for};
use crate::rules::reaction_choice::ReactionChoice;
use crate::tuning::cost;
use crate::values::ValueRequest;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let need = if facts.cause() == Some(&Cause::NothingCaptured) { -cost::FAIR } else { cost::LONG_SHOT };
    let mut proposals = Vec::new();
    for (group, cost) in open_groups(facts).filter(|(group, _)| group.is_alone) {
        let call = group.first();
        for captor in facts.model.variables(call.site).filter(|it| it.ty.is("org.mockito.ArgumentCaptor")) {
            let programs = (0..call.arguments.len()).filter_map(|index| capturing(facts, call, captor, index));
            proposals.extend(programs.map(|program| Proposal::new(cost + need, program)));
        }
    }
    proposals
}

fn capturing(facts: &Facts, call: &Call, captor: &Variable, index: usize) -> Option<Program> {
    let types = &facts.pool.types;
    if !types.fits(&captor.ty.argument(0).erased(), &call.method.parameter(index, false)) {
        return None;
    }
    let capture = types.describe(&captor.ty).methods.iter().find(|it| it.name == "capture")?.clone();
    let mut matchers = any_arguments(call);
    let receiver = Receiver::Value(Box::new(Expr::Named(captor.name.clone())));
    matchers[index] = Matcher::Written(Expr::call(receiver, &capture, Vec::new()));
    let reaction = match facts.pool.first_value(&ValueRequest::returned_by(&call.method, call.site)) {
        Some(value) => ReactionChoice::of(value, Reaction::Return),
        None => ReactionChoice::plain(0.0, Reaction::Nothing),
    };
    Some(reaction.added(facts.program, stub_for(call, matchers)))
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn the_captor_matches_the_argument_of_its_type() {
        let proposed = proposals(propose, "aCaptorThatOnlyAStubCanFill", "");
        assert_eq!(proposed[0], "files.watch(listener.capture()) -> Nothing");
    }
}
