//! Changes a program so that some answers of its run, or parts of them, have other values.

use std::collections::BTreeMap;
use std::sync::Arc;

use stub::{Answerer, Call, Definition, Expr, Literal, Method, OriginId, Program, Reaction, Source, Step, Value};

use super::matchers::{exact, stub_for};
use super::reaction_choice::ReactionChoice;
use crate::facts::{Facts, leads_to};
use crate::values::{Choice, ValuePool, ValueRequest, rebuilt};

/// The program in which each of these origins has that value. What cannot be written is left as it is.
pub(crate) fn assigned(facts: &Facts, values: &[(OriginId, String)]) -> Program {
    let (mut fillings, mut unset) = (BTreeMap::new(), Vec::new());
    for (leaf, text) in values {
        let value = Value::from(Literal::String(text.clone()));
        match facts.inputs_behind(*leaf).into_iter().find(|it| !fillings.contains_key(&it.slot.index)) {
            Some(input) => {
                let request = ValueRequest::new(&input.slot.ty, input.slot.site, &input.slot.label);
                fillings
                    .extend(written(facts, *leaf, &value, &request).map(|it| (input.slot.index, (&input.slot, it))));
            }
            None => unset.push((*leaf, value)),
        }
    }
    // From the last slot back, since a new value may have more slots than the old one.
    let program = fillings
        .values()
        .rev()
        .fold(facts.program.clone(), |it, (slot, choice)| it.filled(slot, &choice.elements, &choice.expr));
    unset.iter().fold(program, |program, (leaf, value)| {
        supplied(facts, &program, *leaf, &|request| written(facts, *leaf, value, request)).unwrap_or(program)
    })
}

/// The value as an expression. In a place of a wide type, such as `Object`, it keeps the type that it had.
fn written(facts: &Facts, leaf: OriginId, value: &Value, request: &ValueRequest) -> Option<Choice> {
    let had = facts.origins.shape(leaf).and_then(|shape| Value::from(shape.clone()).ty());
    let ty = had.filter(|ty| facts.pool.types.fits(ty, &request.ty)).unwrap_or_else(|| request.ty.clone());
    let request = ValueRequest { ty, ..request.clone() };
    let as_number = || rebuilt(facts.pool, &value.literal()?.converted(&"double".parse().ok()?)?.into(), &request);
    rebuilt(facts.pool, value, &request).or_else(as_number)
}

/// Gives a value to an answer or a property for which the program has no place of its own.
pub(crate) fn supplied(
    facts: &Facts,
    program: &Program,
    leaf: OriginId,
    value: &dyn Fn(&ValueRequest) -> Option<Choice>,
) -> Option<Program> {
    let source @ Source::Answer { call, path } = facts.origins.source(leaf) else { return None };
    let call = facts.run.calls.get(*call).filter(|call| !call.is_act)?;
    if path.is_empty() {
        let choice = value(&ValueRequest::returned_by(&call.method, call.site))?;
        return answering(facts, program, call, choice);
    }
    let Answerer::Program(index) = call.answer else { return None };
    let slice = Program::of(facts.program.slice(index));
    slice.definitions().find_map(|definition| {
        let setter =
            unused_setter(facts, program.definition(definition.var)?, |setter| leads_to(source, &setter.property()))?;
        let choice = value(&ValueRequest::new(&setter.parameters[0], call.site, &setter.property()))?;
        Some(with_step(program, definition, &setter, &[choice]))
    })
}

/// A stub for just this call; or, where one with its arguments has answered an earlier call, one more reaction.
fn answering(facts: &Facts, program: &Program, call: &Call, choice: Choice) -> Option<Program> {
    let stub = stub_for(call, exact(facts.pool, call, call.site));
    let is_repeated = program
        .stubs()
        .any(|(_, it)| it.is_on_same_call(&stub) && it.reactions == [Reaction::Return(choice.expr.clone())]);
    (!is_repeated && matches!(call.answer, Answerer::Default | Answerer::Program(_)))
        .then(|| ReactionChoice::of(choice, Reaction::Return).added(program, stub))
}

/// The members through which a definition's object gets its properties: its own, or its builder's.
pub(crate) fn mutators(pool: &ValuePool, definition: &Definition) -> Vec<Arc<Method>> {
    if matches!(definition.init, Expr::Mock(_) | Expr::Literal(_)) {
        return Vec::new();
    }
    pool.types.describe(builder_type(definition).unwrap_or(&definition.ty)).methods.clone()
}

/// Nothing, unless the object comes from a builder.
pub(crate) fn builder_type(definition: &Definition) -> Option<&stub::Type> {
    definition.finish.as_ref().and(definition.init.method()).map(|start| &start.returns)
}

fn unused_setter(facts: &Facts, definition: &Definition, is_meant: impl Fn(&Method) -> bool) -> Option<Arc<Method>> {
    let methods = mutators(facts.pool, definition);
    let property = methods.iter().find(|it| it.parameters.len() == 1 && is_meant(it))?.property();
    crate::values::setter_for(&methods, &property).filter(|setter| !calls(definition, setter)).cloned()
}

/// Whether one of the definition's steps is a call of this method.
pub(crate) fn calls(definition: &Definition, method: &Method) -> bool {
    definition.steps.iter().any(|step| *step.method == *method)
}

pub(crate) fn with_step(
    program: &Program,
    definition: &Definition,
    method: &Arc<Method>,
    values: &[Choice],
) -> Program {
    let mut grown = program.clone();
    let arguments = values.iter().map(|value| value.add_to(&mut grown)).collect();
    grown.with_definition(definition.var, |it| it.steps.push(Step { method: method.clone(), arguments }))
}
