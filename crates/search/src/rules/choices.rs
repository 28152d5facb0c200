//! The values for a place in a program: those that the run asked for, and those of the pool.

use stub::{Call, Literal, SiteId, Source, Value};

use crate::facts::{Constraint, Facts, Trail, leads_to};
use crate::intent::samples::sample;
use crate::tuning::{cost, limit};
use crate::values::{Choice, ValueRequest, ranked, reified_or_wrapped};

/// What stands in the place at present.
#[derive(Clone, Copy)]
pub(crate) enum Current<'a> {
    Nothing,
    /// The answer of the run's call at this position.
    Answer(usize),
    /// The default value of a property that nothing set.
    Property(&'a str, &'a Value),
}

pub(crate) fn choices(facts: &Facts, request: &ValueRequest, current: Current, most: usize) -> Vec<Choice> {
    let (pool, mut choices) = (facts.pool, Vec::new());
    for constraint in &facts.constraints {
        let Some(doubt) = doubt(facts, constraint, current) else { continue };
        for (extra, value) in constraint.targets(&request.ty) {
            let cost = constraint.cost + extra + doubt;
            choices.extend(reified_or_wrapped(pool, &value, request).into_iter().map(|choice| choice.plus(cost)));
        }
    }
    for class in
        facts.classes.iter().filter(|it| it.erased() != request.ty.erased() && pool.types.fits(it, &request.ty))
    {
        let narrower = pool.values(&ValueRequest { ty: class.clone(), ..request.clone() });
        choices.extend(narrower.iter().take(limit::FEW).map(|choice| choice.clone().plus(-cost::FAIR)));
    }
    for choice in pool.values(request).iter().take(most) {
        let is_sample = choice.expr.literal() == Some(&Literal::String(sample(&request.label)));
        choices.push(if is_sample { choice.varied(facts.program) } else { choice.clone() });
    }
    ranked(choices, most)
}

/// The likeliest value for a new place.
pub(crate) fn likeliest(facts: &Facts, request: &ValueRequest) -> Option<Choice> {
    choices(facts, request, Current::Nothing, 1).pop()
}

/// The values that one of the run's calls could return instead.
pub(crate) fn answers(facts: &Facts, call: &Call, site: SiteId, most: usize) -> Vec<Choice> {
    let current = facts.run.calls.iter().position(|other| std::ptr::eq(other, call));
    choices(facts, &ValueRequest::answering(call, site), current.map_or(Current::Nothing, Current::Answer), most)
}

/// What it costs to suppose that the constraint is one on this place. Nothing, if it cannot be.
fn doubt(facts: &Facts, constraint: &Constraint, current: Current) -> Option<f64> {
    let holds = |value: &Value| value.shape == constraint.actual.shape;
    let trail = match current {
        Current::Answer(position) if holds(&facts.run.calls[position].returned) && constraint.follows(position) => {
            facts.trail(constraint, |source| matches!(source, Source::Answer { call, .. } if *call == position))
        }
        Current::Property(name, value) if holds(value) => facts.trail(constraint, |source| leads_to(source, name)),
        _ => Trail::Unrelated,
    };
    match trail {
        Trail::Traced => Some(0.0),
        Trail::Lost => Some(if constraint.is_oracle() { 0.0 } else { cost::LIKELY }),
        // What an oracle expects may reach it on a path that this run did not take.
        Trail::Unrelated if constraint.is_oracle() => Some(if constraint.actual.is_null() { 0.0 } else { cost::GUESS }),
        Trail::Unrelated => None,
    }
}
