//! Objects that have given properties, by way of a constructor, setters or a builder.

use std::rc::Rc;
use std::slice::from_ref;
use std::sync::Arc;

use stub::{Expr, Kind, Method, Program, Receiver, Step, Type, TypeInfo};

use super::{Choice, ValuePool, ValueRequest};

/// A reader cannot tell more arguments apart.
pub(super) const SHORT_CONSTRUCTOR: usize = 6;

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
        let setters: Vec<_> = rest
            .map(|(name, value)| Some((setter_for(&info.methods, name)?, from_ref(value))))
            .collect::<Option<_>>()?;
        let unknown = (constructor.parameters.len() + setters.len()).saturating_sub(properties.len());
        Some((2 * unknown + setters.len(), constructor, setters))
    });
    let Some((_, constructor, setters)) = by_constructor.min_by_key(|(cost, ..)| *cost) else {
        return [ty].into_iter().chain(&info.subtypes).find_map(|ty| built(pool, ty, properties));
    };
    if constructor.parameters.len() > SHORT_CONSTRUCTOR.max(2 * properties.len())
        && let Some(object) = built(pool, ty, properties)
    {
        return Some(object);
    }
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

/// A type's builder: the static method or the constructor that starts one, its members, and the method that ends it.
pub(crate) struct Builder {
    pub start: Arc<Method>,
    pub info: Rc<TypeInfo>,
    pub finish: Arc<Method>,
}

impl Builder {
    fn starting_with(pool: &ValuePool, start: &Arc<Method>) -> Option<Self> {
        let info = pool.types.describe(&start.returns);
        let finish = info.methods.iter().find(|it| it.name == "build" && it.parameters.is_empty())?.clone();
        Some(Self { start: start.clone(), info, finish })
    }

    /// The start of a chain of calls that builds a `ty`.
    pub fn begun(&self, ty: &Type, arguments: Vec<Expr>) -> Expr {
        match self.start.name == Method::CONSTRUCTOR {
            true => Expr::new(&self.start.returns, &self.start, arguments),
            false => Expr::call(Receiver::Static(ty.erased()), &self.start, arguments),
        }
    }
}

/// One that needs no argument to start.
pub(crate) fn builder_of(pool: &ValuePool, ty: &Type) -> Option<Builder> {
    let starts_one = |it: &&Arc<Method>| it.parameters.is_empty() && it.name.to_lowercase().ends_with("builder");
    let by_factory =
        pool.types.describe(ty).statics.iter().filter(starts_one).find_map(|it| Builder::starting_with(pool, it));
    by_factory.or_else(|| nested_builders(pool, ty).into_iter().find(|it| it.start.parameters.is_empty()))
}

/// The constructors and factories of a class `Builder` inside one that has no short constructor for the test.
pub(super) fn nested_builders(pool: &ValuePool, ty: &Type) -> Vec<Builder> {
    let info = pool.types.describe(ty);
    if ty.is_jdk()
        || info.kind != Kind::Class
        || info.constructors.iter().any(|it| it.parameters.len() <= SHORT_CONSTRUCTOR)
        || !ty.arguments().is_empty()
    {
        return Vec::new();
    }
    let class = format!("{}$Builder", ty.name());
    let (nested, factories) =
        (pool.types.describe(&Type::class(&class)), info.statics.iter().filter(|it| it.returns.is(&class)));
    let starts = nested.constructors.iter().chain(factories).filter(|it| !it.erased.contains(ty));
    starts.filter_map(|it| Builder::starting_with(pool, it)).filter(|it| it.finish.returns == *ty).collect()
}

pub(crate) fn built(pool: &ValuePool, ty: &Type, properties: &[(String, Choice)]) -> Option<Choice> {
    let builder = builder_of(pool, ty)?;
    let info = &builder.info;
    let step = |name: &str| {
        setter_for(&info.methods, name)
            .or_else(|| info.methods.iter().find(|it| it.parameters.len() == 1 && it.property() == name))
    };
    let steps: Vec<_> =
        properties.iter().map(|(name, value)| Some((step(name)?, from_ref(value)))).collect::<Option<_>>()?;
    Some(with_steps(Choice::of(builder.begun(ty, Vec::new())).defined(ty), &steps, Some(&builder.finish)))
}

pub(crate) fn with_steps(object: Choice, steps: &[(&Arc<Method>, &[Choice])], finish: Option<&Arc<Method>>) -> Choice {
    let Expr::Local(var) = object.expr else { return object };
    let mut program = Program::of(object.elements);
    let steps = steps
        .iter()
        .map(|(method, values)| Step {
            method: (*method).clone(),
            arguments: values.iter().map(|it| it.add_to(&mut program)).collect(),
        })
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
