//! Reactions that do something besides returning: they fill what the code handed over, or tell the test of the call.

use std::sync::Arc;

use stub::{
    Afterwards, Call, Definition, Element, Expr, Literal, Method, Primitive, Program, Reaction, Receiver, Shape, Type,
    Usage, Value, Variable,
};

use super::choices::likeliest;
use super::reaction_choice::ReactionChoice;
use crate::facts::Facts;
use crate::tuning::cost;
use crate::values::content::{bytes, content};
use crate::values::{Choice, ValueRequest};

/// What a mock may be handed to put something into: the class, its method for that, and that method's parameter.
const SINKS: [(&str, &str, &str); 6] = [
    ("java.io.OutputStream", "write", "byte[]"),
    ("java.nio.ByteBuffer", "put", "byte[]"),
    ("java.io.Writer", "write", "java.lang.String"),
    ("java.lang.StringBuilder", "append", "java.lang.String"),
    ("java.util.Collection", "add", "java.lang.Object"),
    (FUTURE, "complete", "java.lang.Object"),
];

/// What a test makes in order to hear of a call, and the method by which it is told.
const SIGNALS: [(&str, &str); 7] = [
    ("com.google.common.util.concurrent.SettableFuture", "set"),
    (FUTURE, "complete"),
    ("java.util.concurrent.CountDownLatch", "countDown"),
    ("java.util.concurrent.atomic.AtomicReference", "set"),
    ("java.util.concurrent.atomic.AtomicBoolean", "set"),
    ("java.util.concurrent.atomic.AtomicInteger", "incrementAndGet"),
    ("java.util.Collection", "add"),
];

const FUTURE: &str = "java.util.concurrent.CompletableFuture";

pub(super) fn effects(facts: &Facts, call: &Call) -> Vec<ReactionChoice> {
    let mut choices = Vec::from_iter(reading_from_a_source(facts, call));
    if call.method.returns.is_void() {
        choices.extend((0..call.arguments.len()).filter_map(|index| filling(facts, call, index)));
        choices.extend(facts.model.variables(call.site).flat_map(|variable| signalling(facts, call, variable)));
    }
    choices
}

/// A blank buffer is passed on to a real stream, which fills it, counts, and ends as any stream does.
fn reading_from_a_source(facts: &Facts, call: &Call) -> Option<ReactionChoice> {
    let (method, buffer) = (&call.method, call.method.erased.first()?);
    let class = match buffer {
        _ if *buffer == bytes() => "java.io.InputStream",
        Type::Array(item) if **item == Type::Primitive(Primitive::Char) => "java.io.Reader",
        _ if buffer.is("java.nio.ByteBuffer") && method.name.starts_with("read") => {
            "java.nio.channels.ReadableByteChannel"
        }
        _ => return None,
    };
    let is_blank = call.arguments[0].parts().iter().all(|it| it.literal().and_then(Literal::number) == Some(0.0));
    let counts = method.returns.is_void() || method.returns == Type::Primitive(Primitive::Int);
    let class = (is_blank && counts && !method.name.starts_with("write")).then(|| Type::class(class))?;
    let read = method_of(facts, &class, |it| it.name == "read" && it.erased == method.erased)?;
    let text = likeliest(facts, &ValueRequest::new(&Type::string(), call.site, "content"))?;
    let mut needs = Program::default();
    let (init, var) = (content(&class, &text)?.add_to(&mut needs), needs.fresh_var());
    needs
        .elements
        .push(Element::Define(Definition { name: Some("source".to_owned()), ..Definition::new(var, class, init) }));
    let arguments = (0..read.erased.len()).map(|index| passed_on(index, &read, index)).collect();
    let expr = Expr::call(Receiver::Value(Box::new(Expr::Local(var))), &read, arguments);
    let choice = Choice { cost: cost::WEAK + text.cost, expr, elements: needs.elements };
    Some(ReactionChoice::of(choice, Reaction::ReturnFresh))
}

/// A mock is never filled: a `verify` would take that call for the code's.
fn filling(facts: &Facts, call: &Call, argument: usize) -> Option<ReactionChoice> {
    let (ty, value) = (call.method.parameter(argument, false), &call.arguments[argument]);
    if value.is_null() || matches!(value.shape, Shape::Mock(_)) || !value.parts().is_empty() || ty.is_primitive() {
        return None;
    }
    let (_, name, item) = SINKS.iter().find(|(class, ..)| facts.pool.types.is_a(&ty, class))?;
    let method =
        method_of(facts, &ty, |it| it.name == *name && matches!(&it.erased[..], [only] if only.to_string() == *item))?;
    let item = likeliest(facts, &ValueRequest::new(&method.parameters[0], call.site, "content"))?;
    Some(ReactionChoice::of(item.plus(cost::FAIR), |item| {
        Reaction::invoke(argument, &method, vec![item], Afterwards::Result)
    }))
}

/// What the test reads is given the call's own argument, never a value of ours, so that they check the code's.
fn signalling(facts: &Facts, call: &Call, variable: &Variable) -> Vec<ReactionChoice> {
    let types = &facts.pool.types;

    let signal = SIGNALS.iter().filter(|_| variable.is_unshared).find(|(class, _)| types.is_a(&variable.ty, class));
    let method =
        signal.and_then(|(_, name)| method_of(facts, &variable.ty, |it| it.name == *name && it.erased.len() < 2));
    let is_empty =
        facts.pool.history.value_of(&variable.name).is_none_or(|it| it.parts().into_iter().all(Value::is_null));
    let Some(method) = method.filter(|_| is_empty) else { return Vec::new() };
    let is_idle = variable.usage == Usage::Idle;
    if is_idle && !variable.ty.is(FUTURE) {
        return Vec::new();
    }
    let telling = |value: &[&Choice]| {
        let receiver = Receiver::Value(Box::new(Expr::Named(variable.name.clone())));
        let cost = if is_idle { cost::POOR } else { cost::PROBABLE };
        let choice = Choice::composed(cost, value, |arguments| Expr::call(receiver, &method, arguments));
        ReactionChoice::of(choice, Reaction::ReturnFresh)
    };
    let Some(wanted) = method.parameters.first().map(Type::bound) else { return vec![telling(&[])] };
    // The parameter may be wider than what the code passes, as an `Iterable` for a list.
    let is_instance = |index: usize| call.arguments[index].ty().is_some_and(|ty| types.is_a(&ty, wanted.name()));
    let fitting = (0..call.arguments.len())
        .filter(|index| types.fits(&call.method.parameter(*index, false), &wanted) || is_instance(*index));
    let own = match wanted.unboxed() {
        Some(Primitive::Boolean) => Some(Choice::of(Literal::Boolean(true))),
        _ if wanted.is("java.lang.Void") => Some(Choice::of(Expr::NULL)),
        _ => is_idle.then(|| likeliest(facts, &ValueRequest::new(&wanted, call.site, &variable.name))).flatten(),
    };
    fitting.map(|index| Choice::of(passed_on(index, &method, 0))).chain(own).map(|value| telling(&[&value])).collect()
}

/// The answered call's argument, for a parameter of another method. Among overloads it needs its type.
fn passed_on(argument: usize, method: &Method, parameter: usize) -> Expr {
    let inner = Expr::Argument(argument);
    if method.overloaded && method.erased.len() == 1 {
        Expr::Cast { ty: method.parameter(parameter, false), inner: Box::new(inner) }
    } else {
        inner
    }
}

fn method_of(facts: &Facts, ty: &Type, is_meant: impl Fn(&Method) -> bool) -> Option<Arc<Method>> {
    facts.pool.types.describe(ty).methods.iter().find(|it| is_meant(it)).cloned()
}
