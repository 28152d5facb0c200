//! Objects that have given properties, by way of a constructor, setters or a builder.

use std::rc::Rc;
use std::sync::Arc;

use stub::{Expr, Method, Program, Receiver, Step, Type, TypeInfo};

use super::{Choice, ValuePool, ValueRequest};

/// The method of `methods` that gives a property its value.
pub(crate) fn setter_for<'m>(methods: &'m [Arc<Method>], property: &str) -> Option<&'m Arc<Method>> {
    let setters = methods
        .iter()
        .filter(|it| it.parameters.len() == 1 && !it.varargs && it.property().eq_ignore_ascii_case(property));
    setters
        .filter(|it| !it.name.starts_with("get") && !it.name.starts_with("with"))
        .min_by_key(|it| !it.name.starts_with("set"))
}

/// An object of the type with these properties: through a helper or a constructor that names them, setters, or a builder.
pub(crate) fn with_properties(
    pool: &ValuePool,
    request: &ValueRequest,
    ty: &Type,
    properties: &[(String, Choice)],
) -> Option<Choice> {
    let info = pool.types.describe(ty);
    let value =
        |name: &str| properties.iter().find(|(property, _)| property.eq_ignore_ascii_case(name)).map(|(_, it)| it);
    if let Some(helper) = helper_for(pool, ty, properties) {
        let arguments: Vec<_> = helper.parameter_names.iter().filter_map(|name| value(name)).collect();
        let object = Choice::composed(0.0, &arguments, |arguments| Expr::call(Receiver::Test, helper, arguments));
        return Some(object.defined(&helper.returns));
    }
    let by_constructor = info.constructors.iter().filter_map(|constructor| {
        let rest = properties
            .iter()
            .filter(|(name, _)| !constructor.parameter_names.iter().any(|it| it.eq_ignore_ascii_case(name)));
        let setters: Vec<_> =
            rest.map(|(name, value)| Some((setter_for(&info.methods, name)?, value))).collect::<Option<_>>()?;
        let unknown = (constructor.parameters.len() + setters.len()).saturating_sub(properties.len());
        Some((2 * unknown + setters.len(), constructor, setters))
    });
    let Some((_, constructor, setters)) = by_constructor.min_by_key(|(cost, ..)| *cost) else {
        return [ty].into_iter().chain(&info.subtypes).find_map(|ty| built(pool, ty, properties));
    };
    let arguments = constructor.parameters.iter().enumerate().map(|(index, parameter)| {
        let name = constructor.parameter_names.get(index).map_or("value", String::as_str);
        let filler = || match parameter.is_string() {
            true => pool.first_value(&request.part(parameter, name)),
            false => Some(Choice::of(stub::Literal::default_of(parameter))),
        };
        value(name).cloned().or_else(filler)
    });
    let arguments: Vec<_> = arguments.collect::<Option<_>>()?;
    let object =
        Choice::composed(0.0, &arguments.iter().collect::<Vec<_>>(), |arguments| Expr::new(ty, constructor, arguments));
    Some(with_steps(object.defined(ty), &setters, None))
}

/// A method of the test class that takes just these properties.
fn helper_for<'p>(pool: &ValuePool<'p>, ty: &Type, properties: &[(String, Choice)]) -> Option<&'p Arc<Method>> {
    let takes_them = |helper: &Method| {
        helper.parameters.len() == properties.len()
            && properties.iter().all(|(name, _)| helper.parameter_names.iter().any(|it| it.eq_ignore_ascii_case(name)))
    };
    pool.helpers_for(ty).find(|it| !properties.is_empty() && takes_them(it))
}

/// A type's builder: the static method that starts one, its members, and the method that ends it.
pub(crate) struct Builder {
    pub start: Arc<Method>,
    pub info: Rc<TypeInfo>,
    pub finish: Arc<Method>,
}

pub(crate) fn builder_of(pool: &ValuePool, ty: &Type) -> Option<Builder> {
    let starts_one = |it: &&Arc<Method>| it.parameters.is_empty() && it.name.to_lowercase().ends_with("builder");
    pool.types.describe(ty).statics.iter().filter(starts_one).find_map(|start| {
        let info = pool.types.describe(&start.returns);
        let finish = info.methods.iter().find(|it| it.name == "build" && it.parameters.is_empty())?.clone();
        Some(Builder { start: start.clone(), info, finish })
    })
}

pub(crate) fn built(pool: &ValuePool, ty: &Type, properties: &[(String, Choice)]) -> Option<Choice> {
    let Builder { start, info, finish } = builder_of(pool, ty)?;
    let step = |name: &str| {
        setter_for(&info.methods, name)
            .or_else(|| info.methods.iter().find(|it| it.parameters.len() == 1 && it.property() == name))
    };
    let steps: Vec<_> = properties.iter().map(|(name, value)| Some((step(name)?, value))).collect::<Option<_>>()?;
    let begun = Choice::of(Expr::call(Receiver::Static(ty.erased()), &start, Vec::new()));
    Some(with_steps(begun.defined(ty), &steps, Some(&finish)))
}

fn with_steps(object: Choice, steps: &[(&Arc<Method>, &Choice)], finish: Option<&Arc<Method>>) -> Choice {
    let Expr::Local(var) = object.expr else { return object };
    let mut program = Program::of(object.elements);
    let steps = steps
        .iter()
        .map(|(method, value)| Step { method: (*method).clone(), arguments: vec![value.add_to(&mut program)] })
        .collect();
    let program =
        program.with_definition(var, |definition| (definition.steps, definition.finish) = (steps, finish.cloned()));
    Choice { elements: program.elements, ..object }
}

/// By a constructor's parameter of that name, or else by its getter.
pub(super) fn property_type<'a>(info: &'a stub::TypeInfo, name: &str) -> Option<&'a Type> {
    let parameter =
        info.constructors.iter().find_map(|it| it.parameters.get(it.parameter_names.iter().position(|it| it == name)?));
    parameter.or_else(|| {
        info.methods.iter().find(|it| it.parameters.is_empty() && it.property() == name).map(|it| &it.returns)
    })
}
