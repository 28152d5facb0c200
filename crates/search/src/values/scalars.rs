//! Booleans, numbers and strings: a traceable sample first, then the constants of the code that ran.

use stub::{Expr, Literal, Primitive, Receiver, Type};

use super::{Choice, Want};
use crate::lab::Lab;

impl Lab<'_> {
    pub(super) fn scalars(&self, want: &Want, choices: &mut Vec<Choice>) {
        let mut offer =
            |cost: f64, literal: Literal| choices.extend(literal.converted(&want.ty).map(|it| Choice::new(cost, it)));
        let text = |text: &str| Literal::String(text.to_owned());
        match want.ty.unboxed() {
            Some(Primitive::Boolean) => {
                [(0.3, true), (1.0, false)].into_iter().for_each(|(cost, it)| offer(cost, Literal::Boolean(it)))
            }
            Some(Primitive::Char) => offer(1.2, text("a")),
            Some(_) => [(1.2, 1), (2.4, 2), (2.8, 3), (3.0, 0), (3.0, -1), (3.6, 100)]
                .into_iter()
                .for_each(|(cost, it)| offer(cost, Literal::int(it))),
            None if text("").fits(&want.ty) => {
                let cost = if want.ty.is_object() { 1.7 } else { 1.2 };
                offer(cost, text(&sample(&want.label)));
                [(3.2, "1"), (3.6, "true"), (3.6, ""), (4.0, "false")]
                    .into_iter()
                    .for_each(|(cost, it)| offer(cost, text(it)));
                if want.ty.is_object() {
                    offer(2.9, Literal::int(1));
                    offer(3.3, Literal::Boolean(true));
                }
            }
            None if want.ty.is("java.lang.Number") => offer(1.2, Literal::int(1)),
            None if want.ty.is("java.lang.Class") => offer(
                2.0,
                Literal::Class(match want.ty.argument(0).erased() {
                    any if any.is_object() => Type::string(),
                    class => class,
                }),
            ),
            None => {}
        }
        let constants = self.constants();
        let fitting = constants
            .iter()
            .filter(|it| !want.ty.is_object() && !it.ty.is("java.lang.Class") && self.fits(&it.ty, &want.ty));
        for (rank, constant) in fitting.take(16).enumerate() {
            let is_prose = matches!(constant.expr.literal(), Some(Literal::String(text)) if text.contains(' '));
            let base = if constant.expr.literal().is_none() {
                2.4
            } else if is_prose {
                5.5
            } else {
                3.8
            };
            choices.push(Choice::new(base + 0.1 * rank as f64, constant.expr.clone()));
        }
        drop(constants);
        if want.ty.unboxed() == Some(Primitive::Long) {
            choices.extend(self.now().map(|now| Choice::new(3.4, now)));
        }
    }

    /// `System.currentTimeMillis()`.
    pub(crate) fn now(&self) -> Option<Expr> {
        let system = Type::class("java.lang.System");
        let method = self.describe(&system).statics.iter().find(|it| it.name == "currentTimeMillis").cloned()?;
        Some(Expr::call(Receiver::Static(system), &method, Vec::new()))
    }
}

/// A string that reads well if it stays, and that names its origin wherever it turns up.
pub(crate) fn sample(label: &str) -> String {
    const VERBS: [&str; 14] = [
        "load", "extract", "read", "fetch", "query", "select", "build", "create", "generate", "resolve", "look", "up",
        "to", "next",
    ];
    let ends = ["By", "From", "For", "With", "Of"]
        .into_iter()
        .filter_map(|word| label.find(word).filter(|at| !label[at + word.len()..].starts_with(char::is_lowercase)));
    let mut words = crate::distance::words(&label[..ends.min().unwrap_or(label.len())]);
    words.retain(|word| !VERBS.contains(&word.as_str()));
    let capitalised = words
        .iter()
        .skip(1)
        .flat_map(|word| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)));
    let noun: String = words.first().into_iter().flat_map(|word| word.chars()).chain(capitalised).collect();
    match words.last().map(String::as_str) {
        Some("url" | "uri") => format!("http://localhost/{noun}"),
        _ if noun.chars().count() < 2 => "value".to_owned(),
        _ => noun,
    }
}
