//! The genetic algorithm of Zhu et al. (StubCoder, TOSEM 2023).
//! A generation is bred before any of it runs, so its course does not depend on the number of workers.

pub(crate) mod operators;
mod selection;

use std::collections::{HashMap, HashSet};

use rand::SeedableRng;
use rand_pcg::Pcg64;
use stub::{Call, Detail, Expr, Program};

use crate::context::hash_of;
use crate::evaluator::{Stop, passes};
use crate::fitness::Fitness;
use crate::rules::repair::roots::roots;
use crate::session::Session;
use crate::values::ValuePool;
use operators::Operators;
pub use selection::Selection;
use selection::{ELITE, POPULATION};

/// As in the paper.
const MAX_GENERATIONS: usize = 400;

#[derive(Clone)]
struct Individual {
    program: Program,
    fitness: Fitness,
}

pub(crate) struct Evolution {
    selection: Selection,
    random: Pcg64,
    /// The best first.
    population: Vec<Individual>,
    known: HashMap<u64, Fitness>,
    /// Calls that were seen on mocks that programs made, with the mocked type.
    inner_calls: Vec<(stub::Type, Call)>,
    generations: usize,
    last_progress: usize,
}

impl Evolution {
    pub fn new(selection: Selection, seed: u64) -> Self {
        let random = Pcg64::seed_from_u64(seed);
        Self {
            selection,
            random,
            population: Vec::new(),
            known: HashMap::new(),
            inner_calls: Vec::new(),
            generations: 0,
            last_progress: 0,
        }
    }

    /// Breeds up to `generations` more, with the `seeds` joining the first of them.
    pub fn advance(
        &mut self,
        session: &Session,
        seeds: &[Program],
        generations: usize,
    ) -> Result<Option<Program>, Stop> {
        for turn in 0..generations.min(MAX_GENERATIONS - self.generations) {
            let offspring = self.breed(&session.pool, if turn == 0 { seeds } else { &[] });
            self.generations += 1;
            let normalised: Vec<_> = offspring.iter().map(Program::normalised).collect();
            let hashes: Vec<_> = normalised.iter().map(hash_of).collect();
            if let Some(winner) = self.evaluate(session, normalised)? {
                return Ok(Some(winner));
            }
            let record = self.population.first().map(|best| best.fitness).unwrap_or_default();
            let fitnesses = hashes.iter().map(|hash| self.known.get(hash).copied().unwrap_or_default());
            let children = offspring
                .into_iter()
                .zip(fitnesses)
                .map(|(program, fitness)| Individual { program, fitness })
                .collect();
            self.population = self.selection.survivors(
                std::mem::take(&mut self.population),
                children,
                !seeds.is_empty(),
                &mut self.random,
            );
            if self.population[0].fitness.assertion_status > record.assertion_status {
                self.last_progress = self.generations;
            }
        }
        Ok(None)
    }

    pub fn best(&self) -> Option<Program> {
        self.population.first().map(|best| best.program.clone())
    }

    pub fn generations(&self) -> usize {
        self.generations
    }

    pub fn barren_generations(&self) -> usize {
        self.generations - self.last_progress
    }

    pub fn is_spent(&self) -> bool {
        self.generations >= MAX_GENERATIONS
    }

    fn breed(&mut self, pool: &ValuePool, seeds: &[Program]) -> Vec<Program> {
        let mut offspring = seeds.to_vec();
        let mut operators = Operators::new(pool, &self.inner_calls, &mut self.random);
        if self.population.is_empty() {
            let roots = roots(pool);
            while offspring.len() < POPULATION {
                let start = if seeds.is_empty() { &roots } else { seeds };
                offspring.push(operators.random_program(&start[offspring.len() % start.len()]));
            }
        }
        while offspring.len() < POPULATION - ELITE {
            let parents =
                [(); 2].map(|()| &self.population[Selection::parent(self.population.len(), operators.random)].program);
            let children = operators.crossover(parents[0], parents[1]);
            offspring.extend(children.map(|child| operators.mutate(child)));
        }
        offspring
    }

    /// Runs the programs that are new, up to the first that passes.
    fn evaluate(&mut self, session: &Session, offspring: Vec<Program>) -> Result<Option<Program>, Stop> {
        let pool = &session.pool;
        let mut queued = HashSet::new();
        let is_new = |program: &Program| {
            let hash = hash_of(program);
            !self.known.contains_key(&hash) && queued.insert(hash) && pool.model.admits(program)
        };
        let unknown: Vec<_> = offspring.into_iter().filter(is_new).collect();
        for (observation, program) in session.run_all(&unknown, Detail::Brief)?.into_iter().zip(unknown) {
            self.known.insert(hash_of(&program), Fitness::of(pool.model, &observation));
            for call in &observation.calls {
                let mocked = if let Expr::Local(var) = call.mock {
                    program.definition(var).map(|it| it.ty.clone())
                } else {
                    None
                };
                let is_new = |ty: &stub::Type| {
                    self.inner_calls.iter().all(|(known, it)| known != ty || it.method != call.method)
                };
                self.inner_calls.extend(mocked.filter(is_new).map(|ty| (ty, call.clone())));
            }
            if passes(pool.model, &observation) {
                return Ok(Some(program));
            }
        }
        Ok(None)
    }
}
