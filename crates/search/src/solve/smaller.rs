//! The programs that lack one stub, or one part, of a draft.

use stub::{Definition, Element, ExistingStub, Expr, Program, Slot, StubCall, Var};

use crate::facts::draft::Draft;
use crate::intent::vocabulary::is_clock;
use crate::rules::ACTS_OF_A_CLOCK;
use crate::tuning::limit;
use crate::values::{Choice, ValueRequest, documents};

/// Whole stubs come first.
pub(crate) fn smaller(draft: &Draft) -> Vec<Program> {
    [without_a_stub(draft), without_a_part(draft), with_a_ready_value(draft)].concat()
}

/// The last first.
pub(crate) fn without_a_stub(draft: &Draft) -> Vec<Program> {
    // The even steps of a clock show what the test is about, though it may pass with a few jumps.
    let is_step = |stub: &StubCall| {
        let steps = draft.program.stubs().filter(|(_, it)| it.callee() == stub.callee());
        is_clock(&stub.method) && steps.count() >= ACTS_OF_A_CLOCK
    };
    let stubs = draft.new_stubs().filter(|(_, stub)| !is_step(stub)).map(|(index, _)| draft.program.without(index));
    let mut all: Vec<_> = stubs.collect();
    all.reverse();

    all
}

fn without_a_part(draft: &Draft) -> Vec<Program> {
    let mut smaller = Vec::new();
    for (index, stub) in draft.new_stubs().filter(|(_, stub)| stub.reactions.len() > 1) {
        smaller.extend(
            (0..stub.reactions.len())
                .rev()
                .map(|at| draft.program.with_stub(index, |it| drop(it.reactions.remove(at)))),
        );
    }
    for (index, stub) in
        draft.new_stubs().filter(|(_, it)| matches!(&it.reactions[..], [only] if only.steps().len() > 1))
    {
        for at in 0..stub.reactions[0].steps().len() {
            let mut steps = stub.reactions[0].steps();
            steps.remove(at);
            smaller.push(draft.program.with_stub(index, |it| it.reactions[0] = it.reactions[0].with_steps(steps)));
        }
    }
    for definition in draft.program.definitions() {
        smaller.extend((0..definition.steps.len()).filter_map(|at| without_a_step(draft, definition, at)));
    }
    for slot in &draft.values() {
        let document = documents::written_in(&slot.expr).filter(|_| !draft.pool.model.repairing);
        let documents = document.iter().flat_map(documents::without_a_member);
        smaller.extend(documents.map(|it| draft.with(slot, &Expr::string(it.to_string()))));
        let count = match &slot.expr {
            Expr::Container { items, kind, .. }
                if !kind.holds_one() && (items.len() > 1 || may_be_empty(draft, slot)) =>
            {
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
            smaller.push(draft.with(slot, &shorter));
        }
    }
    smaller
}

/// What a call finds keeps an item, also inside an `Optional` or a page. A property of an entity need not.
fn may_be_empty(draft: &Draft, list: &Slot) -> bool {
    let is_a_wrapper = |index: usize| match &draft.program.elements[index] {
        Element::Define(it) => !it.ty.arguments().is_empty(),
        Element::Stub(_) => true,
    };
    !list.outermost && (!list.element.is_some_and(is_a_wrapper) || draft.pool.intent.tells_of_a_short_path())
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

/// An object that took several statements to build may be at hand in one expression.
fn with_a_ready_value(draft: &Draft) -> Vec<Program> {
    let mut shorter = Vec::new();
    for slot in draft.values().iter().filter(|it| matches!(it.expr, Expr::Local(_))) {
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
            shorter.extend(ready.take(limit::FEW).map(|it| draft.program.filled(slot, &it.elements, &it.expr)));
        }
    }
    shorter
}
