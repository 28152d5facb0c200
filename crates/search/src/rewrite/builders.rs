//! How an object is put together: by its builder, with each property once, in the order of its fields.

use stub::{Element, Expr, Program, Step};

use crate::facts::draft::Draft;
use crate::values::{Choice, built};

/// In a file that uses builders. An object then needs no filler for any parameter.
pub(super) fn use_builders(draft: &Draft) -> Vec<Program> {
    (0..draft.program.elements.len())
        .filter(|_| draft.pool.model.uses_builders)
        .filter_map(|index| with_builder(draft, index))
        .collect()
}

fn with_builder(draft: &Draft, index: usize) -> Option<Program> {
    let Element::Define(definition) = &draft.program.elements[index] else { return None };
    let Expr::New { method, arguments, .. } = &definition.init else { return None };
    let set = definition.steps.iter().map(|step| match &step.arguments[..] {
        [value] if step.method.name.starts_with("set") => Some((step.method.property(), value)),
        _ => None,
    });
    let given =
        arguments.iter().enumerate().map(|(index, value)| Some((method.parameter_names.get(index)?.clone(), value)));
    let properties: Vec<_> = given.chain(set).collect::<Option<_>>()?;
    let names: Vec<_> = properties.iter().map(|(name, _)| (name.clone(), Choice::of(Expr::NULL))).collect();
    let object = built(draft.pool, &definition.ty, &names).filter(|_| !names.is_empty())?;
    let Element::Define(mut builder) = object.elements.into_iter().next()? else { return None };
    builder.steps.iter_mut().zip(properties).for_each(|(step, (_, value))| step.arguments = vec![value.clone()]);
    Some(draft.program.with_definition(definition.var, |it| {
        (it.init, it.steps, it.finish) = (builder.init, builder.steps, builder.finish)
    }))
}

/// In the order of the class's fields, after its id and those that it inherits.
pub(super) fn order_setters(draft: &Draft) -> Vec<Program> {
    let mut program = draft.program.clone();
    for definition in draft.program.definitions().filter(|it| it.steps.len() > 1) {
        let info = draft.pool.types.describe(&definition.ty);
        let inherited = info.state.iter().map(|(name, _)| name).filter(|name| !info.fields.contains(name));
        let fields: Vec<_> = inherited.chain(&info.fields).collect();
        let position = |step: &Step| {
            let property = step.method.property();
            (property != "id", fields.iter().position(|field| **field == property).unwrap_or(fields.len()))
        };
        program = program.with_definition(definition.var, |it| it.steps.sort_by_key(position));
    }
    vec![program]
}
