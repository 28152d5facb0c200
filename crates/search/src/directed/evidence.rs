//! What a run says about values: that one it had should have been another, or of some class.

use stub::{Literal, Observation, Relation, Shape, Type, Value};

use crate::fitness::{calls_like, failed_pair};

const MAX_LEADS: usize = 120;

/// The run had one value where it would have gone another way with another.
pub(super) struct Lead {
    pub have: Value,
    pub want: Value,
    pub test: Relation,
    pub cost: f64,
    /// How many calls on mocks came before, if the code under test made the comparison rather than an oracle.
    pub after: Option<usize>,
}

#[derive(Default)]
pub(super) struct Evidence {
    pub leads: Vec<Lead>,
    /// Classes that values were cast to, or tested for, in vain.
    pub classes: Vec<Type>,
    /// An index that lay past the end of an array or a list, and that length.
    pub overrun: Option<(usize, usize)>,
}

impl Lead {
    pub fn is_oracle(&self) -> bool {
        self.after.is_none()
    }

    /// What it costs to suppose that `have` came from the call at this position. It cannot if that came later.
    pub fn remoteness(&self, call: usize) -> Option<f64> {
        self.after.map_or(Some(0.0), |after| after.checked_sub(call + 1).map(|between| (0.6 * between as f64).min(1.8)))
    }

    /// The values to try in place of `have`, each with its extra cost.
    pub fn targets(&self, ty: &Type) -> Vec<(f64, Value)> {
        let step = |by: i64| match self.want.literal() {
            Some(Literal::Integer(kind, value)) => value.checked_add(by).map(|it| Literal::Integer(*kind, it).into()),
            Some(real @ Literal::Real(kind, _)) => {
                real.number().map(|it| Literal::Real(*kind, format!("{:?}", it + by as f64)).into())
            }
            _ => None,
        };
        let is_met = self.have.shape == self.want.shape;
        let mut targets = Vec::from_iter((!is_met && self.test != Relation::Split).then(|| (0.0, self.want.clone())));
        if self.test == Relation::Order || is_met && !ty.is_string() {
            targets
                .extend([(0.1, step(1)), (0.4, step(-1))].into_iter().filter_map(|(cost, value)| Some((cost, value?))));
        }
        targets
    }
}

impl Evidence {
    pub fn of(observation: &Observation) -> Self {
        let mut evidence = Self::default();
        evidence.add_oracle(observation);
        evidence.classes.extend(observation.failure.iter().filter_map(|failure| failure.cast().cloned()));
        evidence.overrun = observation.failure.as_ref().and_then(|failure| overrun(&failure.message));
        // The last comparisons are those nearest to where the run went wrong.
        for (age, comparison) in observation.comparisons.iter().filter(|it| it.after > 0).rev().enumerate() {
            let (left, right, cost) = (&comparison.left, &comparison.right, 0.5 + (0.03 * age as f64).min(1.0));
            let after = Some(comparison.after);
            match (comparison.test, right.literal()) {
                (Relation::InstanceOf, Some(Literal::Class(class))) if !evidence.classes.contains(class) => {
                    evidence.classes.push(class.clone())
                }
                (Relation::InstanceOf, _) => {}
                (Relation::Contains, _) if left.literal().is_none() => {
                    evidence.add(&Literal::Null.into(), right, Relation::Equal, cost + 1.0, after)
                }
                (test @ (Relation::Equal | Relation::Order), _) => {
                    let cost = cost + if left.shape == right.shape { 1.5 } else { 0.0 };
                    evidence.compare(left, right, test, cost, after);
                    evidence.compare(right, left, test, cost, after);
                }
                (test, _) => {
                    evidence.add(left, right, test, cost, after);
                    evidence.add(right, left, Relation::Equal, cost + 1.0, after);
                }
            }
        }
        evidence
    }

    fn add_oracle(&mut self, observation: &Observation) {
        let null = Value::from(Literal::Null);
        if let Some((expected, actual)) = failed_pair(observation) {
            self.compare(&actual, &expected, Relation::Equal, 0.0, None);
            // Authors often pass the expected value second.
            self.add(&expected, &actual, Relation::Equal, 2.5, None);
        }
        let Some(oracle) = observation.failing_oracle() else { return };
        for expected in &oracle.expected {
            if let Some(Literal::Class(class)) = expected.literal() {
                self.classes.push(class.clone());
            }
            let had = oracle.actual.as_ref().map(Value::parts).unwrap_or_default();
            for part in [expected].into_iter().chain(expected.parts()) {
                self.add(&null, part, Relation::Equal, 0.6, None);
                had.iter().take(3).for_each(|had| self.add(had, part, Relation::Equal, 0.8, None));
            }
        }
        if let (Some(message), [expected]) = (observation.failure.as_ref().map(|it| &it.message), &oracle.expected[..])
            && oracle.name.contains("Message")
        {
            let actual = message
                .split('"')
                .skip(1)
                .step_by(2)
                .find(|quoted| Some(*quoted) != expected.literal().map(Literal::text).as_deref());
            actual.into_iter().for_each(|actual| {
                self.add(&Literal::String(actual.into()).into(), expected, Relation::Equal, 0.2, None)
            });
        }
        if let Some(wanted) = &oracle.wanted {
            let mut calls = calls_like(wanted, observation);
            calls.sort_by(|a, b| a.1.total_cmp(&b.1));
            for (index, want) in
                wanted.arguments.iter().enumerate().filter_map(|(index, want)| Some((index, want.as_ref()?)))
            {
                for (rank, (call, _)) in
                    calls.iter().take(3).enumerate().filter(|(_, (call, _))| call.arguments[index] != *want)
                {
                    self.compare(&call.arguments[index], want, Relation::Equal, 0.4 * rank as f64, None);
                }
                if calls.is_empty() && !want.is_null() {
                    self.add(&null, want, Relation::Equal, 1.4, None);
                }
            }
        }
    }

    /// Adds the pair, and the pairs of their parts that differ.
    fn compare(&mut self, have: &Value, want: &Value, test: Relation, cost: f64, after: Option<usize>) {
        self.add(have, want, test, cost, after);
        let (had, wanted) = (have.parts(), want.parts());
        if std::mem::discriminant(&have.shape) == std::mem::discriminant(&want.shape) {
            for (had, wanted) in had.iter().zip(&wanted).filter(|(had, wanted)| had != wanted) {
                self.compare(had, wanted, Relation::Equal, cost + 0.1, after);
            }
        }
        if matches!((&have.shape, &want.shape), (Shape::Items(..), Shape::Items(..))) && had.len() != wanted.len() {
            let size = |items: &[&Value]| Value::from(Literal::int(items.len() as i64));
            self.add(&size(&had), &size(&wanted), Relation::Equal, cost + 0.5, after);
        }
    }

    fn add(&mut self, have: &Value, want: &Value, test: Relation, cost: f64, after: Option<usize>) {
        if self.leads.len() < MAX_LEADS
            && !self.leads.iter().any(|it| it.test == test && it.have == *have && it.want == *want)
        {
            self.leads.push(Lead { have: have.clone(), want: want.clone(), test, cost, after });
        }
    }
}

/// The JDK words it in two ways.
pub(super) fn overrun(message: &str) -> Option<(usize, usize)> {
    let (before, after) =
        message.split_once(" out of bounds for length ").or_else(|| message.split_once(", Size: "))?;
    let length = after.split(|letter: char| !letter.is_ascii_digit()).next()?;
    Some((before.rsplit(' ').next()?.parse().ok()?, length.parse().ok()?))
}
