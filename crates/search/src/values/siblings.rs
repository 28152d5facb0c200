//! A test that has `firstKey` and `secondKey` means one for the first item of a collection, and one for the next.

use stub::{Expr, Program, SiteId, Usage, Variable};

use super::{Choice, ValuePool};
use crate::distance::affinity;

/// The value with each of the test's variables exchanged for a like-named one that the program does not use yet.
/// Nothing, if there is none.
pub(crate) fn with_siblings(pool: &ValuePool, value: &Choice, program: &Program, site: SiteId) -> Option<Choice> {
    let is_it = |variable: &Variable, expr: &Expr| match expr {
        Expr::Named(name) => *name == variable.name,
        Expr::Literal(literal) if variable.ty.is_string() => {
            pool.history.value_of(&variable.name).is_some_and(|it| it.literal() == Some(literal))
        }
        _ => false,
    };
    let own = || pool.model.variables(site).filter(|it| it.usage != Usage::Unmentioned);
    let (slots, mut sibling, mut is_changed) = (program.slots(), value.clone(), false);
    sibling.rewrite(&mut |expr| {
        let Some(old) = own().find(|it| is_it(it, expr)) else { return };
        let unused = own().filter(|it| it.ty == old.ty && !slots.iter().any(|slot| is_it(it, &slot.expr)));
        let alike = unused.map(|it| (affinity(&it.name, &old.name), it)).filter(|(likeness, _)| *likeness > 0.0);
        if let Some((_, new)) = alike.min_by(|a, b| b.0.total_cmp(&a.0)) {
            (*expr, is_changed) = (Expr::Named(new.name.clone()), true);
        }
    });
    is_changed.then_some(sibling)
}
