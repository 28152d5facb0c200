//! An object that setters fill comes from the test class's own helper, if one takes just those values.

use stub::{Definition, Expr, Method, Program, Receiver};

use super::draft::Draft;
use crate::distance::affinity;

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
