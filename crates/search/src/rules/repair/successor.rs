//! Finds, among the methods of a mock's type, the one that has taken the place of a call which no longer compiles.
//! It serves where no run shows the new call, or none may decide it.

use std::sync::Arc;

use stub::{ExistingStub, Matcher, Method, Type};

use super::gather_arguments::{equal_to, gathered};
use crate::distance;
use crate::facts::existing::{as_meant, grouped};
use crate::values::{ValuePool, ValueRequest};

pub(crate) struct Successor {
    pub method: Arc<Method>,
    /// All of the user's for which there still is a parameter, and `Any` for each new one.
    pub matchers: Vec<Matcher>,
    /// It has the old name, or one that another repair has shown to replace that.
    pub is_certain: bool,
    pub name_distance: f64,
}

/// The methods that can take the old arguments, the likeliest first. One with another name must take just those.
pub(crate) fn successors(pool: &ValuePool, old: &ExistingStub, mock: &Type) -> Vec<Successor> {
    let methods = methods_of(pool, mock);
    let is_certain = |method: &Method| {
        method.name == old.name || pool.model.renames.contains(&(old.name.clone(), method.name.clone()))
    };
    let has_certain = methods.iter().any(|method| is_certain(method));
    let successor = |method: &Arc<Method>| {
        let is_plausible =
            if has_certain { is_certain(method) } else { method.parameters.len() == old.arguments.len() };
        let matchers = (is_plausible && !method.owner.is_object()).then(|| placed(pool, old, method))??;
        let name_distance = distance::names(&old.name, &method.name);
        let keeps_all = !matchers.contains(&Matcher::Any);
        (has_certain || keeps_all).then(|| Successor {
            method: method.clone(),
            matchers,
            is_certain: has_certain,
            name_distance,
        })
    };
    let mut found: Vec<_> = methods.iter().filter_map(successor).collect();
    let changed = |it: &Successor| it.method.parameters.len().abs_diff(old.arguments.len());
    found.sort_by(|a, b| a.name_distance.total_cmp(&b.name_distance).then(changed(a).cmp(&changed(b))));
    found
}

/// Those that can be stubbed or verified through a variable of that type.
pub(super) fn methods_of(pool: &ValuePool, mock: &Type) -> Vec<Arc<Method>> {
    if mock.is("org.mockito.MockedStatic") {
        pool.types.describe(&mock.argument(0)).statics.clone()
    } else {
        pool.types.describe(mock).methods.clone()
    }
}

/// The old matchers at the parameters that their types fit, in their order. Either all of them or all parameters are used.
fn placed(pool: &ValuePool, old: &ExistingStub, method: &Method) -> Option<Vec<Matcher>> {
    let written: Vec<_> = old.arguments.iter().map(|(matcher, ty)| (as_meant(matcher), ty.clone())).collect();
    if method.varargs && written.len() + 1 >= method.parameters.len() {
        return Some(grouped(written, method));
    }
    if let [parameter] = &method.parameters[..]
        && written.iter().all(|(_, ty)| !pool.types.fits(ty, parameter))
        && let Some(object) =
            gathered(pool, &Vec::from_iter(&written), &ValueRequest::new(parameter, old.site, ""), None)
    {
        return Some(vec![equal_to(pool, object, parameter)]);
    }
    let fits = |(matcher, ty): &(Matcher, Type), parameter: &Type| {
        let widens = matches!(matcher, Matcher::Eq(it) if it.literal().is_some_and(|it| it.number().is_some()))
            && parameter.is_primitive();
        ty.is_object() || widens || pool.types.fits(&ty.erased(), &parameter.erased())
    };
    let mut left = &written[..];
    let mut matchers = Vec::new();
    for (index, parameter) in method.parameters.iter().enumerate() {
        let spare = left.len().saturating_sub(method.parameters.len() - index);
        match left.iter().take(spare + 1).position(|it| fits(it, parameter)) {
            Some(at) => {
                matchers.push(left[at].0.clone());
                left = &left[at + 1..];
            }
            None => matchers.push(Matcher::Any),
        }
    }
    let kept = matchers.iter().filter(|it| **it != Matcher::Any).count();
    (kept == written.len().min(matchers.len())).then_some(matchers)
}
