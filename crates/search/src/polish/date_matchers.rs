//! A date or time that a run showed may have come from the clock, so it is matched only in the test's own terms.

use stub::{Call, Expr, Literal, Operation, Receiver, Source, Type};

use super::draft::Draft;
use crate::facts::origins::Origins;
use crate::times;
use crate::tuning::limit;
use crate::values::ValueRequest;

/// The expressions that may yield this argument of the call. A run tells which does.
pub(super) fn in_the_tests_terms(draft: &Draft, call: &Call, position: usize, request: &ValueRequest) -> Vec<Expr> {
    let model = draft.pool.model;
    if times::millis(&call.arguments[position].shape).is_none() {
        return Vec::new();
    }
    let is_steady =
        |expr: &Expr| !expr.contains(|it| it.method().is_some_and(|it| it.name == "now" || !it.owner.is_jdk()));
    let own = model.expressions.iter().filter(|it| it.ty == request.ty && it.expr.method().is_some());
    let own = own.filter(|it| model.can_name(request.site, &it.expr) && is_steady(&it.expr)).map(|it| it.expr.clone());
    own.take(limit::PART_VARIANTS).chain(days_from_a_variable(draft, call, position, request)).collect()
}

/// As in `today.minusDays(1)`, if that is how the code came by it.
fn days_from_a_variable(draft: &Draft, call: &Call, position: usize, request: &ValueRequest) -> Option<Expr> {
    let (ty, shape) = (Type::class("java.time.LocalDate"), &call.arguments[position].shape);
    let run = (request.ty == ty).then(|| draft.traced().ok())??;
    let traced = run.calls.iter().find(|it| it.method == call.method && it.arguments[position].shape == *shape)?;
    let origins = Origins(&run.origins);
    let Source::Computed { operation: Operation::Add | Operation::Subtract, operands, .. } =
        origins.source(traced.arguments[position].origin?)
    else {
        return None;
    };
    let &[start, amount] = &operands[..] else { return None };
    let Source::Variable { name, path } = origins.source(start) else { return None };
    let days = (times::millis(shape)? - origins.number(start)?) / times::DAY;
    if !path.is_empty() || origins.number(amount)?.abs() != days.abs() {
        return None;
    }
    let (info, verb) = (draft.pool.types.describe(&ty), if days < 0.0 { "minusDays" } else { "plusDays" });
    let variable = draft.pool.model.variable(request.site, name).map(|it| Box::new(Expr::Named(it.name.clone())))?;
    let method = info.methods.iter().find(|it| it.name == verb)?;
    Some(Expr::call(Receiver::Value(variable), method, vec![Literal::int(days.abs() as i64).into()]))
}
