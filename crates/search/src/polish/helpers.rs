//! An object comes from the test class's own helper, as those of its other tests do.

use std::sync::Arc;

use stub::{Definition, Element, Expr, Literal, Method, Primitive, Program, Receiver, SiteId, Type};

use super::draft::Draft;
use crate::distance::affinity;
use crate::values::{Choice, sample};

/// For an object that has no property, or a mock that has no stub.
pub(super) fn fill_by_helpers(draft: &mut Draft) {
    let is_blank = |draft: &Draft, object: &Definition| match &object.init {
        Expr::New { arguments, .. } => arguments.is_empty() && object.steps.is_empty(),
        Expr::Mock(_) => draft.program.stubs().all(|(_, stub)| stub.mock != Expr::Local(object.var)),
        _ => false,
    };
    let variants = |draft: &Draft| {
        let mut variants = Vec::new();
        for (index, element) in draft.program.elements.iter().enumerate() {
            let Element::Define(object) = element else { continue };
            let helpers =
                draft.pool.model.helpers.iter().filter(|it| is_blank(draft, object) && it.returns == object.ty);
            let mut calls: Vec<_> =
                helpers.filter_map(|it| with_samples(draft, it, draft.program.site_of(index))).collect();
            // Of several, each is for a scenario of its own, which only a reader can tell.
            if let (Some(call), []) = (calls.pop(), &calls[..]) {
                variants.push(draft.program.with_definition(object.var, |it| it.init = call));
            }
        }
        variants
    };
    if !draft.pool.model.repairing {
        draft.improve(variants, Draft::attempt_on_the_same_path);
    }
}

/// A call of the helper with the test's variables that are named like its parameters, and samples for the rest.
fn with_samples(draft: &Draft, helper: &Arc<Method>, site: SiteId) -> Option<Expr> {
    let argument = |(ty, name): (&Type, &String)| {
        let variables = draft.pool.model.variables(site).filter(|it| it.ty.boxed() == ty.boxed());
        let namesake = variables.filter(|it| affinity(&it.name, name) == 1.0).min_by_key(|it| it.usage);
        let filler = match ty.unboxed() {
            Some(Primitive::Boolean) => Some(Literal::Boolean(false)),
            Some(_) => Literal::int(1).converted(ty),
            None => ty.is_string().then(|| Literal::String(sample(name))),
        };
        namesake.map(|it| Expr::Named(it.name.clone())).or(filler.map(|it| Choice::of(it).varied(&draft.program).expr))
    };
    let arguments: Vec<_> =
        helper.parameters.iter().zip(&helper.parameter_names).map(argument).collect::<Option<_>>()?;
    (arguments.len() == helper.parameters.len()).then(|| Expr::call(Receiver::Test, helper, arguments))
}

/// For an object that setters fill, if a helper takes just those values.
pub(super) fn prefer_helpers(draft: &mut Draft) {
    let variants = |draft: &Draft| draft.program.definitions().flat_map(|it| by_helpers(draft, it)).collect();
    if !draft.pool.model.repairing {
        draft.improve(variants, Draft::attempt_alike);
    }
}

fn by_helpers(draft: &Draft, object: &Definition) -> Vec<Program> {
    let is_filled = matches!(&object.init, Expr::New { arguments, .. } if arguments.is_empty())
        && !object.steps.is_empty()
        && object.steps.iter().all(|step| step.arguments.len() == 1);
    let helpers = draft.pool.model.helpers.iter().filter(|it| is_filled && it.returns == object.ty);
    let calls = helpers.filter_map(|helper| Some(Expr::call(Receiver::Test, helper, arguments(helper, object)?)));
    calls.map(|call| draft.program.with_definition(object.var, |it| (it.init, it.steps) = (call, Vec::new()))).collect()
}

/// For each parameter, the setter's value of that type whose property has the most like name.
fn arguments(helper: &Method, object: &Definition) -> Option<Vec<Expr>> {
    let (mut steps, mut arguments) = (object.steps.clone(), Vec::new());
    for (index, ty) in helper.parameters.iter().enumerate() {
        let name = helper.parameter_names.get(index).map_or("", String::as_str);
        let likeness = |at: &usize| affinity(&steps[*at].method.property(), name);
        let fitting = (0..steps.len()).rev().filter(|at| steps[*at].method.parameter(0, false).boxed() == ty.boxed());
        let at = fitting.max_by(|a, b| likeness(a).total_cmp(&likeness(b)))?;
        arguments.extend(steps.remove(at).arguments);
    }
    steps.is_empty().then_some(arguments)
}
