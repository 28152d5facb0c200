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

/// For a sample that is a span of time, or for the least offset from the present.
fn wider(slot: &Slot) -> Option<Expr> {
    let (wide, mut expr) = (Literal::int(limit::WIDE_SPAN), slot.expr.clone());
    match &mut expr {
        Expr::Literal(span @ Literal::Integer(_, 1))
            if words(&slot.label).iter().any(|it| SPANS.contains(&it.as_str())) =>
        {
            *span = wide.converted(&slot.ty)?;
        }
        Expr::Binary { right, .. } if **right == Literal::int(1000).into() => **right = wide.into(),
        _ => return None,
    }
    Some(expr)
}
