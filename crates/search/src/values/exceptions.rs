//! The exceptions that a method could be made to throw.

use stub::{Container, Expr, Kind, Literal, Method, Primitive, Reaction, SiteId, Type};

use super::sample_text;
use super::{Choice, ValuePool, ValueRequest, ranked};
use crate::intent::vocabulary::Topic;
use crate::tuning::{cost, limit};

/// Times the likeness of its class's name to the test's.
const EXCEPTION_IN_TITLE: f64 = -0.5;

/// The HTTP status of an exception that needs one.
const SERVER_ERROR: i64 = 500;

/// What a throw costs beyond the choice of its exception. It is little where the test is about a failure.
pub(crate) fn throw_cost(pool: &ValuePool) -> f64 {
    if pool.intent.speaks_of_failure() {
        cost::GUESS
    } else if pool.model.exceptions.is_empty() {
        cost::LAST_RESORT
    } else {
        cost::POOR
    }
}

pub(crate) fn exceptions(pool: &ValuePool, method: &Method, site: SiteId) -> Vec<Choice> {
    let allowed = |ty: &Type| may_throw(pool, method, ty);
    let mut choices = Vec::new();
    for variable in
        pool.model.variables(site).filter(|it| pool.types.is_a(&it.ty, "java.lang.Throwable") && allowed(&it.ty))
    {
        choices.push(Choice::new(-cost::LIKELY, Expr::Named(variable.name.clone())));
    }
    let caught = pool.history.classes();
    let runtime = Type::class("java.lang.RuntimeException");
    let classes = (method.throws.iter().map(|ty| (0.0, ty)))
        .chain(pool.model.exceptions.iter().map(|ty| (cost::LIKELY, ty)))
        .chain([(cost::PROBABLE, &runtime)])
        .chain(caught.iter().map(|ty| (cost::FAIR, ty)));
    for (cost, class) in classes.filter(|(_, class)| pool.types.is_a(class, "java.lang.Throwable") && allowed(class)) {
        let is_vague = class.is("java.lang.Exception") || class.is("java.lang.Throwable");
        // An expected exception of the project's own is most often thrown by the code under test.
        let is_the_codes = pool.model.exceptions.contains(class) && !class.is_jdk() && !method.throws.contains(class);
        let cost = cost
            + if is_the_codes && pool.intent.blames(method, class) < limit::TWO { cost::WEAK } else { 0.0 }
            + if is_vague { cost::FAIR } else { 0.0 }
            + EXCEPTION_IN_TITLE * pool.intent.likeness(class.simple_name());
        choices.extend(instance_of(pool, class, method, site).map(|choice| choice.plus(cost)));
    }
    for neighbour in &pool.model.neighbours {
        for (_, stub) in neighbour.stubs().filter(|(_, stub)| *stub.method == *method) {
            for reaction in stub.reactions.iter().filter(|it| matches!(it, Reaction::Throw(_))) {
                choices.push(Choice::copied(cost::TIE_BREAK, neighbour, &reaction.exprs()[0], site));
            }
        }
    }
    ranked(choices, limit::FEW)
}

/// The ways in which a call can fail that need no variable. A future or a publisher carries its exception.
pub(crate) fn failures(pool: &ValuePool, method: &Method, site: SiteId) -> Vec<Reaction> {
    let (request, mut carried) = (ValueRequest::returned_by(method, site), Vec::new());
    if let Some((kind, _)) = Container::of(&request.ty) {
        super::containers::failed(pool, &request, kind, &mut carried);
    }
    let plain = |choices: Vec<Choice>| choices.into_iter().filter(|it| it.elements.is_empty()).map(|it| it.expr);
    plain(carried).map(Reaction::Return).chain(plain(exceptions(pool, method, site)).map(Reaction::Throw)).collect()
}

pub(crate) fn is_failure(reaction: &Reaction) -> bool {
    let carries_one = |it: &Expr| it.method().is_some_and(|it| it.erased == [Type::class("java.lang.Throwable")]);
    matches!(reaction, Reaction::Throw(_)) || matches!(reaction, Reaction::Return(value) if carries_one(value))
}

pub(crate) fn may_throw(pool: &ValuePool, method: &Method, exception: &Type) -> bool {
    pool.types.is_a(exception, "java.lang.RuntimeException")
        || pool.types.is_a(exception, "java.lang.Error")
        || method.throws.iter().any(|it| pool.types.fits(exception, it))
}

/// One with a message, which can be traced to an oracle that checks it, and with the error code or the cause that it needs.
pub(crate) fn instance_of(pool: &ValuePool, class: &Type, method: &Method, site: SiteId) -> Option<Choice> {
    let info = pool.types.describe(class);
    // A status or a code may be declared as an interface, of which the test names a constant.
    let own_constant = |ty: &Type| {
        let mut constants = pool.model.expressions.iter().filter(|it| matches!(it.expr, Expr::Field { .. }));
        constants.find(|it| !ty.is_jdk() && pool.types.fits(&it.ty, ty)).map(|it| it.expr.clone())
    };
    let is_code = |ty: &Type| {
        let is_listed = pool.types.supertypes(ty).kind == Kind::Enum || own_constant(ty).is_some();
        ty.unboxed().is_some() || sample_text(ty).is_some() || is_listed
    };
    let is_cause = |ty: &Type| ty.is_jdk() && !class.is_jdk() && pool.types.is_a(ty, "java.lang.Throwable");
    let fixed = |it: &Method| it.parameters[..it.parameters.len() - usize::from(it.varargs)].to_vec();
    let plain =
        info.constructors.iter().filter(|it| fixed(it).iter().all(|ty| ty.is_string() || is_code(ty) || is_cause(ty)));
    let effort = |it: &Method| {
        (it.parameters.iter().any(is_cause), !it.parameters.iter().any(Type::is_string), it.parameters.len())
    };
    let Some(constructor) = plain.min_by_key(|it| effort(it)) else {
        // A handler may read what a library's exception holds, and only a mock can be given that.
        let is_read = !class.is_jdk() && pool.history.classes().contains(class);
        let bare = Choice::of(Literal::Class(class.clone()));
        return pool
            .types
            .is_visible(class)
            .then(|| if is_read { Choice::of(Expr::Mock(class.clone())).defined(class) } else { bare });
    };
    let is_status = |at: usize| constructor.parameter_names.get(at).is_some_and(|it| Topic::Status.is_in(it));
    let argument = |(at, ty): (usize, &Type)| match ty {
        _ if is_status(at) && ty.unboxed() == Some(Primitive::Int) => Some(Literal::int(SERVER_ERROR).into()),
        _ if ty.is_string() => Some(Expr::string(format!("{} failed", method.name))),
        _ if is_cause(ty) => instance_of(pool, ty, method, site).map(|it| it.expr).filter(|it| it.literal().is_none()),
        _ if own_constant(ty).is_some() => own_constant(ty),
        _ => pool
            .values(&ValueRequest::new(ty, site, constructor.parameter_names.get(at).map_or("code", String::as_str)))
            .iter()
            .find(|it| {
                it.expr != Expr::NULL
                    && it.elements.is_empty()
                    && (sample_text(ty).is_some() || matches!(it.expr, Expr::Literal(_) | Expr::Field { .. }))
            })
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
