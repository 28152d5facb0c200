//! Finds the program's values again in what the run compared, and puts the other operand in their place.

use stub::{Expr, Literal, Role, Shape, Slot, Test, Value};

use super::evidence::Lead;
use super::steps::Steps;
use super::strings;
use crate::values::{Choice, Want};

const SEPARATORS: [char; 4] = [',', ';', '|', ' '];

/// A slot, and the value that it is known to hold.
struct Traced {
    slot: Slot,
    value: Option<Literal>,
}

impl Steps<'_, '_> {
    pub(super) fn trace_values(&mut self) {
        let slots = self.slots.iter().filter(|slot| slot.role == Role::Value);
        let traced: Vec<_> =
            slots.map(|slot| Traced { slot: slot.clone(), value: self.literal_in(&slot.expr) }).collect();
        self.try_documents(&traced);
        for lead in std::mem::take(&mut self.evidence.leads).into_iter().collect::<Vec<_>>() {
            let holders: Vec<_> =
                traced.iter().filter(|it| holds(it, &lead.have) && self.precedes(&it.slot, &lead)).collect();
            for holder in holders.iter().take(6) {
                self.substitute(holder, &lead, 0.15 * (holders.len() - 1) as f64);
            }
            self.substitute_everywhere(&holders, &lead);
            self.solve_string(&traced, &lead);
            self.lengthen_lists(&traced, &lead);
            if lead.is_oracle()
                || holders.is_empty() && !lead.have.literal().is_some_and(|it| matches!(it, Literal::String(_)))
            {
                self.solve_number(&traced, &lead);
            }
            self.evidence.leads.push(lead);
        }
    }

    /// Whether the slot's value can have been handed out by the time of the comparison.
    fn precedes(&self, slot: &Slot, lead: &Lead) -> bool {
        let Some(index) = slot.element.filter(|index| self.program.stub(*index).is_some()) else { return true };
        let first = self.observation.calls.iter().position(|call| call.answer == stub::Answerer::Program(index));
        first.is_some_and(|call| lead.remoteness(call).is_some())
    }

    fn literal_in(&self, expr: &Expr) -> Option<Literal> {
        match expr {
            Expr::Literal(literal) => Some(literal.clone()),
            Expr::Named(name) => self.lab.value_of(name)?.literal().cloned(),
            Expr::Field { .. } => self.lab.scene.expressions.iter().find(|own| own.expr == *expr)?.constant.clone(),
            _ => None,
        }
    }

    fn substitute(&mut self, holder: &Traced, lead: &Lead, ambiguity: f64) {
        let slot = &holder.slot;
        let want = Want::new(&slot.ty, slot.site, &slot.label);
        // Nulls and booleans are everywhere, so meeting one again proves little.
        let chance = if matches!(holder.value, Some(Literal::Null | Literal::Boolean(_))) { 1.0 } else { 0.0 };
        let cost = lead.cost + ambiguity + chance;
        let mut targets = lead.targets(&slot.ty);
        if let (Some(Literal::String(own)), Some(Literal::String(other))) = (&holder.value, lead.want.literal()) {
            let joined = match lead.test {
                Test::StartsWith => Some(format!("{other}{own}")),
                Test::Contains if own.contains(' ') => Some(format!("{own} {other}")),
                Test::EndsWith | Test::Contains => Some(format!("{own}{other}")),
                Test::Split => Some(format!("{own}{}{own}2", strings::separator(other))),
                _ => None,
            };
            targets.extend(
                joined.filter(|_| !own.contains(other.as_str())).map(|text| (-0.1, Literal::String(text).into())),
            );
        }
        for (extra, target) in targets {
            for choice in self.lab.reified(&target, &want) {
                let choice = choice.plus(cost + extra);
                self.fill("substitute", slot, &choice);
                if lead.is_oracle() {
                    self.substitute_next_time(slot, &choice);
                }
            }
        }
    }

    /// The value may have been right for the calls so far, and only the next call need another.
    fn substitute_next_time(&mut self, slot: &Slot, choice: &Choice) {
        let Some((index, stub)) = slot.element.and_then(|index| Some((index, self.program.stub(index)?))) else {
            return;
        };
        if self.observation.answered_by(index).count() > stub.reactions.len() {
            let longer = self.program.with_stub(index, |it| it.reactions.extend(it.reactions.last().cloned()));
            if let Some(copy) = longer.slots().iter().rfind(|it| it.element == slot.element && it.expr == slot.expr) {
                self.add(
                    "substitute next time",
                    choice.cost + 0.7,
                    longer.filled(copy, &choice.elements, &choice.expr),
                );
            }
        }
    }

    /// A key is often in several places, and must change in all at once.
    fn substitute_everywhere(&mut self, holders: &[&Traced], lead: &Lead) {
        let Some(target) = lead.want.literal().filter(|it| holders.len() > 1 && !self.lab.is_near_now(it)) else {
            return;
        };
        let mut program = self.program.clone();
        for holder in holders.iter().filter(|holder| holder.value.is_some()) {
            target
                .converted(&holder.slot.ty)
                .into_iter()
                .for_each(|literal| program.fill(holder.slot.index, literal.into()));
        }
        self.add("substitute everywhere", lead.cost + 0.8, program);
    }

    fn solve_string(&mut self, traced: &[Traced], lead: &Lead) {
        let (Some(have), Some(want)) = (text_of(&lead.have), text_of(&lead.want)) else { return };
        if have == want || lead.test == Test::Split || !matches!(lead.have.literal(), Some(Literal::String(_)) | None) {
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
    fn try_documents(&mut self, traced: &[Traced]) {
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
    fn lengthen_lists(&mut self, traced: &[Traced], lead: &Lead) {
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
    fn solve_number(&mut self, traced: &[Traced], lead: &Lead) {
        let number = |value: &Value| text_of(value)?.parse::<f64>().ok().filter(|it| it.is_finite());
        let Some((have, want)) = number(&lead.have).zip(number(&lead.want)).filter(|(have, want)| have != want) else {
            return;
        };
        let numbers = traced.iter().filter_map(|it| Some((&it.slot, it.value.as_ref()?.text().parse::<f64>().ok()?)));
        for (slot, own) in numbers.take(6).collect::<Vec<_>>() {
            let base = lead.cost + if lead.is_oracle() { 1.6 } else { 2.6 };
            let past = if lead.test == Test::Order { (want - have).signum() } else { 0.0 };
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

fn text_of(value: &Value) -> Option<String> {
    match &value.shape {
        Shape::Literal(Literal::Null) => None,
        Shape::Literal(literal) => Some(literal.text()),
        Shape::Text(_, text) | Shape::Constant(_, text) => Some(text.clone()),
        _ => None,
    }
}

/// Whether the slot holds this value, allowing for parsing, printing, trimming and a change of case.
fn holds(traced: &Traced, value: &Value) -> bool {
    match (&traced.value, &traced.slot.expr, &value.shape) {
        (Some(Literal::Null), ..) => value.is_null(),
        (Some(own), ..) => {
            own.number().is_some_and(|number| value.literal().and_then(Literal::number) == Some(number))
                || text_of(value).is_some_and(|text| text.trim().eq_ignore_ascii_case(own.text().trim()))
        }
        (_, Expr::Field { name, .. }, _) if text_of(value).is_some_and(|text| text.eq_ignore_ascii_case(name)) => true,
        (_, Expr::Container { items, .. }, Shape::Items(_, seen)) => items.len() == seen.len(),
        (_, Expr::Map { entries, .. }, Shape::Entries(seen)) => entries.len() == seen.len(),
        (_, expr, _) => value.names.contains(expr),
    }
}
