//! Finds a stub program with which a test passes. It sees the test only through an [`Evaluator`], and never as text.
//!
//! Directed steps come first and settle most tests; the evolution of Zhu et al. takes the rest; a winner is polished.

mod directed;
mod distance;
mod evolution;
mod existing;
mod fitness;
mod lab;
mod polish;
#[cfg(test)]
mod simulation;
mod typing;
mod values;

use stub::{Detail, Observation, Program, TestModel, Type, TypeInfo};

use directed::Directed;
use evolution::Evolution;
pub use evolution::Selection;
use lab::Lab;
pub use polish::{Flaw, Polished};

/// The search must end now. The evaluator knows why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop;

pub trait Evaluator {
    /// Runs the test with each program, or only up to the first that [`passes`]. `patience` multiplies the limits on
    /// loops and waits.
    fn run(&mut self, programs: &[Program], detail: Detail, patience: u32) -> Result<Vec<Observation>, Stop>;

    /// Without `members`, only the kind and the supertypes are needed.
    fn describe(&mut self, ty: &Type, members: bool) -> TypeInfo;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Directed steps, in turn with evolution by dominance.
    Directed,
    Evolution(Selection),
}

/// How many runs without progress end a turn of directed steps, and how many generations a turn of evolution has.
const DIRECTED_TURN: usize = 1500;
const EVOLUTION_TURN: usize = 5;
/// With the directed steps spent, evolution ends after this many generations without progress.
const HOPELESS: usize = 40;

pub struct Search<'a> {
    lab: Lab<'a>,
    directed: Option<Directed>,
    evolution: Evolution,
}

impl<'a> Search<'a> {
    /// `baseline` is a full observation of the test as it is, less the stubs that do not compile.
    pub fn new(
        model: &'a TestModel,
        evaluator: &'a mut dyn Evaluator,
        baseline: &Observation,
        strategy: Strategy,
        seed: u64,
    ) -> Self {
        let lab = Lab::new(model, evaluator, baseline);
        let (directed, selection) = match strategy {
            Strategy::Directed => (Some(Directed::new(&lab, baseline)), Selection::Dominance),
            Strategy::Evolution(selection) => (None, selection),
        };
        Self { lab, directed, evolution: Evolution::new(selection, seed) }
    }

    /// Searches on to the next program that passes. There is none if the search space is spent.
    pub fn next_winner(&mut self) -> Result<Option<Program>, Stop> {
        let Some(directed) = &mut self.directed else { return self.evolution.advance(&self.lab, &[], usize::MAX) };
        loop {
            if let Some(winner) = directed.advance(&self.lab, DIRECTED_TURN)? {
                return Ok(Some(winner));
            }
            if let Some(winner) = self.evolution.advance(&self.lab, &directed.best_programs(), EVOLUTION_TURN)? {
                return Ok(Some(winner));
            }
            let is_spent = directed.is_spent();
            directed.adopt(self.evolution.best());
            if is_spent && (self.evolution.is_spent() || self.evolution.barren_generations() >= HOPELESS) {
                return Ok(None);
            }
        }
    }

    /// Makes a winner minimal, and like its author's. If time runs out it returns what it has by then.
    pub fn polish(&self, winner: Program) -> Result<Polished, Flaw> {
        polish::polish(&self.lab, winner)
    }

    /// The run that came nearest to passing.
    pub fn nearest(&self) -> Observation {
        self.lab.nearest()
    }

    pub fn generations(&self) -> usize {
        self.evolution.generations()
    }
}

/// Whether the test passed, and the oracles in its callbacks ran.
pub fn passes(model: &TestModel, observation: &Observation) -> bool {
    observation.failure.is_none() && fitness::silent_callbacks(model, observation) == 0
}

/// The program that leaves the test as it is, but for the stubs that do not compile.
pub fn untouched(model: &TestModel) -> Program {
    let broken = model.existing.iter().filter(|existing| !existing.compiles).map(|existing| existing.id);
    Program { dropped: broken.collect(), ..Program::default() }
}
