//! Makes each object of a probe's program one that can be given data, and be known again in the result.

use std::sync::Arc;

use stub::{Definition, Element, Expr, Method, Program, Role, SUBJECT, SiteId, Slot, StubCall};

use crate::values::{Choice, ValuePool, ValueRequest, builder_of};

/// Each object has a variable. The name that it had in another test may no longer fit.
pub(super) fn opened(pool: &ValuePool, mut program: Program) -> Program {
    let is_unnamed = |it: &Slot| it.role == Role::Value && matches!(&it.expr, Expr::New { ty, .. } if !ty.is_jdk());
    while let Some(slot) = program.slots().into_iter().find(is_unnamed) {
        let Expr::New { ty, .. } = &slot.expr else { break };
        let var = program.fresh_var();
        program.fill(slot.index, Expr::Local(var));
        program.elements.push(Element::Define(Definition::new(var, ty.clone(), slot.expr.clone())));
    }
    for (index, object) in program.elements.clone().into_iter().enumerate() {
        if let Element::Define(object) = object {
            let (site, object) = (program.site_of(index), Definition { name: None, ..object });
            let object = with_a_way_in(pool, &mut program, &object, site).unwrap_or(object);
            program.elements[index] = Element::Define(object);
        }
    }
    program
}

/// A bare object that has state and no setters comes from its builder, or else from a constructor with arguments. If it has
/// neither and nothing but getters, as a configuration that a framework fills, it is a mock.
fn with_a_way_in(pool: &ValuePool, program: &mut Program, object: &Definition, site: SiteId) -> Option<Definition> {
    let is_bare = matches!(&object.init, Expr::New { arguments, .. } if arguments.is_empty());
    let info = (is_bare && object.steps.is_empty() && !object.ty.is_jdk()).then(|| pool.types.describe(&object.ty))?;
    if object.finish.is_some() || info.methods.iter().any(|it| it.name.starts_with("set")) {
        return None;
    }
    if let Some(builder) = builder_of(pool, &object.ty) {
        let init = builder.begun(&object.ty, Vec::new());
        return Some(Definition { init, finish: Some(builder.finish), ..object.clone() });
    }
    let arguments = |choice: &Choice| match choice.elements.last() {
        Some(Element::Define(Definition { init: Expr::New { arguments, .. }, ty, .. })) if *ty == object.ty => {
            arguments.len()
        }
        _ => 0,
    };
    let values = pool.values(&ValueRequest::new(&object.ty, site, ""));
    let Some(fullest) = values.iter().filter(|it| arguments(it) > 0).max_by_key(|it| arguments(it)) else {
        let is_a_getter = |it: &Arc<Method>| it.parameters.is_empty() && info.fields.contains(&it.property());
        let is_the_subject =
            |it: &StubCall| it.method.name == SUBJECT && it.reactions[0].exprs() == [Expr::Local(object.var)];
        let is_mocked = !info.methods.is_empty()
            && info.methods.iter().all(is_a_getter)
            && !pool.history.is_unmockable(&object.ty)
            && !program.stubs().any(|(_, it)| is_the_subject(it));
        return is_mocked.then(|| Definition { init: Expr::Mock(object.ty.erased()), ..object.clone() });
    };
    let Expr::Local(var) = fullest.varied(program).add_to(program) else { return None };
    Some(Definition { var: object.var, ..program.definition(var)?.clone() })
}
