//! Chooses the next step. While steps bring progress it follows the best program; when they stop, it gives every other
//! turn to the programs that showed something new, and it grows tired of a change that has failed elsewhere.

use std::collections::{BTreeSet, HashMap};

use stub::{Expr, Observation, Program};

use super::steps::{self, Step};
use crate::lab::{Lab, hash_of};

const MAX_NODES: usize = 250;
/// What each step takes off the merit of all programs that got as far as its own.
const FATIGUE: f64 = 0.015;
/// After this many runs without progress, exploring begins.
const GREEDY_RUNS: usize = 5;

/// How far the test got: oracles met, and sites passed.
type Level = (usize, u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Novelty {
    /// It ran code, or made a call, or failed in a way, that no run before it had.
    Discovery,
    /// It took known pieces of the way in a new combination.
    Path,
    /// Only its values are new, so only tracing them is worth a step.
    Values,
}

struct Node {
    program: Program,
    /// Kept until the node's steps are drawn from it.
    observation: Option<Observation>,
    /// The cheapest last, each with the part of its cost that is for earlier failures.
    steps: Vec<(Step, f64)>,
    taken: usize,
    merit: f64,
    level: Level,
    novelty: Novelty,
}

/// A step that was taken: its program, and what is needed to judge it.
pub(super) struct Attempt {
    pub program: Program,
    pub parent_merit: f64,
    /// Hashes of the change: exactly, and by its kind and place alone.
    change: [u64; 2],
}

#[derive(Default)]
pub(super) struct Frontier {
    nodes: Vec<Node>,
    fatigue: HashMap<Level, f64>,
    failures: HashMap<u64, f64>,
}

impl Node {
    fn next_cost(&self) -> f64 {
        self.steps.last().map_or(0.0, |(step, penalty)| step.cost + penalty)
    }

    fn is_open(&self) -> bool {
        self.observation.is_some() || !self.steps.is_empty()
    }
}

impl Frontier {
    pub fn add(&mut self, program: Program, observation: Observation, merit: f64, novelty: Novelty) {
        let level = (observation.oracles_met(), observation.sites_passed);
        self.nodes.push(Node {
            program,
            observation: Some(observation),
            steps: Vec::new(),
            taken: 0,
            merit,
            level,
            novelty,
        });
        if self.nodes.len() > MAX_NODES {
            let worth = |node: &Node| node.merit + if node.novelty == Novelty::Discovery { 50.0 } else { 0.0 };
            self.nodes.remove(self.best_by(worth, true).unwrap_or_default());
        }
    }

    pub fn is_spent(&self) -> bool {
        !self.nodes.iter().any(Node::is_open)
    }

    /// The attempt got no further than its parent.
    pub fn discourage(&mut self, attempt: &Attempt) {
        for (change, weight) in attempt.change.into_iter().zip([0.9, 0.12]) {
            *self.failures.entry(change).or_default() += weight;
        }
    }

    /// `barren` counts the runs since the last progress.
    pub fn next(&mut self, lab: &Lab, barren: usize, is_new: impl Fn(&Program) -> bool) -> Option<Attempt> {
        loop {
            self.nodes.retain(Node::is_open);
            let explores = barren > GREEDY_RUNS && barren.is_multiple_of(2);
            let promise = |node: &Node| match explores {
                true if node.novelty == Novelty::Discovery => {
                    0.08 * node.merit - 0.1 * (node.taken + node.program.elements.len()) as f64 - node.next_cost()
                }
                true => {
                    0.08 * node.merit - 4.0 - 0.1 * (node.taken + node.program.elements.len()) as f64 - node.next_cost()
                }
                false => {
                    node.merit + if node.novelty == Novelty::Discovery { 0.9 } else { 0.0 }
                        - self.fatigue.get(&node.level).unwrap_or(&0.0)
                        - node.next_cost()
                }
            };
            let index = self.best_by(promise, false)?;
            let node = &mut self.nodes[index];
            if let Some(observation) = node.observation.take() {
                let steps = steps::from(lab, &node.program, &observation, node.novelty == Novelty::Values);
                node.steps = steps.into_iter().rev().map(|step| (step, 0.0)).collect();
                continue;
            }
            let Some((step, paid)) = node.steps.pop() else { continue };
            let program = step.program.normalised();
            if !is_new(&program) || !lab.model.admits(&program) {
                continue;
            }
            let change = change(&node.program, &program, step.kind, node.level);
            let penalty = change.iter().map(|it| self.failures.get(it).unwrap_or(&0.0).min(3.0)).sum::<f64>();
            if penalty > paid + 0.2 {
                let at = node.steps.partition_point(|(other, paid)| other.cost + paid > step.cost + penalty);
                node.steps.insert(at, (step, penalty));
                continue;
            }
            node.taken += 1;
            *self.fatigue.entry(node.level).or_default() += FATIGUE;
            tracing::trace!(step.kind, step.cost, node.merit, "step");
            return Some(Attempt { program, parent_merit: node.merit, change });
        }
    }

    /// The index of the node of the greatest score, or of the `least`. The older wins a tie.
    fn best_by(&self, score: impl Fn(&Node) -> f64, least: bool) -> Option<usize> {
        let scores = self.nodes.iter().map(|node| if least { -score(node) } else { score(node) }).enumerate().rev();
        scores.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }
}

/// Hashes what `child` has and `parent` lacks, in a way that does not depend on the rest of them.
fn change(parent: &Program, child: &Program, kind: &str, level: Level) -> [u64; 2] {
    let features = |program: &Program| -> BTreeSet<(String, u64)> {
        let shallow = |expr: &Expr| match expr {
            Expr::Local(var) => program.definition(*var).map_or(0, |it| hash_of(&(&it.ty, it.init.method()))),
            Expr::Container { items, .. } => items.len() as u64,
            Expr::Map { entries, .. } => entries.len() as u64,
            _ => expr.method().map_or_else(|| hash_of(expr), hash_of),
        };
        let values = program.slots().into_iter().map(|slot| (slot.label, shallow(&slot.expr)));
        let reactions = program.stubs().map(|(_, stub)| {
            (stub.method.property(), hash_of(&stub.reactions.iter().map(std::mem::discriminant).collect::<Vec<_>>()))
        });
        values.chain(reactions).collect()
    };
    let (before, after) = (features(parent), features(child));
    let new: Vec<_> = after.difference(&before).collect();
    let places: BTreeSet<_> = new.iter().map(|(label, _)| label).collect();
    [hash_of(&(level, kind, &new)), hash_of(&(level, kind, places))]
}
