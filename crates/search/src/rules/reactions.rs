//! The ways in which a stub could react to one call, the likeliest cheapest.

use stub::{
    Afterwards, Answerer, Call, Container, Expr, FailureKind, Kind, Literal, Method, MockKind, Primitive, Program,
    Reaction, Shape, StubCall, Type,
};

use super::choices::{answers, likeliest};
use super::effects::effects;
use super::reaction_choice::ReactionChoice;
use crate::facts::Facts;
use crate::facts::calls::{CallGroup, stored_argument};
use crate::intent::vocabulary::{cleans_up, is_loop_condition, takes_a_default};
use crate::tuning::{cost, limit};
use crate::values::{Choice, ValueRequest, exceptions, instance_of, may_throw, reified, throw_cost};

/// Most stubs return.
const VALUES_PER_THROW: usize = 5;
/// An interface of more void methods is a collaborator.
const LISTENER_METHODS: usize = 4;
/// Unless they are named `on…`, and then up to so many.
const EVENT_METHODS: usize = 8;

/// For a call that is made so many `times`, with the `most` likely values.
pub(crate) fn reactions(facts: &Facts, call: &Call, times: usize, most: usize) -> Vec<ReactionChoice> {
    let method = &call.method;
    let mut choices: Vec<_> =
        answers(facts, call, call.site, most).into_iter().filter_map(|it| returning(call, it)).collect();
    // A getter of a mock that we made stands for a field, which cannot fail.
    let is_getter = call.arguments.is_empty() && method.throws.is_empty() && method.property() != method.name;
    let throws = exceptions(facts.pool, method, call.site)
        .into_iter()
        .take(most / VALUES_PER_THROW + 1)
        .filter(|_| !is_getter || !matches!(call.mock, Expr::Local(_)));
    let fixed = call.arguments.len() - usize::from(method.varargs);
    for choice in throws {
        // Where the test expects an exception, the first call that can throw is seldom the one that its author meant.
        let is_handled = facts.model.exceptions.is_empty()
            && matches!(&choice.expr, Expr::New { ty, .. } if is_caught(facts, ty) && belongs_to(facts, ty, method));
        let is_declared = matches!(&choice.expr, Expr::New { ty, .. } if method.throws.contains(ty));
        let cost = match (is_handled, is_declared) {
            (true, false) => cost::PROBABLE,
            (true, true) => cost::POOR.min(throw_cost(facts.pool)),
            (false, _) => throw_cost(facts.pool),
        };
        choices.push(ReactionChoice::of(choice.plus(cost + if is_getter { cost::POOR } else { 0.0 }), Reaction::Throw));
    }
    choices.extend(tested_exceptions(facts, call).map(|it| ReactionChoice::of(it, Reaction::Throw)));
    choices.extend(falling_back(facts, call, times));
    choices.extend(returning_itself(facts, call));
    choices.extend(effects(facts, call));
    for (index, argument) in call.arguments.iter().take(fixed).enumerate().filter(|(_, it)| !it.is_null()) {
        let ty = method.parameter(index, false);
        let is_stored = stored_argument(call) == Some(index);
        let is_of_the_result = ty.erased() == method.returns.erased() && facts.pool.types.fits(&ty, &method.returns);
        if is_stored || is_of_the_result && ty.unboxed().is_none() {
            let cost = if is_stored {
                -cost::SLIGHT
            } else if cleans_up(method) && index + 1 == fixed {
                cost::LIKELY
            } else if times > 1 || argument.literal().is_none() {
                cost::GUESS
            } else {
                cost::WEAK
            };
            choices.push(ReactionChoice::plain(cost, Reaction::ReturnArgument(index)));
        }
        if matches!(argument.shape, Shape::Object(..) | Shape::Mock(_)) {
            choices.extend(callbacks(facts, call, index));
        }
    }
    if call.kind != MockKind::Plain && method.returns.is_void() {
        choices.push(ReactionChoice::plain(cost::FAIR, Reaction::Nothing));
    } else if call.kind != MockKind::Live && !method.is_abstract {
        choices.push(ReactionChoice::plain(cost::LAST_RESORT, Reaction::RealMethod));
    }
    choices
}

/// Other reactions than those of the program's stub that answered these calls.
pub(crate) fn other_reactions(facts: &Facts, group: &CallGroup, stub: &StubCall) -> Vec<ReactionChoice> {
    let mut choices = reactions(facts, group.first(), 1, limit::SOME);
    choices.retain(|choice| choice.reactions != stub.reactions);
    choices
}

/// What could follow the stub's last reaction, if it had more calls than reactions. The last one ends a loop.
pub(crate) fn next_reactions(facts: &Facts, group: &CallGroup, stub: &StubCall) -> Vec<ReactionChoice> {
    if group.calls.len() <= stub.reactions.len() {
        return Vec::new();
    }
    let returns = &group.first().method.returns;
    let end = match Container::of(&returns.bound()) {
        Some((kind, element)) => Reaction::Return(Choice::container(0.0, kind, &element, &[]).expr),
        None if returns.is_void() => Reaction::Nothing,
        None => Reaction::Return(Literal::default_of(returns).into()),
    };
    let loops = facts.run.failure_kind() == Some(FailureKind::Runaway);
    let mut choices = other_reactions(facts, group, stub);
    choices.push(ReactionChoice::plain(if loops { -cost::WEAK } else { cost::LIKELY }, end));
    let sequence = if group.distinct().len() > 1 { cost::WEAK } else { cost::FAIR };
    choices.iter_mut().for_each(|choice| choice.cost += sequence);
    choices
}

/// A look-up that is handed a default returns that, as the real one does where nothing is set.
fn falling_back(facts: &Facts, call: &Call, times: usize) -> Option<ReactionChoice> {
    let (method, last) = (&call.method, call.arguments.len().checked_sub(1).filter(|last| *last > 0)?);

    let fits = facts.pool.types.fits(&method.erased[last].boxed(), &method.returns.erased().boxed())
        || method.erased[last].is_object() && !method.returns.is_void();
    if !takes_a_default(method) || !fits || call.arguments[last].is_null() {
        return None;
    }
    let value =
        reified(facts.pool, &call.arguments[last], &ValueRequest::returned_by(method, call.site)).into_iter().next();
    Some(match value.filter(|_| times == 1) {
        Some(value) => ReactionChoice::of(Choice { cost: cost::PROBABLE, ..value }, Reaction::Return),
        None => ReactionChoice::plain(cost::PROBABLE, Reaction::ReturnArgument(last)),
    })
}

/// For a call that throws: the classes that its handler tested the exception for, in vain.
fn tested_exceptions<'a>(facts: &'a Facts, call: &'a Call) -> impl Iterator<Item = Choice> + 'a {
    let stub = if let Answerer::Program(index) = call.answer { facts.program.stub(index) } else { None };
    let throws = stub.is_some_and(|stub| matches!(stub.reactions[..], [Reaction::Throw(_)]));
    let classes = facts.classes.iter().filter(move |it| throws && may_throw(facts.pool, &call.method, it));
    classes.filter_map(|it| instance_of(facts.pool, it, &call.method, call.site)).map(|it| it.plus(-cost::FAIR))
}

/// Whether the method declares the exception or a class of the same project above it, or lives in its package.
fn belongs_to(facts: &Facts, exception: &Type, method: &Method) -> bool {
    let package = |ty: &Type| ty.name().rsplit_once('.').map(|(package, _)| package.to_owned());
    let is_declared = |ty: &Type| ty == exception || !ty.is_jdk() && facts.pool.types.fits(exception, ty);
    method.throws.iter().any(is_declared) || !exception.is_jdk() && package(exception) == package(&method.owner)
}

/// Whether code that has run has a catch clause for this very class.
fn is_caught(facts: &Facts, class: &Type) -> bool {
    facts
        .pool
        .history
        .constants()
        .iter()
        .any(|it| matches!(it.expr.literal(), Some(Literal::Class(caught)) if caught == class))
}

/// A link of a fluent chain returns the mock that we made for the link before, where that has its type.
fn returning_itself(facts: &Facts, call: &Call) -> Option<ReactionChoice> {
    let Expr::Local(var) = call.mock else { return None };
    let (returns, is_link) = (call.method.returns.bound(), !call.arguments.is_empty());
    let fits = !returns.is_object() && facts.pool.types.fits(&facts.program.definition(var)?.ty, &returns);
    (fits && is_link).then(|| ReactionChoice::plain(cost::FAIR, Reaction::Return(call.mock.clone())))
}

/// Nothing, if the call returned that anyway, or cannot.
pub(crate) fn returning(call: &Call, value: Choice) -> Option<ReactionChoice> {
    let is_impossible = value.expr == Expr::NULL && call.method.returns.is_primitive();
    if is_impossible || value.expr.literal().is_some_and(|it| Some(it) == call.returned.literal()) {
        return None;
    }
    let is_fluent = value.expr == call.mock;
    let own = match (is_fluent, call.method.name.starts_with("get")) {
        (true, true) => cost::WEAK,
        (true, false) => -cost::LIKELY,
        (false, _) => 0.0,
    };
    let starts_loop = value.expr.literal() == Some(&Literal::Boolean(true)) && is_loop_condition(&call.method);
    let mut choice = ReactionChoice::of(value.plus(own), Reaction::Return);
    choice.reactions.extend(starts_loop.then(|| Reaction::Return(Literal::Boolean(false).into())));
    Some(choice)
}

/// Calls of the methods of an argument that is a function or a listener.
pub(crate) fn callbacks(facts: &Facts, call: &Call, argument: usize) -> Vec<ReactionChoice> {
    let (types, ty) = (&facts.pool.types, call.method.parameter(argument, false));
    if types.supertypes(&ty).kind != Kind::Interface {
        return Vec::new();
    }
    let info = types.describe(&ty);
    let methods: Vec<_> = info.methods.iter().filter(|it| it.is_abstract).collect();
    let is_callback = |method: &Method| {
        methods.len() == 1
            || methods.len() <= LISTENER_METHODS && method.returns.is_void()
            || methods.len() <= EVENT_METHODS && method.name.starts_with("on")
    };
    let returns = call.method.returns.bound();
    let is_constant = call.arguments[argument].names.iter().any(|name| matches!(name, Expr::Field { .. }));
    let invoking = |method: &std::sync::Arc<Method>| {
        let mut needs = Program::default();
        let arguments = method.parameters.iter().enumerate().map(|(index, ty)| {
            let name = method.parameter_names.get(index).map_or("value", String::as_str);
            // A row's number or an index starts at zero.
            if ty.unboxed() == Some(Primitive::Int) && method.parameters.len() > 1 {
                return Some(Literal::int(0).into());
            }
            Some(likeliest(facts, &ValueRequest::new(ty, call.site, name))?.add_to(&mut needs))
        });
        let arguments = arguments.collect::<Option<_>>()?;
        let (fits, wrapper) =
            (types.fits(&method.returns.erased(), &returns.erased()), Container::of(&returns).map(|(kind, _)| kind));
        let wrapper = wrapper.filter(|_| !fits && !method.returns.is_void());
        let cost = match fits || wrapper.is_some() {
            _ if !facts.model.callbacks.is_empty() => cost::LIKELY,
            true if is_constant => cost::POOR,
            true => 0.0,
            false => cost::WEAK,
        };
        let then = wrapper.map_or(Afterwards::Result, Afterwards::Wrapped);
        let reaction = Reaction::invoke(argument, method, arguments, then);
        Some(ReactionChoice { cost, needs: needs.elements, reactions: vec![reaction] })
    };
    methods.iter().filter(|method| is_callback(method)).filter_map(|method| invoking(method)).collect()
}

/// What the mock would answer anyway, where a test can spell that out.
pub(crate) fn default_answer(call: &Call) -> Option<Choice> {
    let returns = call.method.returns.bound();
    match Container::of(&returns) {
        Some((kind, element)) if call.returned.has_no_items() => Some(Choice::container(0.0, kind, &element, &[])),
        _ => call.returned.literal().filter(|it| it.number().is_none()).cloned().map(Choice::of),
    }
}
