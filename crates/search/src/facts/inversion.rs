//! Runs a traced computation backwards: what its inputs must be for it to give another result.

use std::collections::{BTreeSet, HashMap};

use stub::{Literal, Operation, OriginId, Shape, Source};

use super::Facts;
use super::origins::Origins;
use super::templates;
use crate::times;
use crate::tuning::limit;

/// A text that is doubled in a loop has exponentially many pieces.
const SOLVED_TEXT: usize = 20_000;
/// A number that needs more was not chosen by a person.
const DECIMALS: usize = 6;
/// A linear computation needs two, a quotient some tens.
const SECANT_STEPS: usize = 40;
/// What floating point adds to a decimal computation, relative to its result.
const ROOT_ERROR: f64 = 1e-9;
/// Times are large numbers, and must still be exact.
const LARGEST_ROOT_ERROR: f64 = 1e-3;

/// New values for answers and variables, as text, that are to be tried together.
pub(crate) type Solution = Vec<(OriginId, String)>;

pub(crate) struct Inversion<'a> {
    pub origins: Origins<'a>,
    /// Whether two leaves come from one place in the program, and so can only change together.
    pub are_tied: &'a dyn Fn(OriginId, OriginId) -> bool,
    /// The variables whose values the program supplies, as it does those of answers.
    pub supplied: Vec<OriginId>,
}

impl<'a> Inversion<'a> {
    /// No two leaves are tied.
    pub fn of(facts: &Facts<'a, '_>) -> Self {
        let is_arranged = facts.model.has_open_values();
        let is_supplied = |id: &OriginId| {
            matches!(facts.origins.source(*id), Source::Variable { .. }) && !facts.inputs_behind(*id).is_empty()
        };
        let supplied = (0..facts.origins.0.len()).map(OriginId).filter(|id| is_arranged && is_supplied(id)).collect();
        Self { origins: facts.origins, are_tied: &|_, _| false, supplied }
    }

    /// The ways to make the value with this origin print as `target`.
    pub fn solve(&self, id: OriginId, target: &str) -> Vec<Solution> {
        if self.origins.text(id).is_some_and(|text| text == target) {
            return vec![Vec::new()];
        }
        match self.origins.source(id) {
            Source::Constant => Vec::new(),
            Source::Answer { .. } | Source::Variable { .. } => {
                vec![vec![(id, target.trim_matches(|it| it == ' ' && self.is_number(id)).to_owned())]]
            }
            Source::Computed { operation, operands, .. } => match (operation, &operands[..]) {
                (Operation::Concatenate, _) => self.split(id, target),
                (Operation::Convert, [operand, ..])
                    if self.time_class(id).is_some() != self.time_class(*operand).is_some()
                        && self.is_number(*operand)
                        && self.is_number(id) =>
                {
                    self.solve_arithmetic(id, target)
                }
                (Operation::Convert, [operand, ..]) => self.solve(*operand, target),
                (Operation::ChangeCase, [operand, ..]) => {
                    [&in_another_case(target), target].into_iter().flat_map(|it| self.solve(*operand, it)).collect()
                }
                (Operation::Slice, [whole, index]) if self.origins.is_char(id) => self.put_char(*whole, *index, target),
                (Operation::Slice, [whole, ..]) => self.splice(id, *whole, target),
                (Operation::Size | Operation::Other, _) => Vec::new(),
                _ => self.solve_arithmetic(id, target.trim()),
            },
        }
    }

    fn is_number(&self, id: OriginId) -> bool {
        self.origins.number(id).is_some() && !matches!(self.origins.shape(id), Some(Shape::Literal(Literal::String(_))))
    }

    /// Gives each piece of a concatenation its part of the target, all at once.
    fn split(&self, id: OriginId, target: &str) -> Vec<Solution> {
        let (mut fixed, mut pieces) = (vec![String::new()], Vec::new());
        self.flatten(id, &mut fixed, &mut pieces);
        let gaps = templates::fill(&fixed, target);
        let solved = pieces.iter().zip(gaps).filter_map(|(piece, gap)| self.solve(*piece, gap).into_iter().next());
        Vec::from_iter(Some(solved.flatten().collect::<Solution>()).filter(|it| !it.is_empty()))
    }

    /// Sorts a concatenation into the pieces that stubs supply and the fixed texts around them.
    fn flatten(&self, id: OriginId, fixed: &mut Vec<String>, pieces: &mut Vec<OriginId>) {
        match self.origins.source(id) {
            _ if pieces.len() + fixed.iter().map(String::len).sum::<usize>() > SOLVED_TEXT => {}
            Source::Computed { operation: Operation::Concatenate, operands, .. } => {
                operands.iter().for_each(|operand| self.flatten(*operand, fixed, pieces));
            }
            _ if self
                .origins
                .leaves(id)
                .any(|it| self.origins.call_of(it).is_some() || self.supplied.contains(&it)) =>
            {
                pieces.push(id);
                fixed.push(String::new());
            }
            _ => fixed.last_mut().into_iter().for_each(|last| *last += &self.origins.text(id).unwrap_or_default()),
        }
    }

    /// Puts the target in the place of a piece that was cut from a longer text.
    fn splice(&self, piece: OriginId, whole: OriginId, target: &str) -> Vec<Solution> {
        let Some((old, text)) = self.origins.text(piece).zip(self.origins.text(whole)) else { return Vec::new() };
        let places: BTreeSet<_> = text.find(&old).into_iter().chain(text.rfind(&old)).collect();
        let spliced = places.into_iter().map(|at| format!("{}{target}{}", &text[..at], &text[at + old.len()..]));
        spliced.flat_map(|text| self.solve(whole, &text)).collect()
    }

    /// Code that scans a text compares its characters as numbers. The wanted one goes before the present one, or in its
    /// place.
    fn put_char(&self, whole: OriginId, index: OriginId, target: &str) -> Vec<Solution> {
        let wanted =
            target.parse().ok().filter(|_| target.len() > 1).and_then(char::from_u32).or(target.chars().next());
        let wanted = wanted.filter(|it| !it.is_control());
        let Some(((text, index), wanted)) = self.origins.text(whole).zip(self.origins.number(index)).zip(wanted) else {
            return Vec::new();
        };
        let with_rest_from = |rest: usize| -> String {
            text.chars().take(index as usize).chain([wanted]).chain(text.chars().skip(rest)).collect()
        };
        [index as usize, index as usize + 1]
            .into_iter()
            .flat_map(|rest| self.solve(whole, &with_rest_from(rest)))
            .collect()
    }

    /// Solves for each input in turn, with the others as they are. The roundest results come first.
    fn solve_arithmetic(&self, id: OriginId, target: &str) -> Vec<Solution> {
        let goal = self.time_class(id).map_or_else(|| target.parse().ok(), |class| times::parse(class, target));
        let Some(goal) = goal else { return Vec::new() };
        let mut unknowns: Vec<OriginId> = Vec::new();
        for leaf in self.origins.leaves(id).filter(|leaf| self.origins.number(*leaf).is_some()) {
            if unknowns.len() < limit::SOME && unknowns.iter().all(|other| !(self.are_tied)(*other, leaf)) {
                unknowns.push(leaf);
            }
        }
        let mut roots: Vec<_> = unknowns.into_iter().filter_map(|it| Some((it, self.root(id, it, goal)?))).collect();
        roots.sort_by_key(|(_, root)| decimals(&root.to_string()));
        let written = |(unknown, root): (OriginId, f64)| {
            if let Some(class) = self.time_class(unknown) {
                return Vec::from_iter(times::print(class, root).map(|text| (unknown, text)));
            }
            // Decimals are equal only at one scale, and sums and products with whole numbers keep it.
            let is_decimal =
                matches!(self.origins.shape(unknown), Some(Shape::Text(ty, _)) if ty.is("java.math.BigDecimal"));
            let scale = decimals(&root.to_string()).max(if is_decimal { decimals(target) } else { 0 });
            vec![(unknown, format!("{root:.scale$}"))]
        };
        roots.into_iter().map(written).collect()
    }

    /// The roundest value of the unknown for which the computation gives the goal, by the secant method.
    fn root(&self, id: OriginId, unknown: OriginId, goal: f64) -> Option<f64> {
        let error = |value: f64, rounds: bool| Some(self.evaluate(id, unknown, value, rounds)? - goal);
        let start = self.origins.number(unknown)?;
        let (mut last, mut next) = (start.abs() + 1.0, 2.0 * start.abs() + goal.abs() + 2.0);
        for _ in 0..SECANT_STEPS {
            let (before, now) = (error(last, false)?, error(next, false)?);
            if now == 0.0 || now == before {
                break;
            }
            (last, next) = (next, next - now * (next - last) / (now - before));
        }
        let most = if self.is_integer(unknown) { 0 } else { DECIMALS };
        let rounded = (0..=most).filter_map(|scale| format!("{next:.scale$}").parse::<f64>().ok());
        let is_root = |value: &f64| {
            error(*value, true)
                .is_some_and(|it| it.abs() <= (ROOT_ERROR * goal.abs()).clamp(ROOT_ERROR, LARGEST_ROOT_ERROR))
        };
        rounded.chain([next.ceil()]).find(is_root).map(|root| root + 0.0)
    }

    fn time_class(&self, id: OriginId) -> Option<&str> {
        match self.origins.shape(id)? {
            time @ Shape::Text(ty, _) => times::millis(time).map(|_| ty.name()),
            _ => None,
        }
    }

    fn is_integer(&self, id: OriginId) -> bool {
        matches!(self.origins.shape(id), Some(Shape::Literal(Literal::Integer(..))))
    }

    /// The result if the unknown had this value. Without `rounds` the function is smooth, which finding a root needs.
    fn evaluate(&self, id: OriginId, unknown: OriginId, value: f64, rounds: bool) -> Option<f64> {
        let mut changed: HashMap<OriginId, f64> = HashMap::new();
        for step in self.origins.ancestry(id) {
            let Source::Computed { operation, operands, .. } = self.origins.source(step) else {
                changed.extend((step == unknown || (self.are_tied)(step, unknown)).then_some((step, value)));
                continue;
            };
            if operands.iter().any(|operand| changed.contains_key(operand)) {
                let operand = |index: usize| {
                    let id = operands.get(index)?;
                    changed.get(id).copied().or_else(|| self.origins.number(*id))
                };
                // Beside a time, a bare number counts days.
                let has_time =
                    matches!(operation, Operation::Add | Operation::Subtract) && self.time_class(operands[0]).is_some();
                let unit = |id: Option<&OriginId>| {
                    if has_time && id.is_some_and(|id| self.time_class(*id).is_none()) { times::DAY } else { 1.0 }
                };
                let exact = apply(*operation, operand(0)?, operand(1).map(|it| it * unit(operands.get(1))))?
                    / unit(Some(&step));
                changed.insert(step, if rounds { self.rounded_like(step, *operation, exact) } else { exact });
            }
        }
        changed.get(&id).copied().filter(|result| result.is_finite())
    }

    /// Rounds a result as the run's own result of that step was rounded.
    fn rounded_like(&self, step: OriginId, operation: Operation, exact: f64) -> f64 {
        match self.origins.text(step) {
            Some(text) if operation == Operation::Round => {
                let unit = 10_f64.powi(decimals(&text) as i32);
                (exact * unit).round() / unit
            }
            _ if self.is_integer(step) => (exact + ROOT_ERROR * exact.signum()).trunc(),
            _ => exact,
        }
    }
}

fn apply(operation: Operation, first: f64, second: Option<f64>) -> Option<f64> {
    Some(match operation {
        Operation::Add => first + second?,
        Operation::Subtract => first - second?,
        Operation::Multiply => first * second?,
        Operation::Divide => first / second?,
        Operation::Min => first.min(second?),
        Operation::Max => first.max(second?),
        Operation::Negate => -first,
        Operation::Convert | Operation::Round => first,
        _ => return None,
    })
}

/// A text that has the wanted case already would leave the change of case untested.
fn in_another_case(text: &str) -> String {
    if text.contains(char::is_uppercase) {
        return text.to_lowercase();
    }
    text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
}

fn decimals(number: &str) -> usize {
    number.split_once('.').map_or(0, |(_, fraction)| fraction.len())
}

#[cfg(test)]
mod tests {
    use stub::{Origin, Type};

    use super::*;

    #[derive(Default)]
    struct Graph(Vec<Origin>);

    impl Graph {
        fn add(&mut self, source: Source, shape: Shape) -> OriginId {
            self.0.push(Origin { source, shape: Some(shape) });
            OriginId(self.0.len() - 1)
        }

        fn answer(&mut self, shape: Shape) -> OriginId {
            self.add(Source::Answer { call: self.0.len(), path: Vec::new() }, shape)
        }

        fn computed(&mut self, operation: Operation, operands: &[OriginId], shape: Shape) -> OriginId {
            self.add(Source::Computed { operation, operands: operands.to_vec(), place: None }, shape)
        }

        fn solve(&self, target: &str) -> Vec<Solution> {
            Inversion { origins: Origins(&self.0), are_tied: &|_, _| false, supplied: Vec::new() }
                .solve(OriginId(self.0.len() - 1), target)
        }
    }

    fn decimal(text: &str) -> Shape {
        Shape::Text(Type::class("java.math.BigDecimal"), text.into())
    }

    fn int(value: i64) -> Shape {
        Shape::Literal(Literal::int(value))
    }

    fn string(text: &str) -> Shape {
        Shape::Literal(Literal::String(text.into()))
    }

    #[test]
    fn an_input_that_is_used_twice_gets_the_roundest_value_that_rounds_to_the_goal() {
        let mut graph = Graph::default();
        let (net, rate) = (graph.answer(decimal("1")), graph.add(Source::Constant, decimal("0.077")));
        let tax = graph.computed(Operation::Multiply, &[net, rate], decimal("0.077"));
        let gross = graph.computed(Operation::Add, &[net, tax], decimal("1.077"));
        graph.computed(Operation::Round, &[gross], decimal("1.08"));
        assert_eq!(graph.solve("13.46"), [[(net, "12.50".to_owned())]]);
    }

    #[test]
    fn a_date_is_solved_through_the_days_that_were_added() {
        let date = |text: &str| Shape::Text(Type::class("java.time.LocalDate"), text.into());
        let mut graph = Graph::default();
        let (today, term) = (graph.answer(date("2020-01-01")), graph.add(Source::Constant, int(30)));
        graph.computed(Operation::Add, &[today, term], date("2020-01-31"));
        assert_eq!(graph.solve("2024-03-15"), [[(today, "2024-02-14".to_owned())]]);
    }

    #[test]
    fn a_whole_number_is_not_given_a_fraction() {
        let mut graph = Graph::default();
        let (count, three) = (graph.answer(int(0)), graph.add(Source::Constant, int(3)));
        graph.computed(Operation::Multiply, &[count, three], int(0));
        assert_eq!(graph.solve("21"), [[(count, "7".to_owned())]]);
        assert!(graph.solve("22").is_empty());
    }

    #[test]
    fn the_pieces_of_a_text_are_solved_together_and_through_their_units() {
        let mut graph = Graph::default();
        let (name, millis) = (graph.answer(string("name")), graph.answer(int(0)));
        let [thousand, took, unit] =
            [int(1000), string(" took "), string(" s")].map(|it| graph.add(Source::Constant, it));
        let seconds = graph.computed(Operation::Divide, &[millis, thousand], int(0));
        graph.computed(Operation::Concatenate, &[name, took, seconds, unit], string("name took 0 s"));
        assert_eq!(graph.solve("Ada took 12 s"), [[(name, "Ada".to_owned()), (millis, "12000".to_owned())]]);
    }
}
