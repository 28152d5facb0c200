//! An oracle found an object or a call wrong in several parts, as after a row mapper. All get their values at once.

use stub::{Expr, Program, Receiver, Relation, Shape};

use crate::facts::Facts;
use crate::facts::inversion::{Inversion, Solution};
use crate::facts::oracles::failed_pair;
use crate::facts::origins::text_of;
use crate::rules::Proposal;
use crate::rules::assignment::{assigned, supplied};
use crate::tuning::cost;
use crate::values::{Choice, ValueRequest};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let programs = [by_getters(facts), by_values(facts)].into_iter().flatten().filter(|it| it != facts.program);
    programs.enumerate().map(|(rank, it)| Proposal::new(-cost::LIKELY + cost::by_rank(rank), it)).collect()
}

/// The test holds the expected object, whose getters also give what differs from run to run, such as a time.
fn by_getters(facts: &Facts) -> Option<Program> {
    let (expected, actual) = failed_pair(facts.run)?;
    let (Shape::Object(ty, due), Shape::Object(_, had)) = (&expected.shape, &actual.shape) else { return None };
    let name = expected.names.iter().find(|name| matches!(name, Expr::Named(_)))?;
    let differing: Vec<_> = due.iter().zip(had).filter(|(due, had)| due != had).collect();
    let info = (differing.len() > 1).then(|| facts.pool.types.describe(ty))?;
    let with_part = |program: Program, ((field, _), (_, had)): (&(String, _), &(String, stub::Value))| {
        let getter = |request: &ValueRequest| {
            let mut getters = info.methods.iter().filter(|it| it.parameters.is_empty() && it.property() == *field);
            let getter = getters.find(|it| facts.pool.types.fits(&it.returns, &request.ty))?;
            Some(Choice::of(Expr::call(Receiver::Value(Box::new(name.clone())), getter, Vec::new())))
        };
        // A setter may have made a copy.
        let leaf = had.origin.and_then(|origin| facts.origins.leaves(origin).next());
        leaf.and_then(|leaf| supplied(facts, &program, leaf, &getter)).unwrap_or(program)
    };
    Some(differing.into_iter().fold(facts.program.clone(), with_part))
}

fn by_values(facts: &Facts) -> Option<Program> {
    let inversion = Inversion::of(facts);
    // Dearer constraints are guesses at which part belongs to which.
    let parts = facts.constraints.iter().filter(|it| it.is_oracle() && it.cost < cost::LIKELY);
    let mut all = Solution::new();
    for part in parts.filter(|it| it.relation == Relation::Equal) {
        let solution = part.actual.origin.zip(text_of(&part.wanted.shape)).map(|(it, text)| inversion.solve(it, &text));
        let values = solution.into_iter().flatten().next().unwrap_or_default();
        if values.iter().all(|(leaf, _)| all.iter().all(|(other, _)| other != leaf)) {
            all.extend(values);
        }
    }
    (all.len() > 1).then(|| assigned(facts, &all))
}
