//! Data is built, not mocked.

use std::sync::Arc;

use stub::{Definition, Element, Expr, Kind, Method, Program, Reaction, SiteId, Type};

use super::draft::Draft;
use super::real_containers::real_container;
use crate::tuning::limit;
use crate::values::{Choice, ValueRequest, is_effectful, with_properties};

/// A mock whose stubs only give values to its getters stands for a data object, which is built instead.
pub(super) fn prefer_real_objects(draft: &mut Draft) {
    let variants =
        |draft: &Draft| (0..draft.program.elements.len()).filter_map(|index| with_real_object(draft, index)).collect();
    draft.improve(variants, Draft::attempt_completed);
    draft.improve(without_an_idle_mock, Draft::attempt_alike);
}

/// A mock without stubs, of a class whose objects are equal by their value, gives way to the likeliest real one.
fn without_an_idle_mock(draft: &Draft) -> Vec<Program> {
    let is_idle = |it: &&Definition| draft.program.is_idle_mock(it);
    let mut variants = Vec::new();
    for definition in draft.program.definitions().filter(is_idle).filter(|_| !draft.pool.model.repairing) {
        let (mock, info) = (Expr::Local(definition.var), draft.pool.types.describe(&definition.ty));
        let slot = draft.program.slots().into_iter().find(|slot| slot.expr == mock);
        let Some(slot) = slot.filter(|_| info.kind == Kind::Class && info.has_equals) else { continue };
        let is_real = |it: &&Choice| {
            !it.elements.is_empty()
                && it
                    .elements
                    .iter()
                    .flat_map(Element::exprs)
                    .all(|expr| !expr.contains(|inner| matches!(inner, Expr::Mock(_)) || *inner == Expr::NULL))
        };
        let values = draft.pool.values(&ValueRequest::new(&definition.ty, slot.site, &slot.label));
        let real = values.iter().filter(is_real).take(limit::PART_VARIANTS);
        variants.extend(real.map(|it| with_stand_in(draft, &mock, &it.varied(&draft.program))));
    }
    variants
}

fn with_real_object(draft: &Draft, index: usize) -> Option<Program> {
    let Element::Define(definition) = &draft.program.elements[index] else { return None };
    let (mock, ty, site) = (Expr::Local(definition.var), &definition.ty, draft.program.site_of(index));
    if !matches!(definition.init, Expr::Mock(_)) {
        return None;
    }
    if let Some(container) = real_container(draft, &mock, ty, site) {
        return Some(with_stand_in(draft, &mock, &container));
    } else if ty.is_jdk() {
        return Some(with_stand_in(draft, &mock, &by_types(draft, &mock, ty, site)?));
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
    let has_getter = |name: &String| info.methods.iter().any(|it| it.parameters.is_empty() && it.property() == *name);
    let takes_data = |constructor: &Arc<Method>| {
        constructor.parameter_names.len() == constructor.parameters.len()
            && constructor.parameter_names.iter().all(has_getter)
            && constructor
                .parameters
                .iter()
                .all(|it| it.is_primitive() || it.is_jdk() || draft.pool.types.supertypes(it).kind == Kind::Enum)
    };
    if properties.is_empty() && (info.kind != Kind::Class || !info.constructors.iter().any(takes_data)) {
        return None;
    }
    let object = with_properties(draft.pool, &ValueRequest::new(ty, site, "value"), ty, &properties)?;
    Some(with_stand_in(draft, &mock, &object))
}

/// An object of one of the JDK's value classes, whose constructors have no names for their parameters: each value goes
/// to the parameter of its getter's type.
fn by_types(draft: &Draft, mock: &Expr, ty: &Type, site: SiteId) -> Option<Choice> {
    let info = draft.pool.types.describe(ty);
    let getters: Vec<_> = draft.program.stubs().map(|(_, stub)| stub).filter(|it| it.mock == *mock).collect();
    let argument = |parameter: &Type| {
        let getter = getters.iter().find(|it| it.matchers.is_empty() && it.method.returns == *parameter)?;
        let [Reaction::Return(value)] = &getter.reactions[..] else { return None };
        Some(Choice::copied(0.0, &draft.program, value, site))
    };
    let constructors = info.constructors.iter().filter(|_| info.has_equals && !is_effectful(ty));
    constructors.filter(|it| it.parameters.len() == getters.len()).find_map(|constructor| {
        let arguments: Vec<_> = constructor.parameters.iter().map(argument).collect::<Option<_>>()?;
        let arguments: Vec<_> = arguments.iter().collect();
        Some(Choice::composed(0.0, &arguments, |arguments| Expr::new(ty, constructor, arguments)).defined(ty))
    })
}

/// The program with the object in place of the mock and its stubs.
fn with_stand_in(draft: &Draft, mock: &Expr, object: &Choice) -> Program {
    let mut program = draft.program.clone();
    program.elements.retain(|element| !matches!(element, Element::Stub(stub) if stub.mock == *mock));
    let object = object.add_to(&mut program);
    program.rewrite(&mut |expr| {
        if expr == mock {
            *expr = object.clone()
        }
    });
    program
}
