//! Chooses the next candidate. While runs bring progress it follows the best program. When they stop doing so, every
//! other turn goes to a program that showed something new, and a change that has failed elsewhere is put off.

use std::collections::{BTreeSet, HashMap};

use stub::{FailureKind, Observation, Program};

use super::candidates::{Candidate, candidates};
use super::change::{Feature, features, founded_values};
use super::novelty::Novelty;
use crate::context::hash_of;
use crate::facts::Facts;
use crate::facts::progress::Progress;
use crate::rules::Reads;
use crate::values::ValuePool;

/// For each time that this very change got no further from another program.
const FAILED_CHANGE: f64 = 0.9;
/// For each time that this rule got no further at this place.
const FAILED_PLACE: f64 = 0.12;
/// The most that either adds, so that the change is tried again in the end.
const ALL_FAILURES: f64 = 3.0;
/// From this cost on, nothing in the run points to a candidate.
const GUESS: f64 = 1.3;
/// A guess takes away a value that brought progress.
const UNDOING: f64 = 2.5;
/// A smaller rise in cost is not worth sorting a candidate in again.
const WORTH_REQUEUEING: f64 = 0.2;
/// So small a gain counts if it comes with new code, and is no detour in any case.
pub(super) const NEARER: f64 = 0.02;
/// A value that gains this much has met an oracle, or an argument of one.
const SETTLING: f64 = 0.45;
/// A run that showed something new is followed before its equals.
const DISCOVERY: f64 = 0.9;
/// For each candidate run from as far in the test, so that a dead end is left.
const ATTEMPT_AT_LEVEL: f64 = -0.015;
/// For each crash in a row on a new way, off the merit of the program that it set out from.
const UNFINISHED: f64 = -0.9;
/// For each change in a row that led to the program, and brought no merit and no discovery.
const DETOUR: f64 = -0.6;
/// While exploring, merit only breaks ties.
const SHARE_IN_EXPLORING: f64 = 0.08;
/// While exploring, discoveries come first.
const EXPLORE_DISCOVERY: f64 = 4.0;
/// While exploring, for each candidate taken and each element, so that turns go round.
const EXPLORED: f64 = -0.1;
/// A full frontier drops discoveries last.
const KEEP_DISCOVERY: f64 = 50.0;
/// Each program in it holds a run or its candidates in memory.
const FRONTIER: usize = 250;
/// Most steps forward take fewer runs; after these, exploring begins.
const GREEDY_RUNS: usize = 5;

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
    /// The merit that it is likely to have once its crash is mended, or else its own.
    hope: f64,
    level: Level,
    progress: Progress,
    novelty: Novelty,
    /// How many changes in a row led to it without bringing anything.
    detours: usize,
    /// The values that brought progress on the way to it. A guess that takes one away is put off.
    settled: BTreeSet<Feature>,
}

/// A candidate that is to be run: its program, and what is needed to judge it.
pub(super) struct Attempt {
    pub program: Program,
    pub rule: &'static str,
    pub parent_merit: f64,
    pub parent_progress: Progress,
    parent_detours: usize,
    /// The parent's hope, unless the change is that a stub throws.
    parent_hope: Option<f64>,
    /// The parent's settled values that it keeps, and those that it adds if it brings progress.
    settled: BTreeSet<Feature>,
    founded: BTreeSet<Feature>,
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
        self.candidates.last().map_or(0.0, |((_, next), penalty)| next.cost + penalty)
    }

    fn is_open(&self) -> bool {
        self.observation.is_some() || !self.candidates.is_empty()
    }
}

impl Frontier {
    /// Only a root is of no `attempt`.
    pub fn add(
        &mut self,
        program: Program,
        observation: Observation,
        merit: f64,
        novelty: Novelty,
        attempt: Option<&Attempt>,
    ) {
        let is_idle = |it: &&Attempt| novelty != Novelty::Discovery && merit < it.parent_merit + NEARER;
        let detours = attempt.filter(is_idle).map_or(0, |it| it.parent_detours + 1);
        let founded = attempt.iter().filter(|it| merit > it.parent_merit + SETTLING).flat_map(|it| &it.founded);
        let settled = attempt.iter().flat_map(|it| &it.settled).chain(founded).cloned().collect();
        // A new way through the code needs more stubs before it comes to the oracles that the old way met.
        let is_unfinished = novelty == Novelty::Discovery && observation.failure_kind() == Some(FailureKind::Exception);
        let inherited = attempt.filter(|_| is_unfinished).and_then(|it| it.parent_hope);
        let hope = inherited.map_or(merit, |hope| merit.max(hope + UNFINISHED));
        let level = (observation.oracles_met(), observation.sites_passed);
        self.nodes.push(Node {
            program,
            progress: Progress::of(&observation),
            observation: Some(observation),
            candidates: Vec::new(),
            taken: 0,
            merit,
            hope,
            level,
            novelty,
            detours,
            settled,
        });
        if self.nodes.len() > FRONTIER {
            let worth =
                |node: &Node| node.merit + if node.novelty == Novelty::Discovery { KEEP_DISCOVERY } else { 0.0 };
            self.nodes.remove(self.best_by(worth, true).unwrap_or_default());
        }
    }

    pub fn is_spent(&self) -> bool {
        !self.nodes.iter().any(Node::is_open)
    }

    /// The attempt got no further than its parent.
    pub fn discourage(&mut self, attempt: &Attempt) {
        for (change, weight) in attempt.change.into_iter().zip([FAILED_CHANGE, FAILED_PLACE]) {
            *self.failures.entry(change).or_default() += weight;
        }
    }

    /// `barren` counts the runs since the last progress.
    pub fn next(
        &mut self,
        pool: &ValuePool,
        is_on: &dyn Fn(&str) -> bool,
        barren: usize,
        is_new: impl Fn(&Program) -> bool,
    ) -> Option<Attempt> {
        let explores = barren > GREEDY_RUNS && barren.is_multiple_of(2);
        loop {
            self.nodes.retain(Node::is_open);
            let index = self.best_by(|node| self.promise(node, explores), false)?;
            let node = &mut self.nodes[index];
            if let Some(run) = node.observation.take() {
                let new = if node.novelty == Novelty::Values { Reads::Values } else { Reads::Path };
                let found = candidates(&Facts::of(pool, &node.program, &run), is_on, new);
                node.candidates = found.into_iter().rev().map(|candidate| (candidate, 0.0)).collect();
                continue;
            }
            let Some(((rule, candidate), paid)) = node.candidates.pop() else { continue };
            let program = candidate.program.normalised();
            if !is_new(&program) || !pool.model.admits(&program) {
                continue;
            }
            let (before, after) = (features(&node.program), features(&program));
            let new: Vec<_> = after.difference(&before).collect();
            let places: BTreeSet<_> = new.iter().map(|(label, _)| label).collect();
            let change = [hash_of(&(node.level, rule.name, &new)), hash_of(&(node.level, rule.name, places))];
            let is_guess = candidate.cost >= GUESS;
            let failures = change.iter().filter_map(|it| self.failures.get(it)).map(|it| it.min(ALL_FAILURES));
            let undoing = if is_guess && !node.settled.is_subset(&after) { UNDOING } else { 0.0 };
            let penalty = failures.sum::<f64>() + undoing;
            if penalty > paid + WORTH_REQUEUEING {
                let at =
                    node.candidates.partition_point(|((_, other), paid)| other.cost + paid > candidate.cost + penalty);
                node.candidates.insert(at, ((rule, candidate), penalty));
                continue;
            }
            let founded = &founded_values(pool.model, &program, rule.reads == Reads::Values && !is_guess) - &before;
            let parent_hope = (program.throws() <= node.program.throws()).then_some(node.hope);
            node.taken += 1;
            *self.attempts.entry(node.level).or_default() += 1;
            tracing::trace!(rule = rule.name, candidate.cost, node.merit, "proposed");
            return Some(Attempt {
                program,
                rule: rule.name,
                parent_merit: node.merit,
                parent_progress: node.progress.clone(),
                parent_detours: node.detours,
                parent_hope,
                settled: &node.settled & &after,
                founded,
                change,
            });
        }
    }

    fn promise(&self, node: &Node, explores: bool) -> f64 {
        let is_discovery = f64::from(node.novelty == Novelty::Discovery);
        let worth = if explores {
            let spent = node.taken + node.program.elements.len();
            SHARE_IN_EXPLORING * node.merit + EXPLORE_DISCOVERY * is_discovery + EXPLORED * spent as f64
        } else {
            let attempts = self.attempts.get(&node.level).copied().unwrap_or(0);
            node.hope + DISCOVERY * is_discovery + ATTEMPT_AT_LEVEL * attempts as f64
        };
        worth + DETOUR * node.detours as f64 - node.next_cost()
    }

    /// The index of the node of the greatest score, or of the `least`. The older wins a tie.
    fn best_by(&self, score: impl Fn(&Node) -> f64, least: bool) -> Option<usize> {
        let scores = self.nodes.iter().map(|node| if least { -score(node) } else { score(node) }).enumerate().rev();
        scores.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }
}
