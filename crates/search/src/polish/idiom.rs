//! The same values as an author writes them: the test's own names, real objects for data, immutable collections.

use stub::{Element, Expr, Kind, Literal, Program, Reaction, Role, Value};

use super::draft::Draft;
use crate::values::{Choice, ValueRequest, name_for, with_properties};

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

/// A mock whose stubs only give values to its getters stands for a data object, which is built instead.
pub(super) fn prefer_real_objects(draft: &mut Draft) {
    let variants =
        |draft: &Draft| (0..draft.program.elements.len()).filter_map(|index| with_real_object(draft, index)).collect();
    draft.improve(variants, Draft::attempt);
}

fn with_real_object(draft: &Draft, index: usize) -> Option<Program> {
    let Element::Define(definition) = &draft.program.elements[index] else { return None };
    let (mock, ty, site) = (Expr::Local(definition.var), &definition.ty, draft.program.site_of(index));
    if !matches!(definition.init, Expr::Mock(_)) || ty.is_jdk() {
        return None;
    }
    let properties =
        draft.program.stubs().filter(|(_, stub)| stub.mock == mock).map(|(_, stub)| match &stub.reactions[..] {
            [Reaction::Return(value)] if stub.matchers.is_empty() => {
                Some((stub.method.property(), Choice::copied(0.0, &draft.program, value, site)))
            }
            _ => None,
        });
    let properties: Vec<_> = properties.collect::<Option<_>>()?;
    let info = draft.pool.types.describe(ty);
    if properties.is_empty()
        && (info.kind != Kind::Class || info.constructors.iter().all(|it| !it.parameters.is_empty()))
    {
        return None;
    }
    let object = with_properties(draft.pool, &ValueRequest::new(ty, site, "value"), ty, &properties)?;
    let mut program = draft.program.clone();
    program.elements.retain(|element| !matches!(element, Element::Stub(stub) if stub.mock == mock));
    let object = object.add_to(&mut program);
    program.rewrite(&mut |expr| {
        if *expr == mock {
            *expr = object.clone()
        }
    });
    Some(program)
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
    let model = draft.pool.model;
    let mut variants = Vec::new();
    for slot in draft.program.slots().into_iter().filter(|slot| slot.role == Role::Value) {
        let Some(literal) = slot.expr.literal().filter(|it| !matches!(it, Literal::Null | Literal::Boolean(_))) else {
            continue;
        };
        if slot.element.is_none_or(|index| draft.program.stub(index).is_some_and(|stub| stub.mends.is_some())) {
            continue;
        }
        let equal = model
            .variables(slot.site)
            .filter(|it| draft.pool.history.value_of(&it.name).is_some_and(|value| value.literal() == Some(literal)));
        let value = Value { names: equal.map(|it| Expr::Named(it.name.clone())).collect(), ..literal.clone().into() };
        let name = name_for(draft.pool, &value, &ValueRequest::new(&slot.ty, slot.site, &slot.label));
        variants.extend(name.map(|name| draft.program.filled(&slot, &[], &name)));
    }
    variants
}
