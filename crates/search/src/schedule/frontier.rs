//! Chooses the next candidate. While runs bring progress it follows the best program. When they stop doing so, every
//! other turn goes to a program that showed something new, and a change that has failed elsewhere is put off.

use std::collections::{BTreeSet, HashMap};

use stub::{Expr, Observation, Program};

use super::candidates::{Candidate, candidates};
use super::novelty::Novelty;
use crate::context::hash_of;
use crate::facts::Facts;
use crate::rules::{Reads, RuleSet};
use crate::tuning::{cost, limit, merit};
use crate::values::ValuePool;

/// How far the test got: oracles met, and sites passed.
type Level = (usize, u32);

/// A program that was run, and the candidates that lead on from it.
struct Node {
    program: Program,
    /// Kept until the node's candidates are drawn from it.
    observation: Option<Observation>,
    /// The cheapest last, each with the part of its cost that is for earlier failures.
    candidates: Vec<(Candidate, f64)>,
    taken: usize,
    merit: f64,
    level: Level,
    novelty: Novelty,
}

/// A candidate that is to be run: its program, and what is needed to judge it.
pub(super) struct Attempt {
    pub program: Program,
    pub rule: RuleSet,
    pub parent_merit: f64,
    /// Hashes of the change: exactly, and by its rule and place alone.
    change: [u64; 2],
}

#[derive(Default)]
pub(super) struct Frontier {
    nodes: Vec<Node>,
    /// How many candidates were run from the programs of each level.
    attempts: HashMap<Level, usize>,
    /// For each change, the cost that its failures have added.
    failures: HashMap<u64, f64>,
}

impl Node {
    fn next_cost(&self) -> f64 {
        self.candidates.last().map_or(0.0, |(next, penalty)| next.cost + penalty)
    }

    fn is_open(&self) -> bool {
        self.observation.is_some() || !self.candidates.is_empty()
    }
}

impl Frontier {
    pub fn add(&mut self, program: Program, observation: Observation, merit: f64, novelty: Novelty) {
        let level = (observation.oracles_met(), observation.sites_passed);
        self.nodes.push(Node {
            program,
            observation: Some(observation),
            candidates: Vec::new(),
            taken: 0,
            merit,
            level,
            novelty,
        });
        if self.nodes.len() > limit::FRONTIER {
            let worth =
                |node: &Node| node.merit + if node.novelty == Novelty::Discovery { merit::KEEP_DISCOVERY } else { 0.0 };
            self.nodes.remove(self.best_by(worth, true).unwrap_or_default());
        }
    }

    pub fn is_spent(&self) -> bool {
        !self.nodes.iter().any(Node::is_open)
    }

    /// The attempt got no further than its parent.
    pub fn discourage(&mut self, attempt: &Attempt) {
        for (change, weight) in attempt.change.into_iter().zip([cost::FAILED_CHANGE, cost::FAILED_PLACE]) {
            *self.failures.entry(change).or_default() += weight;
        }
    }

    /// `barren` counts the runs since the last progress.
    pub fn next(
        &mut self,
        pool: &ValuePool,
        rules: RuleSet,
        barren: usize,
        is_new: impl Fn(&Program) -> bool,
    ) -> Option<Attempt> {
        let explores = barren > limit::GREEDY_RUNS && barren.is_multiple_of(2);
        loop {
            self.nodes.retain(Node::is_open);
            let index = self.best_by(|node| self.promise(node, explores), false)?;
            let node = &mut self.nodes[index];
            if let Some(run) = node.observation.take() {
                let new = if node.novelty == Novelty::Values { Reads::Values } else { Reads::Path };
                let found = candidates(&Facts::of(pool, &node.program, &run), rules, new);
                node.candidates = found.into_iter().rev().map(|candidate| (candidate, 0.0)).collect();
                continue;
            }
            let Some((candidate, paid)) = node.candidates.pop() else { continue };
            let program = candidate.program.normalised();
            if !is_new(&program) || !pool.model.admits(&program) {
                continue;
            }
            let rule = candidate.rule.names().next().unwrap_or_default();
            let change = change(&node.program, &program, rule, node.level);
            let penalty: f64 =
                change.iter().filter_map(|it| self.failures.get(it)).map(|it| it.min(cost::ALL_FAILURES)).sum();
            if penalty > paid + cost::WORTH_REQUEUEING {
                let at = node.candidates.partition_point(|(other, paid)| other.cost + paid > candidate.cost + penalty);
                node.candidates.insert(at, (candidate, penalty));
                continue;
            }
            node.taken += 1;
            *self.attempts.entry(node.level).or_default() += 1;
            tracing::trace!(rule, candidate.cost, node.merit, "proposed");
            return Some(Attempt { program, rule: candidate.rule, parent_merit: node.merit, change });
        }
    }

    fn promise(&self, node: &Node, explores: bool) -> f64 {
        let is_discovery = f64::from(node.novelty == Novelty::Discovery);
        let worth = if explores {
            let spent = node.taken + node.program.elements.len();
            merit::SHARE_IN_EXPLORING * node.merit
                + merit::EXPLORE_DISCOVERY * is_discovery
                + merit::EXPLORED * spent as f64
        } else {
            let attempts = self.attempts.get(&node.level).copied().unwrap_or(0);
            node.merit + merit::DISCOVERY * is_discovery + merit::ATTEMPT_AT_LEVEL * attempts as f64
        };
        worth - node.next_cost()
    }

    /// The index of the node of the greatest score, or of the `least`. The older wins a tie.
    fn best_by(&self, score: impl Fn(&Node) -> f64, least: bool) -> Option<usize> {
        let scores = self.nodes.iter().map(|node| if least { -score(node) } else { score(node) }).enumerate().rev();
        scores.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }
}

/// Hashes what `child` has and `parent` lacks, in a way that does not depend on the rest of them.
fn change(parent: &Program, child: &Program, rule: &str, level: Level) -> [u64; 2] {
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
    [hash_of(&(level, rule, &new)), hash_of(&(level, rule, places))]
}
