//! A sum passes with either sign if one of its terms is zero, and a product with either operator if a factor is one.

use stub::{Observation, Operation, OriginId, Program, Source};

use super::draft::Draft;
use crate::facts::Facts;
use crate::facts::origins::Origins;
use crate::rules::assignment::assigned;

/// The program with a telling number for the first such answer that goes into what an oracle checks. Another answer
/// must then make up for it.
pub(super) fn without_a_neutral_one(draft: &Draft, run: &Observation) -> Option<Program> {
    let origins = Origins(&run.origins);
    let checked =
        run.oracles.iter().filter_map(|it| it.actual.as_ref()).flat_map(|it| it.parts().into_iter().chain([it]));
    let mut steps = checked.filter_map(|value| value.origin).flat_map(|origin| origins.ancestry(origin));
    let change = steps.find_map(|step| telling_operand(origins, step))?;
    let program = assigned(&Facts::of(draft.pool, &draft.program, run), &[change]).normalised();
    (program != draft.program).then_some(program)
}

fn telling_operand(origins: Origins, step: OriginId) -> Option<(OriginId, String)> {
    let Source::Computed { operation, operands, place: Some(_) } = origins.source(step) else { return None };
    let &[left, right] = &operands[..] else { return None };
    [(right, left), (left, right)].into_iter().find_map(|(neutral, other)| {
        let (leaf, rest) = (answer_behind(origins, neutral)?, origins.number(other)?.abs());
        let number = match (operation, origins.number(neutral)?) {
            // A round number below the other term, which stays positive when it makes up for this one.
            (Operation::Add | Operation::Subtract, 0.0) if rest > 1.0 => {
                10_f64.powf((rest / 2.0).log10().floor().max(0.0))
            }
            (Operation::Multiply | Operation::Divide, 1.0) if neutral == right && rest % 2.0 == 0.0 => 2.0,
            _ => return None,
        };
        let can_make_up = origins.leaves(other).any(|it| it != leaf && origins.call_of(it).is_some());
        can_make_up.then(|| (leaf, number.to_string()))
    })
}

/// The answer that it is, perhaps as another type.
fn answer_behind(origins: Origins, id: OriginId) -> Option<OriginId> {
    match origins.source(id) {
        Source::Answer { .. } => Some(id),
        Source::Computed { operation: Operation::Convert, operands, .. } => answer_behind(origins, *operands.first()?),
        _ => None,
    }
}
