//! Values the way that neighbouring tests build them.

use stub::{Expr, Literal, Program, Reaction};

use super::fixture_files::decoder_for;
use super::{Choice, ValuePool, ValueRequest};
use crate::tuning::{cost, limit};

/// A neighbour returns it from the same method.
const SAME_CALL_PRECEDENT: f64 = 1.1;
/// A neighbour decodes another type from a fixture in the same way.
const DECODED_PRECEDENT: f64 = 1.7;
/// A neighbour builds an object of the type; a plain constructor is shorter.
const LOCAL_PRECEDENT: f64 = 2.35;
/// A neighbour returns it from another method.
const OTHER_CALL_PRECEDENT: f64 = 2.7;
/// For each neighbour that is more like the test.
const LATER_PRECEDENT: f64 = 0.05;
/// A fixture file that holds the expected values beats the neighbour's own.
const RELEVANT_RESOURCE: f64 = -0.3;

pub(super) fn precedents(pool: &ValuePool, request: &ValueRequest, choices: &mut Vec<Choice>) {
    let is_vague = request.is_vague();
    let mut found = Vec::new();
    for (rank, neighbour) in pool.model.neighbours.iter().enumerate() {
        let mut offer = |cost: f64, expr: &Expr| {
            found.push(Choice::copied(cost + LATER_PRECEDENT * rank as f64, neighbour, expr, request.site))
        };
        for (_, stub) in neighbour.stubs().filter(|(_, stub)| pool.types.fits(&stub.method.returns, &request.ty)) {
            let same = request.method.as_ref() == Some(&stub.method.name) || stub.method.property() == request.label;
            for reaction in
                stub.reactions.iter().filter(|it| matches!(it, Reaction::Return(value) if *value != Expr::NULL))
            {
                if same || !is_vague {
                    offer(if same { SAME_CALL_PRECEDENT } else { OTHER_CALL_PRECEDENT }, &reaction.exprs()[0]);
                }
            }
        }
        for definition in neighbour.definitions().filter(|it| pool.types.fits(&it.ty, &request.ty)) {
            if !is_vague
                || definition.name.as_ref().is_some_and(|name| {
                    crate::intent::words::affinity(name, &request.label) > crate::intent::words::LIKE_NAME
                })
            {
                offer(LOCAL_PRECEDENT, &Expr::Local(definition.var));
            }
        }
    }
    if !is_vague && request.is_shallow() {
        found.extend(pool.model.neighbours.iter().find_map(|neighbour| decoded(pool, neighbour, request)));
    }
    found.retain(|choice| {
        let exprs = choice.elements.iter().flat_map(|element| element.exprs());
        exprs.chain([&choice.expr]).all(|expr| pool.model.can_name(request.site, expr) && !expr.contains(is_of_a_loop))
    });
    for choice in super::ranked(found, limit::SOME) {
        choices.extend(with_other_resources(pool, &choice));
        choices.push(choice);
    }
}

/// The counter of a neighbour's loop stands in its program as the first value, so `i + 1` is `0 + 1`.
fn is_of_a_loop(expr: &Expr) -> bool {
    matches!(expr, Expr::Binary { left, right, .. } if [left, right].iter().any(|it| it.literal().and_then(stub::Literal::number) == Some(0.0)))
}

/// A neighbour's call that takes the type to make as an argument, such as `parse(text, A.class)`, for our type.
fn decoded(pool: &ValuePool, neighbour: &Program, request: &ValueRequest) -> Option<Choice> {
    let mut calls = Vec::new();
    for expr in neighbour.elements.iter().flat_map(|element| element.exprs()) {
        expr.walk(&mut |inner| calls.push(inner));
    }
    calls.into_iter().find_map(|call| {
        let Expr::Call { receiver, method, arguments, spread: false } = call else { return None };
        let (position, token, method) = decoder_for(pool, method, &request.ty)?;
        let mut arguments = arguments.clone();
        arguments[position] = token;
        Some(
            Choice::copied(
                DECODED_PRECEDENT,
                neighbour,
                &Expr::call(receiver.clone(), &method, arguments),
                request.site,
            )
            .defined(&request.ty),
        )
    })
}

fn with_other_resources(pool: &ValuePool, choice: &Choice) -> Vec<Choice> {
    let others = |expr: &Expr| {
        if let Some(Literal::String(name)) = expr.literal() { pool.model.resources.get(name) } else { None }
    };
    let variant = |rank: usize| {
        let (mut variant, mut changed) = (choice.clone().plus(RELEVANT_RESOURCE + cost::by_rank(rank)), false);
        variant.rewrite(&mut |expr| {
            if let Some(name) = others(expr).and_then(|names| names.get(rank)) {
                (*expr, changed) = (Expr::string(name), true);
            }
        });
        changed.then_some(variant)
    };
    (0..limit::FEW).map_while(variant).collect()
}
