//! Real `Method` objects, for filters and aspects that look at the one that they are told of. A mock would break Mockito.

use std::sync::Arc;

use stub::{Expr, Literal, Method, Receiver, Type};

use super::{Choice, ValuePool, ValueRequest};
use crate::tuning::cost;

/// Its author put it into the test's file to be looked at.
const ANNOTATED_METHOD: f64 = 1.7;
/// Most code only reads the name or the annotations of a `Method`.
const ANY_METHOD: f64 = 2.0;
/// It is the one that the test's author can annotate.
const TEST_METHOD: f64 = 2.2;

const CLASS: &str = "java.lang.Class";
const METHOD: &str = "java.lang.reflect.Method";

/// Those that the file has annotated for this, the test method itself, and one of `Object`, which has no annotation.
pub(super) fn methods(pool: &ValuePool, request: &ValueRequest, choices: &mut Vec<Choice>) {
    if !request.ty.is(METHOD) {
        return;
    }
    let get_class = Arc::new(Method::new(Type::object(), "getClass", Vec::new(), Type::class(CLASS)));
    let own_class = Expr::call(Receiver::Test, &get_class, Vec::new());
    let own = look_up(pool, "getDeclaredMethod", own_class, &pool.model.title, &[]);
    let plain = look_up(pool, "getMethod", Literal::Class(Type::object()).into(), "toString", &[]);
    choices.extend(plain.map(|it| Choice::new(ANY_METHOD, it)));
    choices.extend(own.map(|it| Choice::new(TEST_METHOD, it)));
    choices.extend(annotated(pool).into_iter().map(|(_, method)| method));
}

/// For a constructor that takes a class and one of its methods: each annotated method, with the class that has it.
pub(super) fn arguments_that_agree(pool: &ValuePool, constructor: &Method) -> Vec<(f64, Vec<Expr>)> {
    let arguments = |(owner, method): (&Type, Choice)| {
        let argument = |ty: &Type| match ty.name() {
            CLASS => Some(Literal::Class(owner.clone()).into()),
            METHOD => Some(method.expr.clone()),
            _ => None,
        };
        Some((method.cost, constructor.parameters.iter().map(argument).collect::<Option<_>>()?))
    };
    match &constructor.parameters[..] {
        [first, second] if first.is(METHOD) != second.is(METHOD) => {
            annotated(pool).into_iter().filter_map(arguments).collect()
        }
        _ => Vec::new(),
    }
}

fn annotated<'p>(pool: &'p ValuePool) -> Vec<(&'p Type, Choice)> {
    let visible = pool.model.annotated.iter().filter(|(owner, _)| pool.types.is_visible(owner));
    let looked_up = |(rank, (owner, name)): (usize, &'p (Type, String))| {
        // A private method is not described, and is tried without parameters.
        let info = pool.types.describe(owner);
        let parameters = info.methods.iter().chain(&info.statics).find(|it| it.name == *name).map(|it| &it.erased[..]);
        let class = Literal::Class(owner.clone()).into();
        let method = look_up(pool, "getDeclaredMethod", class, name, parameters.unwrap_or_default())?;
        let cost = ANNOTATED_METHOD + cost::by_rank(rank) - pool.intent.likeness(name);
        Some((owner, Choice::new(cost, method)))
    };
    visible.enumerate().filter_map(looked_up).collect()
}

fn look_up(pool: &ValuePool, finder: &str, owner: Expr, name: &str, parameters: &[Type]) -> Option<Expr> {
    let method = pool.types.describe(&Type::class(CLASS)).methods.iter().find(|it| it.name == finder).cloned()?;
    let classes = parameters.iter().map(|it| Literal::Class(it.clone()).into());
    let arguments = [Expr::string(name)].into_iter().chain(classes).collect();
    Some(Expr::Call { receiver: Receiver::Value(Box::new(owner)), method, arguments, spread: true })
}
