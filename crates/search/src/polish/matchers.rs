//! The search matches any arguments. An author names those that the test can, and gives a type for the rest.

use stub::strictness::mismatched_calls;
use stub::{
    Answerer, Call, Detail, Element, Expr, Kind, Literal, Matcher, Observation, Program, Reaction, Receiver, Shape,
    Source, StubCall, TestModel, Type, Usage, Value,
};

use super::date_matchers::in_the_tests_terms;
use super::draft::Draft;
use super::spelling::spelled;
use crate::distance::affinity;
use crate::facts::existing::as_meant;
use crate::facts::origins::Origins;
use crate::rules::matchers::exact;
use crate::rules::matchers::has_shorter_overload;
use crate::tuning::limit;
use crate::values::{ValueRequest, name_for, rebuilt};

/// An exact argument may be another stub's value, which could then not be changed. It is made exact again at the end.
pub(super) fn loosen_matchers(draft: &mut Draft) {
    let loosened = |draft: &Draft, index: usize, stub: &StubCall| {
        let mut calls = draft.run.calls.iter().filter(|it| it.callee() == stub.callee());
        let is_alone = calls.all(|call| call.answer == Answerer::Program(index));
        let is_spelled = |it: &&mut Matcher| {
            matches!(it, Matcher::Eq(Expr::Literal(Literal::String(_) | Literal::Integer(..)) | Expr::Named(_)))
        };
        let loosen = |it: &mut StubCall| it.matchers.iter_mut().filter(is_spelled).for_each(|it| *it = Matcher::Any);
        is_alone.then(|| draft.program.with_stub(index, loosen)).filter(|it| *it != draft.program)
    };
    let variants = |draft: &Draft| draft.program.stubs().filter_map(|(index, it)| loosened(draft, index, it)).collect();
    if !draft.pool.model.repairing {
        draft.improve(variants, Draft::attempt_on_the_same_path);
    }
}

pub(super) fn narrow_matchers(draft: &mut Draft) {
    let (model, mut index) = (draft.pool.model, 0);
    draft.repeats.take();
    while let Some(element) = draft.program.elements.get(index) {
        if matches!(element, Element::Stub(stub) if stub.matchers.iter().any(|it| is_ours(model, it, stub))) {
            narrow(draft, index);
        }
        index += 1;
    }
}

fn narrow(draft: &mut Draft, index: usize) {
    let model = draft.pool.model;
    let Some(stub) = draft.program.stub(index).cloned() else { return };
    let calls: Vec<Call> = meant_calls(&draft.run, index).into_iter().cloned().collect();
    let is_captor =
        |matcher: &Matcher| matcher.exprs().iter().any(|expr| expr.method().is_some_and(|it| it.name == "capture"));
    let merged = |written: &[Matcher]| -> Vec<Matcher> {
        let pairs = stub.matchers.iter().zip(written);
        pairs
            .map(|(own, theirs)| if is_ours(model, own, &stub) && !is_captor(theirs) { theirs } else { own }.clone())
            .collect()
    };
    if calls.is_empty() {
        return;
    }
    let verified = model.verified.iter().filter(|(method, _)| *method == stub.method).take(limit::VERIFICATIONS_COPIED);
    let mut verified = verified.map(|(_, matchers)| matchers);
    let copied = verified.find(|matchers| attempt_matchers(draft, index, merged(matchers), calls.len()));
    // A captor of the stub's would capture a second time.
    let is_open = |at: &usize| {
        is_ours(model, &stub.matchers[*at], &stub) && copied.is_none_or(|it| it.get(*at).is_some_and(is_captor))
    };
    for position in (0..stub.matchers.len()).filter(is_open) {
        for (matcher, is_spelled) in options(draft, &stub, position, &calls) {
            if is_spelled && !is_steady(draft, &stub, position, &calls[0].arguments[position]) {
                continue;
            }
            let Some(mut matchers) = draft.program.stub(index).map(|it| it.matchers.clone()) else { return };
            if std::mem::replace(&mut matchers[position], matcher.clone()) == matcher
                || attempt_matchers(draft, index, matchers, calls.len())
            {
                break;
            }
        }
    }
}

/// Names or spells out each argument of the stub that it matches loosely, whatever other tests do.
pub(super) fn make_exact(draft: &mut Draft, index: usize) {
    let calls: Vec<Call> = meant_calls(&draft.run, index).into_iter().cloned().collect();
    for position in 0..calls.first().map_or(0, |call| call.arguments.len()) {
        let Some(stub) = draft.program.stub(index).filter(|it| is_loose(&it.matchers[position])) else { continue };
        let mut matchers = stub.matchers.clone();
        let is_exact = |(matcher, is_spelled): &(Matcher, bool)| {
            !is_loose(matcher) && (!is_spelled || is_steady(draft, stub, position, &calls[0].arguments[position]))
        };
        if let Some((exact, _)) = options(draft, stub, position, &calls).into_iter().find(is_exact) {
            matchers[position] = exact;
            attempt_matchers(draft, index, matchers, calls.len());
        }
    }
}

/// The calls that the stub answered. A poller's may or may not come in time, so they count only if there are no others.
fn meant_calls(run: &Observation, index: usize) -> Vec<&Call> {
    let (foreign, own): (Vec<_>, Vec<_>) = run.answered_by(index).partition(|call| call.is_on_other_thread);
    if own.is_empty() { foreign } else { own }
}

fn is_loose(matcher: &Matcher) -> bool {
    match matcher {
        Matcher::Any | Matcher::Typed(_) => true,
        Matcher::Written(call) => call.method().is_some_and(|it| it.name.starts_with("any") || it.name == "nullable"),
        Matcher::Spread(matchers) => matchers.iter().any(is_loose),
        Matcher::Eq(_) | Matcher::Opaque(_) => false,
    }
}

fn attempt_matchers(draft: &mut Draft, index: usize, matchers: Vec<Matcher>, answered: usize) -> bool {
    let (count, refused) = (draft.program.elements.len(), mismatched_calls(&draft.program, &draft.run).len());
    draft.attempt_if(draft.program.with_stub(index, |it| it.matchers = matchers), |program, observation| {
        program.elements.len() == count
            && meant_calls(observation, index).len() >= answered
            && mismatched_calls(program, observation).len() <= refused
    })
}

/// The matchers that could stand at a position, the most telling first, each with whether it spells out a value that one run showed.
fn options(draft: &Draft, stub: &StubCall, position: usize, calls: &[Call]) -> Vec<(Matcher, bool)> {
    let parameter = stub.method.parameter(position, false);
    let is_varargs = stub.method.varargs && position + 1 == stub.matchers.len();
    let values: Vec<&Value> = calls.iter().map(|call| &call.arguments[position]).collect();
    let request =
        ValueRequest::new(&parameter, stub.site, stub.method.parameter_names.get(position).map_or("", String::as_str));
    let theirs = draft.pool.model.neighbours.iter().flat_map(Program::stubs).filter(|(_, it)| it.method == stub.method);
    let theirs = theirs
        .filter_map(|(_, it)| it.matchers.get(position))
        .filter(|it| it.exprs().iter().all(|expr| is_borrowable(expr)));
    let mut precedents: Vec<Matcher> = Vec::new();
    theirs.for_each(|it| {
        precedents.extend((!precedents.contains(it) && !matches!(it, Matcher::Opaque(_))).then(|| it.clone()))
    });

    let named = variable_behind(draft, &calls[0], position, &request)
        .or_else(|| name_for(draft.pool, values[0], &request))
        .or_else(|| values[0].names.iter().find(|it| matches!(it, Expr::Local(_))).cloned())
        .or_else(|| property_of_a_variable(draft, values[0], &request));
    let own = named.map_or_else(|| in_the_tests_terms(draft, &calls[0], position, &request), |name| vec![name]);
    let mut options: Vec<_> = own.into_iter().filter(|_| !is_varargs).map(Matcher::Eq).collect();
    // Where the user's own arguments are all wildcards, so is the one that a repair adds. So it is in another file,
    // whose other tests may pass other values.
    let keeps_wildcards = stub.mends.is_some_and(|id| {
        draft.pool.model.existing(id).in_other_file
            || stub.matchers.len() > 1
                && stub.matchers.iter().all(|it| matches!(it, Matcher::Any | Matcher::Written(_) | Matcher::Typed(_)))
    });
    options.retain(|_| !keeps_wildcards);
    options.extend(precedents.into_iter().take(limit::NEIGHBOURS_MATCHERS));
    let mut options: Vec<_> = options.into_iter().map(|matcher| (matcher, false)).collect();
    let is_shadowed = is_varargs && values[0].parts().is_empty() && has_shorter_overload(draft.pool, &stub.method);
    if values.iter().all(|value| value.shape == values[0].shape) && !keeps_wildcards && !is_shadowed {
        options.extend(spelled(draft, values[0], &request, is_varargs).map(|matcher| (matcher, true)));
    }
    if values.iter().all(|value| !value.is_null()) && !is_varargs && !parameter.is_primitive() {
        let is_telling = |ty: &Type| parameter.is_object() && !ty.is_object() || is_a_named_kind(draft, ty, &parameter);
        let seen = values[0].ty().filter(is_telling).map(|ty| ty.boxed());
        let classes = seen.into_iter().chain([parameter.erased()]);
        let classes = classes.filter(|class| !class.is_object() && draft.pool.types.is_visible(class));
        options.extend(classes.map(|class| (Matcher::Typed(class), false)));
    }
    options
}

/// Whether the class is one of the kinds of an abstract one, as `RefundRequest` is of `Request`, and the test is named
/// for that kind.
fn is_a_named_kind(draft: &Draft, class: &Type, parameter: &Type) -> bool {
    let kind = class.simple_name().strip_suffix(parameter.simple_name()).filter(|_| !class.is_jdk());
    kind.is_some_and(|kind| affinity(kind, &draft.pool.model.title) > 0.0)
        && !draft.pool.model.repairing
        && draft.pool.types.supertypes(parameter).kind == Kind::Abstract
}

/// Of several variables that hold the argument's value, the one that it came from.
fn variable_behind(draft: &Draft, call: &Call, position: usize, request: &ValueRequest) -> Option<Expr> {
    let names = &call.arguments[position].names;
    let variables: Vec<_> =
        names.iter().filter_map(|it| if let Expr::Named(name) = it { Some(name) } else { None }).collect();
    // Equal texts are one object, so a trace may not tell them apart where the parameter's name does.
    let is_named_so = |name: &&String| affinity(name, &request.label) == 1.0;
    if variables.len() < 2 || variables.iter().any(is_named_so) || draft.run.micros > limit::SLOW_RUN_MICROS {
        return None;
    }
    let run = draft.traced().ok()?;
    let traced = run.calls.iter().find(|it| it.callee() == call.callee() && it.answer == call.answer)?;
    let Source::Variable { name, path } = Origins(&run.origins).source(traced.arguments[position].origin?) else {
        return None;
    };
    let fits =
        draft.pool.model.variable(request.site, name).is_some_and(|it| draft.pool.types.fits(&it.ty, &request.ty));
    Some(Expr::Named(name.clone())).filter(|name| fits && path.is_empty() && names.contains(name))
}

/// The getter of the test's own object that gave a collection, an object or a long text, as in `request.lines()`.
fn property_of_a_variable(draft: &Draft, value: &Value, request: &ValueRequest) -> Option<Expr> {
    let is_long = matches!(value.literal(), Some(Literal::String(text)) if text.len() >= limit::NAMED_TEXT);
    if value.parts().is_empty() && !is_long {
        return None;
    }
    draft.pool.model.variables(request.site).filter(|it| it.usage == Usage::Used).find_map(|variable| {
        let Shape::Object(_, fields) = draft.pool.history.value_of(&variable.name)?.shape else { return None };
        let is_it = |field: &Value| {
            (field.ty(), field.parts().len(), field.literal()) == (value.ty(), value.parts().len(), value.literal())
        };
        let (name, _) = fields.iter().find(|(_, field)| is_it(field))?;
        let info = draft.pool.types.describe(&variable.ty);
        let getter = info.methods.iter().find(|it| {
            it.parameters.is_empty() && it.property() == *name && draft.pool.types.fits(&it.returns, &request.ty)
        })?;
        Some(Expr::call(Receiver::Value(Box::new(Expr::Named(variable.name.clone()))), getter, Vec::new()))
    })
}

/// Whether further runs pass the same argument. One that comes from a clock or from chance can still match by luck.
fn is_steady(draft: &Draft, stub: &StubCall, position: usize, value: &Value) -> bool {
    let passes_it = |call: &Call| call.method == stub.method && call.arguments[position].shape == value.shape;
    let repeats = || {
        (0..limit::RUNS_OF_A_SPELLED_ARGUMENT)
            .filter_map(|_| draft.session.run(&draft.program, Detail::Brief).ok())
            .collect()
    };
    draft.run.micros > limit::SLOW_RUN_MICROS
        || draft.repeats.get_or_init(repeats).iter().all(|run| run.calls.iter().any(passes_it))
}

/// Strict stubs refuse a call that misses a stub of its method which is still unused, so it gets one of its own.
pub(super) fn satisfy_strict_stubs(draft: &mut Draft) {
    for _ in 0..limit::STRICTNESS_STUBS {
        let Some((index, call)) =
            mismatched_calls(&draft.program, &draft.run).first().map(|(index, call)| (*index, (*call).clone()))
        else {
            return;
        };
        let Some(stub) = draft.program.stub(index).cloned() else { return };
        let matchers = exact(draft.pool, &call, stub.site);
        let value = rebuilt(draft.pool, &call.returned, &ValueRequest::returned_by(&call.method, stub.site))
            .map(|choice| choice.expr);
        let reaction = if call.method.returns.is_void() {
            Reaction::Nothing
        } else {
            Reaction::Return(value.unwrap_or(Expr::NULL))
        };
        let mut program = draft.program.clone();
        program
            .elements
            .insert(index, Element::Stub(StubCall { matchers, reactions: vec![reaction], mends: None, ..stub }));
        if !draft.attempt(program) {
            return;
        }
    }
}

/// Whether the search chose it, rather than the user or a neighbour.
pub(super) fn is_ours(model: &TestModel, matcher: &Matcher, stub: &StubCall) -> bool {
    let is_written = stub
        .mends
        .is_some_and(|id| model.existing(id).arguments.iter().any(|(written, _)| as_meant(written) == *matcher));
    *matcher == Matcher::Any || !is_written && matches!(matcher, Matcher::Eq(Expr::Literal(_)))
}

fn is_borrowable(expr: &Expr) -> bool {
    !expr.contains(|inner| matches!(inner, Expr::Local(_)) || inner.method().is_some_and(|it| it.name == "capture"))
}
