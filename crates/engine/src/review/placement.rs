//! Where the old values of a call stand in its mended form, beside where their parameters have gone.

use stub::{Expr, Matcher, Method, Parameter, Receiver, Succession, Type, places};

use crate::review::changes::Repair;

/// A parameter of the new method or, where several have become one object, a part of that.
pub(super) struct Slot {
    pub parameter: Parameter,
    pub matcher: Matcher,
}

/// Its lists, but for the slots, have one entry for each old argument.
pub(super) struct Placement {
    pub was: Vec<Parameter>,
    pub slots: Vec<Slot>,
    /// The slot that its parameter has become.
    pub due: Vec<Option<usize>>,
    /// The slots that have it.
    pub found: Vec<Vec<usize>>,
    /// Whether it says more than its type.
    is_value: Vec<bool>,
}

impl Placement {
    pub fn new(old: &[(Matcher, Type)], was: Vec<Parameter>, slots: Vec<Slot>, repair: Repair) -> Self {
        let is_value = |it: &Matcher| !it.is_wildcard() && it.exprs().into_iter().all(Expr::can_be_evaluated);
        Self {
            due: places(&was, &Vec::from_iter(slots.iter().map(|it| it.parameter.clone()))),
            found: old.iter().map(|(matcher, _)| holding(matcher, &slots, repair)).collect(),
            is_value: old.iter().map(|(matcher, _)| is_value(matcher)).collect(),
            was,
            slots,
        }
    }

    /// As they were declared, or else as the types of the old arguments tell.
    pub fn old_parameters(old: &[(Matcher, Type)], succession: Option<&Succession>) -> Vec<Parameter> {
        let unnamed = || old.iter().map(|(_, ty)| Parameter::new("", ty)).collect();
        succession.map_or_else(unnamed, |it| it.was.parameters.clone())
    }

    /// The old values that are not where their parameters are, each with that slot.
    pub fn astray(&self) -> impl Iterator<Item = (usize, &Slot)> {
        let due = self.values().filter_map(|at| Some((at, self.due[at]?)));
        due.filter(|(at, due)| !self.found[*at].contains(due)).map(|(at, due)| (at, &self.slots[due]))
    }

    /// Whether two values of one type have changed their order.
    pub fn is_crossed(&self) -> bool {
        let precedes = |one: usize, other: usize| {
            self.found[one].last().zip(self.found[other].first()).is_some_and(|(last, first)| last < first)
        };
        self.values().any(|at| self.alike(at).any(|later| later > at && self.is_value[later] && precedes(later, at)))
    }

    /// Whether a value could change places with another argument, and javac not mind.
    pub fn could_cross(&self) -> bool {
        self.values().any(|at| self.alike(at).next().is_some())
    }

    fn values(&self) -> impl Iterator<Item = usize> {
        (0..self.was.len()).filter(|at| self.is_value[*at])
    }

    fn alike(&self, at: usize) -> impl Iterator<Item = usize> {
        let own = &self.was[at];
        (0..self.was.len()).filter(move |other| *other != at && self.was[*other].has_type_of(own) && own.ty != "Object")
    }
}

/// The slots that have an old matcher: as it was written if any does, or else as the same literals and names.
fn holding(old: &Matcher, slots: &[Slot], repair: Repair) -> Vec<usize> {
    let atoms = |matcher: &Matcher| Vec::from_iter(matcher.exprs().into_iter().flat_map(|it| repair.atoms(it)));
    let has_expr = |slot: &Slot| match old {
        Matcher::Eq(value) => slot.matcher.exprs().iter().any(|expr| expr.contains(|inner| inner == value)),
        _ => slot.matcher == *old,
    };
    let own = atoms(old);
    let has_atoms = |slot: &Slot| !own.is_empty() && own.iter().all(|atom| atoms(&slot.matcher).contains(atom));
    let find = |has: &dyn Fn(&Slot) -> bool| Vec::from_iter((0..slots.len()).filter(|at| has(&slots[*at])));
    Some(find(&has_expr)).filter(|found| !found.is_empty()).unwrap_or_else(|| find(&has_atoms))
}

/// What an object is given by its constructor or factory, its builder and its setters.
pub(super) fn parts(object: &Expr, repair: Repair) -> Vec<Slot> {
    let given = |method: &Method, values: &[Expr], is_step: bool| -> Vec<Slot> {
        let slot = |(mut parameter, value): (Parameter, &Expr)| {
            if is_step && values.len() == 1 {
                parameter.name = method.property();
            }
            Slot { parameter, matcher: Matcher::Eq(value.clone()) }
        };
        Parameter::all_of(method).into_iter().zip(values).map(slot).collect()
    };
    match object {
        Expr::Call { receiver: Receiver::Value(chain), method, arguments, .. } => {
            parts(chain, repair).into_iter().chain(given(method, arguments, true)).collect()
        }
        Expr::New { method, arguments, .. } | Expr::Call { method, arguments, .. } => given(method, arguments, false),
        Expr::Local(var) => repair.program.definition(*var).map_or_else(Vec::new, |it| {
            let steps = it.steps.iter().flat_map(|step| given(&step.method, &step.arguments, true));
            parts(&it.init, repair).into_iter().chain(steps).collect()
        }),
        _ => Vec::new(),
    }
}
