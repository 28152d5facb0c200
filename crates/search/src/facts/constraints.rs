//! What a run says about values: that it would have gone another way if one had been another, or of some class.

use std::collections::HashSet;

use stub::{Comparison, Literal, Observation, Oracle, Primitive, Relation, Shape, Type, Value, Wanted};

use super::awaited::Awaited;
use super::oracles::{calls_like, failed_pair};
use super::origins::Origins;
use super::templates;
use crate::times;
use crate::tuning::{cost, limit};
use crate::values::documents;

/// For each later one, since the last are nearest to the failure.
const EARLIER_COMPARISON: f64 = 0.03;
/// So does each choice of a value.
const CONSTRAINTS: usize = 120;

/// The run had `actual` where `wanted` would have changed its course.
pub(crate) struct Constraint {
    pub actual: Value,
    pub wanted: Value,
    pub relation: Relation,
    pub cost: f64,
    pub checker: Checker,
}

/// What compared the two values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Checker {
    Oracle,
    /// The code under test did, after this many calls on mocks.
    Code {
        after: usize,
    },
}

impl Constraint {
    /// One that the code made at some point of the run.
    pub fn of_code(actual: &Value, wanted: &Value, relation: Relation) -> Self {
        Self {
            actual: actual.clone(),
            wanted: wanted.withheld(),
            relation,
            cost: 0.0,
            checker: Checker::Code { after: usize::MAX },
        }
    }

    pub fn is_oracle(&self) -> bool {
        self.checker == Checker::Oracle
    }

    /// Whether the call at this position had been made by the time of the comparison.
    pub fn follows(&self, call: usize) -> bool {
        !matches!(self.checker, Checker::Code { after } if after <= call)
    }

    /// The values to try in place of `actual`, each with its extra cost.
    pub fn targets(&self, ty: &Type) -> Vec<(f64, Value)> {
        let step = |by: i64| match self.wanted.literal() {
            Some(Literal::Integer(kind, value)) => value.checked_add(by).map(|it| Literal::Integer(*kind, it).into()),
            Some(real @ Literal::Real(kind, _)) => {
                real.number().map(|it| Literal::Real(*kind, format!("{:?}", it + by as f64)).into())
            }
            _ => times::plus_days(&self.wanted.shape, by).map(Value::from),
        };
        let step = |by: i64| step(by).map(|it: Value| Value { provenance: self.wanted.provenance, ..it });
        let is_met = self.actual.shape == self.wanted.shape;
        let mut targets =
            Vec::from_iter((!is_met && self.relation != Relation::Split).then(|| (0.0, self.wanted.clone())));
        if self.relation == Relation::Order || is_met && !ty.is_string() {
            let neighbours = [(cost::TIE_BREAK, step(1)), (cost::LIKELY, step(-1))];
            targets.extend(neighbours.into_iter().filter_map(|(cost, value)| Some((cost, value?))));
        }
        targets
    }
}

/// Those of the failing oracle come first, then those of later `verify` statements, then those of the code, from its
/// last comparison back.
pub(super) fn of(run: &Observation, awaited: &Awaited) -> Vec<Constraint> {
    let mut list = List { constraints: Vec::new(), checker: Checker::Oracle };
    if let Some((expected, actual)) = failed_pair(run) {
        list.add_with_parts(&actual, &expected, Relation::Equal, 0.0);
        if run.failing_oracle().is_some_and(|oracle| oracle.name.starts_with("contains")) {
            list.add_labelled_value(&actual, &expected, cost::TIE_BREAK);
        }
        for (had, due) in documents::differences(&actual, &expected).iter().take(limit::ITEMS) {
            list.add(had, due, Relation::Equal, cost::TIE_BREAK);
        }
        list.add_missing_pieces(&actual, &expected);
        list.add(&expected, &actual, Relation::Equal, cost::POOR);
    }
    if let Some(oracle) = run.failing_oracle() {
        list.add_expected_parts(oracle);
        // An exception has no parts, so a check of its message shows its operands only in the failure.
        let is_exception = |actual: &Value| matches!(&actual.shape, Shape::Object(_, fields) if fields.is_empty());
        if let Some((expected, actual)) = run.failure.as_ref().and_then(|failure| failure.operands.as_ref())
            && oracle.actual.as_ref().is_none_or(is_exception)
        {
            list.add(actual, expected, Relation::Equal, cost::SLIGHT);
        }
        oracle.wanted.iter().for_each(|wanted| list.add_verification(wanted, run, awaited));
    }
    for (actual, wanted) in awaited.approaches.iter().flat_map(|it| &it.wrong).filter(|_| run.failure.is_some()) {
        list.add(actual, wanted, Relation::Equal, cost::SLIGHT);
    }
    let crashed_on_null = super::calls::call_that_gave_null(run).is_some_and(|call| call.returned.is_null());

    // A loop over a text compares each character, and would crowd out the checks before it.
    let mut scans = HashSet::new();
    let is_char = |it: &Comparison| it.left.origin.is_some_and(|id| Origins(&run.origins).is_char(id));
    for (age, comparison) in comparisons(run).filter(|it| !is_char(it) || scans.insert(it.id)).enumerate() {
        let is_of_the_null = comparison.left.is_null() && !comparison.right.is_null();
        let base = cost::LIKELY + if crashed_on_null && !is_of_the_null { cost::GUESS } else { 0.0 };
        list.add_comparison(comparison, base + (EARLIER_COMPARISON * age as f64).min(cost::FAIR));
    }
    list.constraints
}

pub(super) fn classes(run: &Observation) -> Vec<Type> {
    let class =
        |value: &Value| if let Some(Literal::Class(class)) = value.literal() { Some(class.clone()) } else { None };
    let expected = run.failing_oracle().into_iter().flat_map(|oracle| &oracle.expected).filter_map(class);
    let cast = run.failure.iter().filter_map(|failure| failure.cast().cloned());
    let tested = comparisons(run).filter(|it| it.test == Relation::InstanceOf).filter_map(|it| class(&it.right));
    let mut classes = Vec::new();
    for class in expected.chain(cast).chain(tested) {
        if !classes.contains(&class) {
            classes.push(class);
        }
    }
    classes
}

/// Those that a stub could have changed, the last first.
fn comparisons(run: &Observation) -> impl Iterator<Item = &Comparison> {
    run.comparisons.iter().filter(|it| it.after > 0).rev()
}

struct List {
    constraints: Vec<Constraint>,
    checker: Checker,
}

impl List {
    fn add_expected_parts(&mut self, oracle: &Oracle) {
        let had = oracle.actual.as_ref().map(Value::parts).unwrap_or_default();
        for part in oracle.expected.iter().flat_map(|expected| [expected].into_iter().chain(expected.parts())) {
            self.add(&Literal::Null.into(), part, Relation::Equal, cost::LIKELY);
            for had in had.iter().take(limit::FEW) {
                self.add(had, part, Relation::Equal, cost::PROBABLE);
            }
        }
    }

    /// The code may have put a default of its own into a text, for want of an answer, and left no trail to that call.
    fn add_missing_pieces(&mut self, actual: &Value, expected: &Value) {
        if let (Some(Literal::String(have)), Some(Literal::String(want))) = (actual.literal(), expected.literal()) {
            for piece in templates::missing_pieces(have, want) {
                self.add(&Literal::Null.into(), &Literal::String(piece.into()).into(), Relation::Equal, cost::LIKELY);
            }
        }
    }

    fn add_verification(&mut self, wanted: &Wanted, run: &Observation, awaited: &Awaited) {
        let mut calls = calls_like(wanted, run);
        calls.retain(|(call, _)| !awaited.is_right(call));
        for (rank, (call, _)) in calls.iter().take(limit::FEW).enumerate() {
            for (had, due) in wanted.beside(call).filter(|(had, due)| had != due) {
                self.add_with_parts(had, due, Relation::Equal, cost::LIKELY * rank as f64);
            }
        }
        for argument in wanted.arguments.iter().flatten().filter(|it| calls.is_empty() && !it.is_null()) {
            self.add(&Literal::Null.into(), argument, Relation::Equal, cost::GUESS);
        }
    }

    fn add_comparison(&mut self, comparison: &Comparison, cost: f64) {
        let (left, right) = (&comparison.left, &comparison.right);
        self.checker = Checker::Code { after: comparison.after };
        match comparison.test {
            Relation::InstanceOf | Relation::Member => {}
            Relation::Contains if left.literal().is_none() => {
                self.add(&Literal::Null.into(), right, Relation::Equal, cost + cost::FAIR)
            }
            relation @ (Relation::Equal | Relation::Order) => {
                let is_default =
                    |value: &Value| matches!(value.literal(), Some(Literal::Null | Literal::Boolean(false)));
                // A test for null or false has that constant on its right.
                let is_met =
                    left.shape == right.shape || !is_default(left) && is_default(right) && right.origin.is_none();
                let cost = cost + if is_met { cost::GUESS } else { 0.0 };
                self.add_with_parts(left, right, relation, cost);
                self.add_with_parts(right, left, relation, cost);
            }
            relation => {
                self.add_labelled_value(left, right, cost);
                self.add(left, right, relation, cost);
                self.add(right, left, Relation::Equal, cost + cost::FAIR);
            }
        }
    }

    /// A library may have printed the text, so that only a label says which answer stands where, and not its type.
    fn add_labelled_value(&mut self, text: &Value, piece: &Value, cost: f64) {
        let piece = &piece.withheld();
        let (Some(Literal::String(text)), Some(Literal::String(piece))) = (text.literal(), piece.literal()) else {
            return;
        };
        let Some((had, due)) = templates::values_after_label(text, piece) else { return };
        let (had, due) = (Literal::String(had.to_owned()), Literal::String(due.to_owned()));
        if had.text() == "null" {
            return self.add(&Literal::Null.into(), &due.into(), Relation::Equal, cost);
        }
        let primitives = [Primitive::Int, Primitive::Long, Primitive::Double, Primitive::Boolean].map(Type::Primitive);
        for ty in primitives.iter().chain([&Type::string()]) {
            if let Some((had, due)) = had.converted(ty).zip(due.converted(ty)) {
                self.add(&had.into(), &due.into(), Relation::Equal, cost);
            }
        }
    }

    /// Adds the pair, and the pairs of their parts that differ.
    fn add_with_parts(&mut self, actual: &Value, wanted: &Value, relation: Relation, cost: f64) {
        self.add(actual, wanted, relation, cost);
        let (had, due) = (actual.parts(), wanted.parts());
        if std::mem::discriminant(&actual.shape) == std::mem::discriminant(&wanted.shape) {
            for (had, due) in had.iter().zip(&due).filter(|(had, due)| had != due) {
                self.add_with_parts(had, due, Relation::Equal, cost + cost::TIE_BREAK);
            }
        }
        if matches!((&actual.shape, &wanted.shape), (Shape::Items(..), Shape::Items(..))) && had.len() != due.len() {
            let size = |items: &[&Value]| Value::from(Literal::int(items.len() as i64));
            self.add(&size(&had), &size(&due), Relation::Equal, cost + cost::LIKELY);
        }
    }

    fn add(&mut self, actual: &Value, wanted: &Value, relation: Relation, cost: f64) {
        let wanted = &wanted.withheld();
        let is_same = |it: &Constraint| {
            it.relation == relation && it.actual == *actual && it.actual.origin == actual.origin && it.wanted == *wanted
        };
        if self.constraints.len() < CONSTRAINTS && !self.constraints.iter().any(is_same) {
            let (actual, wanted) = (actual.clone(), wanted.clone());
            self.constraints.push(Constraint { actual, wanted, relation, cost, checker: self.checker });
        }
    }
}
