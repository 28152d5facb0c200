//! Where several parameters have become one object, builds that object from the arguments that the user wrote.

use std::sync::Arc;

use stub::{Expr, Matcher, Method, Receiver, Shape, Type, Value};

use crate::values::{ValuePool, ValueRequest, reified};

/// A new instance of the requested type that holds every exact one of the `written` arguments, of which there must be
/// one. Its other parts are those of the object that the code passed, if that was `seen`.
pub(super) fn gathered(
    pool: &ValuePool,
    written: &[&(Matcher, Type)],
    request: &ValueRequest,
    seen: Option<&Value>,
) -> Option<Expr> {
    let exact = |(matcher, ty): &&(Matcher, Type)| {
        if let Matcher::Eq(expr) = matcher { Some((expr.clone(), ty.clone())) } else { None }
    };
    let given: Vec<_> = written.iter().filter_map(exact).collect();
    let is_checked_otherwise = written.iter().any(|(matcher, _)| matches!(matcher, Matcher::Opaque(_)));
    if given.is_empty() || is_checked_otherwise || request.ty.is_jdk() {
        return None;
    }
    let fields = match seen.map(|value| &value.shape) {
        Some(Shape::Object(_, fields)) => &fields[..],
        _ => &[],
    };
    let build = |constructor: &Arc<Method>| {
        let mut left = given.clone();
        let argument = |(index, parameter): (usize, &Type)| {
            let name = constructor.parameter_names.get(index);
            let by_position = || fields.get(index).filter(|_| fields.len() == constructor.parameters.len());
            let part =
                fields.iter().find(|(field, _)| Some(field) == name).or_else(by_position).map(|(_, value)| value);
            let fits = |(expr, ty): &(Expr, Type)| {
                (pool.types.fits(ty, parameter)
                    || expr.literal().is_some_and(|it| it.converted(parameter).is_some() && !parameter.is_string()))
                    && part.is_none_or(|part| may_equal(pool, expr, part))
            };
            match left.iter().position(fits) {
                Some(at) => Some(left.remove(at).0),
                None => {
                    let choices = reified(pool, part?, &request.part(parameter, name.map_or("", String::as_str)));
                    choices.into_iter().find(|it| it.elements.is_empty()).map(|it| it.expr)
                }
            }
        };
        let arguments = constructor.parameters.iter().enumerate().map(argument).collect::<Option<_>>()?;
        left.is_empty().then(|| Expr::new(&request.ty, constructor, arguments))
    };
    pool.types.describe(&request.ty).constructors.iter().find_map(build)
}

/// The matcher for an object that equals this one: field by field, if its class has no `equals`.
pub(super) fn equal_to(pool: &ValuePool, object: Expr, ty: &Type) -> Matcher {
    if pool.types.describe(ty).has_equals {
        return Matcher::Eq(object);
    }
    let (owner, excluded) = (Type::class("org.mockito.ArgumentMatchers"), Type::Array(Type::string().into()));
    let method =
        Method { varargs: true, ..Method::new(owner.clone(), "refEq", vec![Type::object(), excluded], Type::object()) };
    Matcher::Written(Expr::Call {
        receiver: Receiver::Static(owner),
        method: Arc::new(method),
        arguments: vec![object],
        spread: true,
    })
}

/// False only if both are literals, and differ.
fn may_equal(pool: &ValuePool, expr: &Expr, part: &Value) -> bool {
    let held = if let Expr::Named(name) = expr { pool.history.value_of(name) } else { None };
    let literal = expr.literal().or(held.as_ref().and_then(Value::literal));
    literal.zip(part.literal()).is_none_or(|(written, seen)| written.text() == seen.text())
}
