//! The programs that a search starts from.

use stub::{Element, Filling, Program};

use super::adapting::resolutions;
use crate::existing::modelled;
use crate::lab::Lab;
use crate::values::{Choice, Want};

/// The first to be tried is last. They are each way to mend what does not compile in a local, and the
/// user's stubs with and without the shared ones.
pub(crate) fn roots(lab: &Lab) -> Vec<Program> {
    let (model, mut root) = (lab.model, crate::untouched(lab.model));
    if !model.repairing {
        return vec![root];
    }
    let reached = lab.reached.borrow().clone();
    for stub in model
        .existing
        .iter()
        .filter(|it| it.may_change() && (!it.shared || reached.contains(&it.id)))
        .filter_map(modelled)
    {
        root.dropped.extend(stub.mends);
        root.elements.push(Element::Stub(stub));
    }
    let mut roots = vec![root];
    for hole in &model.holes {
        let fillings = if hole.compiles {
            vec![Choice::new(0.0, hole.written.expr.clone())]
        } else {
            resolutions(lab, &hole.written, &Want::new(&hole.ty, hole.site, "value"))
        };
        let mut filled = Vec::new();
        for (rank, choice) in fillings.iter().enumerate() {
            for mut program in roots.iter().take(if rank == 0 { usize::MAX } else { 1 }).cloned() {
                let expr = choice.add_to(&mut program);
                program.holes.insert(hole.id, Filling { site: hole.site, ty: hole.ty.clone(), expr });
                filled.push(program);
            }
        }
        roots = if filled.is_empty() { roots } else { filled };
    }
    roots.iter().rev().map(Program::normalised).collect()
}
