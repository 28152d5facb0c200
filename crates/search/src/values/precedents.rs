//! Values the way that neighbouring tests build them.

use std::sync::Arc;

use stub::{Expr, Literal, Method, Program, Reaction, Type};

use super::{Choice, Want};
use crate::lab::Lab;

const RESOURCES_TRIED: usize = 4;

impl Lab<'_> {
    pub(super) fn precedents(&self, want: &Want, choices: &mut Vec<Choice>) {
        let is_vague = want.is_vague();
        let mut found = Vec::new();
        for (rank, neighbour) in self.model.neighbours.iter().enumerate() {
            let mut offer = |cost: f64, expr: &Expr| {
                found.push(Choice::copied(cost + 0.05 * rank as f64, neighbour, expr, want.site))
            };
            for (_, stub) in neighbour.stubs().filter(|(_, stub)| self.fits(&stub.method.returns, &want.ty)) {
                let same = want.method.as_ref() == Some(&stub.method.name) || stub.method.property() == want.label;
                for reaction in
                    stub.reactions.iter().filter(|it| matches!(it, Reaction::Return(value) if *value != Expr::NULL))
                {
                    if same || !is_vague {
                        offer(if same { 1.1 } else { 2.7 }, &reaction.exprs()[0]);
                    }
                }
            }
            for definition in neighbour.definitions().filter(|it| self.fits(&it.ty, &want.ty)) {
                if !is_vague
                    || definition.name.as_ref().is_some_and(|name| crate::distance::affinity(name, &want.label) > 0.4)
                {
                    offer(2.35, &Expr::Local(definition.var));
                }
            }
        }
        if !is_vague && want.depth < 2 {
            found.extend(self.model.neighbours.iter().find_map(|neighbour| self.decoded(neighbour, want)));
        }
        found.retain(|choice| {
            let exprs = choice.elements.iter().flat_map(|element| element.exprs());
            exprs.chain([&choice.expr]).all(|expr| self.model.can_name(want.site, expr))
        });
        for choice in super::ranked(found, 8) {
            choices.extend(self.with_other_resources(&choice));
            choices.push(choice);
        }
    }

    /// A neighbour's call that takes the type to make as an argument, such as `parse(text, A.class)`, for our type.
    fn decoded(&self, neighbour: &Program, want: &Want) -> Option<Choice> {
        let mut calls = Vec::new();
        for expr in neighbour.elements.iter().flat_map(|element| element.exprs()) {
            expr.walk(&mut |inner| calls.push(inner));
        }
        calls.into_iter().find_map(|call| {
            let Expr::Call { receiver, method, arguments, spread: false } = call else { return None };
            let token =
                method.parameters.iter().position(|it| it.arguments() == std::slice::from_ref(&method.returns))?;
            let token_type = method.parameters[token].replaced(&method.returns, &want.ty);
            let mut arguments = arguments.clone();
            arguments[token] = self
                .token(&token_type)
                .filter(|_| arguments.len() > 1 && !method.owner.name().starts_with("org.mockito."))?;
            let parameters = method.parameters.iter().map(|it| it.replaced(&method.returns, &want.ty)).collect();
            let method = Arc::new(Method { returns: want.ty.clone(), parameters, ..(**method).clone() });
            Some(
                Choice::copied(1.7, neighbour, &Expr::call(receiver.clone(), &method, arguments), want.site)
                    .defined(&want.ty),
            )
        })
    }

    fn token(&self, ty: &Type) -> Option<Expr> {
        if ty.is("java.lang.Class") {
            return ty.argument(0).arguments().is_empty().then(|| Literal::Class(ty.argument(0)).into());
        }
        self.constants().iter().find(|constant| constant.ty == *ty).map(|constant| constant.expr.clone())
    }

    fn with_other_resources(&self, choice: &Choice) -> Vec<Choice> {
        let others = |expr: &Expr| {
            if let Some(Literal::String(name)) = expr.literal() { self.model.resources.get(name) } else { None }
        };
        let variant = |rank: usize| {
            let (mut variant, mut changed) = (choice.clone().plus(0.1 * rank as f64 - 0.3), false);
            variant.rewrite(&mut |expr| {
                if let Some(name) = others(expr).and_then(|names| names.get(rank)) {
                    (*expr, changed) = (Expr::string(name), true);
                }
            });
            changed.then_some(variant)
        };
        (0..RESOURCES_TRIED).map_while(variant).collect()
    }
}
