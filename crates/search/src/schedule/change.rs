//! What a candidate has that its parent lacks, in a form that does not depend on the rest of the two programs.

use std::collections::BTreeSet;

use stub::{Expr, Program, Role, TestModel};

use crate::context::hash_of;

/// A value or a kind of reaction, as the label of its place and a hash.
pub(super) type Feature = (String, u64);

pub(super) fn features(program: &Program) -> BTreeSet<Feature> {
    let shallow = |expr: &Expr| match expr {
        Expr::Local(var) => program.definition(*var).map_or(0, |it| hash_of(&(&it.ty, it.init.method()))),
        Expr::Container { items, .. } => items.len() as u64,
        Expr::Map { entries, .. } => entries.len() as u64,
        _ => expr.method().map_or_else(|| hash_of(expr), hash_of),
    };
    let values = program.slots().into_iter().map(|slot| (slot.label, shallow(&slot.expr)));
    let reactions = program.stubs().map(|(_, stub)| {
        (stub.method.property(), hash_of(&stub.reactions.iter().map(std::mem::discriminant).collect::<Vec<_>>()))
    });
    values.chain(reactions).collect()
}

/// Those of the plain values that are more than a guess: the test's own, or any if a run has `shown` them.
pub(super) fn founded_values(model: &TestModel, program: &Program, shown: bool) -> BTreeSet<Feature> {
    let is_founded = |expr: &Expr| match expr {
        Expr::Named(_) => true,
        Expr::Literal(_) | Expr::Field { .. } => shown || model.spells(expr),
        _ => false,
    };
    let values = program.slots().into_iter().filter(|slot| slot.role == Role::Value && is_founded(&slot.expr));
    values.map(|slot| (slot.label, hash_of(&slot.expr))).collect()
}
