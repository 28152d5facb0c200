//! The values that the test itself has at hand.

use stub::{Expr, Literal, Primitive, Usage};

use super::{Choice, ValuePool, ValueRequest};
use crate::intent::words::{affinity, words};
use crate::tuning::{cost, limit};

/// A variable that nothing reads was declared for a stub.
const IDLE_VARIABLE: f64 = 0.6;
/// A variable has the name of the property.
const NAMESAKE: f64 = 0.7;
/// An object that only oracles read is often passed through.
const EXPECTED_OBJECT: f64 = 0.8;
/// An expected number or string is more often computed.
const EXPECTED_SCALAR: f64 = 1.8;
/// A fitting type says much, even if the test uses the variable otherwise.
const USED_OBJECT: f64 = 1.6;
/// A fitting `int` or `String` says little.
const USED_SCALAR: f64 = 2.6;
/// A field that the test never names may serve other tests.
const UNMENTIONED_OBJECT: f64 = 1.8;
/// The same, and its type says little.
const UNMENTIONED_SCALAR: f64 = 3.4;
/// A name like the method's breaks the tie between objects of one type.
const LIKE_NAMED_OBJECT: f64 = -0.4;
/// For a scalar the name is most of the evidence, so it takes off this share.
const LIKE_NAMED_SCALAR_SHARE: f64 = -0.7;
/// It is null, or any object at all for a place of type `Object`.
const UNLIKELY_VARIABLE: f64 = 2.0;
/// An item of the test's list comes just after a variable of its own.
const LIST_ITEM: f64 = 0.2;
/// An expression of the test fits by its type.
const OWN_OBJECT: f64 = 1.9;
/// The test's literals are many, and mostly arguments.
const OWN_SCALAR: f64 = 2.8;

/// Whether a label ends in all of a name of several words, as `cacheScanInterval` does in `scanInterval`.
fn is_namesake(name: &str, label: &str) -> bool {
    let name = words(name);
    name.len() > 1 && words(label).ends_with(&name)
}

/// The variables in scope, the elements of those that are lists, and the test's own expressions.
pub(super) fn own_values(pool: &ValuePool, request: &ValueRequest, choices: &mut Vec<Choice>) {
    let is_vague = request.is_vague();
    for variable in pool.model.variables(request.site) {
        let likeness = affinity(&variable.name, &request.label);
        let base = match (variable.usage, is_vague) {
            _ if pool.intent.names_variable(&variable.name) => 0.0,
            (Usage::Idle, _) => IDLE_VARIABLE,
            (Usage::Expected, false) => EXPECTED_OBJECT,
            (Usage::Expected, true) => EXPECTED_SCALAR,
            (Usage::Used, false) => USED_OBJECT,
            (Usage::Unmentioned, false) => UNMENTIONED_OBJECT,
            (Usage::Used, true) => USED_SCALAR,
            (Usage::Unmentioned, true) => UNMENTIONED_SCALAR,
        };
        let cost = base + likeness * if is_vague { LIKE_NAMED_SCALAR_SHARE * base } else { LIKE_NAMED_OBJECT };
        let cost = if is_namesake(&variable.name, &request.label) { cost.min(NAMESAKE) } else { cost };
        let is_any_flag =
            request.ty.unboxed() == Some(Primitive::Boolean) && likeness == 0.0 && variable.usage != Usage::Idle;
        let is_unlikely = is_any_flag
            || pool.history.value_of(&variable.name).is_some_and(|value| {
                value.is_null() || request.ty.is_object() && variable.usage != Usage::Idle && value.literal().is_none()
            });
        let name = Expr::Named(variable.name.clone());
        if pool.types.fits(&variable.ty, &request.ty) {
            choices.push(Choice::new(cost + if is_unlikely { UNLIKELY_VARIABLE } else { 0.0 }, name));
        } else if variable.ty.is("java.util.List") && pool.types.fits(&variable.ty.argument(0), &request.ty) {
            let info = pool.types.describe(&variable.ty);
            for (index, get) in (0..limit::TWO as i64)
                .flat_map(|index| info.methods.iter().filter(|it| it.name == "get").map(move |get| (index, get)))
            {
                let element =
                    Expr::call(stub::Receiver::Value(Box::new(name.clone())), get, vec![Literal::int(index).into()]);
                choices.push(Choice::new(cost.min(USED_OBJECT) + LIST_ITEM + index as f64, element));
            }
        }
    }
    let fitting = pool
        .model
        .expressions
        .iter()
        .filter(|it| pool.model.can_name(request.site, &it.expr) && pool.types.fits(&it.ty, &request.ty));
    for (rank, typed) in fitting.enumerate() {
        choices.push(Choice::new(
            if is_vague { OWN_SCALAR } else { OWN_OBJECT } + cost::by_rank(rank),
            typed.expr.clone(),
        ));
    }
}
