//! Works out what a string or a number must be, where the run compared something that was made from it.

use stub::{Expr, Literal, Relation, Shape, Value};

use super::evidence::Lead;
use super::steps::Steps;
use super::strings;
use super::substituting::Traced;
use crate::values::Choice;

const SEPARATORS: [char; 4] = [',', ';', '|', ' '];

impl Steps<'_, '_> {
    pub(super) fn solve_string(&mut self, traced: &[Traced], lead: &Lead) {
        let (Some(have), Some(want)) = (text_of(&lead.have), text_of(&lead.want)) else { return };
        if have == want
            || lead.test == Relation::Split
            || !matches!(lead.have.literal(), Some(Literal::String(_)) | None)
        {
            return;
        }
        let whole: Vec<_> = traced.iter().filter_map(|it| Some((&it.slot, it.value.as_ref()?.text()))).collect();
        // A string may be a list, of which the code uses one item at a time.
        let items = whole
            .iter()
            .filter(|(_, text)| !have.contains(text.as_str()))
            .flat_map(|(slot, text)| text.split(SEPARATORS).map(move |item| (*slot, item, text)));
        let pieces = whole.iter().map(|(slot, text)| (*slot, text.as_str(), text)).chain(items);
        let inside: Vec<_> = pieces
            .filter(|(slot, piece, _)| {
                *piece != have && have.contains(piece) && (slot.ty.unboxed().is_some() || piece.len() > 1)
            })
            .collect();
        let strong: Vec<_> = inside.iter().filter(|(_, piece, _)| piece.len() > 2).copied().collect();
        let singles = inside.iter().take(4).map(|single| (0.6, vec![*single]));
        for (cost, group) in [(0.1, strong), (0.3, inside.clone())].into_iter().chain(singles) {
            let markers: Vec<_> = group.iter().map(|(_, piece, _)| (*piece).to_owned()).collect();
            let mut program = self.program.clone();
            for (index, solved) in strings::solve(&have, &want, &markers) {
                let (slot, piece, text) = group[index];
                // The piece is a slice of the text, and an equal one may stand earlier in it.
                let start = piece.as_ptr() as usize - text.as_ptr() as usize;
                let literal = Literal::String(format!("{}{solved}{}", &text[..start], &text[start + piece.len()..]))
                    .converted(&slot.ty);
                literal
                    .into_iter()
                    .filter(|it| !self.lab.is_near_now(it))
                    .for_each(|it| program.fill(slot.index, it.into()));
            }
            if program != *self.program {
                self.add("solve string", lead.cost + cost, program);
            }
        }
        for (slot, text) in whole.iter().filter(|(slot, text)| slot.ty.is_string() && *text != have && have.len() > 1) {
            let at = text.rfind(have.as_str()).into_iter().chain(text.find(have.as_str()));
            for at in at.collect::<Vec<_>>() {
                let replaced = format!("{}{want}{}", &text[..at], &text[at + have.len()..]);
                self.fill("solve piece", slot, &Choice::new(lead.cost + 0.5, Expr::string(replaced)));
            }
        }
    }

    /// A parser refused one of the strings. In a small document, the key and the value can then be traced.
    pub(super) fn try_documents(&mut self, traced: &[Traced]) {
        let complaint = self
            .observation
            .failure
            .as_ref()
            .filter(|it| it.kind == stub::FailureKind::Exception)
            .map(|it| format!("{} {}", it.class, it.message))
            .unwrap_or_default();
        let is_json = complaint.to_lowercase().contains("json");
        for it in traced {
            let Some(Literal::String(text)) = it.value.as_ref().filter(|_| is_json || self.observation.caught > 0)
            else {
                continue;
            };
            let cost = if is_json || complaint.contains(text.as_str()) { 0.8 } else { 2.6 };
            for (rank, document) in
                [r#"{"key":"value"}"#, "[]"].into_iter().enumerate().filter(|_| !text.starts_with(['{', '[']))
            {
                self.fill("write a document", &it.slot, &Choice::new(cost + 0.4 * rank as f64, Expr::string(document)));
            }
        }
    }

    /// An oracle counts too few of something: one of the strings may be split, by code that is not instrumented.
    pub(super) fn lengthen_lists(&mut self, traced: &[Traced], lead: &Lead) {
        let count = |value: &Value| {
            if let Some(Literal::Integer(_, count @ 1..=8)) = value.literal() { Some(*count) } else { None }
        };
        let Some((have, want)) =
            count(&lead.have).zip(count(&lead.want)).filter(|(have, want)| lead.is_oracle() && have < want)
        else {
            return;
        };
        for (slot, text) in traced
            .iter()
            .filter_map(|it| if let Some(Literal::String(text)) = &it.value { Some((&it.slot, text)) } else { None })
            .take(4)
        {
            for (rank, separator) in SEPARATORS.iter().enumerate() {
                let list =
                    (have + 1..=want).fold(text.clone(), |list, number| format!("{list}{separator}item{number}"));
                self.fill("lengthen a list", slot, &Choice::new(1.5 + 0.8 * rank as f64, Expr::string(list)));
            }
        }
    }

    /// Tries each number as if the result followed it by a sum or a product.
    pub(super) fn solve_number(&mut self, traced: &[Traced], lead: &Lead) {
        let number = |value: &Value| text_of(value)?.parse::<f64>().ok().filter(|it| it.is_finite());
        let Some((have, want)) = number(&lead.have).zip(number(&lead.want)).filter(|(have, want)| have != want) else {
            return;
        };
        let numbers = traced.iter().filter_map(|it| Some((&it.slot, it.value.as_ref()?.text().parse::<f64>().ok()?)));
        for (slot, own) in numbers.take(6).collect::<Vec<_>>() {
            let base = lead.cost + if lead.is_oracle() { 1.6 } else { 2.6 };
            let past = if lead.test == Relation::Order { (want - have).signum() } else { 0.0 };
            let guesses = [
                (0.0, own * (want + past) / have),
                (0.1, own + want + past - have),
                (0.6, own - (want + past - have)),
                (1.0, own * have / want),
            ];
            for (cost, guess) in guesses.into_iter().filter(|(_, guess)| guess.is_finite()) {
                let whole = Literal::Integer(stub::Primitive::Long, guess.round() as i64);
                let literal = if guess.fract() == 0.0 {
                    whole.converted(&slot.ty)
                } else {
                    Literal::Real(stub::Primitive::Double, format!("{guess:?}")).converted(&slot.ty)
                };
                if let Some(literal) =
                    literal.or_else(|| whole.converted(&slot.ty)).filter(|it| !self.lab.is_near_now(it))
                {
                    self.fill("solve number", slot, &Choice::new(base + cost, literal));
                }
            }
        }
    }
}

pub(super) fn text_of(value: &Value) -> Option<String> {
    match &value.shape {
        Shape::Literal(Literal::Null) => None,
        Shape::Literal(literal) => Some(literal.text()),
        Shape::Text(_, text) | Shape::Constant(_, text) => Some(text.clone()),
        _ => None,
    }
}
