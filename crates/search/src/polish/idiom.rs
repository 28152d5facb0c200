//! The same values as an author writes them: the test's own names, its builders, immutable collections.

use stub::{Element, Expr, Literal, Program, Role, Shape, Slot, Value};

use super::draft::Draft;
use crate::facts::parsed_text;
use crate::values::{Choice, ValueRequest, built, name_for, sample};

pub(super) fn inline_literals(draft: &mut Draft) {
    let mut program = draft.program.clone();
    for definition in
        draft.program.definitions().filter(|it| it.init.literal().is_some_and(|literal| literal.fits(&it.ty)))
    {
        program.rewrite(&mut |expr| {
            if *expr == Expr::Local(definition.var) {
                *expr = definition.init.clone()
            }
        });
    }
    draft.attempt(program);
}

/// An object comes from its builder, in a file that uses builders, and then needs no filler for any parameter.
pub(super) fn prefer_builders(draft: &mut Draft) {
    let variants =
        |draft: &Draft| (0..draft.program.elements.len()).filter_map(|index| with_builder(draft, index)).collect();
    if draft.pool.model.uses_builders && !draft.pool.model.repairing {
        draft.improve(variants, Draft::attempt_alike);
    }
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

/// In the order of the class's fields.
pub(super) fn order_setters(draft: &mut Draft) {
    let mut program = draft.program.clone();
    for definition in draft.program.definitions().filter(|it| it.steps.len() > 1) {
        let fields = &draft.pool.types.describe(&definition.ty).fields;
        let position = |step: &stub::Step| {
            fields.iter().position(|field| *field == step.method.property()).unwrap_or(fields.len())
        };
        program = program.with_definition(definition.var, |it| it.steps.sort_by_key(position));
    }
    draft.attempt_alike(program);
}

pub(super) fn name_values(draft: &mut Draft) {
    draft.improve(with_a_name, Draft::attempt_alike);
    let mut fixed = draft.program.clone();
    fixed.rewrite(&mut |expr| match expr {
        Expr::Container { mutable, kind, .. } if *kind != stub::Container::Array => *mutable = false,
        Expr::Map { mutable, .. } => *mutable = false,
        _ => {}
    });
    draft.attempt_alike(fixed);
}

/// The program with one of the literals that we wrote replaced by a variable or a constant that equals it.
fn with_a_name(draft: &Draft) -> Vec<Program> {
    let mut variants = Vec::new();
    for slot in
        draft.program.slots().into_iter().filter(|slot| slot.role == Role::Value || parsed_text(&slot.expr).is_some())
    {
        if slot.element.is_none_or(|index| draft.program.stub(index).is_some_and(|stub| stub.mends.is_some())) {
            continue;
        }
        variants.extend(equal_name(draft, &slot).map(|name| draft.program.filled(&slot, &[], &name)));
    }
    variants
}

fn equal_name(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let shape = match (slot.expr.literal(), parsed_text(&slot.expr)) {
        (Some(Literal::Null | Literal::Boolean(_)), _) | (None, None) => return None,
        (Some(literal), _) => Shape::Literal(literal.clone()),
        (_, Some(text)) => Shape::Text(slot.ty.clone(), text.text()),
    };
    let holds_it = |name: &str| draft.pool.history.value_of(name).is_some_and(|value| value.shape == shape);
    let equal = draft.pool.model.variables(slot.site).filter(|it| holds_it(&it.name));
    let value = Value { names: equal.map(|it| Expr::Named(it.name.clone())).collect(), ..shape.clone().into() };
    let constant = || {
        let Shape::Text(ty, text) = &shape else { return None };
        let (_, name) = [("0", "ZERO"), ("1", "ONE"), ("10", "TEN")].into_iter().find(|(digits, _)| digits == text)?;
        ty.name()
            .starts_with("java.math.")
            .then(|| Expr::Field { receiver: stub::Receiver::Static(ty.clone()), name: name.into() })
    };
    // A word of our own equals a constant only by chance.
    let is_sample = slot.expr == Expr::string(sample(&slot.label));
    let name = name_for(draft.pool, &value, &ValueRequest::new(&slot.ty, slot.site, &slot.label));
    name.filter(|name| !is_sample || !matches!(name, Expr::Field { .. })).or_else(constant)
}
