//! Data is built or read from a file, not mocked.

use std::sync::Arc;

use stub::{Container, Definition, Element, Expr, Kind, Literal, Method, Program, Reaction, Role, SiteId, Slot, Type};

use super::real_containers::real_container;
use super::spelling::written;
use crate::facts::draft::Draft;
use crate::tuning::limit;
use crate::values::{
    Choice, ValueRequest, documents, from_fixture_files, implementation, is_effectful, with_properties,
};

/// A test class that reads fixture files takes its data from one, if there is one with which the test passes.
pub(super) fn read_fixture_files(draft: &Draft) -> Vec<Program> {
    let has_files = !draft.pool.model.fixture_files.is_empty() && !draft.run.is_slow();
    let filled = |slot: Slot| {
        let values = from_fixture_files(draft.pool, &ValueRequest::new(&slot.ty, slot.site, &slot.label));
        values.iter().map(|it| draft.program.filled(&slot, &it.elements, &it.expr)).collect::<Vec<_>>()
    };
    draft
        .values()
        .into_iter()
        .filter(|slot| has_files && is_built_by_us(&draft.program, slot))
        .flat_map(filled)
        .collect()
}

/// Whether a stub answers with a document that the search wrote, or with objects that it gave several properties.
fn is_built_by_us(program: &Program, slot: &Slot) -> bool {
    let built = Program::of(program.slice_of(&slot.expr));
    let properties = built.stubs().count() + built.definitions().map(|it| it.steps.len()).sum::<usize>();
    let is_wrapper = matches!(&slot.expr, Expr::Container { kind, .. } if kind.holds_one());
    slot.role == Role::Value
        && slot.element.is_some_and(|index| program.stub(index).is_some())
        && (documents::written_in(&slot.expr).is_some() || !is_wrapper && properties + built.definitions().count() > 1)
}

/// A mock whose stubs only give values to its getters stands for a data object, which is built instead.
pub(super) fn build_real_objects(draft: &Draft) -> Vec<Program> {
    let mut variants = Vec::new();
    for (index, element) in draft.program.elements.iter().enumerate() {
        let Element::Define(Definition { var, ty, init: Expr::Mock(_), .. }) = element else { continue };
        let (mock, site) = (Expr::Local(*var), draft.program.site_of(index));
        let named = real_container(draft, &mock, ty, site)
            .or_else(|| by_names(draft, &mock, ty, site).filter(|_| !ty.is_jdk()));
        let objects = named.map_or_else(|| by_types(draft, &mock, ty, site), |it| vec![it]);
        variants.extend(objects.iter().map(|it| with_stand_in(draft, &mock, it)));
    }
    variants
}

/// A mock without stubs, of a class whose objects are equal by their value, gives way to the likeliest real one. That of
/// an exception gives way to its class, of which Mockito makes one.
pub(super) fn replace_idle_mocks(draft: &Draft) -> Vec<Program> {
    let is_idle = |it: &&Definition| draft.program.is_idle_mock(it);
    let mut variants = Vec::new();
    for definition in draft.program.definitions().filter(is_idle) {
        let (mock, info) = (Expr::Local(definition.var), draft.pool.types.describe(&definition.ty));
        if draft.program.stubs().any(|(_, it)| it.reactions.contains(&Reaction::Throw(mock.clone()))) {
            variants.push(with_stand_in(draft, &mock, &Choice::of(Literal::Class(definition.ty.erased()))));
        }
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
        let real = values.iter().filter(is_real).take(limit::TWO);
        variants.extend(real.map(|it| with_stand_in(draft, &mock, &it.varied(&draft.program))));
    }
    variants
}

/// Each getter's value goes to the parameter or the setter of its name.
fn by_names(draft: &Draft, mock: &Expr, ty: &Type, site: SiteId) -> Option<Choice> {
    let (properties, info) = (getters(draft, mock, site)?, draft.pool.types.describe(ty));
    let properties: Vec<_> = properties.into_iter().map(|(getter, value)| (getter.property(), value)).collect();
    let has_getter = |name: &String| info.methods.iter().any(|it| it.parameters.is_empty() && it.property() == *name);
    let is_plain = |ty: &Type| ty.is_primitive() || ty.is_jdk() || draft.pool.types.supertypes(ty).kind == Kind::Enum;
    let takes_data = |it: &Arc<Method>| {
        it.parameter_names.len() == it.parameters.len()
            && it.parameter_names.iter().all(has_getter)
            && it.parameters.iter().all(is_plain)
    };
    if properties.is_empty() && (info.kind != Kind::Class || !info.constructors.iter().any(takes_data)) {
        return None;
    }
    with_properties(draft.pool, &ValueRequest::new(ty, site, "value"), ty, &properties)
}

/// Objects of a value class that derives its properties, or whose parameters have no names. A parameter gets the getter's
/// value of its type; or the argument of the call that returns the object, as a page gets its request; or a count of its items.
fn by_types(draft: &Draft, mock: &Expr, ty: &Type, site: SiteId) -> Vec<Choice> {
    let class = implementation(draft.pool, ty).unwrap_or_else(|| ty.clone());
    let (info, getters) = (draft.pool.types.describe(&class), getters(draft, mock, site).unwrap_or_default());
    let call = draft.run.calls.iter().find(|it| it.returned.names.contains(mock));
    let argument = |parameter: &Type| {
        let own = getters
            .iter()
            .find(|(it, _)| draft.pool.types.fits(&it.returns, parameter))
            .map(|(_, value)| value.clone());
        let asked_for = || {
            let request = ValueRequest::new(parameter, site, "");
            let value = call?
                .arguments
                .iter()
                .find(|it| !it.parts().is_empty() && it.ty().is_some_and(|ty| draft.pool.types.fits(&ty, parameter)))?;
            written(draft, value, &request).map(Choice::of)
        };
        let count = getters.iter().find_map(|(_, it)| match &it.expr {
            Expr::Container { kind: Container::List, items, .. } => {
                Literal::int(items.len() as i64).converted(parameter)
            }
            _ => None,
        });
        own.or_else(asked_for).or(count.filter(|_| parameter.is_primitive()).map(Choice::of))
    };
    let mut constructors: Vec<_> = info
        .constructors
        .iter()
        .filter(|it| info.has_equals && !is_effectful(ty) && !it.parameters.is_empty())
        .collect();
    constructors.sort_by_key(|it| it.parameters.len());
    let built = |constructor: &Arc<Method>| {
        let arguments: Vec<_> = constructor.parameters.iter().map(argument).collect::<Option<_>>()?;
        Some(
            Choice::composed(0.0, &arguments.iter().collect::<Vec<_>>(), |all| Expr::new(&class, constructor, all))
                .defined(ty),
        )
    };
    constructors.into_iter().filter(|_| !getters.is_empty()).filter_map(built).take(limit::TWO).collect()
}

/// The mock's stubbed methods with their values, if all of them are getters with one value.
fn getters<'d>(draft: &'d Draft, mock: &Expr, site: SiteId) -> Option<Vec<(&'d Method, Choice)>> {
    let stubs = draft.program.stubs().map(|(_, stub)| stub).filter(|stub| stub.mock == *mock);
    let getters = stubs.map(|stub| match &stub.reactions[..] {
        [Reaction::Return(value)] if stub.matchers.is_empty() => {
            Some((&*stub.method, Choice::copied(0.0, &draft.program, value, site)))
        }
        _ => None,
    });
    getters.collect()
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
