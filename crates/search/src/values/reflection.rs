//! Real `Method` objects, for filters and aspects that look at the one that they are told of. A mock would break Mockito.

use std::sync::Arc;

use stub::{Expr, Literal, Method, Receiver, Type};

use super::{Choice, ValuePool, ValueRequest};
use crate::tuning::cost;

/// The test method itself, which its author may have annotated for this, and one of `Object`, which has no annotation.
pub(super) fn methods(pool: &ValuePool, request: &ValueRequest, choices: &mut Vec<Choice>) {
    if !request.ty.is("java.lang.reflect.Method") {
        return;
    }
    let class = Type::class("java.lang.Class");
    let look_up = |finder: &str, owner: Expr, name: &str| {
        let method = pool.types.describe(&class).methods.iter().find(|it| it.name == finder).cloned()?;
        let (receiver, arguments) = (Receiver::Value(Box::new(owner)), vec![Expr::string(name)]);
        Some(Expr::Call { receiver, method, arguments, spread: true })
    };
    let get_class = Arc::new(Method::new(Type::object(), "getClass", Vec::new(), class.clone()));
    let own = look_up("getDeclaredMethod", Expr::call(Receiver::Test, &get_class, Vec::new()), &pool.model.title);
    let plain = look_up("getMethod", Literal::Class(Type::object()).into(), "toString");
    choices.extend(plain.map(|it| Choice::new(cost::ANY_METHOD, it)));
    choices.extend(own.map(|it| Choice::new(cost::TEST_METHOD, it)));
}
