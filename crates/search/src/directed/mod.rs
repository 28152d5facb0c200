//! Look before guessing: a best-first search whose every step answers something that a run showed.
//! It runs one candidate at a time, so its course does not depend on the number of workers.

mod calls;
mod evidence;
mod growing;
pub(crate) mod mending;
pub(crate) mod steps;
mod strings;
mod tracing;

use std::collections::{HashMap, HashSet};

use stub::{Detail, FailureKind, Observation, Program, Reaction};

use crate::fitness::{oracle_closeness, silent_callbacks};
use crate::lab::{Lab, hash_of};
use crate::{Stop, passes};
use steps::Step;

const MAX_NODES: usize = 250;
/// What each run that gets no further takes off the merit of all programs that got as far.
const FATIGUE: f64 = 0.015;
/// How many more runs are spent on a better reason, once a throw has merely supplied the expected exception.
const SECOND_THOUGHTS: usize = 60;
/// After this many runs that waited in vain, the test is taken to be slow, and given more time.
const WAITS_BEFORE_PATIENCE: usize = 25;
const GREAT_PATIENCE: u32 = 8;

struct Node {
    program: Program,
    /// Kept until the node's steps are drawn from it.
    observation: Option<Observation>,
    /// The cheapest last.
    steps: Vec<Step>,
    merit: f64,
    /// How far the test got: oracles met, and sites passed.
    level: (usize, u32),
    /// It ran no new code, so only the tracing of its values is worth a step.
    is_familiar: bool,
}

pub(crate) struct Directed {
    nodes: Vec<Node>,
    roots: Vec<Program>,
    tried: HashSet<u64>,
    behaviours: HashSet<u64>,
    baseline_blocks: HashSet<i32>,
    blocks: HashSet<i32>,
    fatigue: HashMap<(usize, u32), f64>,
    best: Vec<(f64, Program)>,
    waits: usize,
}

impl Directed {
    pub fn new(lab: &Lab, baseline: &Observation) -> Self {
        Self {
            nodes: Vec::new(),
            roots: mending::roots(lab),
            tried: HashSet::new(),
            behaviours: HashSet::new(),
            baseline_blocks: baseline.coverage.iter().copied().collect(),
            blocks: HashSet::new(),
            fatigue: HashMap::new(),
            best: Vec::new(),
            waits: 0,
        }
    }

    /// Takes steps until a program passes, or `barren` runs in a row bring no progress.
    pub fn advance(&mut self, lab: &Lab, barren: usize) -> Result<Option<Program>, Stop> {
        let (mut left, mut last_resort) = (barren, None);
        while left > 0 {
            let Some(program) = self.roots.pop().or_else(|| self.next_step(lab)) else { break };
            if last_resort.is_some() && supplies_expected_exception(lab, &program) {
                continue;
            }
            let record = self.best.first().map(|(merit, _)| *merit);
            let outcome = self.visit(lab, program);
            match outcome {
                Ok(Some(winner)) if last_resort.is_none() && supplies_expected_exception(lab, &winner) => {
                    (last_resort, left) = (Some(winner), SECOND_THOUGHTS);
                }
                Ok(Some(winner)) => return Ok(Some(winner)),
                Err(Stop) if last_resort.is_none() => return Err(Stop),
                Err(Stop) => break,
                Ok(None)
                    if last_resort.is_none()
                        && self.best.first().map(|(merit, _)| *merit) > record.map(|it| it + 0.5) =>
                {
                    left = barren
                }
                Ok(None) => left -= 1,
            }
            if self.waits > 0
                && lab.patience.get() == 1
                && last_resort.is_none()
                && (self.waits >= WAITS_BEFORE_PATIENCE || self.is_spent())
            {
                self.start_over_patiently(lab);
            }
        }
        Ok(last_resort)
    }

    pub fn is_spent(&self) -> bool {
        self.roots.is_empty() && self.nodes.iter().all(|node| node.observation.is_none() && node.steps.is_empty())
    }

    pub fn best_programs(&self) -> Vec<Program> {
        self.best.iter().map(|(_, program)| program.clone()).collect()
    }

    /// Takes up a program that evolution found, if it behaves in a new way.
    pub fn adopt(&mut self, lab: &Lab, program: Option<Program>) -> Result<(), Stop> {
        program.map_or(Ok(()), |program| self.visit(lab, program.normalised()).map(drop))
    }

    fn start_over_patiently(&mut self, lab: &Lab) {
        lab.patience.set(GREAT_PATIENCE);
        self.roots = self.best_programs().into_iter().take(3).chain(mending::roots(lab)).collect();
        for root in &self.roots {
            self.tried.remove(&hash_of(root));
        }
    }

    fn next_step(&mut self, lab: &Lab) -> Option<Program> {
        loop {
            self.nodes.retain(|node| node.observation.is_some() || !node.steps.is_empty());
            let promise = |node: &Node| {
                node.merit - self.fatigue.get(&node.level).unwrap_or(&0.0) - node.steps.last().map_or(0.0, |it| it.cost)
            };
            let index = (0..self.nodes.len())
                .rev()
                .max_by(|a, b| promise(&self.nodes[*a]).total_cmp(&promise(&self.nodes[*b])))?;
            let node = &mut self.nodes[index];
            if let Some(observation) = node.observation.take() {
                node.steps = steps::from(lab, &node.program, &observation, node.is_familiar);
                node.steps.reverse();
            } else if let Some(step) = node.steps.pop() {
                let program = step.program.normalised();
                if !self.tried.contains(&hash_of(&program)) && lab.scene.admits(&program) {
                    *self.fatigue.entry(node.level).or_default() += FATIGUE;
                    ::tracing::trace!(step.kind, step.cost, node.merit, "step");
                    return Some(program);
                }
            }
        }
    }

    /// Runs a program, and returns it if it passes.
    fn visit(&mut self, lab: &Lab, program: Program) -> Result<Option<Program>, Stop> {
        if !self.tried.insert(hash_of(&program)) {
            return Ok(None);
        }
        let observation = lab.run(&program, Detail::NewConstants)?;
        if passes(lab.scene, &observation) {
            return Ok(Some(program));
        }
        let kind = observation.failure_kind();
        self.waits += usize::from(kind == Some(FailureKind::Blocked));
        if matches!(kind, Some(FailureKind::Invalid | FailureKind::SideEffect)) && !self.best.is_empty() {
            return Ok(None);
        }
        let (path, values) = fingerprints(&observation);
        let is_new_path = self.behaviours.insert(path);
        if !self.behaviours.insert(values) && !is_new_path {
            return Ok(None);
        }
        let discovers = observation.coverage.iter().filter(|block| self.blocks.insert(**block)).count() > 0;
        let merit = self.merit(lab, &program, &observation);
        self.best.push((merit, program.clone()));
        self.best.sort_by(|a, b| b.0.total_cmp(&a.0));
        self.best.truncate(20);
        self.nodes.push(Node {
            merit: merit + if discovers { 0.7 } else { 0.0 },
            level: (observation.oracles_met(), observation.sites_passed),
            is_familiar: !is_new_path && merit < self.best[0].0,
            program,
            observation: Some(observation),
            steps: Vec::new(),
        });
        if self.nodes.len() > MAX_NODES {
            let weakest = (0..self.nodes.len()).min_by(|a, b| self.nodes[*a].merit.total_cmp(&self.nodes[*b].merit));
            self.nodes.remove(weakest.unwrap_or_default());
        }
        Ok(None)
    }

    /// In the units of a step's cost.
    fn merit(&self, lab: &Lab, program: &Program, observation: &Observation) -> f64 {
        let new_blocks = observation.coverage.iter().filter(|block| !self.baseline_blocks.contains(block)).count();
        let ending = match observation.failure_kind() {
            None | Some(FailureKind::UnusedStub) => 3.0,
            Some(FailureKind::Assertion) => 1.0,
            Some(FailureKind::Blocked | FailureKind::Runaway) => -1.0,
            _ => 0.0,
        };
        let reactions =
            || program.stubs().filter(|(_, stub)| stub.mends.is_none()).flat_map(|(_, stub)| &stub.reactions);
        let throws = reactions().filter(|reaction| matches!(reaction, Reaction::Throw(_))).count();
        let size = program.elements.len()
            + reactions().count()
            + program.definitions().map(|it| it.steps.len()).sum::<usize>();
        3.5 * (observation.oracles_met() as f64 + oracle_closeness(observation))
            + 1.5 * f64::from(observation.sites_passed)
            + ending
            + 0.8 * (new_blocks.min(400) as f64).sqrt()
            - 2.0 * silent_callbacks(lab.scene, observation) as f64
            - 0.12 * size as f64
            - 0.5 * lab.throw_cost() * throws as f64
            - mending::damage(lab, program)
    }
}

/// A hash of the way that a run took, and one of the values that it saw on the way.
fn fingerprints(observation: &Observation) -> (u64, u64) {
    let mut calls: Vec<_> = observation
        .calls
        .iter()
        .map(|call| hash_of(&(&call.method, call.returned.ty(), call.answer == stub::Answerer::Default)))
        .collect();
    calls.sort_unstable();
    calls.dedup();
    let failure = observation.failure.as_ref().map(|failure| (failure.kind, &failure.class, failure.line));
    let path = hash_of(&(
        &observation.coverage,
        calls,
        failure,
        observation.oracles_met(),
        &observation.reads,
        &observation.missed_keys,
    ));
    let compared: Vec<_> = observation.comparisons.iter().map(|it| (it.left.literal(), it.right.literal())).collect();
    let arguments: Vec<_> =
        observation.calls.iter().flat_map(|call| &call.arguments).map(stub::Value::literal).collect();
    (path, hash_of(&(path, compared, arguments, crate::fitness::failed_pair(observation).map(|(_, actual)| actual))))
}

/// Whether a new stub throws just what the test expects, which would pass with no code under test at all.
pub(crate) fn supplies_expected_exception(lab: &Lab, program: &Program) -> bool {
    let reactions = program.stubs().filter(|(_, stub)| stub.mends.is_none()).flat_map(|(_, stub)| &stub.reactions);
    reactions.into_iter().any(|reaction| match reaction {
        Reaction::Throw(stub::Expr::New { ty, .. } | stub::Expr::Literal(stub::Literal::Class(ty))) => {
            lab.scene.exceptions.contains(ty)
        }
        _ => false,
    })
}
