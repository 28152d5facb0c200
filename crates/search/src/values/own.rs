//! The values that the test itself has at hand.

use stub::{Expr, Literal, Usage};

use super::{Choice, Want};
use crate::distance::affinity;
use crate::lab::Lab;

impl Lab<'_> {
    /// The variables in scope, the elements of those that are lists, and the test's own expressions.
    pub(super) fn own_values(&self, want: &Want, choices: &mut Vec<Choice>) {
        let is_vague = want.is_vague();
        for variable in self.model.variables(want.site) {
            let kinship = affinity(&variable.name, &want.label);
            let base = match (variable.usage, is_vague) {
                (Usage::Idle, _) => 0.6,
                (Usage::Expected, false) => 0.8,
                (Usage::Expected, true) => 1.8,
                (Usage::Used, false) => 1.6,
                (Usage::Unmentioned, false) => 1.8,
                (Usage::Used, true) => 2.6,
                (Usage::Unmentioned, true) => 3.4,
            };
            let cost = base - kinship * if is_vague { 0.7 * base } else { 0.4 };
            let is_unlikely = self.value_of(&variable.name).is_some_and(|value| {
                value.is_null() || want.ty.is_object() && variable.usage != Usage::Idle && value.literal().is_none()
            });
            let name = Expr::Named(variable.name.clone());
            if self.fits(&variable.ty, &want.ty) {
                choices.push(Choice::new(cost + if is_unlikely { 2.0 } else { 0.0 }, name));
            } else if variable.ty.is("java.util.List") && self.fits(&variable.ty.argument(0), &want.ty) {
                let info = self.describe(&variable.ty);
                for (index, get) in (0..2)
                    .flat_map(|index| info.methods.iter().filter(|it| it.name == "get").map(move |get| (index, get)))
                {
                    let element = Expr::call(
                        stub::Receiver::Value(Box::new(name.clone())),
                        get,
                        vec![Literal::int(index).into()],
                    );
                    choices.push(Choice::new(cost.min(1.6) + 0.2 + index as f64, element));
                }
            }
        }
        let fitting = self
            .model
            .expressions
            .iter()
            .filter(|it| self.model.can_name(want.site, &it.expr) && self.fits(&it.ty, &want.ty));
        for (rank, typed) in fitting.enumerate() {
            choices.push(Choice::new(if is_vague { 2.8 } else { 1.9 } + 0.1 * rank as f64, typed.expr.clone()));
        }
    }
}
