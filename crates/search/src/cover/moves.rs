//! The changes to a probe's program that may lead somewhere new, or to data on which more faults show.

use stub::{
    Answerer, Branch, Call, Container, Exposure, Expr, Fault, FaultKind, Literal, Method, Program, Shape, Slot, Var,
};

use super::filling::with_telling_numbers;
use crate::facts::calls::distinct;
use crate::facts::draft::Draft;
use crate::facts::items::{collections, items_of};
use crate::facts::path;
use crate::goals::Goal;
use crate::rules::matchers::{any_arguments, stub_for};
use crate::rules::reactions::callbacks;
use crate::solve::branches::{at_the_bound, with_item};
use crate::solve::proposals;
use crate::tuning::limit;
use crate::values::{Choice, ValueRequest, may_throw};

const WORDS: [&str; 4] = ["one", "two", "three", "four"];

/// Programs for one purpose, the likeliest first.
pub(super) struct Move {
    /// The same for that purpose in any draft.
    pub key: String,
    pub programs: Vec<Program>,
    /// What they give the code, if it has to reckon with that.
    pub input: Option<String>,
}

impl Move {
    pub fn new(key: String, programs: Vec<Program>) -> Self {
        Self { key, programs, input: None }
    }
}

pub(super) fn turning(draft: &Draft, branch: &Branch) -> Vec<Move> {
    let (facts, key) = (draft.facts(), format!("{} from {}", branch.id.0, branch.outcome));
    let mut moves =
        vec![Move::new(key.clone(), proposals(&Goal::Turn { branch: branch.id, from: branch.outcome }, draft))];
    let tested = path::comparisons(&draft.run, branch).filter(|it| it.right.is_null() && !it.left.is_null());
    for input in tested.flat_map(|it| facts.inputs.iter().filter(|input| input.holds(&it.left))) {
        let (slot, null) = (&input.slot, draft.with(&input.slot, &Expr::NULL));
        moves.push(Move {
            input: Some(format!("`{}` is null", slot.label)),
            ..Move::new(format!("{key} null"), vec![null])
        });
    }
    // A library's test for a blank text shows no comparison.
    let deciding = path::deciders(&draft.run, branch).into_iter().flat_map(|leaf| facts.inputs_behind(leaf));
    let emptied = deciding.filter(|it| it.string().is_some()).map(|it| draft.with(&it.slot, &Expr::string("")));
    moves.push(Move::new(format!("{key} blank"), emptied.collect()));
    moves
}

/// For a run that is refused: the last branches go the other way, in any class, or what the code read last is not set.
pub(super) fn relenting(draft: &Draft) -> Vec<Move> {
    let branches: Vec<_> = draft.run.path.iter().rev().take(limit::FEW).collect();
    let unset = |(var, getter): &(Var, String)| {
        let property = Method::property_of(getter);
        let program = draft.program.with_definition(*var, |it| it.steps.retain(|it| it.method.property() != property));
        (program != draft.program).then(|| Move::new(format!("unset {property}"), vec![program]))
    };
    let unset = draft.run.reads.iter().rev().take(limit::FEW).filter_map(unset);
    branches.into_iter().flat_map(|it| turning(draft, it)).chain(unset).collect()
}

/// A value is of a class that the code has tested it for in vain.
pub(super) fn narrowing(draft: &Draft) -> Vec<Move> {
    let (pool, mut moves) = (draft.pool, Vec::new());
    for class in draft.facts().classes.iter().take(limit::FEW) {
        let narrower = |slot: &Slot| {
            let values = pool.values(&ValueRequest::new(class, slot.site, &slot.label));
            values.iter().find(|it| !it.expr.is_blank()).map(|it| draft.program.filled(slot, &it.elements, &it.expr))
        };
        let slots = draft.values().into_iter().filter(|it| it.ty != *class && pool.types.fits(class, &it.ty));
        moves.push(Move::new(format!("be a {class}"), slots.filter_map(|it| narrower(&it)).collect()));
    }
    moves
}

/// A text is empty, or an argument null. For the checks of which a run does not show what they looked at.
pub(super) fn blanking(draft: &Draft) -> Vec<Move> {
    let blanked = |slot: &Slot| {
        let is_an_argument =
            slot.outermost && draft.program.stub(slot.element?).is_some_and(|it| it.mock.is_arguments());
        let blank = match () {
            () if slot.ty.is_string() => Expr::string(""),
            () if is_an_argument && !slot.ty.is_primitive() => Expr::NULL,
            () => return None,
        };
        Some(Move::new(format!("no {}", slot.label), vec![draft.with(slot, &blank)]))
    };
    draft.values().iter().filter(|it| !it.expr.is_blank()).filter_map(blanked).take(limit::MANY).collect()
}

/// An `Optional` or a collection that the code is given is empty.
pub(super) fn emptying(draft: &Draft) -> Vec<Move> {
    let emptied = |slot: Slot| {
        let Expr::Container { kind, element, items, .. } = &slot.expr else { return None };
        let stub = draft.program.stub(slot.element.filter(|_| slot.outermost && !items.is_empty())?)?;
        let input = match stub.mock.is_arguments() {
            true => format!("`{}` is empty", slot.label),
            false => format!("`{}` finds nothing", stub.method.name),
        };
        let program = draft.with(&slot, &Choice::container(0.0, *kind, element, &[]).expr);
        (*kind != Container::Future).then(|| Move {
            key: format!("{input} of {}", stub.mock),
            programs: vec![program],
            input: Some(input),
        })
    };
    draft.values().into_iter().filter_map(emptied).collect()
}

/// A call throws what the code has a handler for.
pub(super) fn failing(draft: &Draft) -> Vec<Move> {
    let (pool, mut moves) = (draft.pool, Vec::new());
    let can_fail = |it: &&Call| {
        let is_a_property = matches!(it.mock, Expr::Local(_)) && it.method.property() != it.method.name;
        !it.mock.is_arguments() && (!is_a_property || !it.method.throws.is_empty())
    };
    let handled = pool.history.classes().into_iter().filter(|it| pool.types.is_a(it, "java.lang.Throwable"));
    for class in handled.filter(|_| draft.program.throws() == 0) {
        let class = Some(class).filter(|it| !["Exception", "Throwable"].contains(&it.simple_name()));
        let mut calls = distinct(draft.run.calls.iter().rev().filter(can_fail));
        calls.retain(|call| class.as_ref().is_none_or(|it| may_throw(pool, &call.method, it)));
        calls.sort_by_key(|call| class.as_ref().is_none_or(|it| !call.method.throws.contains(it)));
        for call in calls.into_iter().take(limit::SOME) {
            let goal = Goal::Throw { call: Some(call.clone()), class: class.clone() };
            moves.push(Move::new(format!("{} of {}", goal.key(), call.mock), proposals(&goal, draft)));
        }
    }
    moves
}

/// Data on which a fault would show that makes no difference now.
pub(super) fn exposing(draft: &Draft, fault: &Fault) -> Option<Move> {
    let programs = match fault.kind {
        _ if fault.exposure != Exposure::Inert => return None,
        FaultKind::Boundary => {
            let (facts, branches) = (draft.facts(), draft.run.path.iter().filter(|it| it.place == fault.place));
            branches.flat_map(|it| at_the_bound(&facts, it)).collect()
        }
        FaultKind::Operator => with_telling_numbers(draft),
        FaultKind::Sum => {
            let longer = |list: &Slot| {
                let item = Choice::copied(0.0, &draft.program, items_of(list).last()?, list.site);
                Some(with_item(draft, list, &item.varied(&draft.program), items_of(list).len()))
            };
            collections(&draft.program).iter().filter_map(longer).collect()
        }
        _ => return None,
    };
    Some(Move::new(Goal::Expose(fault.id).key(), programs))
}

/// A mock calls a function or a listener that it was handed.
pub(super) fn calling_back(draft: &Draft) -> Vec<Move> {
    let (facts, mut moves) = (draft.facts(), Vec::new());
    for call in distinct(draft.run.calls.iter().filter(|it| it.answer == Answerer::Default)) {
        let is_the_codes =
            |at: &usize| matches!(call.arguments[*at].shape, Shape::Object(..)) && call.arguments[*at].names.is_empty();
        let choices = (0..call.arguments.len()).filter(is_the_codes).flat_map(|at| callbacks(&facts, call, at));
        for (nth, choice) in choices.enumerate() {
            let program = choice.added(&draft.program, stub_for(call, any_arguments(call)));
            moves
                .push(Move::new(format!("call back {nth} of {} at {:?}", call.method.name, call.place), vec![program]));
        }
    }
    moves
}

/// A text gets a further word, behind a sign that the code names. So a parser's input grows piece by piece.
pub(super) fn separating(draft: &Draft, signs: &[char]) -> Vec<Move> {
    let longer = |slot: &Slot| {
        let Expr::Literal(Literal::String(text)) = &slot.expr else { return Vec::new() };
        let with = |sign: &char| {
            let word = WORDS.iter().find(|it| !text.contains(*it))?;
            let text = format!("{text}{sign}{word}");
            Some(Move::new(format!("{text} for {}", slot.label), vec![draft.with(slot, &Expr::string(text))]))
        };
        signs.iter().take(limit::SOME).filter_map(with).collect()
    };
    draft.values().iter().filter(|it| it.ty.is_string()).take(limit::SOME).flat_map(longer).collect()
}
