//! A report that is right but for its numbers: those of the calls, taken in order, become those that are expected.

use stub::{Answerer, Call, Literal, Primitive, Program, Reaction};

use super::calls::{distinct_calls, stub_for};
use super::responses::Response;
use super::solving::text_of;
use super::steps::Steps;
use super::strings;
use crate::fitness::failed_pair;

impl Steps<'_, '_> {
    /// Numbers that are all still zero cannot be told apart by value, but code tends to print them as it asks for them.
    pub(super) fn fill_in_figures(&mut self) {
        let texts = failed_pair(self.observation).and_then(|(want, have)| text_of(&have).zip(text_of(&want)));
        let Some(mut figures) = texts.and_then(|(have, want)| strings::numbers_of_one_form(&have, &want)) else {
            return;
        };
        if figures.iter().filter(|(have, want)| have != want).count() < 2 {
            return;
        }
        let mut calls =
            distinct_calls(self.observation.calls.iter().filter(|call| !call.is_act && number(call).is_some()));
        // A call that is not printed shifts all that are paired after it, so the pairing starts from either end.
        for cost in [-0.3, 0.3] {
            let program = self.paired(&calls, &figures);
            if program != *self.program {
                self.add("fill in figures", cost, program);
            }
            calls.reverse();
            figures.reverse();
        }
    }

    fn paired(&self, calls: &[&Call], mut figures: &[(f64, f64)]) -> Program {
        let mut program = self.program.clone();
        for (call, own) in calls.iter().filter_map(|call| Some((call, number(call)?))) {
            let shows =
                |(have, want): &(f64, f64)| own == *have || *have != 0.0 && (own == *want || is_prefix(own / have));
            let Some(position) = figures.iter().position(shows) else { continue };
            let (have, want) = figures[position];
            figures = &figures[position + 1..];
            // Where another number is printed than the call returned, its unit is converted on the way.
            let needed = if own == have { want } else { want * rounded(own / have) };
            let literal = Literal::Real(Primitive::Double, format!("{needed:?}")).converted(&call.method.returns);
            let Some(literal) = literal.filter(|it| needed != own && !self.lab.is_near_now(it)) else { continue };
            let reaction = Reaction::Return(literal.into());
            program = match call.answer {
                Answerer::Program(index) => program.with_stub(index, |it| it.reactions = vec![reaction]),
                Answerer::Default => {
                    let stub = stub_for(call, call.site, self.exact_matchers(call, call.site));
                    Response::plain(0.0, reaction).added(&program, stub)
                }
                Answerer::Statement(_) | Answerer::Elsewhere => continue,
            };
        }
        program
    }
}

fn number(call: &Call) -> Option<f64> {
    call.returned.literal()?.number()
}

/// Whether the factor is that of a metric prefix, such as milli or mega.
fn is_prefix(factor: f64) -> bool {
    [1e3, 1e6, 1e9].iter().any(|step| [rounded(factor), rounded(1.0 / factor)].contains(step))
}

/// Without the error that a division leaves in its last digits.
fn rounded(factor: f64) -> f64 {
    format!("{factor:.9e}").parse().unwrap_or(factor)
}
