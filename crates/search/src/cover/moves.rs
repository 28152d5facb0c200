//! The changes to a probe's program that may lead somewhere new, or to data on which more faults show.

use stub::{
    Branch, Call, Container, Exposure, Expr, Fault, FaultKind, Literal, Method, Program, Reaction, SUBJECT, Slot,
};

use crate::facts::calls::{distinct, is_open};
use crate::facts::draft::Draft;
use crate::facts::items::{collections, items_of};
use crate::facts::{path, written_literal};
use crate::goals::{Goal, is_nothing};
use crate::rules::assignment::{calls, mutators, with_step};
use crate::rules::matchers::{among_others, stub_for};
use crate::rules::reaction_choice::ReactionChoice;
use crate::rules::reactions::reactions;
use crate::solve::branches::{at_the_bound, with_item};
use crate::solve::proposals;
use crate::tuning::limit;
use crate::values::{Choice, ValueRequest, may_throw, setter_for};

pub(super) const AMPLE: i64 = 10;
/// The second row is for code that has a small bound.
const TELLING_NUMBERS: [[i64; 4]; 2] = [[12, 5, 30, 7], [4, 2, 5, 3]];

/// Programs for one purpose, the likeliest first.
pub(super) struct Move {
    /// The same for that purpose in any draft.
    pub key: String,
    pub programs: Vec<Program>,
    /// What they give the code, if it has to reckon with that.
    pub input: Option<String>,
}

impl Move {
    fn new(key: String, programs: Vec<Program>) -> Self {
        Self { key, programs, input: None }
    }
}

/// The next thing that the code read, and that nothing has given a value.
pub(super) fn filling(draft: &Draft, is_new: &dyn Fn(&str) -> bool) -> Option<Move> {
    let (facts, program) = (draft.facts(), &draft.program);
    let of_a_call = |call: &Call| {
        let key = Some(format!("{} of {}", Goal::Find(call.clone()).key(), call.mock)).filter(|it| is_new(it))?;
        let mut choices = reactions(&facts, call, 1, limit::SOME);
        let gives = |it: &Reaction| !matches!(it, Reaction::Throw(_)) && !it.exprs().iter().any(Expr::is_blank);
        choices.retain(|it| gives(&it.reactions[0]));
        let best = choices.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost))?;
        // A stock or a limit is best well above what is asked of it.
        let ample = Literal::int(AMPLE).converted(&call.method.returns).filter(|it| it.number().is_some());
        let ample = ample.map(|it| ReactionChoice::of(Choice::of(it).varied(program), Reaction::Return));
        let stub = stub_for(call, among_others(draft.pool, &draft.run, call));
        Some(Move::new(key, ample.iter().chain([&best]).map(|it| it.added(program, stub.clone())).collect()))
    };
    let of_a_property = |(var, getter): &(stub::Var, String)| {
        let (object, property) = (program.definition(*var)?, Method::property_of(getter));
        let key = Some(format!("set {} {property} {}", object.ty, var.0)).filter(|it| is_new(it))?;
        let methods = mutators(&facts, object);
        let setter = setter_for(&methods, &property).filter(|it| !calls(object, it))?;
        let values = draft.pool.values(&ValueRequest::new(&setter.parameters[0], act_site(draft), &property));
        let value = values.iter().find(|it| !it.expr.is_blank())?;
        let mut programs =
            Vec::from([value.varied(program), value.clone()].map(|it| with_step(program, object, setter, &[it])));
        programs.dedup();
        Some(Move::new(key, programs))
    };
    let of_a_list = |list: Slot| {
        let is_empty =
            matches!(&list.expr, Expr::Container { kind, items, .. } if items.is_empty() && !kind.holds_one());
        let key = Some(format!("add to {}", list.label)).filter(|it| is_empty && !list.outermost && is_new(it))?;
        Some(Move::new(key, proposals(&Goal::AddItem { list, items: 0 }, draft)))
    };
    let mut open = draft.run.calls.iter().filter(|it| is_open(it) && is_nothing(it));
    open.find_map(of_a_call)
        .or_else(|| draft.run.reads.iter().find_map(of_a_property))
        .or_else(|| draft.values().into_iter().find_map(of_a_list))
        .or_else(|| {
            let computes = draft.run.faults.iter().any(|it| it.kind == FaultKind::Operator);
            (computes && is_new("numbers"))
                .then(|| Move::new("numbers".to_owned(), TELLING_NUMBERS.map(|it| with_numbers(draft, it)).into()))
        })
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
        FaultKind::Operator => TELLING_NUMBERS.map(|it| with_numbers(draft, it)).into(),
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

/// Every zero and one gives way, unless it is an id.
fn with_numbers(draft: &Draft, numbers: [i64; 4]) -> Program {
    let is_neutral = |it: &Slot| {
        let number = written_literal(&it.expr).and_then(|it| it.text().parse::<f64>().ok());
        !it.ty.is_string()
            && !it.label.to_lowercase().ends_with("id")
            && number.is_some_and(|it| it == 0.0 || it == 1.0)
    };
    let slots = draft.values().into_iter().filter(is_neutral);
    slots.zip(numbers.into_iter().cycle()).fold(draft.program.clone(), |program, (slot, number)| {
        let mut expr = slot.expr.clone();
        expr.rewrite(&mut |part| {
            let new = part.literal().and_then(|old| Literal::int(number).converted(&old.ty()?));
            *part = new.map_or(part.clone(), Expr::from);
        });
        program.filled(&slot, &[], &expr)
    })
}

fn act_site(draft: &Draft) -> stub::SiteId {
    let calls = draft.run.calls.iter();
    calls.filter(|it| it.method.name != SUBJECT).map(|it| it.site).min().unwrap_or_default()
}
