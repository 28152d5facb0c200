//! Finds, among the methods of a mock's type, the one that has taken the place of a call which no longer compiles.
//! It serves where no run shows the new call, or none may decide it.

use std::sync::Arc;

use stub::{ExistingStub, Matcher, Method, Type, places};

use super::gather_arguments::{equal_to, gathered};
use crate::facts::existing::{as_meant, grouped};
use crate::values::{ValuePool, ValueRequest};

pub(crate) struct Successor {
    pub method: Arc<Method>,
    /// All of the user's for which there still is a parameter, and `Any` for each new one.
    pub matchers: Vec<Matcher>,
    /// It has the old name, or the one that the declarations or another repair have shown to replace that.
    pub is_certain: bool,
    pub name_distance: f64,
}

/// The methods that can take the old arguments, the likeliest first. One with another name must take just those.
pub(crate) fn successors(pool: &ValuePool, old: &ExistingStub, mock: &Type) -> Vec<Successor> {
    let methods = methods_of(pool, mock);
    let heirs: Vec<_> = methods.iter().filter(|method| is_heir(old, method)).collect();
    let is_certain = |method: &Method| match heirs[..] {
        [] => method.name == old.name || pool.model.renames.contains(&(old.name.clone(), method.name.clone())),
        _ => is_heir(old, method),
    };
    let has_certain = methods.iter().any(|method| is_certain(method));
    let successor = |method: &Arc<Method>| {
        let is_plausible =
            if has_certain { is_certain(method) } else { method.parameters.len() == old.arguments.len() };
        let matchers = (is_plausible && !method.owner.is_object()).then(|| placed(pool, old, method))??;
        let name_distance = crate::intent::words::names(&old.name, &method.name);
        let keeps_all = !matchers.contains(&Matcher::Any);
        (has_certain || keeps_all).then(|| Successor {
            method: method.clone(),
            matchers,
            is_certain: has_certain && heirs.iter().all(|it| it.name == method.name),
            name_distance,
        })
    };
    let mut found: Vec<_> = methods.iter().filter_map(successor).collect();
    let changed = |it: &Successor| it.method.parameters.len().abs_diff(old.arguments.len());
    found.sort_by(|a, b| a.name_distance.total_cmp(&b.name_distance).then(changed(a).cmp(&changed(b))));
    found
}

/// Whether the declarations show that the method has taken the place of the stub's.
pub(crate) fn is_heir(old: &ExistingStub, method: &Method) -> bool {
    old.succession.as_ref().is_some_and(|it| it.heir(method).is_some())
}

/// Whether the stub is broken, and another method than this one has taken the place of its own.
pub(crate) fn belongs_elsewhere(pool: &ValuePool, old: &ExistingStub, method: &Method) -> bool {
    let successors = old.mock.iter().filter(|_| !old.compiles).flat_map(|mock| successors(pool, old, &mock.ty));
    let names: Vec<_> = successors.filter(|it| it.is_certain).map(|it| it.method.name.clone()).collect();
    !names.is_empty() && !names.contains(&method.name) && method.name != old.name
}

/// For each old argument, the parameter of the method that its own has become, if the old names are known.
pub(super) fn declared_places(old: &ExistingStub, method: &Method) -> Option<Vec<Option<usize>>> {
    let succession = old.succession.as_ref().filter(|it| it.has_names())?;
    Some(places(&succession.was.parameters, &succession.parameters_of(method)))
}

/// Those that can be stubbed or verified through a variable of that type.
pub(super) fn methods_of(pool: &ValuePool, mock: &Type) -> Vec<Arc<Method>> {
    if mock.is("org.mockito.MockedStatic") {
        pool.types.describe(&mock.argument(0)).statics.clone()
    } else {
        pool.types.describe(mock).methods.clone()
    }
}

/// The old matchers at the parameters that theirs have become, or else at those that their types fit, in their order.
/// Either all of them or all parameters are used.
fn placed(pool: &ValuePool, old: &ExistingStub, method: &Method) -> Option<Vec<Matcher>> {
    let written: Vec<_> = old.arguments.iter().map(|(matcher, ty)| (as_meant(matcher), ty.clone())).collect();
    if method.varargs && written.len() + 1 >= method.parameters.len() {
        return Some(grouped(written, method));
    }
    let as_object = |positions: &[usize], parameter: &Type| {
        let object = gathered(pool, old, positions, &ValueRequest::new(parameter, old.site, ""), None)?;
        Some(equal_to(pool, object, parameter))
    };
    if let [parameter] = &method.parameters[..]
        && written.iter().all(|(_, ty)| !pool.types.fits(ty, parameter))
        && let Some(object) = as_object(&Vec::from_iter(0..written.len()), parameter)
    {
        return Some(vec![object]);
    }
    let fits = |(matcher, ty): &(Matcher, Type), parameter: &Type| {
        let widens = matches!(matcher, Matcher::Eq(it) if it.literal().is_some_and(|it| it.number().is_some()))
            && parameter.is_primitive();
        ty.is_object() || widens || pool.types.fits(&ty.erased(), &parameter.erased())
    };
    if let Some(places) = declared_places(old, method) {
        let (mut matchers, mut left) = (vec![Matcher::Any; method.parameters.len()], Vec::new());
        for (at, (argument, place)) in written.iter().zip(&places).enumerate() {
            match place.filter(|new| fits(argument, &method.parameters[*new])) {
                Some(new) => matchers[new] = argument.0.clone(),
                None => left.extend((!argument.0.is_wildcard()).then_some(at)),
            }
        }
        // What is left has lost its parameter, unless a new one could hold it.
        let could_hold = |new: &usize| matchers[*new] == Matcher::Any && !method.parameters[*new].is_primitive();
        let mut holders = (0..matchers.len()).filter(could_hold).peekable();
        if !left.is_empty() && (holders.peek().is_some() || left.iter().any(|at| places[*at].is_some())) {
            let (new, object) = holders.find_map(|new| Some((new, as_object(&left, &method.parameters[new])?)))?;
            matchers[new] = object;
        }
        return Some(matchers);
    }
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
