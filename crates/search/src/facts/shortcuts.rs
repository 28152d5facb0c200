//! Ways to pass a test that leave a part of the code under test unchecked.

use std::collections::HashSet;
use std::sync::Arc;

use stub::{
    Answerer, Call, Element, Expr, Literal, Matcher, Method, Observation, Operation, Oracle, Place, Program, Reaction,
    Role, Shape, Source, StubCall, TestModel, Type, Usage, Value, Variable,
};

use super::calls::{callback_of, decides, stored_argument};
use super::origins::Origins;
use super::title::Title;
use crate::distance::{affinity, words};
use crate::values::ValuePool;

#[derive(Clone, Debug, PartialEq)]
pub struct Shortcut {
    pub kind: ShortcutKind,
    /// The stubbed method that takes it.
    pub method: Arc<Method>,
    /// Where the code calls that method.
    pub place: Option<Place>,
    /// Nothing in the test suggests that its author meant it, so it is worth a warning.
    pub is_suspect: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ShortcutKind {
    /// The oracles see the stub's own object in place of the one that the code gave it to store.
    ArgumentReplaced,
    /// The oracles see the stub's own value, and nothing checks the number that the code computed for the call.
    ResultDropped,
    /// The code hands the mock a function, and the stub answers without running it.
    CallbackIdle,
    /// The stub throws what the test expects, and no code handles it.
    ExceptionSupplied,
    /// The stub throws from a call that the test's name does not speak of. A later call may fail as well, after more code.
    EarlyThrow,
    /// The oracles check an object that the stub built, where a mock's default turned the code from making its own.
    ResultSupplied,
    /// A mock's default leads to the expected exception, and the test's name speaks of another of the code's checks.
    RefusedEarly,
    /// A getter gives one act two different texts, where one object stands in for two.
    PropertyChanged,
    /// The stub returns another object, while the test's own variable of that type is never used.
    FixtureIdle { variable: String, ty: Type },
}

impl Shortcut {
    /// Whether a search could find stubs that do without it.
    pub(crate) fn is_avoidable(&self) -> bool {
        !matches!(self.kind, ShortcutKind::ResultDropped | ShortcutKind::RefusedEarly)
    }

    /// Whether another program would take it too, as far as that shows without a run.
    pub(crate) fn is_in(&self, program: &Program) -> bool {
        let mut reactions =
            new_stubs(program).filter(|stub| stub.method.name == self.method.name).flat_map(|stub| &stub.reactions);
        match &self.kind {
            ShortcutKind::ArgumentReplaced | ShortcutKind::CallbackIdle | ShortcutKind::ResultSupplied => {
                reactions.any(|it| matches!(it, Reaction::Return(_)))
            }
            ShortcutKind::ExceptionSupplied | ShortcutKind::EarlyThrow => {
                reactions.any(|it| matches!(it, Reaction::Throw(_) | Reaction::RealMethod))
            }
            ShortcutKind::PropertyChanged => new_stubs(program).any(changes_a_property),
            ShortcutKind::FixtureIdle { variable, ty } => !names(program, variable) && makes(program, ty),
            ShortcutKind::ResultDropped | ShortcutKind::RefusedEarly => false,
        }
    }
}

/// The shortcuts that the new stubs of a passing program take in a run of full detail.
pub(crate) fn of(pool: &ValuePool, program: &Program, run: &Observation) -> Vec<Shortcut> {
    let mut found: Vec<Shortcut> = Vec::new();
    for (position, call) in run.calls.iter().enumerate() {
        let Answerer::Program(index) = call.answer else { continue };
        let Some(stub) = program.stub(index).filter(|stub| stub.mends.is_none()) else { continue };
        let mut kinds = Vec::from_iter(by_reaction(pool, run, position, stub));
        let built =
            Program::of(stub.reactions.iter().flat_map(Reaction::exprs).flat_map(|it| program.slice_of(it)).collect());
        let is_replaced = |variable: &&Variable| makes(&built, &variable.ty);
        for variable in pool.model.variables(stub.site).filter(is_replaced).filter(|it| is_idle(pool, program, run, it))
        {
            let kind = ShortcutKind::FixtureIdle { variable: variable.name.clone(), ty: variable.ty.clone() };
            kinds.push((kind, variable.usage == Usage::Idle));
        }
        for (kind, is_suspect) in kinds {
            if found.iter().all(|it| it.kind != kind || it.method != call.method) {
                found.push(Shortcut { kind, method: call.method.clone(), place: call.place.clone(), is_suspect });
            }
        }
    }
    let is_decided = |_: &&Call| program.throws() == 0 && decides(run, run.calls.len() - 1);
    found.extend(refused_early(pool, run).filter(is_decided).map(|call| Shortcut {
        kind: ShortcutKind::RefusedEarly,
        method: call.method.clone(),
        place: call.place.clone(),
        is_suspect: true,
    }));
    found
}

/// The last call before an expected exception, if it got its default, the test's name does not put the exception down to
/// anything missing, and it has other words: those of the code's texts, or of a condition that no call is about.
pub(crate) fn refused_early<'r>(pool: &ValuePool, run: &'r Observation) -> Option<&'r Call> {
    let title = Title::of(pool.model);
    let last =
        run.calls.last().filter(|it| it.answer == Answerer::Default && !it.is_act && !it.method.returns.is_void())?;
    if pool.model.exceptions.is_empty() || title.denies() {
        return None;
    }
    let (answered, constants) = (title.answered_words(run), pool.history.constants());
    let mut texts = constants.iter().filter_map(|it| it.expr.literal()).map(Literal::text);
    let has_other_words = texts.any(|text| !title.words_in(&text).is_subset(&answered));
    (has_other_words || title.has_a_condition_beside(run)).then_some(last)
}

/// The shortcut that the stub's reaction to the call at this position takes, and whether it is suspect.
fn by_reaction(pool: &ValuePool, run: &Observation, position: usize, stub: &StubCall) -> Option<(ShortcutKind, bool)> {
    let call = &run.calls[position];
    let is_verified = pool.model.verified.iter().any(|(method, _)| *method == call.method);
    let is_unchecked = |index: usize| !is_verified && !matches!(stub.matchers.get(index), Some(Matcher::Eq(_)));
    if run.caught == 0 && stub.reactions.iter().any(|it| throws_expected(pool, it)) {
        // Tests that a declared or a general exception gets through are common, and mean just that.
        let is_the_codes_own = |ty: &Type| !ty.is_jdk() && !call.method.throws.iter().any(|it| pool.types.fits(ty, it));
        let is_suspect = stub.reactions.iter().filter_map(thrown).any(is_the_codes_own) && !is_verified;
        return Some((ShortcutKind::ExceptionSupplied, is_suspect));
    }
    if matches!(stub.reactions[..], [Reaction::Throw(_)])
        && !is_verified
        && affinity(&call.method.name, &pool.model.title) == 0.0
    {
        return Some((ShortcutKind::EarlyThrow, false));
    }
    let answers = || run.calls.iter().filter(|it| it.answer == call.answer);
    if changes_a_property(stub) && answers().all(|it| it.site == call.site) && !is_verified {
        return Some((ShortcutKind::PropertyChanged, true));
    }
    if !stub.reactions.iter().all(|it| matches!(it, Reaction::Return(value) if *value != Expr::NULL)) {
        return None;
    }
    let is_function = |index: usize| {
        call.arguments[index].names.is_empty()
            && !matches!(call.arguments[index].shape, Shape::Literal(_) | Shape::Mock(_))
            && callback_of(&pool.types, call, index).is_some_and(|method| !method.returns.is_void())
    };
    if (0..call.arguments.len()).any(is_function) {
        return Some((ShortcutKind::CallbackIdle, !is_verified));
    }
    if !reaches_an_oracle(run, position) {
        return None;
    }
    let is_dropped = |index| is_unchecked(index) && holds_arithmetic(Origins(&run.origins), &call.arguments[index]);
    match stored_argument(call) {
        Some(index) if !is_given_back(call, index) => Some((ShortcutKind::ArgumentReplaced, is_unchecked(index))),
        _ if (0..call.arguments.len()).any(is_dropped) => Some((ShortcutKind::ResultDropped, true)),
        _ => (!is_verified && is_a_fallback(run, position, stub)).then_some((ShortcutKind::ResultSupplied, false)),
    }
}

/// One that tells what is next or current may well change.
fn changes_a_property(stub: &StubCall) -> bool {
    let name = words(&stub.method.name);
    stub.method.name.starts_with("get")
        && stub.method.parameters.is_empty()
        && stub.method.returns.is_string()
        && !name.iter().any(|word| ["next", "current", "new", "random", "status", "state"].contains(&word.as_str()))
        && matches!(&stub.reactions[..], [first @ Reaction::Return(_), second @ Reaction::Return(_)] if first != second)
}

/// Whether the run's last call gives the oracles several properties of a new object, just after a flag was left false.
fn is_a_fallback(run: &Observation, position: usize, stub: &StubCall) -> bool {
    let is_part = |oracle: &&Oracle| {
        let source = oracle.actual.as_ref().and_then(|it| it.origin).map(|it| Origins(&run.origins).source(it));
        matches!(source, Some(Source::Answer { call, path }) if *call == position && !path.is_empty())
    };
    let is_refused =
        |call: &Call| call.answer == Answerer::Default && call.returned.literal() == Some(&Literal::Boolean(false));
    matches!(&run.calls[..], [.., before, _] if is_refused(before) && position + 1 == run.calls.len())
        && matches!(stub.reactions[..], [Reaction::Return(Expr::Local(_))])
        && run.oracles.iter().filter(is_part).count() > 1
}

fn is_given_back(call: &Call, index: usize) -> bool {
    call.returned.names.iter().any(|name| call.arguments[index].names.contains(name))
}

/// Whether an oracle checked the call's answer, or a part of it, as the stub gave it.
fn reaches_an_oracle(run: &Observation, position: usize) -> bool {
    let is_answer = |value: &Value| value.origin.is_some_and(|it| Origins(&run.origins).call_of(it) == Some(position));
    run.oracles.iter().filter_map(|oracle| oracle.actual.as_ref()).any(|actual| any_part(actual, &is_answer))
}

fn holds_arithmetic(origins: Origins, value: &Value) -> bool {
    use Operation::{Add, Divide, Multiply, Subtract};
    let is_arithmetic = |id| {
        matches!(
            origins.source(id),
            Source::Computed { operation: Add | Subtract | Multiply | Divide, place: Some(_), .. }
        )
    };
    any_part(value, &|part| part.origin.is_some_and(|origin| origins.ancestry(origin).into_iter().any(is_arithmetic)))
}

fn any_part(value: &Value, test: &dyn Fn(&Value) -> bool) -> bool {
    test(value) || value.parts().into_iter().any(|part| any_part(part, test))
}

/// Whether the variable holds an object that neither the act, nor a stub, nor any mock came to see.
fn is_idle(pool: &ValuePool, program: &Program, run: &Observation, variable: &Variable) -> bool {
    let name = Expr::Named(variable.name.clone());
    let is_it = |value: &Value| value.names.contains(&name);
    let is_seen =
        |call: &Call| call.mock == name || call.arguments.iter().chain([&call.returned]).any(|it| any_part(it, &is_it));
    variable.usage != Usage::Used
        && pool
            .history
            .value_of(&variable.name)
            .is_some_and(|it| matches!(it.shape, Shape::Object(..) | Shape::Mock(_)))
        && !names(program, &variable.name)
        && !run.calls.iter().any(is_seen)
}

fn names(program: &Program, variable: &str) -> bool {
    let mut exprs = program.elements.iter().flat_map(Element::exprs);
    exprs.any(|expr| expr.contains(|it| matches!(it, Expr::Named(name) if name == variable)))
}

fn makes(program: &Program, ty: &Type) -> bool {
    program.definitions().any(|it| it.ty.erased() == ty.erased())
}

fn new_stubs(program: &Program) -> impl Iterator<Item = &StubCall> {
    program.stubs().map(|(_, stub)| stub).filter(|stub| stub.mends.is_none())
}

/// The class of a new exception. One that the test holds in a variable is its author's choice.
fn thrown(reaction: &Reaction) -> Option<&Type> {
    if let Reaction::Throw(Expr::New { ty, .. } | Expr::Literal(Literal::Class(ty))) = reaction {
        Some(ty)
    } else {
        None
    }
}

fn throws_expected(pool: &ValuePool, reaction: &Reaction) -> bool {
    thrown(reaction).is_some_and(|ty| pool.model.exceptions.iter().any(|it| pool.types.fits(ty, it)))
}

/// Whether a new stub throws what the test expects and no code catches it.
pub(crate) fn merely_throws(pool: &ValuePool, program: &Program, run: &Observation) -> bool {
    run.caught == 0 && new_stubs(program).flat_map(|stub| &stub.reactions).any(|it| throws_expected(pool, it))
}

/// The locals that the test declares and never reads. They are meant for stubs.
pub(crate) fn idle_locals(model: &TestModel) -> HashSet<&str> {
    let locals = model.sites.iter().flat_map(|site| &site.locals);
    locals.filter(|local| local.usage == Usage::Idle).map(|local| local.name.as_str()).collect()
}

/// The idle locals that the program's values use.
pub(crate) fn idle_names(model: &TestModel, program: &Program) -> HashSet<String> {
    let (idle, values) = (idle_locals(model), program.slots().into_iter().filter(|slot| slot.role == Role::Value));
    let names = values.filter_map(|slot| if let Expr::Named(name) = slot.expr { Some(name) } else { None });
    names.filter(|name| idle.contains(name.as_str())).collect()
}
