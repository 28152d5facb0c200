//! A sum passes with either sign if one of its terms is zero, and a product with either operator if a factor is one.

use stub::{
    Answerer, Call, Element, Expr, Literal, Observation, Operation, OriginId, Program, Reaction, Role, Slot, Source,
    StubCall,
};

use super::draft::Draft;
use crate::facts::calls::distinct;
use crate::facts::origins::Origins;
use crate::facts::{Facts, written_literal};
use crate::rules::assignment::assigned;
use crate::rules::matchers::exact;
use crate::tuning::limit;

/// The number that is to stand for an operand, given its operation, its value, the size of the other operand, and
/// whether it is the right one.
type Replacement = fn(Operation, f64, f64, bool) -> Option<f64>;

/// The program with a telling number for the first such answer that goes into what an oracle checks. Another answer
/// must then make up for it.
pub(super) fn without_a_neutral_one(draft: &Draft, run: &Observation) -> Option<Program> {
    replaced(draft, run, |operation, number, rest, is_right| match (operation, number) {
        (Operation::Add | Operation::Subtract, 0.0) if rest > 1.0 => Some(round_share(rest)),
        (Operation::Multiply | Operation::Divide, 1.0) if is_right && rest % 2.0 == 0.0 => Some(2.0),
        _ => None,
    })
}

/// The same for a term that is only the pool's sample: 250 reads better as 150 and 100 than as 249 and 1.
pub(super) fn without_a_sample_term(draft: &Draft, run: &Observation) -> Option<Program> {
    replaced(draft, run, |operation, number, rest, _| {
        Some(round_share(rest)).filter(|share| operation == Operation::Add && number == 1.0 && *share > 1.0)
    })
}

/// A stream's sum is not traced, and the search leaves all of it to one item. Two share it, if the test needs their sum.
pub(super) fn share_a_total(draft: &mut Draft) {
    let mut slots = draft.program.slots();
    let count = slots.len();
    slots.retain(|it| it.role == Role::Value);
    let number = |slot: &Slot| written_literal(&slot.expr).filter(|_| !slot.ty.is_string())?.text().parse::<f64>().ok();
    for zero in slots.iter().filter(|it| !it.label.is_empty() && number(it) == Some(0.0)) {
        let is_fellow = |it: &&Slot| (&it.label, &it.ty) == (&zero.label, &zero.ty) && it.element != zero.element;
        let total = slots.iter().filter(is_fellow).find_map(|it| Some((it, number(it).filter(|sum| *sum > 2.0)?)));
        let Some((whole, total)) = total else { continue };
        let share = round_share(total);
        let (Some(part), Some(rest)) = (written_like(whole, share), written_like(whole, total - share)) else {
            continue;
        };
        let raised = draft.program.filled(zero, &[], &part);
        if raised.slots().len() == count
            && !draft.clone().attempt(raised.clone())
            && draft.attempt_on_the_same_path(raised.filled(whole, &[], &rest))
        {
            return;
        }
    }
}

/// The same for calls of one method, of which the search answered one and left zero to the others.
pub(super) fn share_among_calls(draft: &mut Draft) {
    let variants = |draft: &Draft| {
        let zeros = draft.run.calls.iter().filter(|it| it.answer == Answerer::Default && !it.is_act);
        distinct(zeros).into_iter().filter_map(|zero| shared_with(draft, zero)).collect()
    };
    draft.improve(variants, Draft::attempt_alike);
}

fn shared_with(draft: &Draft, zero: &Call) -> Option<Program> {
    let total = |(index, stub): (usize, &StubCall)| match stub.reactions[..] {
        [Reaction::Return(Expr::Literal(Literal::Integer(kind, total @ 3..)))] if stub.callee() == zero.callee() => {
            Some((total, kind, index))
        }
        _ => None,
    };
    let (total, kind, index) = draft.program.stubs().filter_map(total).max()?;
    let number = |value: i64| Expr::from(Literal::Integer(kind, value));
    let is_new = |share: &i64| 2 * share < total && draft.program.slots().iter().all(|it| it.expr != number(*share));
    let share = (round_share(total as f64).max(2.0) as i64..total).take(limit::FEW_VALUES).chain([1]).find(is_new)?;
    let mut raised = draft.program.clone();
    let stub = zero.stub(exact(draft.pool, zero, zero.site), vec![Reaction::Return(number(share))]);
    raised.elements.push(Element::Stub(stub));
    let shared = raised.with_stub(index, |it| it.reactions = vec![Reaction::Return(number(total - share))]);
    (!draft.passes_with(raised)).then_some(shared)
}

/// The number in the slot's form, with as many decimals.
fn written_like(slot: &Slot, number: f64) -> Option<Expr> {
    let mut expr = slot.expr.clone();
    let own = written_literal(&expr)?.clone();
    let decimals = own.text().split_once('.').map_or(0, |(_, digits)| digits.len());
    let new = Literal::String(format!("{number:.decimals$}")).converted(&own.ty()?)?;
    expr.rewrite(&mut |part| {
        if part.literal() == Some(&own) {
            *part = new.clone().into();
        }
    });
    Some(expr)
}

/// A round number below the other term, which stays positive when it makes up for this one.
fn round_share(rest: f64) -> f64 {
    10_f64.powf((rest / 2.0).log10().floor().max(0.0))
}

fn replaced(draft: &Draft, run: &Observation, replacement: Replacement) -> Option<Program> {
    let origins = Origins(&run.origins);
    let checked =
        run.oracles.iter().filter_map(|it| it.actual.as_ref()).flat_map(|it| it.parts().into_iter().chain([it]));
    let mut steps = checked.filter_map(|value| value.origin).flat_map(|origin| origins.ancestry(origin));
    let change = steps.find_map(|step| telling_operand(origins, step, replacement))?;
    let program = assigned(&Facts::of(draft.pool, &draft.program, run), &[change]).normalised();
    (program != draft.program).then_some(program)
}

fn telling_operand(origins: Origins, step: OriginId, replacement: Replacement) -> Option<(OriginId, String)> {
    let Source::Computed { operation, operands, place: Some(_) } = origins.source(step) else { return None };
    let &[left, right] = &operands[..] else { return None };
    [(right, left), (left, right)].into_iter().find_map(|(operand, other)| {
        let (leaf, rest) = (answer_behind(origins, operand)?, origins.number(other)?.abs());
        let number = replacement(*operation, origins.number(operand)?, rest, operand == right)?;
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
