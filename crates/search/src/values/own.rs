//! The values that the test itself has at hand.

use stub::{Expr, Literal, Primitive, Usage};

use super::{Choice, ValuePool, ValueRequest};
use crate::distance::{affinity, words};
use crate::tuning::{cost, limit};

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
            (Usage::Idle, _) => cost::IDLE_VARIABLE,
            (Usage::Expected, false) => cost::EXPECTED_OBJECT,
            (Usage::Expected, true) => cost::EXPECTED_SCALAR,
            (Usage::Used, false) => cost::USED_OBJECT,
            (Usage::Unmentioned, false) => cost::UNMENTIONED_OBJECT,
            (Usage::Used, true) => cost::USED_SCALAR,
            (Usage::Unmentioned, true) => cost::UNMENTIONED_SCALAR,
        };
        let cost =
            base + likeness * if is_vague { cost::LIKE_NAMED_SCALAR_SHARE * base } else { cost::LIKE_NAMED_OBJECT };
        let cost = if is_namesake(&variable.name, &request.label) { cost.min(cost::NAMESAKE) } else { cost };
        let is_any_flag =
            request.ty.unboxed() == Some(Primitive::Boolean) && likeness == 0.0 && variable.usage != Usage::Idle;
        let is_unlikely = is_any_flag
            || pool.history.value_of(&variable.name).is_some_and(|value| {
                value.is_null() || request.ty.is_object() && variable.usage != Usage::Idle && value.literal().is_none()
            });
        let name = Expr::Named(variable.name.clone());
        if pool.types.fits(&variable.ty, &request.ty) {
            choices.push(Choice::new(cost + if is_unlikely { cost::UNLIKELY_VARIABLE } else { 0.0 }, name));
        } else if variable.ty.is("java.util.List") && pool.types.fits(&variable.ty.argument(0), &request.ty) {
            let info = pool.types.describe(&variable.ty);
            for (index, get) in (0..limit::PART_VARIANTS as i64)
                .flat_map(|index| info.methods.iter().filter(|it| it.name == "get").map(move |get| (index, get)))
            {
                let element =
                    Expr::call(stub::Receiver::Value(Box::new(name.clone())), get, vec![Literal::int(index).into()]);
                choices.push(Choice::new(cost.min(cost::USED_OBJECT) + cost::LIST_ITEM + index as f64, element));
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
            if is_vague { cost::OWN_SCALAR } else { cost::OWN_OBJECT } + cost::by_rank(rank),
            typed.expr.clone(),
        ));
    }
}
