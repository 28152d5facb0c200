//! A shortcut lets an oracle pass while the code that should compute its value does not run, or does not matter. They
//! are found from where the run's values came from, and from the faults that could not show in it.

use std::collections::BTreeSet;
use std::sync::Arc;

use stub::{
    Call, Element, Exposure, Expr, FaultKind, Literal, Matcher, Method, Operation, Oracle, Place, Program, Reaction,
    Relation, Shape, Slot, Source, StubCall, TestModel, Type, Usage, Value, Variable,
};

use super::scenario::answered_words;
use super::{Goal, thrown, uses};
use crate::facts::calls::{callback_of, distinct, is_open, stored_argument};
use crate::facts::draft::Draft;
use crate::facts::origins::number_of;
use crate::facts::{path, written_literal};
use crate::intent::vocabulary::Topic;
use crate::tuning::limit;

#[derive(Clone, Debug, PartialEq)]
pub struct Shortcut {
    pub kind: ShortcutKind,
    /// The stubbed method that takes it.
    pub method: Arc<Method>,
    /// The line of production code that it leaves unchecked.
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
    /// The oracles see what a mock's getter is told to answer, in place of what the code set.
    SetterIgnored,
    /// An oracle gets the stub's own number, where other runs showed the code computing it.
    ComputationSkipped,
    /// The code hands the mock a function, and the stub answers without running it.
    CallbackIdle,
    /// The stub throws what the test expects, and no code handles it.
    ExceptionSupplied,
    /// The stub throws and the code catches it, in a test that says nothing of a failure.
    ExceptionSwallowed,
    /// A mock's default leads to the expected exception, and the test's name speaks of another of the code's checks.
    RefusedEarly,
    /// A getter gives one act two different texts, where one object stands in for two.
    PropertyChanged,
    /// The stub returns another object, while the test's own variable of that type is never used.
    FixtureIdle { variable: String, ty: Type },
    /// The test passes by a number below zero, of which neither it nor its neighbours have any.
    Implausible { property: String, value: String },
}

impl Shortcut {
    /// Whether another program would take it too, as far as that shows without a run.
    pub(crate) fn is_in(&self, program: &Program) -> bool {
        let new_stubs = || program.stubs().map(|(_, stub)| stub).filter(|stub| stub.mends.is_none());
        let mut reactions = new_stubs().filter(|it| it.method.name == self.method.name).flat_map(|it| &it.reactions);
        match &self.kind {
            ShortcutKind::ArgumentReplaced | ShortcutKind::CallbackIdle | ShortcutKind::SetterIgnored => {
                reactions.any(|it| matches!(it, Reaction::Return(_)))
            }
            ShortcutKind::ExceptionSupplied | ShortcutKind::ExceptionSwallowed => {
                reactions.any(|it| thrown(it).is_some() || *it == Reaction::RealMethod)
            }
            ShortcutKind::PropertyChanged => new_stubs().any(changes_a_property),
            ShortcutKind::FixtureIdle { variable, ty } => {
                !uses(program, &Expr::Named(variable.clone())) && makes(program, ty)
            }
            ShortcutKind::Implausible { .. } => {
                program.slots().iter().any(|slot| number_in(slot).is_some_and(|it| it < 0.0))
            }
            _ => true,
        }
    }
}

/// The others are sought away by turning a branch or answering a call, or not at all.
pub(super) fn shortcuts_taken(draft: &Draft) -> Vec<Goal> {
    use ShortcutKind::{ComputationSkipped, RefusedEarly, ResultDropped};
    let avoidable =
        of(draft).into_iter().filter(|it| !matches!(it.kind, ComputationSkipped | RefusedEarly | ResultDropped));
    avoidable.map(Goal::Avoid).collect()
}

/// The code should not have to catch what the lack of a stub has caused.
pub(super) fn nulls_before_a_catch(draft: &Draft) -> Vec<Goal> {
    let is_caused = swallowed_exceptions(draft) > 0 && draft.program.throws() == 0;
    let nulls = draft.run.calls.iter().filter(|it| is_caused && is_open(it) && it.returned.is_null());
    distinct(nulls).into_iter().take(limit::FEW).cloned().map(Goal::Find).collect()
}

/// How many catch clauses ran, if the test says nothing of a failure.
pub(crate) fn swallowed_exceptions(draft: &Draft) -> usize {
    let is_asked_for = draft.pool.intent.is_about_failure() || draft.pool.intent.speaks_of(Topic::Retry);
    if is_asked_for { 0 } else { draft.run.caught as usize }
}

/// How often a text of ours holds a separator with which the code joins such texts. Each stands for work that the code
/// should have done on one more item.
pub(crate) fn supplied_separators(draft: &Draft) -> usize {
    let origins = draft.origins();
    let joined = draft.run.origins.iter().flat_map(|it| match &it.source {
        Source::Computed { operation: Operation::Concatenate, operands, .. } => &operands[..],
        _ => &[],
    });
    let fixed = joined.filter(|it| *origins.source(**it) == Source::Constant).filter_map(|it| origins.text(*it));
    let separators: BTreeSet<_> = fixed.filter(|it| it.len() > 1 && !it.contains(char::is_alphanumeric)).collect();
    let texts = draft.values().into_iter().filter_map(|it| it.expr.literal().map(Literal::text));
    texts.map(|text| separators.iter().map(|it| text.matches(it.as_str()).count()).sum::<usize>()).sum()
}

/// The shortcuts that the draft's new stubs take.
pub(crate) fn of(draft: &Draft) -> Vec<Shortcut> {
    let at = |call: &Call, (kind, is_suspect)| Shortcut {
        kind,
        method: call.method.clone(),
        place: call.place.clone(),
        is_suspect,
    };
    let mut all = Vec::new();
    for (position, call) in draft.run.calls.iter().enumerate() {
        let Some((_, stub)) = draft.stub_of(call) else { continue };
        let kinds = by_reaction(draft, position, stub).into_iter().chain(idle_fixtures(draft, stub));
        all.extend(kinds.chain(implausible(draft, stub)).map(|it| at(call, it)));
    }
    for (oracle, call) in supplied_numbers(draft) {
        let is_skipped = |place: &Place| {
            let mut operators =
                draft.run.faults.iter().filter(|it| it.kind == FaultKind::Operator && it.place == *place);
            operators.any(|it| it.exposure == Exposure::Unreached)
        };
        if let Some(place) = draft.pool.history.computation_for(oracle.line).filter(is_skipped) {
            // The number in an object of the test's own is its author's choice.
            let is_of_a_fixture = call.returned.with_all_parts().iter().take(limit::TWO).any(|it| {
                matches!(it.shape, Shape::Object(..)) && it.names.iter().any(|name| matches!(name, Expr::Named(_)))
            });
            let kind =
                (ShortcutKind::ComputationSkipped, !is_of_a_fixture && !draft.pool.intent.tells_of_a_short_path());
            all.push(Shortcut { place: Some(place), ..at(call, kind) });
        }
    }
    let is_decided = draft.program.throws() == 0
        && path::deciding_calls(&draft.run).contains(&draft.run.calls.len().wrapping_sub(1));
    all.extend(refused_early(draft).filter(|_| is_decided).map(|call| at(call, (ShortcutKind::RefusedEarly, true))));
    let is_first = |(at, it): &(usize, &Shortcut)| {
        all[..*at].iter().all(|other| other.kind != it.kind || other.method != it.method)
    };
    all.iter().enumerate().filter(is_first).map(|(_, it)| it.clone()).collect()
}

/// The oracles that check a number just as a new stub gave it, each with that call.
pub(super) fn supplied_numbers<'d>(draft: &'d Draft) -> impl Iterator<Item = (&'d Oracle, &'d Call)> {
    let checked = draft.run.oracles.iter().filter_map(|oracle| Some((oracle, oracle.actual.as_ref()?)));
    checked.flat_map(|(oracle, actual)| {
        let numbers = actual.with_all_parts().into_iter().filter(|it| number_of(&it.shape).is_some());
        let calls = numbers.filter_map(|it| Some(path::answer_of(&draft.run, it.origin?)?.0));
        calls.filter(|call| draft.stub_of(call).is_some()).map(move |call| (oracle, call))
    })
}

/// The last call before an expected exception, if it got its default, the test's name does not put the exception down to
/// anything missing, and it has other words: those of the code's texts, or of a condition that no call is about.
pub(super) fn refused_early<'d>(draft: &'d Draft) -> Option<&'d Call> {
    let intent = &draft.pool.intent;
    let last = draft.run.calls.last().filter(|it| is_open(it) && intent.expects_exception && !intent.denies())?;
    let (answered, constants) = (answered_words(draft), draft.pool.history.constants());
    let mut texts = constants.iter().filter_map(|it| it.expr.literal()).map(Literal::text);
    let of_calls = draft.run.calls.iter().flat_map(|call| {
        let own = [call.method.name.clone(), call.method.returns.to_string()];
        own.into_iter().chain(call.arguments.iter().map(Value::to_string))
    });
    let has_other_words = texts.any(|text| !intent.words_in(&text).is_subset(&answered));
    (has_other_words || intent.has_a_condition_beside(&of_calls.collect::<Vec<_>>())).then_some(last)
}

/// The shortcut that the stub's reaction to the call at this position takes, and whether it is suspect.
fn by_reaction(draft: &Draft, position: usize, stub: &StubCall) -> Option<(ShortcutKind, bool)> {
    let (pool, run, call) = (draft.pool, &draft.run, &draft.run.calls[position]);
    let is_verified = pool.model.verified.iter().any(|(method, _)| *method == call.method);
    let is_expected = |ty: &&Type| run.caught == 0 && pool.model.exceptions.iter().any(|it| pool.types.fits(ty, it));
    if let Some(class) = stub.reactions.iter().filter_map(thrown).find(is_expected) {
        // Tests that a declared or a general exception gets through are common, and mean just that.
        let is_the_codes_own = !class.is_jdk() && !call.method.throws.iter().any(|it| pool.types.fits(class, it));
        return Some((ShortcutKind::ExceptionSupplied, is_the_codes_own && !is_verified));
    }
    // The name puts the failure down to something that is missing, and has no word of this call.
    let is_misplaced = run.caught > 0 && pool.intent.denies() && pool.intent.words_in(&call.method.name).is_empty();
    if (swallowed_exceptions(draft) > 0 || is_misplaced) && stub.reactions.iter().any(|it| thrown(it).is_some()) {
        return Some((ShortcutKind::ExceptionSwallowed, false));
    }
    let is_in_one_act = run.calls.iter().all(|it| it.answer != call.answer || it.site == call.site);
    if changes_a_property(stub) && is_in_one_act && !is_verified {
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
    let mut checked = run.oracles.iter().filter_map(|it| it.actual.as_ref()).flat_map(Value::with_all_parts);
    checked.find(|part| part.origin.is_some_and(|it| draft.origins().call_of(it) == Some(position)))?;
    let sets_it = |it: &Call| {
        it.mock == call.mock && it.method.name.starts_with("set") && it.method.property() == call.method.property()
    };
    if call.method.parameters.is_empty() && run.calls[..position].iter().any(sets_it) {
        return Some((ShortcutKind::SetterIgnored, matches!(call.mock, Expr::Local(_))));
    }
    // A plain value that the project's text decides is matched exactly in the end.
    let is_unchecked = |index: usize| {
        let argument = &call.arguments[index];
        // An object of ours is equal to itself whatever the code has done to it.
        let is_exact = matches!(&stub.matchers[index], Matcher::Eq(it) if !argument.names.contains(it));
        let is_plain = argument.is_known() && matches!(argument.shape, Shape::Literal(_) | Shape::Text(..));
        !is_verified && !is_exact && !is_plain && !argument.names.iter().any(|it| matches!(it, Expr::Named(_)))
    };
    let is_dropped = |index| is_unchecked(index) && draft.origins().computation_in(&call.arguments[index]).is_some();
    let is_given_back =
        |index: usize| call.returned.names.iter().any(|name| call.arguments[index].names.contains(name));
    match stored_argument(call) {
        Some(index) if !is_given_back(index) => Some((ShortcutKind::ArgumentReplaced, is_unchecked(index))),
        _ => (0..call.arguments.len()).any(is_dropped).then_some((ShortcutKind::ResultDropped, true)),
    }
}

fn changes_a_property(stub: &StubCall) -> bool {
    let method = &stub.method;
    method.property() != method.name
        && method.parameters.is_empty()
        && method.returns.is_string()
        && !Topic::Change.is_in(&method.name)
        && matches!(&stub.reactions[..], [first @ Reaction::Return(_), second @ Reaction::Return(_)] if first != second)
}

/// What the stub's own reactions are made of.
fn answers_of(program: &Program, stub: &StubCall) -> Program {
    let needs = stub.reactions.iter().flat_map(Reaction::exprs).flat_map(|it| program.slice_of(it));
    Program::of(needs.filter(|it| matches!(it, Element::Define(_))).chain([Element::Stub(stub.clone())]).collect())
}

/// The test's objects that neither the act, nor a stub, nor any mock came to see, where this stub has another.
fn idle_fixtures(draft: &Draft, stub: &StubCall) -> Vec<(ShortcutKind, bool)> {
    let (pool, answers) = (draft.pool, answers_of(&draft.program, stub));
    let is_idle = |variable: &&Variable| {
        let name = Expr::Named(variable.name.clone());
        let holds_it = |value: &Value| value.with_all_parts().iter().any(|it| it.names.contains(&name));
        let sees_it = |call: &Call| call.mock == name || call.arguments.iter().chain([&call.returned]).any(holds_it);
        let is_sibling = |it: &Variable| it.ty == variable.ty && uses(&answers, &Expr::Named(it.name.clone()));
        let is_replaced = makes(&answers, &variable.ty)
            || pool.intent.names_variable(&variable.name) && pool.model.variables(stub.site).any(is_sibling);
        let value = || pool.history.value_of(&variable.name);
        variable.usage != Usage::Used
            && is_replaced
            && value().is_some_and(|it| matches!(it.shape, Shape::Object(..) | Shape::Mock(_)))
            && !draft.program.elements.iter().flat_map(Element::exprs).any(|expr| expr.contains(|it| *it == name))
            && !draft.run.calls.iter().any(sees_it)
    };
    let shortcut = |it: &Variable| {
        let is_meant = it.usage == Usage::Idle || pool.intent.names_variable(&it.name);
        (ShortcutKind::FixtureIdle { variable: it.name.clone(), ty: it.ty.clone() }, is_meant)
    };
    pool.model.variables(stub.site).filter(is_idle).map(shortcut).collect()
}

fn makes(program: &Program, ty: &Type) -> bool {
    program.definitions().any(|it| it.ty.erased() == ty.erased())
}

/// Such a number is what a wrong sign or a wrong comparison in the code needs. Minus one is a usual way to say "none",
/// so it counts only where the neighbours have real amounts.
fn implausible(draft: &Draft, stub: &StubCall) -> Option<(ShortcutKind, bool)> {
    let slots = answers_of(&draft.program, stub).slots();
    let (slot, number) = slots.iter().find_map(|slot| Some((slot, number_in(slot).filter(|it| *it < 0.0)?)))?;
    let theirs = draft.pool.model.neighbours.iter().flat_map(Program::slots).filter(|it| it.label == slot.label);
    let theirs: Vec<_> = theirs.filter_map(|it| number_in(&it)).collect();
    let is_compared = |value: &Value| value.origin.is_none() && number_of(&value.shape) == Some(number);
    let is_usual = theirs.iter().any(|it| *it < 0.0)
        || number == -1.0 && theirs.is_empty()
        || has_a_negative_number(draft.pool.model)
        || draft.pool.intent.speaks_of(Topic::Negative)
        || draft.run.comparisons.iter().any(|it| it.test == Relation::Equal && is_compared(&it.right));
    let value = written_literal(&slot.expr)?.text();
    (!is_usual).then(|| (ShortcutKind::Implausible { property: slot.label.clone(), value }, true))
}

/// It may stand inside a text, such as an expected report.
fn has_a_negative_number(model: &TestModel) -> bool {
    let has_one = |text: String| {
        text.match_indices('-').any(|(at, _)| {
            text[at + 1..].starts_with(|it: char| it.is_ascii_digit()) && !text[..at].ends_with(char::is_alphanumeric)
        })
    };
    model
        .expressions
        .iter()
        .filter_map(|it| it.constant.as_ref().or(written_literal(&it.expr)))
        .map(Literal::text)
        .any(has_one)
}

fn number_in(slot: &Slot) -> Option<f64> {
    written_literal(&slot.expr).filter(|_| slot.role == stub::Role::Value && !slot.ty.is_string())?.text().parse().ok()
}
