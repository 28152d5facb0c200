//! Finds the program's values again in what the run compared, and puts the other operand in their place.

use stub::{Expr, Literal, Relation, Role, Shape, Slot, Value};

use super::evidence::Lead;
use super::solving::text_of;
use super::steps::Steps;
use super::strings;
use crate::values::{Choice, Want};

/// A slot, and the value that it is known to hold.
pub(super) struct Traced {
    pub slot: Slot,
    pub value: Option<Literal>,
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
            Expr::Field { .. } => self.lab.model.expressions.iter().find(|own| own.expr == *expr)?.constant.clone(),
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
                Relation::StartsWith => Some(format!("{other}{own}")),
                Relation::Contains if own.contains(' ') => Some(format!("{own} {other}")),
                Relation::EndsWith | Relation::Contains => Some(format!("{own}{other}")),
                Relation::Split => Some(format!("{own}{}{own}2", strings::separator(other))),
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
