//! An object that checks its properties names the one that it refuses. It then gets that one, or is mocked.

use stub::{Definition, Element, Expr, Method, Program, Step, Var};

use super::properties::SHORT_CONSTRUCTOR;
use super::{Choice, ValuePool, ValueRequest, setter_for};

/// An object that insists on more would drown the test.
pub(crate) const MISSED_PROPERTIES: usize = 4;

/// The program in which the object has those of the `named` properties that it lacks.
pub(crate) fn with_what_was_missed(pool: &ValuePool, program: &Program, var: Var, named: &[String]) -> Option<Program> {
    let is_named = |name: &str| named.iter().any(|it| it.eq_ignore_ascii_case(name));
    // What it refuses may be a property of one of its parts.
    program.slice_of(&Expr::Local(var)).iter().rev().find_map(|element| {
        let Element::Define(object) = element else { return None };
        let request =
            ValueRequest::new(&object.ty, program.site_of(program.elements.iter().position(|it| it == element)?), "");
        match &object.init {
            begun if object.finish.is_some() => with_steps(pool, program, object, begun.method()?, &request, &is_named),
            Expr::New { .. } => with_arguments(pool, program, object, &request, &is_named),
            _ => None,
        }
    })
}

/// The program with a mock for an object that cannot be built.
pub(crate) fn with_a_mock_for(program: &Program, var: Var) -> Option<Program> {
    let object = program
        .definition(var)
        .filter(|it| !it.ty.is_jdk() && matches!(it.init, Expr::New { .. } | Expr::Call { .. }))?;
    Some(
        program
            .with_definition(var, |it| *it = Definition::new(var, object.ty.clone(), Expr::Mock(object.ty.erased()))),
    )
}

fn with_steps(
    pool: &ValuePool,
    program: &Program,
    object: &Definition,
    start: &Method,
    request: &ValueRequest,
    is_named: &dyn Fn(&str) -> bool,
) -> Option<Program> {
    let builder = pool.types.describe(&start.returns);
    let is_missed = |name: &String| is_named(name) && object.steps.iter().all(|it| it.method.property() != *name);
    let mut missed: Vec<_> = builder.methods.iter().map(|it| it.property()).filter(is_missed).collect();
    missed.dedup();
    let setters: Vec<_> = missed.iter().filter_map(|name| setter_for(&builder.methods, name)).collect();
    // With more, a mock says better what the test is about.
    if setters.is_empty() || setters.len() > MISSED_PROPERTIES {
        return None;
    }
    let (mut grown, mut steps) = (program.clone(), Vec::new());
    for method in setters {
        let value = filler(pool, &grown, &request.part(&method.parameters[0], &method.property()))?;
        steps.push(Step { method: method.clone(), arguments: vec![value.add_to(&mut grown)] });
    }
    Some(grown.with_definition(object.var, |it| it.steps.extend(steps)))
}

/// By the shortest constructor that takes the present arguments, and a value for a named parameter.
fn with_arguments(
    pool: &ValuePool,
    program: &Program,
    object: &Definition,
    request: &ValueRequest,
    is_named: &dyn Fn(&str) -> bool,
) -> Option<Program> {
    let Expr::New { ty, method: present, arguments, .. } = &object.init else { return None };
    let given = |name: &String| {
        let argument = arguments.get(present.parameter_names.iter().position(|it| it == name)?)?;
        Some(argument).filter(|it| !is_named(name) || !it.is_blank())
    };
    let info = pool.types.describe(ty);
    let fuller = info.constructors.iter().filter(|it| {
        let mut parameters = present.parameter_names.iter().zip(&present.erased);
        it.parameter_names.iter().any(|name| is_named(name) && given(name).is_none())
            && it.parameters.len() <= SHORT_CONSTRUCTOR.min(arguments.len() + MISSED_PROPERTIES)
            && present.parameter_names.len() == arguments.len()
            && parameters.all(|own| it.parameter_names.iter().zip(&it.erased).any(|other| other == own))
    });
    let (constructor, mut grown) = (fuller.min_by_key(|it| it.parameters.len())?, program.clone());
    let argument = |(name, parameter)| match given(name) {
        Some(argument) => Some(argument.clone()),
        None => Some(filler(pool, &grown, &request.part(parameter, name))?.add_to(&mut grown)),
    };
    let arguments =
        constructor.parameter_names.iter().zip(&constructor.parameters).map(argument).collect::<Option<_>>()?;
    Some(grown.with_definition(object.var, |it| it.init = Expr::new(ty, constructor, arguments)))
}

fn filler(pool: &ValuePool, program: &Program, request: &ValueRequest) -> Option<Choice> {
    let value = pool.values(request).iter().find(|it| !it.expr.is_blank())?.clone();
    Some(if value.expr.literal().is_some() { value.varied(program) } else { value })
}
