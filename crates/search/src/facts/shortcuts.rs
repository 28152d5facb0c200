//! Ways to pass a test that say little about the code under test.

use std::collections::HashSet;

use stub::{Expr, Literal, Observation, Program, Reaction, Role, TestModel, Usage};

use crate::values::ValuePool;

/// Whether a new stub throws what the test expects and no code catches it.
pub(crate) fn merely_throws(pool: &ValuePool, program: &Program, run: &Observation) -> bool {
    let mut reactions = program.stubs().filter(|(_, stub)| stub.mends.is_none()).flat_map(|(_, stub)| &stub.reactions);
    run.caught == 0
        && reactions.any(|reaction| match reaction {
            Reaction::Throw(Expr::New { ty, .. } | Expr::Literal(Literal::Class(ty))) => {
                pool.model.exceptions.iter().any(|it| pool.types.fits(ty, it))
            }
            _ => false,
        })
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
