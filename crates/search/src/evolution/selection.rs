//! Who survives and who breeds: the one thing in which the strategies differ.

use rand::Rng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;

use super::Individual;

/// As in the paper, with 1% elitism.
pub(super) const POPULATION: usize = 200;
pub(super) const ELITE: usize = POPULATION / 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    /// Assertion status, then exercise coverage, then stub utilisation.
    Dominance,
    WeightedSum,
    /// Pareto fronts, then crowding distance.
    Nsga2,
    /// Chance alone.
    Unguided,
}

impl Selection {
    /// The winner of a tournament of two, in a population that is sorted best first.
    pub(super) fn parent(size: usize, random: &mut Pcg64) -> usize {
        random.random_range(0..size).min(random.random_range(0..size))
    }

    /// The next population, best first. `tie_breaks` adds ours under the paper's objectives.
    pub(super) fn survivors(
        self,
        mut parents: Vec<Individual>,
        mut children: Vec<Individual>,
        tie_breaks: bool,
        random: &mut Pcg64,
    ) -> Vec<Individual> {
        parents.truncate(if self == Self::Nsga2 { POPULATION } else { ELITE });
        children.append(&mut parents);
        children.shuffle(random);
        match self {
            Self::Dominance => children.sort_by(|a, b| {
                let order = b.fitness.by_dominance(&a.fitness);
                if tie_breaks { order.then(b.fitness.by_tie_breaks(&a.fitness)) } else { order }
            }),
            Self::WeightedSum => children.sort_by(|a, b| b.fitness.weighted_sum().total_cmp(&a.fitness.weighted_sum())),
            Self::Nsga2 => children = by_fronts(children),
            Self::Unguided => {}
        }
        children.truncate(POPULATION);
        children
    }
}

fn by_fronts(mut rest: Vec<Individual>) -> Vec<Individual> {
    let dominates = |a: &[f64; 3], b: &[f64; 3]| a != b && a.iter().zip(b).all(|(x, y)| x >= y);
    let mut sorted = Vec::new();
    while !rest.is_empty() {
        let points: Vec<_> = rest.iter().map(|it| it.fitness.objectives()).collect();
        let is_undominated =
            |it: &mut Individual| !points.iter().any(|point| dominates(point, &it.fitness.objectives()));
        sorted.extend(by_crowding(rest.extract_if(.., is_undominated).collect()));
    }
    sorted
}

/// Those with the most room around them first.
fn by_crowding(front: Vec<Individual>) -> Vec<Individual> {
    let mut front: Vec<_> = front.into_iter().map(|individual| (0.0, individual)).collect();
    for axis in 0..3 {
        let value = |(_, it): &(f64, Individual)| it.fitness.objectives()[axis];
        front.sort_by(|a, b| value(a).total_cmp(&value(b)));
        let values: Vec<_> = front.iter().map(value).collect();
        let span = (values[values.len() - 1] - values[0]).max(f64::EPSILON);
        for (index, (room, _)) in front.iter_mut().enumerate() {
            let around = index.checked_sub(1).zip(values.get(index + 1));
            *room += around.map_or(f64::INFINITY, |(below, above)| (above - values[below]) / span);
        }
    }
    front.sort_by(|a, b| b.0.total_cmp(&a.0));
    front.into_iter().map(|(_, individual)| individual).collect()
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::fitness::Fitness;

    fn order(selection: Selection, points: &[[f64; 3]]) -> Vec<[f64; 3]> {
        let individual = |&[assertion_status, exercise_coverage, stub_utilisation]: &[f64; 3]| Individual {
            program: Default::default(),
            fitness: Fitness { assertion_status, exercise_coverage, stub_utilisation, ..Default::default() },
        };
        let sorted = selection.survivors(
            Vec::new(),
            points.iter().map(individual).collect(),
            false,
            &mut Pcg64::seed_from_u64(1),
        );
        sorted.iter().map(|it| it.fitness.objectives()).collect()
    }

    #[test]
    fn the_strategies_rank_the_same_population_differently() {
        let (asserting, exercising, poor) = ([0.3, 0.1, 0.1], [0.2, 0.9, 0.9], [0.2, 0.1, 0.1]);
        let points = [poor, exercising, asserting];
        assert_eq!(order(Selection::Dominance, &points), [asserting, exercising, poor]);
        assert_eq!(order(Selection::WeightedSum, &points), [exercising, asserting, poor]);
        assert_eq!(order(Selection::Nsga2, &points)[2], poor);
    }
}
