//! The exceptions that a method could be made to throw.

use stub::{Expr, Literal, Method, Reaction, SiteId, Type};

use super::{Choice, Want, ranked};
use crate::distance::{affinity, words};
use crate::lab::Lab;

const FAILING_WORDS: [&str; 10] =
    ["exception", "exceptions", "error", "errors", "fail", "fails", "failed", "failure", "throw", "throws"];

impl Lab<'_> {
    /// What a throw costs beyond the choice of its exception. It is little where the test is about a failure.
    pub fn throw_cost(&self) -> f64 {
        let titled = words(&self.model.title).iter().any(|word| FAILING_WORDS.contains(&word.as_str()));
        if titled {
            1.6
        } else if self.model.exceptions.is_empty() {
            5.0
        } else {
            2.6
        }
    }

    pub fn exceptions(&self, method: &Method, site: SiteId) -> Vec<Choice> {
        let allowed = |ty: &Type| {
            self.is_a(ty, "java.lang.RuntimeException")
                || self.is_a(ty, "java.lang.Error")
                || method.throws.iter().any(|it| self.fits(ty, it))
        };
        let mut choices = Vec::new();
        for variable in
            self.model.variables(site).filter(|it| self.is_a(&it.ty, "java.lang.Throwable") && allowed(&it.ty))
        {
            choices.push(Choice::new(-0.5, Expr::Named(variable.name.clone())));
        }
        let caught: Vec<Type> = self
            .constants()
            .iter()
            .filter_map(
                |it| if let Some(Literal::Class(class)) = it.expr.literal() { Some(class.clone()) } else { None },
            )
            .collect();
        let runtime = Type::class("java.lang.RuntimeException");
        let classes = (method.throws.iter().map(|ty| (0.0, ty)))
            .chain(self.model.exceptions.iter().map(|ty| (0.4, ty)))
            .chain([(0.8, &runtime)])
            .chain(caught.iter().map(|ty| (1.2, ty)));
        for (cost, class) in classes.filter(|(_, class)| self.is_a(class, "java.lang.Throwable") && allowed(class)) {
            let is_vague = class.is("java.lang.Exception") || class.is("java.lang.Throwable");
            let cost = cost + if is_vague { 1.0 } else { 0.0 } - 0.5 * affinity(class.simple_name(), &self.model.title);
            choices.extend(self.instance_of(class, method, site).map(|choice| choice.plus(cost)));
        }
        for neighbour in &self.model.neighbours {
            for (_, stub) in neighbour.stubs().filter(|(_, stub)| *stub.method == *method) {
                for reaction in stub.reactions.iter().filter(|it| matches!(it, Reaction::Throw(_))) {
                    choices.push(Choice::copied(0.1, neighbour, &reaction.exprs()[0], site));
                }
            }
        }
        ranked(choices, 5)
    }

    /// One with a message, which can be traced to an oracle that checks it.
    fn instance_of(&self, class: &Type, method: &Method, site: SiteId) -> Option<Choice> {
        let info = self.describe(class);
        let plain =
            info.constructors.iter().filter(|it| it.parameters.iter().all(|ty| ty.is_string() || ty.is_primitive()));
        let Some(constructor) =
            plain.min_by_key(|it| (!it.parameters.iter().any(Type::is_string), it.parameters.len()))
        else {
            return self.is_visible(class).then(|| Choice::new(0.0, Literal::Class(class.clone())));
        };
        let argument = |ty: &Type| match ty.is_string() {
            true => Some(Expr::string(format!("{} failed", method.name))),
            false => self
                .values(&Want::new(ty, site, "code"))
                .iter()
                .find(|it| it.expr.literal().is_some())
                .map(|it| it.expr.clone()),
        };
        Some(Choice::new(
            0.0,
            Expr::new(class, constructor, constructor.parameters.iter().map(argument).collect::<Option<_>>()?),
        ))
    }
}
