//! Stubs that read the clock must leave a slow machine time to come to the comparison.

use stub::{Expr, Literal, Role, Slot};

use super::draft::Draft;
use crate::distance::words;
use crate::tuning::limit;

const SPANS: [&str; 8] = ["time", "timeout", "tolerance", "ttl", "interval", "expiry", "seconds", "millis"];

pub(super) fn widen_margins(draft: &mut Draft) {
    let variants = |draft: &Draft| {
        let slots = draft.program.slots().into_iter().filter(|slot| slot.role == Role::Value);
        slots.filter_map(|slot| Some(draft.program.filled(&slot, &[], &wider(&slot)?))).collect()
    };
    if draft.program.reads_the_clock() && !draft.pool.model.repairing {
        draft.improve(variants, Draft::attempt_on_the_same_path);
    }
}

/// For a sample that is a span of time, or for a small offset from the present, which tells how long the search had run.
fn wider(slot: &Slot) -> Option<Expr> {
    let (wide, mut expr) = (Literal::int(limit::WIDE_SPAN), slot.expr.clone());
    let is_the_clock = |it: &Expr| it.method().is_some_and(|method| method.name == "currentTimeMillis");
    let is_narrow = |it: &Expr| it.literal().and_then(Literal::number).is_some_and(|it| it < limit::WIDE_SPAN as f64);
    match &mut expr {
        Expr::Literal(span @ Literal::Integer(_, 1))
            if words(&slot.label).iter().any(|it| SPANS.contains(&it.as_str())) =>
        {
            *span = wide.converted(&slot.ty)?;
        }
        Expr::Binary { left, right, .. } if is_the_clock(left) && is_narrow(right) => **right = wide.into(),
        _ => return None,
    }
    Some(expr)
}
