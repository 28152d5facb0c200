//! An object comes from the test class's own helper, as those of its other tests do.

use std::sync::Arc;

use stub::{Definition, Element, Expr, Literal, Matcher, Method, Primitive, Program, Receiver, Type};

use super::spelling::spelled;
use crate::facts::calls::distinct;
use crate::facts::draft::Draft;
use crate::intent::samples::sample;
use crate::intent::words::affinity;
use crate::values::{Choice, ValueRequest, name_for};

/// For an object that has no property, or a mock that has no stub.
pub(super) fn fill_by_helpers(draft: &Draft) -> Vec<Program> {
    let is_blank = |object: &Definition| match &object.init {
        Expr::New { arguments, .. } => arguments.is_empty() && object.steps.is_empty(),
        _ => draft.program.is_idle_mock(object),
    };
    let filled = |(index, element): (usize, &Element)| {
        let Element::Define(object) = element else { return None };
        let helpers = draft.pool.model.helpers.iter().filter(|it| is_blank(object) && it.returns == object.ty);
        // Of several, each is for a scenario of its own, which only a reader can tell.
        let [call] = helpers.filter_map(|it| with_samples(draft, it, index)).collect::<Vec<_>>().try_into().ok()?;
        Some(draft.program.with_definition(object.var, |it| it.init = call))
    };
    draft.program.elements.iter().enumerate().filter_map(filled).collect()
}

/// A call of the helper for the object at this index. It gets the key by which the code looks that up, the test's
/// variables that are named like its parameters, and samples for the rest.
fn with_samples(draft: &Draft, helper: &Arc<Method>, index: usize) -> Option<Expr> {
    let site = draft.program.site_of(index);
    let argument = |(ty, name): (&Type, &String)| {
        if let Some(key) = key_of(draft, index, helper, &ValueRequest::new(ty, site, name)) {
            return Some(key);
        }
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

/// The argument of that name in the one call that returns the object. An interface may have no names, and then it is the
/// call's only argument, for the helper's only parameter of that type.
fn key_of(draft: &Draft, index: usize, helper: &Method, request: &ValueRequest) -> Option<Expr> {
    let Element::Define(object) = &draft.program.elements[index] else { return None };
    let (user, _) =
        draft.program.stubs().find(|(user, _)| draft.program.elements[*user].uses().contains(&object.var))?;
    let [call] = distinct(draft.run.answered_by(user))[..] else { return None };
    let (method, own) = (&call.method, [request.ty.clone()]);
    let is_the_only = method.parameter_names.is_empty()
        && method.parameters == own
        && helper.parameters.iter().filter(|ty| **ty == request.ty).count() == 1;
    let position = method.parameter_names.iter().position(|name| *name == request.label);
    let key = &call.arguments[position.or(is_the_only.then_some(0))?];
    match spelled(draft, key, request, false).filter(|_| !key.is_null())? {
        Matcher::Eq(spelled) => Some(name_for(draft.pool, key, request).unwrap_or(spelled)),
        _ => None,
    }
}

/// For an object that setters fill, if a helper takes those values.
pub(super) fn use_helpers(draft: &Draft) -> Vec<Program> {
    draft.program.definitions().flat_map(|it| by_helpers(draft, it)).collect()
}

fn by_helpers(draft: &Draft, object: &Definition) -> Vec<Program> {
    let is_filled = matches!(&object.init, Expr::New { arguments, .. } if arguments.is_empty())
        && !object.steps.is_empty()
        && object.steps.iter().all(|step| step.arguments.len() == 1);
    let helpers = draft.pool.model.helpers.iter().filter(|it| is_filled && it.returns == object.ty);
    // What the setters leave open is as in another object from that helper.
    let model_for = |helper: &Arc<Method>| {
        draft.program.definitions().find_map(|other| match &other.init {
            Expr::Call { method, arguments, .. } if method == helper && other.ty == object.ty => Some(&arguments[..]),
            _ => None,
        })
    };
    let calls = helpers.filter_map(|it| Some(Expr::call(Receiver::Test, it, arguments(it, object, model_for(it))?)));
    calls.map(|call| draft.program.with_definition(object.var, |it| (it.init, it.steps) = (call, Vec::new()))).collect()
}

/// Each setter's value goes to a parameter of its type, the most like names first. The other parameters get the `model`'s.
fn arguments(helper: &Method, object: &Definition, model: Option<&[Expr]>) -> Option<Vec<Expr>> {
    let (steps, parameters) = (0..object.steps.len(), 0..helper.parameters.len());
    let fits = |(step, at): &(usize, usize)| {
        object.steps[*step].method.parameter(0, false).boxed() == helper.parameters[*at].boxed()
    };
    let likeness = |(step, at): &(usize, usize)| {
        affinity(&object.steps[*step].method.property(), helper.parameter_names.get(*at).map_or("", String::as_str))
    };
    let mut pairs: Vec<_> = steps.flat_map(|step| parameters.clone().map(move |at| (step, at))).filter(fits).collect();
    pairs.sort_by(|a, b| likeness(b).total_cmp(&likeness(a)));
    let mut sources = vec![None; helper.parameters.len()];
    for (step, at) in pairs {
        if sources[at].is_none() && !sources.contains(&Some(step)) {
            sources[at] = Some(step);
        }
    }
    let argument = |(at, step): (usize, &Option<usize>)| match step {
        Some(step) => object.steps[*step].arguments.first().cloned(),
        None => model?.get(at).cloned(),
    };
    let has_all = sources.iter().flatten().count() == object.steps.len();
    sources.iter().enumerate().map(argument).collect::<Option<_>>().filter(|_| has_all)
}

#[cfg(test)]
mod tests {
    use stub::{Step, Var};

    use super::*;

    #[test]
    fn setters_go_to_their_namesakes_and_a_sibling_supplies_the_rest() {
        let (ty, text) = (Type::class("shop.Sailor"), Type::string());
        let setter = |name, value| Step {
            method: Method::new(ty.clone(), name, vec![text.clone()], ty.clone()).into(),
            arguments: vec![Expr::string(value)],
        };
        let steps = vec![setter("setHomePort", "Oban"), setter("setName", "Mats")];
        let object = Definition { steps, ..Definition::new(Var(0), ty.clone(), Expr::NULL) };
        let mut helper = Method::new(ty.clone(), "sailor", vec![text; 3], ty);
        helper.parameter_names = ["name", "ship", "port"].map(String::from).into();
        let sibling = ["Ines", "Tern", "Mallaig"].map(Expr::string);

        assert_eq!(
            arguments(&helper, &object, Some(&sibling)),
            Some(["Mats", "Tern", "Oban"].map(Expr::string).into())
        );
        assert_eq!(arguments(&helper, &object, None), None);
    }
}
