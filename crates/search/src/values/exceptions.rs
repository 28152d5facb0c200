//! The exceptions that a method could be made to throw.

use stub::{Expr, Kind, Literal, Method, Primitive, Reaction, SiteId, TestModel, Type};

use super::{Choice, ValuePool, ValueRequest, ranked};
use crate::distance::{affinity, words};
use crate::tuning::{cost, limit};

/// The HTTP status of an exception that needs one.
const SERVER_ERROR: i64 = 500;
const FAILING_WORDS: [&str; 8] = ["exceptions", "errors", "fail", "fails", "failed", "failure", "throw", "throws"];

pub(crate) fn speaks_of_failure(model: &TestModel) -> bool {
    let is_failing = |word: &String| {
        FAILING_WORDS.contains(&word.as_str()) || word.ends_with("error") || word.ends_with("exception")
    };
    words(&model.title).iter().any(is_failing)
}

/// What a throw costs beyond the choice of its exception. It is little where the test is about a failure.
pub(crate) fn throw_cost(model: &TestModel) -> f64 {
    if speaks_of_failure(model) {
        cost::THROW_IN_TITLE
    } else if model.exceptions.is_empty() {
        cost::THROW
    } else {
        cost::THROW_EXPECTED
    }
}

pub(crate) fn exceptions(pool: &ValuePool, method: &Method, site: SiteId) -> Vec<Choice> {
    let allowed = |ty: &Type| may_throw(pool, method, ty);
    let mut choices = Vec::new();
    for variable in
        pool.model.variables(site).filter(|it| pool.types.is_a(&it.ty, "java.lang.Throwable") && allowed(&it.ty))
    {
        choices.push(Choice::new(cost::OWN_EXCEPTION, Expr::Named(variable.name.clone())));
    }
    let caught = pool.history.classes();
    let runtime = Type::class("java.lang.RuntimeException");
    let classes = (method.throws.iter().map(|ty| (0.0, ty)))
        .chain(pool.model.exceptions.iter().map(|ty| (cost::EXPECTED_EXCEPTION, ty)))
        .chain([(cost::RUNTIME_EXCEPTION, &runtime)])
        .chain(caught.iter().map(|ty| (cost::CAUGHT_EXCEPTION, ty)));
    for (cost, class) in classes.filter(|(_, class)| pool.types.is_a(class, "java.lang.Throwable") && allowed(class)) {
        let is_vague = class.is("java.lang.Exception") || class.is("java.lang.Throwable");
        let cost = cost
            + if is_vague { cost::VAGUE_EXCEPTION } else { 0.0 }
            + cost::EXCEPTION_IN_TITLE * affinity(class.simple_name(), &pool.model.title);
        choices.extend(instance_of(pool, class, method, site).map(|choice| choice.plus(cost)));
    }
    for neighbour in &pool.model.neighbours {
        for (_, stub) in neighbour.stubs().filter(|(_, stub)| *stub.method == *method) {
            for reaction in stub.reactions.iter().filter(|it| matches!(it, Reaction::Throw(_))) {
                choices.push(Choice::copied(cost::NEIGHBOURS_EXCEPTION, neighbour, &reaction.exprs()[0], site));
            }
        }
    }
    ranked(choices, limit::EXCEPTIONS)
}

pub(crate) fn may_throw(pool: &ValuePool, method: &Method, exception: &Type) -> bool {
    pool.types.is_a(exception, "java.lang.RuntimeException")
        || pool.types.is_a(exception, "java.lang.Error")
        || method.throws.iter().any(|it| pool.types.fits(exception, it))
}

/// One with a message, which can be traced to an oracle that checks it, and with the error code or the cause that it needs.
pub(crate) fn instance_of(pool: &ValuePool, class: &Type, method: &Method, site: SiteId) -> Option<Choice> {
    let info = pool.types.describe(class);
    let is_code = |ty: &Type| ty.unboxed().is_some() || pool.types.supertypes(ty).kind == Kind::Enum;
    let is_cause = |ty: &Type| ty.is_jdk() && !class.is_jdk() && pool.types.is_a(ty, "java.lang.Throwable");
    let fixed = |it: &Method| it.parameters[..it.parameters.len() - usize::from(it.varargs)].to_vec();
    let plain =
        info.constructors.iter().filter(|it| fixed(it).iter().all(|ty| ty.is_string() || is_code(ty) || is_cause(ty)));
    let effort = |it: &Method| {
        (it.parameters.iter().any(is_cause), !it.parameters.iter().any(Type::is_string), it.parameters.len())
    };
    let Some(constructor) = plain.min_by_key(|it| effort(it)) else {
        return pool.types.is_visible(class).then(|| Choice::of(Literal::Class(class.clone())));
    };
    let is_status =
        |at: usize| constructor.parameter_names.get(at).is_some_and(|it| words(it).contains(&"status".into()));
    let argument = |(at, ty): (usize, &Type)| match ty {
        _ if is_status(at) && ty.unboxed() == Some(Primitive::Int) => Some(Literal::int(SERVER_ERROR).into()),
        _ if ty.is_string() => Some(Expr::string(format!("{} failed", method.name))),
        _ if is_cause(ty) => instance_of(pool, ty, method, site).map(|it| it.expr).filter(|it| it.literal().is_none()),
        _ => pool
            .values(&ValueRequest::new(ty, site, "code"))
            .iter()
            .find(|it| it.expr != Expr::NULL && matches!(it.expr, Expr::Literal(_) | Expr::Field { .. }))
            .map(|it| it.expr.clone()),
    };
    let arguments = fixed(constructor).iter().enumerate().map(argument).collect::<Option<_>>()?;
    Some(Choice::of(Expr::New {
        ty: class.clone(),
        method: constructor.clone(),
        arguments,
        spread: constructor.varargs,
    }))
}
