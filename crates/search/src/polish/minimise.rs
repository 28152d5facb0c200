//! Takes out all that the test passes without.

use stub::{Definition, Element, ExistingStub, Expr, Literal, Method, Program, Reaction, Role, StubCall, Var};

use super::draft::Draft;
use crate::facts::calls::{is_clock, is_logging};
use crate::facts::shortcuts::{idle_names, merely_throws};
use crate::tuning::limit;
use crate::values::{Choice, ValueRequest, documents, exceptions, speaks_of_failure};

/// Strict runners refuse a stub that answers no call.
pub(super) fn drop_unused_stubs(draft: &mut Draft) {
    draft.attempt(draft.program.without_unused_stubs(&draft.run));
}

pub(super) fn minimise(draft: &mut Draft) {
    drop_unused_stubs(draft);
    loop {
        let before = draft.program.clone();
        draft.improve(without_a_stub, attempt_smaller);
        draft.improve(without_a_part, attempt_smaller);
        draft.improve(with_a_ready_value, Draft::attempt_alike);
        if before.stubs().count() == draft.program.stubs().count() {
            return;
        }
    }
}

/// A part stays if the code runs further with it, and it either passes on the test's own data or catches a fault.
fn attempt_smaller(draft: &mut Draft, smaller: Program) -> bool {
    let (idle, blocks) = (idle_names(draft.pool.model, &draft.program).len(), draft.run.coverage.len());
    let keeps_idle = idle_names(draft.pool.model, &smaller.normalised()).len() == idle;
    let (pool, merely_threw) = (draft.pool, merely_throws(draft.pool, &draft.program, &draft.run));
    let present = draft.clone();
    // Work that a mock is only handed may start threads, which would race with the oracles. It runs only if it must.
    // Nor is logging switched on, or a getter made to change its mind, for the faults that this would reach.
    let contrivances = [started_tasks, loggers, changes_of_getters];
    if contrivances.iter().any(|count| count(&smaller) < count(&draft.program)) {
        return draft.attempt(smaller);
    }
    draft.attempt_if(smaller, |program, run| {
        // The code should not have to catch what a careless value, or the lack of a stub, has caused.
        let is_accident =
            present.program.throws() == 0 && present.session.measures_strength && !speaks_of_failure(pool.model);
        let is_shorter = run.coverage.len() < blocks && !(is_accident && run.caught < present.run.caught);
        !(is_accident && run.caught > present.run.caught && pool.model.exceptions.is_empty())
            && (keeps_idle || !is_shorter)
            && (merely_threw || !merely_throws(pool, program, run))
            && !(is_shorter && present.session.measures_strength && present.would_lose_a_fault(program) == Ok(true))
    })
}

/// How many further objects or flags the new stubs of getters return after their first.
fn changes_of_getters(program: &Program) -> usize {
    let is_state = |it: &Reaction| matches!(it, Reaction::Return(Expr::Local(_) | Expr::Literal(Literal::Boolean(_))));
    let is_getter = |it: &Method| it.name.starts_with("get") || it.name.starts_with("is") && it.parameters.is_empty();
    let getters = program.stubs().map(|(_, stub)| stub).filter(|it| it.mends.is_none() && is_getter(&it.method));
    getters.filter(|it| it.reactions.iter().all(is_state)).map(|it| it.reactions.len().saturating_sub(1)).sum()
}

fn loggers(program: &Program) -> usize {
    program.stubs().filter(|(_, stub)| stub.mends.is_none() && is_logging(&stub.method)).count()
}

/// How many of the new stubs run a `Runnable`.
fn started_tasks(program: &Program) -> usize {
    let runs_a_task =
        |it: &Reaction| matches!(it, Reaction::Invoke { method, .. } if method.owner.is("java.lang.Runnable"));
    program.stubs().filter(|(_, stub)| stub.mends.is_none() && stub.reactions.iter().any(runs_a_task)).count()
}

fn without_a_stub(draft: &Draft) -> Vec<Program> {
    // The even steps of a clock show what the test is about, though it may pass with a few jumps.
    let is_step = |stub: &StubCall| {
        let steps = draft.program.stubs().filter(|(_, it)| it.callee() == stub.callee());
        is_clock(&stub.method) && steps.count() >= limit::ACTS_OF_A_CLOCK
    };
    let own = draft.program.stubs().filter(|(_, stub)| stub.mends.is_none() && !is_step(stub));
    let own = own.map(|(index, _)| draft.program.without(index));
    let mut smaller: Vec<_> = own.collect();
    smaller.reverse();
    // A failure deep in a chain of our own mocks may as well happen at its start.
    let throws = draft
        .program
        .stubs()
        .filter(|(_, it)| matches!(it.mock, Expr::Local(_)) && matches!(it.reactions[..], [Reaction::Throw(_)]));
    for (_, thrower) in throws {
        for (index, stub) in
            draft.program.stubs().filter(|(_, it)| it.reactions == [Reaction::Return(thrower.mock.clone())])
        {
            let exceptions =
                exceptions(draft.pool, &stub.method, stub.site).into_iter().filter(|it| it.elements.is_empty()).take(1);
            smaller.extend(
                exceptions
                    .map(|it| draft.program.with_stub(index, |stub| stub.reactions = vec![Reaction::Throw(it.expr)])),
            );
        }
    }
    smaller
}

/// An object that took several statements to build may be at hand in one expression.
fn with_a_ready_value(draft: &Draft) -> Vec<Program> {
    let mut shorter = Vec::new();
    for slot in draft.program.slots().iter().filter(|it| it.role == Role::Value && matches!(it.expr, Expr::Local(_))) {
        let built = Program::of(draft.program.slice_of(&slot.expr));
        if built.elements.len() + built.definitions().map(|it| it.steps.len()).sum::<usize>() > 2
            && built.stubs().all(|(_, it)| it.mends.is_none())
        {
            let values = draft.pool.values(&ValueRequest::new(&slot.ty, slot.site, &slot.label));
            let is_ready = |it: &&Choice| {
                matches!(&it.elements[..], [] | [Element::Define(Definition { init: Expr::Call { .. }, .. })])
                    && it.expr != Expr::NULL
            };
            let ready = values
                .iter()
                .filter(is_ready)
                .filter(|it| Program::of(it.elements.clone()).definitions().all(|it| it.steps.is_empty()));
            shorter
                .extend(ready.take(limit::READY_VALUES).map(|it| draft.program.filled(slot, &it.elements, &it.expr)));
        }
    }
    shorter
}

/// The items of one collection keep their likeness: a setter goes from all of them or from none.
fn without_a_step(draft: &Draft, definition: &Definition, at: usize) -> Option<Program> {
    let (own, setter) = (Expr::Local(definition.var), &definition.steps[at].method);
    let is_setter = !draft.pool.model.repairing && setter.name.starts_with("set");
    let items = draft.program.slots().into_iter().find_map(|slot| match slot.expr {
        Expr::Container { items, .. } if is_setter && items.contains(&own) => Some(items),
        _ => None,
    });
    let Some(items) = items else {
        return Some(draft.program.with_definition(definition.var, |it| drop(it.steps.remove(at))));
    };
    let has_it =
        |it: &&Definition| items.contains(&Expr::Local(it.var)) && it.steps.iter().any(|it| it.method == *setter);
    let alike: Vec<_> = draft.program.definitions().filter(has_it).map(|it| it.var).collect();
    let without = |program: Program, var: &Var| {
        program.with_definition(*var, |it| it.steps.retain(|step| step.method != *setter))
    };
    (alike[0] == definition.var).then(|| alike.iter().fold(draft.program.clone(), without))
}

pub(super) fn without_a_part(draft: &Draft) -> Vec<Program> {
    let mut smaller = Vec::new();
    for (index, stub) in draft.program.stubs().filter(|(_, stub)| stub.mends.is_none() && stub.reactions.len() > 1) {
        smaller.extend(
            (0..stub.reactions.len())
                .rev()
                .map(|at| draft.program.with_stub(index, |it| drop(it.reactions.remove(at)))),
        );
    }
    for definition in draft.program.definitions() {
        smaller.extend((0..definition.steps.len()).filter_map(|at| without_a_step(draft, definition, at)));
    }
    for slot in draft.program.slots().iter().filter(|slot| slot.role == Role::Value) {
        let document = documents::written_in(&slot.expr).filter(|_| !draft.pool.model.repairing);
        let documents = document.iter().flat_map(documents::without_a_member);
        smaller.extend(documents.map(|it| draft.program.filled(slot, &[], &Expr::string(it.to_string()))));
        let count = match &slot.expr {
            Expr::Container { items, kind, .. } if !kind.holds_one() && (items.len() > 1 || !slot.outermost) => {
                items.len()
            }
            Expr::Map { entries, .. } => entries.len(),
            _ => 0,
        };
        // The items that a repair carries over from the user's stub are the test's data.
        let mended =
            slot.element.and_then(|index| draft.program.stub(index)?.mends).map(|id| draft.pool.model.existing(id));
        let has_it = |old: &ExistingStub| {
            old.reactions.iter().flat_map(|(it, _)| it.exprs()).any(|value| value.contains(|it| *it == slot.expr))
        };
        let is_carried = slot.element.is_none() || mended.is_some_and(|old| !old.compiles || has_it(old));
        for at in (0..count).rev().filter(|_| !is_carried) {
            let mut shorter = slot.expr.clone();
            match &mut shorter {
                Expr::Container { items, .. } => drop(items.remove(at)),
                Expr::Map { entries, .. } => drop(entries.remove(at)),
                _ => {}
            }
            smaller.push(draft.program.filled(slot, &[], &shorter));
        }
    }
    smaller
}
