//! The matchers and the form of a new stub for a call that a run showed.

use stub::{Answerer, Call, Expr, Matcher, Method, MockKind, Observation, Shape, SiteId, StubCall, Type, Value};

use crate::values::{ValuePool, ValueRequest, name_for, rebuilt};

/// A stub without reactions, just before the call.
pub(crate) fn stub_for(call: &Call, matchers: Vec<Matcher>) -> StubCall {
    // An earlier stub that returned nothing may throw or run code when it is called again to be stubbed.
    let is_live = call.kind == MockKind::Plain && call.answer != Answerer::Default && call.returned.is_null();
    StubCall { kind: if is_live { MockKind::Live } else { call.kind }, ..call.stub(matchers, Vec::new()) }
}

pub(crate) fn any_arguments(call: &Call) -> Vec<Matcher> {
    vec![Matcher::Any; call.arguments.len()]
}

/// Matchers for the call that leave other calls of its method to their own stubs.
pub(crate) fn among_others(pool: &ValuePool, run: &Observation, call: &Call) -> Vec<Matcher> {
    if run.calls.iter().any(|it| it.callee() == call.callee() && it.answer != call.answer) {
        exact(pool, call, call.site)
    } else {
        any_arguments(call)
    }
}

/// Whether a call without variable arguments would be one of another method.
pub(crate) fn has_shorter_overload(pool: &ValuePool, method: &Method) -> bool {
    let (info, fixed) = (pool.types.describe(&method.owner), &method.erased[..method.erased.len().saturating_sub(1)]);
    method.varargs && info.methods.iter().chain(&info.statics).any(|it| it.name == method.name && it.erased == fixed)
}

/// Matchers for exactly these arguments, as far as they can be written.
pub(crate) fn exact(pool: &ValuePool, call: &Call, site: SiteId) -> Vec<Matcher> {
    let matcher = |argument: &Value, ty: Type| {
        let request = ValueRequest::new(&ty, site, "");
        let local = argument.names.iter().find(|name| matches!(name, Expr::Local(_))).cloned();
        let is_plain = argument.is_known() && !matches!(argument.shape, Shape::Object(..));
        let spelled =
            || rebuilt(pool, argument, &request).filter(|it| is_plain && it.elements.is_empty()).map(|it| it.expr);
        let written = match argument.literal() {
            Some(_) if is_plain => spelled(),
            _ => name_for(pool, argument, &request).or(local).or_else(spelled),
        };
        written.map_or(Matcher::Any, Matcher::Eq)
    };
    let matchers = call.arguments.iter().enumerate().map(|(index, argument)| match &argument.shape {
        Shape::Items(_, items) if call.method.varargs && index + 1 == call.arguments.len() => {
            if items.is_empty() && has_shorter_overload(pool, &call.method) {
                return Matcher::Any;
            }
            Matcher::Spread(items.iter().map(|item| matcher(item, call.method.parameter(index, true))).collect())
        }
        _ => matcher(argument, call.method.parameter(index, false)),
    });
    matchers.collect()
}
