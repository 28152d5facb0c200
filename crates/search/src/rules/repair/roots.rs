//! The programs that a search starts from.

use stub::{Element, Expr, Filling, Hole, Program, Reaction};

use super::adapt_value::{empty_optional, resolutions};
use crate::evaluator::untouched;
use crate::facts::existing::modelled;
use crate::values::{Choice, ValuePool, ValueRequest};

/// The first to be tried is last. In a repair they hold the user's stubs, with each way to mend the locals that do not
/// compile.
pub(crate) fn roots(pool: &ValuePool) -> Vec<Program> {
    let (model, mut root) = (pool.model, untouched(pool.model));
    if !model.repairing {
        for hole in &model.holes {
            let declared = Some(Choice::of(hole.written.expr.clone())).filter(|it| it.expr != Expr::NULL);
            let value = declared.or_else(|| pool.first_value(&ValueRequest::new(&hole.ty, hole.site, &hole.label)));
            fill(&mut root, hole, &value.unwrap_or_else(|| Choice::of(Expr::NULL)));
        }
        return vec![root.normalised()];
    }

    for stub in model
        .existing
        .iter()
        .filter(|it| it.may_change() && (!it.shared || pool.history.has_reached(it.id)))
        .filter_map(modelled)
    {
        root.dropped.extend(stub.mends);
        root.elements.push(Element::Stub(stub));
    }
    let mut emptied = root.clone();
    for stub in emptied.stubs_mut().filter(|stub| stub.method.returns.is("java.util.Optional")) {
        let empty = Reaction::Return(empty_optional(&stub.method.returns).expr);
        stub.reactions.iter_mut().filter(|it| **it == Reaction::Return(Expr::NULL)).for_each(|it| *it = empty.clone());
    }
    // A null still compiles where the result has become an `Optional`, and it means empty.
    let mut roots = vec![emptied, root];
    roots.dedup();
    for hole in &model.holes {
        let fillings = if hole.compiles {
            vec![Choice::of(hole.written.expr.clone())]
        } else {
            resolutions(pool, &hole.written, &ValueRequest::new(&hole.ty, hole.site, "value"))
        };
        let mut filled = Vec::new();
        for (rank, choice) in fillings.iter().enumerate() {
            for mut program in roots.iter().take(if rank == 0 { usize::MAX } else { 1 }).cloned() {
                fill(&mut program, hole, choice);
                filled.push(program);
            }
        }
        roots = if filled.is_empty() { roots } else { filled };
    }
    roots.iter().rev().map(Program::normalised).collect()
}

fn fill(program: &mut Program, hole: &Hole, value: &Choice) {
    let expr = value.add_to(program);
    program.holes.insert(hole.id, Filling { site: hole.site, ty: hole.ty.clone(), expr, label: hole.label.clone() });
}
