//! How far a run came towards the calls that the test verifies. A test stops at its first failure, but its text says
//! what the later `verify` statements will ask for.

use stub::{Call, Cause, Expr, Kind, Literal, Matcher, Observation, Receiver, Shape, Value, Wanted};

use super::oracles::calls_like;
use super::origins::text_of;
use crate::distance;
use crate::tuning::limit;
use crate::values::ValuePool;

/// A call of the run that is likely to be a verified one.
pub(crate) struct Approach<'a> {
    /// The arguments that the `verify` names and the call has.
    right: usize,
    /// Those that it lacks, each with the value that is wanted.
    pub wrong: Vec<(&'a Value, Value)>,
}

impl Approach<'_> {
    pub fn share_of_right_arguments(&self) -> f64 {
        if self.wrong.is_empty() { 1.0 } else { self.right as f64 / (self.right + self.wrong.len()) as f64 }
    }
}

#[derive(Default)]
pub(crate) struct Awaited<'a> {
    /// One for each verified call that a call of the run could become.
    pub approaches: Vec<Approach<'a>>,
    /// The calls that are just as some `verify` wants them.
    right: Vec<&'a Call>,
    /// How many more calls of methods that were called already the test needs.
    pub missing: usize,
}

impl<'a> Awaited<'a> {
    pub fn of(pool: &ValuePool, run: &'a Observation) -> Self {
        let wanted = pool.model.awaited.iter().take(limit::MANY).map(|(method, matchers)| Wanted {
            mock: None,
            method: method.clone(),
            arguments: matchers.iter().flat_map(|matcher| accepted(pool, matcher)).collect(),
        });
        let (mut awaited, mut open) = (Self::default(), Vec::new());
        for wanted in wanted {
            let calls: Vec<_> = calls_like(&wanted, run).into_iter().map(|(call, _)| call).collect();
            match calls.iter().map(|call| (*call, approach(&wanted, call))).find(|(_, it)| it.wrong.is_empty()) {
                Some((call, approach)) => {
                    awaited.right.extend((approach.right > 0).then_some(call));
                    awaited.approaches.push(approach);
                }
                None if !calls.is_empty() => open.push((wanted, calls)),
                None => {}
            }
        }
        let mut taken = awaited.right.clone();
        for (wanted, calls) in open {
            let Some(call) = calls.into_iter().find(|call| !is_among(call, &taken)) else {
                awaited.missing += 1;
                continue;
            };
            taken.push(call);
            awaited.approaches.push(approach(&wanted, call));
        }
        if let Some(&Cause::CallCount { wanted, made: made @ 1.. }) =
            run.failure.as_ref().and_then(|it| it.cause.as_ref())
        {
            awaited.missing = awaited.missing.max(wanted.saturating_sub(made) as usize);
        }
        awaited
    }

    /// Whether some `verify` wants the call as it is, so that it should not become another.
    pub fn is_right(&self, call: &Call) -> bool {
        is_among(call, &self.right)
    }
}

fn is_among(call: &Call, calls: &[&Call]) -> bool {
    calls.iter().any(|other| std::ptr::eq(*other, call))
}

fn approach<'a>(wanted: &Wanted, call: &'a Call) -> Approach<'a> {
    let named = wanted.beside(call).map(|(had, due)| (had, due.clone()));
    // A variable may have another value in each run.
    let is_right = |(had, due): &(&Value, Value)| {
        due.names.iter().any(|name| had.names.contains(name)) || distance::between(due, had) == 0.0
    };
    let (right, wrong): (Vec<_>, Vec<_>) = named.partition(is_right);
    Approach { right: right.len(), wrong }
}

/// For each argument, the one plain value that the matcher accepts.
fn accepted(pool: &ValuePool, matcher: &Matcher) -> Vec<Option<Value>> {
    match matcher {
        Matcher::Spread(matchers) => matchers.iter().flat_map(|it| accepted(pool, it)).collect(),
        Matcher::Eq(expr) => vec![value_of(pool, expr)],
        _ => vec![None],
    }
}

fn value_of(pool: &ValuePool, expr: &Expr) -> Option<Value> {
    let constant = pool.model.expressions.iter().find(|own| own.expr == *expr).and_then(|own| own.constant.as_ref());
    match (expr, expr.literal().or(constant)) {
        (Expr::Named(name), _) => {
            let value = pool.history.value_of(name).filter(|it| it.parts().is_empty() && !it.is_null())?;
            Some(Value { names: vec![expr.clone()], origin: None, ..value })
        }
        (_, Some(literal)) => Some(literal.clone().into()),
        (Expr::Binary { operator: '+', ty, left, right }, _) if ty.is_string() => {
            let text = |side: &Expr| text_of(&value_of(pool, side)?.shape);
            Some(Literal::String(text(left)? + &text(right)?).into())
        }
        (Expr::Field { receiver: Receiver::Static(owner), name }, _) => (pool.types.supertypes(owner).kind
            == Kind::Enum)
            .then(|| Shape::Constant(owner.clone(), name.clone()).into()),
        _ => None,
    }
}
